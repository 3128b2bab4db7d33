"""One day at one intersection: the lines of all its classes as vehicles, trucks and pedestrians by interval."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import isfinite, nan

from maxband.files.sheets import own_texts
from maxband.read.counts.claims import doubts_of_peaks, doubts_of_units
from maxband.read.counts.classes import classed, crossing, has_cars
from maxband.read.counts.doubts import doubts_of
from maxband.read.counts.joining import about_classes, joined
from maxband.read.counts.lines import CountTable, TimedLine, tallies_in
from maxband.read.counts.tallies import SUM, UNKNOWN, Tally
from maxband.read.counts.totals import doubts_of_total_columns
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL
from maxband.scenario.counts import Count, Figures
from maxband.tables.sums import Series, added
from maxband.wording import shown


def day_of(lines: Sequence[TimedLine], absent: set[Tally]) -> Count:
    """Without its source. Raises `InputError`."""
    whole, unfit = joined(lines, absent)
    starts, series = list(whole.figures), {}
    for tally in tallies_in(lines):
        missing = nan if tally.kind in (SUM, TOTAL) or tally.kind.startswith(UNKNOWN) else 0.0
        series[tally] = [own.get(tally, missing) for own in whole.figures.values()]
    blocks = list(dict.fromkeys(line.block for line in lines))
    series = _with_implied(series, blocks)
    found = classed(series, starts, partial(about_classes, lines))
    account = lines[0].block.table.file.account
    for name in found.sums:
        account.pass_over(f"`{shown(name)}`, which is the sum of other classes")
    volumes = _by_interval(series, found.counted, starts)
    doubts = [*whole.doubts, *found.doubts, *doubts_of_total_columns(series, found.counted, starts, whole.step)]
    count = Count(
        source="",
        step=whole.step,
        intervals=volumes,
        dates=whole.dates,
        doubts=(*doubts[:4], *doubts_of(volumes, whole.step)),
        heavy=_by_interval(series, found.heavy, starts),
        pedestrians=_by_interval(series, [own for own in crossing(series) if own.scope not in unfit], starts),
    )
    # Each class may name a peak hour of its own.
    motor = [block for block in blocks if block.scope not in (PEOPLE, BIKES, DERIVED)]
    is_one = len({block.scope for block in motor}) == 1
    peaks = [peak for block in motor if is_one or block.scope in ("", TOTAL) for peak in block.peaks]
    titles = (text for block in motor[:1] for row in block.above for text in own_texts(row) if text)
    claims = (*doubts_of_units(titles, whole.step), *list(dict.fromkeys(doubts_of_peaks(peaks, count)))[:3])
    return replace(count, doubts=(*count.doubts, *claims))


def _with_implied(series: dict[Tally, list[float]], blocks: Sequence[CountTable]) -> dict[Tally, list[float]]:
    """What only the whole count shows about its classes."""
    cars = [tally for tally in series if tally.is_motor and has_cars(tally.kind)]
    if not cars:
        return series

    def total(tallies: Iterable[Tally]) -> float:
        return sum(sum(filter(isfinite, series[tally])) for tally in tallies)

    # A camera's `Motorized Vehicles` are those that it could not class, if they are far fewer than the cars.
    names = (name for own in blocks for name in (*own.columns.classes, *(title.cell.text for title in own.titles)))
    is_few = total(tally for tally in series if not tally.kind) < total(cars) / 2
    if is_few and any("motori" in name.lower() for name in names):
        series = {tally._replace(kind=tally.kind or "motorized"): own for tally, own in series.items()}
    # With a line for each class that was seen, a quiet turn may have none for cars.
    if any(block.columns.classes for block in blocks):
        whole = {t.movement for t in series if t.is_motor and (has_cars(t.kind) or t.kind in ("", TOTAL))}
        quiet = [tally for tally in series if tally.is_motor and tally.movement not in whole]
        series |= {cars[0]._replace(approach=t.approach, turn=t.turn): [0.0] * len(series[t]) for t in quiet}
    return series


def _by_interval(series: Mapping[Tally, Series], tallies: Collection[Tally], starts: Sequence[int]) -> Figures:
    parts: dict[str, list[Series]] = defaultdict(list)
    for tally in (tally for tally in series if tally in tallies):
        parts[tally.movement].append([figure if isfinite(figure) else 0.0 for figure in series[tally]])
    by_start = zip(starts, zip(*(added(own) for own in parts.values()), strict=True), strict=False)
    return {start: dict(zip(parts, own, strict=True)) for start, own in by_start}
