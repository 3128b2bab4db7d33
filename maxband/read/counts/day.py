"""One day at one intersection: the lines of all its classes as vehicles, trucks and pedestrians by interval."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import isfinite, nan

from maxband.errors import InputError, refusal
from maxband.files.sheets import own_texts
from maxband.read.counts.claims import doubts_of_peaks, doubts_of_units
from maxband.read.counts.classes import classed, crossing, has_cars, unknown_class
from maxband.read.counts.doubts import doubts_of
from maxband.read.counts.intervals import Intervals, intervals_of
from maxband.read.counts.lines import GAP, CountTable, TimedLine, tallies_in
from maxband.read.counts.tallies import SUM, UNKNOWN, Tally
from maxband.read.counts.totals import doubts_of_total_columns
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL, class_in, plain_words
from maxband.scenario.counts import Count, Figures, clock
from maxband.tables.questions import Query, unanswered
from maxband.tables.sums import Series, added
from maxband.wording import shown

_NOT_APPLICABLE = re.compile(r"n/?a|x|\*+|nan|null|-*|0", re.IGNORECASE)


def absent_in(lines: Sequence[TimedLine]) -> set[Tally]:
    """`*` or `N/A` beside no traffic stands for a movement that does not exist."""
    odd = (zip(line.tallies, line.figures, strict=True) for line in lines if not isfinite(sum(line.figures)))
    absent = {tally for own in odd for tally, figure in own if not isfinite(figure) and tally.is_motor}
    for line in lines:
        absent -= {t for t in absent if t in line.tallies and not _NOT_APPLICABLE.fullmatch(line.cell_of(t).text)}
    return absent


def day_of(lines: Sequence[TimedLine], absent: set[Tally]) -> Count:
    """Without its source. Raises `InputError`."""
    whole, unfit = _joined(lines, absent)
    starts, series = list(whole.figures), {}
    for tally in tallies_in(lines):
        missing = nan if tally.kind in (SUM, TOTAL) or tally.kind.startswith(UNKNOWN) else 0.0
        series[tally] = [own.get(tally, missing) for own in whole.figures.values()]
    blocks = list(dict.fromkeys(line.block for line in lines))
    series = _with_implied(series, blocks)
    found = classed(series, starts, partial(_asked, lines))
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

    # A camera's `Motorized Vehicles` are those that it could not class. Far fewer than the cars, they are no total.
    names = (name for own in blocks for name in (*own.columns.classes, *(title.cell.text for title in own.titles)))
    if total(t for t in series if not t.kind) < total(cars) / 2 and any(
        "motori" in name.lower() for name in names
    ):
        series = {tally._replace(kind=tally.kind or "motorized"): own for tally, own in series.items()}
    # With a line for each class that was seen, a quiet turn may have none for cars.
    if any(block.columns.classes for block in blocks):
        whole = {t.movement for t in series if t.is_motor and (has_cars(t.kind) or t.kind in ("", TOTAL))}
        quiet = [tally for tally in series if tally.is_motor and tally.movement not in whole]
        series |= {cars[0]._replace(approach=t.approach, turn=t.turn): [0.0] * len(series[t]) for t in quiet}
    return series


def _figures(line: TimedLine, absent: set[Tally]) -> dict[Tally, float]:
    figures = dict(zip(line.tallies, line.figures, strict=True))
    for tally, figure in () if isfinite(sum(line.figures)) else list(figures.items()):
        if not isfinite(figure) and (tally in absent or not tally.is_motor):
            if tally.kind == PEOPLE:
                line.cell_of(tally).checked()
            figures[tally] = nan if tally.kind == SUM else 0.0
        elif not isfinite(figure) and figure is not GAP:
            cell, way_out = line.cell_of(tally).checked(), "write the count in plain digits, or `*` for a gap"
            raise refusal(cell.at, f"`{shown(cell.text)}` is no number of vehicles; {way_out}")
    return figures


def _joined(lines: Sequence[TimedLine], absent: set[Tally]) -> tuple[Intervals, list[str]]:
    """The sheets and blocks of all the classes. Then those that do not fit, and are not needed."""
    scopes = defaultdict(list)
    for line in lines:
        scopes[line.block.scope].append(line)
    spare = [PEOPLE, BIKES, DERIVED, *([TOTAL] if any(map(has_cars, scopes)) else [])]
    parts = {}
    for scope, own in scopes.items():
        try:
            parts[scope] = intervals_of(own, [_figures(line, absent) for line in own])
        except InputError:
            if scope not in spare:
                raise
    unknown = [scope for scope in parts if scope.startswith(UNKNOWN)]
    if not (needed := [scope for scope in parts if scope not in (*spare, *unknown)] or unknown):
        raise refusal(lines[0].cell.at, "no motor vehicles are counted here on this day; choose another")
    whole, unfit = parts[needed[0]], [scope for scope in scopes if scope not in parts]
    for scope, part in parts.items():
        fits = part.step == whole.step and part.figures.keys() <= whole.figures.keys()
        if scope not in spare and (not fits or (scope in needed and len(part.figures) < len(whole.figures))):
            message = "the classes of vehicles count different times; give each a 0 where it saw none"
            raise (
                _asked(lines, unknown, unknown_class(unknown))
                if unknown
                else refusal(scopes[scope][0].cell.at, message)
            )
        if part.step != whole.step:
            unfit.append(scope)
        elif part is not whole:
            for start in part.figures.keys() & whole.figures.keys():
                whole.figures[start].update(part.figures[start])
    doubts = tuple(dict.fromkeys(doubt for scope in needed for doubt in parts[scope].doubts))
    if PEOPLE in unfit:
        doubts += ("the pedestrians are left out, since their figures are faulty or their intervals differ.",)
    elif PEOPLE in parts and not any(line.block.columns.labels for line in scopes[PEOPLE]):
        if lacking := whole.figures.keys() - parts[PEOPLE].figures.keys():
            doubts += (f"the pedestrians have no line for {clock(min(lacking))}, which is read as none.",)
    for scope in (own for own in (PEOPLE, BIKES) if own in parts and own not in unfit):
        alone = parts[scope].figures.keys() - whole.figures.keys()
        if any(tally.turn and figure for start in alone for tally, figure in parts[scope].figures[start].items()):
            doubts += (f"by its title, the table at {clock(min(alone))} has only {scope.strip('()')}.",)
    return replace(whole, figures=_without_gaps(whole.figures, lines), doubts=doubts), unfit


def _without_gaps(
    figures: dict[int, dict[Tally, float]], lines: Sequence[TimedLine]
) -> dict[int, dict[Tally, float]]:
    """An interval with `*` for a movement, or with its cars missing, was not counted."""
    shapes = {start: tuple(own) for start, own in figures.items()}
    sound = {own for own in set(shapes.values()) if any(has_cars(t.kind) or t.kind in ("", TOTAL) for t in own)}
    ways = {frozenset(tally.approach for tally in shape if tally.is_motor) for shape in sound}
    # Where lines name the approach, those with no traffic are often left out.
    if len(ways) > 1 and not any(set(line.block.columns.labels.values()) - {"class"} for line in lines):
        message = "the sheet's tables count different approaches; give them all the same columns"
        raise refusal(lines[0].cell.at, message)
    kept = {
        at: own for at, own in figures.items() if GAP not in own.values() and (not sound or shapes[at] in sound)
    }
    if not kept:
        message = "every interval has a `*`, which is a gap; choose another day, or write 0 for no traffic"
        raise refusal(lines[0].cell.at, message)
    return kept


def _asked(lines: Sequence[TimedLine], names: Sequence[str], message: str) -> InputError:
    """About the sheets, titles, labels or headings that name those classes."""
    blocks = list(dict.fromkeys(line.block for line in lines))
    cells = [cell for block in blocks for scope, cell in block.columns.unknown.items() if scope in names]
    at = cells[0].at if cells else lines[0].cell.at
    for block in blocks if not cells else ():
        own = [*(cell for row in block.table.written for cell in row), *(title.cell for title in block.titles)]
        cells += [cell for cell in own if class_in(plain_words(cell.text)) in names]
    return unanswered(
        blocks[0].table, [Query(at, message, "words", text) for text in [c.text for c in cells] or [""]]
    )


def _by_interval(series: Mapping[Tally, Series], tallies: Collection[Tally], starts: Sequence[int]) -> Figures:
    parts: dict[str, list[Series]] = defaultdict(list)
    for tally in (tally for tally in series if tally in tallies):
        parts[tally.movement].append([figure if isfinite(figure) else 0.0 for figure in series[tally]])
    by_start = zip(starts, zip(*(added(own) for own in parts.values()), strict=True), strict=False)
    return {start: dict(zip(parts, own, strict=True)) for start, own in by_start}
