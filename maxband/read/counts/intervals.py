"""From a sheet's timed lines to intervals of one day and one length, none of which overlap."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import isfinite

from maxband.errors import InputError, refusal
from maxband.files.sheets import texts_of
from maxband.read.counts.days import told
from maxband.read.counts.lines import TimedLine
from maxband.read.counts.tallies import Tally
from maxband.read.counts.totals import wrong_total
from maxband.scenario.counts import DAY, HOUR, Period, clock
from maxband.tables.questions import about_column, unanswered
from maxband.tables.sums import agrees
from maxband.wording import shown

STEPS = (1, 5, 10, 15, 20, 30, 60)
MOST_FLOW = 15_000
"""Veh/h of one movement: more than any street carries."""


@dataclass(frozen=True)
class CountedIntervals:
    step: int
    figures: dict[int, dict[Tally, float]]
    dates: tuple[str, ...]
    doubts: tuple[str, ...]


def intervals_of(lines: Sequence[TimedLine], counted: Sequence[dict[Tally, float]]) -> CountedIntervals:
    """`counted` has each line's figures."""
    ends = _are_ends(lines)
    _refuse_lost_halves([line for line in lines if not line.in_summary])
    step = _step(lines)
    figures: dict[int, dict[Tally, float]] = {}
    taken: dict[int, TimedLine] = {}
    subtotals = []
    for line, own in zip(lines, counted, strict=True):
        if (_length(line) or step) != step:
            subtotals.append((line, own))
            continue
        start = (line.stamp.time - (step if ends and line.stamp.end is None else 0)) % DAY
        known = figures.setdefault(start, {})
        is_said = line.in_summary and known and taken[start].date == line.date
        if is_said and all(known.get(tally) == figure for tally, figure in own.items() if tally.is_motor):
            continue
        is_twice = any(tally.is_motor or tally.approach for tally in known.keys() & own.keys())
        for minute in (start,) if known else range(start, start + step):
            other = taken.setdefault(minute % DAY, line)
            if other is not line and (other.stamp.time != line.stamp.time or is_twice):
                raise _overlap(line, other, lines)
        if max(line.figures) * HOUR / step > MOST_FLOW or not isfinite(line.figures[0]):
            _refuse_too_many(line, own, step)
        known.update(own)
    doubts = [doubt for line, own in subtotals for doubt in _subtotal_doubts(line, own, figures, taken, step)]
    dates = tuple(dict.fromkeys(line.date for line in lines if line.date))
    return CountedIntervals(step, dict(sorted(figures.items())), dates, (*doubts[:2], *_doubts(lines, step, ends)))


def _refuse_too_many(line: TimedLine, figures: dict[Tally, float], step: int) -> None:
    most = max((figure for tally, figure in figures.items() if tally.is_motor and isfinite(figure)), default=0)
    if most * HOUR / step > MOST_FLOW:
        message = f"{most:g} vehicles in {step} minutes is more than a movement can carry"
        raise refusal(line.cell.at, f"{message}; mend it, and give each interval's own count, not a running total")


def _subtotal_doubts(
    line: TimedLine,
    stated: dict[Tally, float],
    figures: dict[int, dict[Tally, float]],
    taken: dict[int, TimedLine],
    step: int,
) -> Iterator[str]:
    minutes = [(line.stamp.time + minute) % DAY for minute in range(_length(line) or 0)]
    if len(minutes) < step or not all(minute in taken for minute in minutes):
        message = f"`{shown(line.cell.text)}` lasts {len(minutes)} minutes, but the other intervals last {step}"
        raise refusal(line.cell.at, f"{message}; mend it, or write `Total` beside a subtotal")
    for tally, total in stated.items():
        own = sum(figures.get(minute, {}).get(tally, 0.0) for minute in minutes)
        if tally.is_motor and isfinite(own + total) and not agrees(own, total):
            yield wrong_total(line.row, total, tally, own)
            return


def _length(line: TimedLine) -> int | None:
    """`07:00-07:14` and `12:45-1:00` both last a quarter of an hour."""
    if line.stamp.end is None:
        return None
    minutes = (line.stamp.end - line.stamp.time) % DAY or DAY
    minutes -= DAY // 2 if not line.stamp.has_half and line.stamp.end == HOUR < line.stamp.time < 13 * HOUR else 0
    return minutes + 1 if minutes % 5 == 4 else minutes


def _step(lines: Sequence[TimedLine]) -> int:
    lengths = [length for line in lines if (length := _length(line))]
    if len(lengths) < len(lines):
        times = sorted({line.stamp.time for line in lines if line.stamp.end is None})
        lengths = [later - earlier for earlier, later in pairwise(times)]
    if not lengths:
        message = "one time alone does not show how long was counted; write its start and end, as in 07:00-08:00"
        raise refusal(lines[0].cell.at, message)
    usual = Counter(lengths)
    step = min(usual, key=lambda length: (length not in STEPS, -usual[length], length))
    if step not in STEPS:
        raise refusal(lines[0].cell.at, f"the times are {step} minutes apart; give counts of 5, 15 or 60 minutes")
    return step


def _are_ends(lines: Sequence[TimedLine]) -> bool:
    """No interval starts at 24:00."""
    if len({line.block.marks == "end" for line in lines}) > 1:
        raise refusal(lines[-1].cell.at, "some tables give start times and some end times; give the same in all")
    return lines[0].block.marks == "end" or (
        lines[0].block.marks == "time" and any(line.stamp.time == DAY for line in lines)
    )


def with_midnights(lines: Sequence[TimedLine]) -> Sequence[TimedLine]:
    """An interval that ends at 00:00 belongs to the day before."""
    if lines[0].block.marks != "end":
        return lines
    dated = [lines[0]]
    for line in lines[1:]:
        is_midnight = not line.stamp.time and line.stamp.end is None and line.block is dated[-1].block
        dated.append(line._replace(date=dated[-1].date) if is_midnight else line)
    return dated


def _refuse_lost_halves(lines: Sequence[TimedLine]) -> None:
    """On a 12-hour clock without AM and PM, the afternoon would pass for the night."""
    marked = [line for line in lines if line.stamp.has_half]
    if bare := [
        line for line in lines if marked and not line.stamp.has_half and HOUR <= line.stamp.time < 13 * HOUR
    ]:
        raise refusal(
            bare[0].cell.at, f"`{shown(bare[0].cell.text)}` has no AM or PM, as other times have; add it"
        )
    if marked or any(not HOUR <= line.stamp.time < 13 * HOUR for line in lines):
        return
    seen: set[int] = set()
    for last, line in pairwise(lines):
        seen.add(last.stamp.time)
        if last.date == line.date and line.stamp.time not in seen and line.stamp.time < last.stamp.time - 2 * HOUR:
            message = f"the time goes back from `{shown(last.cell.text)}` to `{shown(line.cell.text)}`"
            raise refusal(line.cell.at, f"{message}; use the 24-hour clock or AM and PM, with the lines in order")


def _overlap(line: TimedLine, other: TimedLine, lines: Sequence[TimedLine]) -> InputError:
    if line.date != other.date:
        way_out = "choose one with `date` in `counts` or --date, or average some with `days` or --days"
        return refusal(line.cell.at, f"the count has several days, {told(own.date for own in lines)}; {way_out}")
    message = f"`{shown(line.cell.text)}` overlaps `{shown(other.cell.text)}` on line {other.cell.at.line}"
    way_out = "count each time once, on the 24-hour clock, and say what tells the lines apart"
    block, texts = line.block, zip(texts_of(line.row), texts_of(other.row), strict=False)
    read = {*block.roles, *block.columns.filled} - block.columns.unread
    if block is other.block and (own := [i for i, (a, b) in enumerate(texts) if a != b and i not in read]):
        message = f"{message}; {way_out}, such as a `class`, a `date` or an `intersection`"
        return unanswered(
            block.table, [about_column(block.table, i, message)._replace(at=line.cell.at) for i in own]
        )
    return refusal(line.cell.at, f"{message}; {way_out}")


def _doubts(lines: Sequence[TimedLine], step: int, ends: bool) -> Iterator[str]:
    times = sorted({line.stamp.time for line in lines})
    unmarked = lines[0].block.marks == "time" and lines[0].stamp.end is None and not ends
    if unmarked and step < HOUR and times[0] % HOUR == step and times[-1] % HOUR == 0:
        yield (
            f"the count's times, {Period(times[0], times[-1])}, look like the ends of its intervals, but "
            f"{clock(times[0])} is read as a start. Head their column `Start` or `End`."
        )
    if re.search(r":\d\d(\.\d+)? ?(Z|\+00(:?00)?)$", lines[0].cell.text):
        yield "the count's times are in UTC, but are read as the time on the street."
