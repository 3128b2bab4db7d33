"""From a sheet's timed lines to intervals of one day and one length, none of which overlap."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from maxband.errors import InputError, refusal
from maxband.files.count_times import split_date
from maxband.read.counts.header import Tally
from maxband.read.counts.lines import TimedLine
from maxband.scenario.counts import DAY, HOUR, Period, clock
from maxband.wording import listed, shown

STEPS = (1, 5, 10, 15, 20, 30, 60)
MOST_FLOW = 15_000
"""Veh/h of one movement: more than any street carries."""


@dataclass(frozen=True)
class Intervals:
    step: int
    figures: dict[int, dict[Tally, float]]
    dates: tuple[str, ...]
    doubts: tuple[str, ...]


def intervals_of(lines: Sequence[TimedLine], date: str | None) -> Intervals:
    _refuse_several_sites(lines)
    ends = _are_ends(lines)
    lines = _of_date(_with_midnights(lines) if ends else lines, date)
    _refuse_lost_halves([line for line in lines if not line.in_summary])
    step = _step(lines)
    figures: dict[int, dict[Tally, float]] = {}
    taken: dict[int, TimedLine] = {}
    subtotals = [line for line in lines if (_length(line) or step) != step]
    for line in (line for line in lines if (_length(line) or step) == step):
        start = (line.stamp.time - (step if ends and line.stamp.end is None else 0)) % DAY
        known = figures.setdefault(start, {})
        if line.in_summary and line.figures.items() <= known.items() and taken[start].date == line.date:
            continue
        for minute in range(start, start + step):
            other = taken.setdefault(minute % DAY, line)
            if other is not line and (other.stamp.time != line.stamp.time or known.keys() & line.figures.keys()):
                raise _overlap(line, other, lines)
        if (most := max(line.figures.values())) * HOUR / step > MOST_FLOW:
            message = f"{most:g} vehicles in {step} minutes is more than a movement can carry"
            raise refusal(
                line.cell.at, f"{message}; mend it, and give each interval's own count, not a running total"
            )
        known.update(line.figures)
    for line in subtotals:
        if (
            not all((line.stamp.time + minute) % DAY in taken for minute in range(_length(line) or 0))
            or (_length(line) or 0) < step
        ):
            message = (
                f"`{shown(line.cell.text)}` lasts {_length(line)} minutes, but the other intervals last {step}"
            )
            raise refusal(line.cell.at, f"{message}; mend it, or write `Total` beside a subtotal")
    dates = tuple(dict.fromkeys(line.date for line in lines if line.date))
    return Intervals(step, dict(sorted(figures.items())), dates, () if ends else _doubts(lines, step))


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
    if len({line.marks == "end" for line in lines}) > 1:
        raise refusal(lines[-1].cell.at, "some tables give start times and some end times; give the same in all")
    return lines[0].marks == "end" or (lines[0].marks == "time" and any(line.stamp.time == DAY for line in lines))


def _with_midnights(lines: Sequence[TimedLine]) -> list[TimedLine]:
    """The interval that ends at 00:00 belongs to the day before."""
    later = (replace(line, date=last.date) if not line.stamp.time else line for last, line in pairwise(lines))
    return [lines[0], *later]


def _of_date(lines: Sequence[TimedLine], date: str | None) -> Sequence[TimedLine]:
    if date is None:
        return lines
    wanted = (split_date(date)[0] or date).casefold()
    if chosen := [line for line in lines if line.date.casefold() == wanted]:
        return chosen
    raise refusal(
        lines[0].cell.at, f"no line is dated `{shown(date)}`; the count has {_dates(lines) or 'no dates'}"
    )


def _dates(lines: Sequence[TimedLine]) -> str:
    return listed([f"`{shown(date)}`" for date in dict.fromkeys(line.date for line in lines) if date][:8])


def _refuse_several_sites(lines: Sequence[TimedLine]) -> None:
    sites = {line.site: line for line in reversed(lines) if line.site}
    if len(sites) > 1:
        message = f"the table counts several intersections ({', '.join(map(shown, sorted(sites)[:5]))})"
        raise refusal(next(iter(sites.values())).cell.at, f"{message}; give each a file or a sheet of its own")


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
        message = (
            f"the count has several days, {_dates(lines)}; choose one with `date` in `counts`, or with --date"
        )
        return refusal(line.cell.at, message)
    message = f"`{shown(line.cell.text)}` overlaps `{shown(other.cell.text)}` on line {other.cell.at.line}"
    way_out = "count each time once, on the 24-hour clock, and give each day or class of vehicles its own sheet"
    return refusal(line.cell.at, f"{message}; {way_out}")


def _doubts(lines: Sequence[TimedLine], step: int) -> tuple[str, ...]:
    times = sorted({line.stamp.time for line in lines})
    unmarked = lines[0].marks == "time" and lines[0].stamp.end is None
    if unmarked and step < HOUR and times[0] % HOUR == step and times[-1] % HOUR == 0:
        span = Period(times[0], times[-1])
        return (
            f"the count's times, {span}, look like the ends of its intervals, but {clock(times[0])} is read as a "
            "start. Head their column `Start` or `End`.",
        )
    return ()
