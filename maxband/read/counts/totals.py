"""Compare what is read of a count with the count's own totals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from math import isfinite, nan

from maxband.files.sheets import Row, texts_of
from maxband.read.counts.lines import TimedLine, tallies_in
from maxband.read.counts.tallies import LEFT_OUT, SUM, Tally
from maxband.read.counts.times import number_in
from maxband.read.counts.words import BIKES, PEOPLE, TOTAL
from maxband.scenario.counts import HOUR, clock
from maxband.tables.account import line_of
from maxband.tables.sums import LineSums, Series, added, agrees, mismatches
from maxband.wording import shown

_MOST = 3
_BESIDE = [set(), {BIKES}, {BIKES, PEOPLE}, {PEOPLE}, {LEFT_OUT}, {BIKES, LEFT_OUT}, {BIKES, PEOPLE, LEFT_OUT}]
"""What a total may include that is no motor vehicle."""


def doubts_of_total_rows(lines: Sequence[TimedLine]) -> Iterator[tuple[TimedLine, str]]:
    """A row of totals is sound if some lines in a row add up to it: an hour's, the peak hour's, or all."""
    alike = defaultdict(list)
    for line in lines:
        alike[line.block.scope, line.block.site, len(line.figures)].append(line)
    for own in alike.values():
        if any(line.block.rows.totals for line in own) and any(tally.is_motor for tally in tallies_in(own)):
            yield from islice(_wrong_rows(own), _MOST)


def wrong_total(row: Row, stated: float, tally: Tally, read: float | None) -> str:
    detail = f"{line_of(row[0].at)} gives a total of {stated:g} for {tally.movement or 'a column'}, but"
    if read is None:
        return f"{detail} no hour that is read adds up to that line."
    return f"{detail} the lines that are read add up to {read:g}."


def _wrong_rows(lines: Sequence[TimedLine]) -> Iterator[tuple[TimedLine, str]]:
    sums = LineSums([[figure if isfinite(figure) else 0.0 for figure in line.figures] for line in lines])
    ends = {id(line.row): number for number, line in enumerate(lines, 1)}
    motor = {
        i for tallies in {line.tallies for line in lines} for i, tally in enumerate(tallies) if tally.is_motor
    }
    end = 0
    for block in dict.fromkeys(line.block for line in lines):
        for row, before in block.rows.totals:
            above = (id(block.rows.timed[number].row) for number in range(before)[::-1])
            last, end = end, next((ends[key] for key in above if key in ends), end)
            texts = dict(enumerate(texts_of(row)))
            figures = {i: number_in(texts.get(block.columns.indices[i], "")) for i in sorted(motor)}
            stated = {i: figure for i, figure in figures.items() if figure is not None}
            if not stated or sums.has_run(stated, end):
                continue
            # It is told of the run that comes nearest.
            starts = (0, last, *range(max(end - HOUR, 0), end))
            wrong = {at: [i for i in stated if not agrees(sums.between(at, end, i), stated[i])] for at in starts}
            start = min(wrong, key=lambda at: len(wrong[at]))
            if column := wrong[start][:1]:
                read = None if "peak" in " ".join(texts.values()).lower() else sums.between(start, end, *column)
                yield lines[end - 1], wrong_total(row, stated[column[0]], lines[end - 1].tallies[column[0]], read)


def doubts_of_total_columns(
    series: Mapping[Tally, Series], counted: set[Tally], starts: Sequence[int], step: int
) -> Iterator[str]:
    """`counted` make the volumes. A total may be of one approach or of all, and of an interval or an hour."""
    for total in (tally for tally in series if tally.kind == SUM and any(map(isfinite, series[tally]))):
        stated, tried = series[total], []
        for sums in _sums_for(total, series, counted):
            if not (wrong := mismatches(stated, sums)) or _is_of_hours(stated, sums, HOUR // step):
                break
            tried.append((wrong, sums))
        else:
            for (first, *more), sums in sorted(tried, key=lambda own: len(own[0]))[:1]:
                name = f"{total.approach} “{shown(total.part)}”".strip()
                yield differs(name, stated[first], sums[first], starts[first], len(more), "its movements")


def differs(name: str, stated: float, read: float, start: int, more: int, parts: str) -> str:
    others = f" It differs in {more} more interval{'s' * (more > 1)}." if more else ""
    return f"{name} is {stated:g} at {clock(start)}, but {parts} add up to {read:g}.{others}"


def _sums_for(total: Tally, series: Mapping[Tally, Series], counted: set[Tally]) -> Iterator[Series]:
    of_scope = [tally for tally in series if tally.is_motor and total.scope in (tally.scope, tally.kind)]
    groups = [[t for t in of_scope if t in counted], [t for t in of_scope if t.kind == TOTAL], of_scope]
    groups += [[t for t in series if t in counted]] if total.scope in ("", TOTAL) else []
    others = [t for t in series if total.scope in ("", t.scope) and (t.kind != LEFT_OUT or t.movement)]
    for approach, group, beside in product(dict.fromkeys((total.approach, "")), filter(None, groups), _BESIDE):
        parts = [*group, *(tally for tally in others if tally.kind in beside)]
        parts = [tally for tally in parts if approach in ("", tally.approach) and total.turn in ("", tally.turn)]
        yield added([[0.0] * len(series[total]), *([n if isfinite(n) else 0.0 for n in series[t]] for t in parts)])


def _is_of_hours(total: Series, sums: Series, count: int) -> bool:
    """Of the hour that ends with each interval, or of the one that starts with it."""
    hours = [sum(sums[i : i + count]) for i in range(len(sums) - count + 1)]
    pad = [nan] * (len(sums) - len(hours))
    placed = ([*pad, *hours], [*hours, *pad])
    return any(any(map(isfinite, added([total, own]))) and not mismatches(total, own) for own in placed)
