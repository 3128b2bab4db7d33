"""Figures that can be read, but that no street would give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from statistics import median

from maxband.scenario.counts import Count, Figures, Period
from maxband.wording import listed, shown

BUSY = 30
"""Vehicles in an interval, beside which one with none is no accident."""
QUIET_DAY = 0.6
"""Of the median day: below it, a day was a holiday or the detector was down."""


def doubts_of_days(counts: Sequence[Count]) -> Iterator[str]:
    shared = set.intersection(*(set(count.intervals) for count in counts))
    totals = [sum(sum(count.intervals[start].values()) for start in shared) for count in counts]
    least = QUIET_DAY * median(totals)
    if quiet := [shown(own.dates[0]) for own, total in zip(counts, totals, strict=True) if total < least]:
        yield f"the mean takes in {listed(quiet[:5])}, with under {QUIET_DAY:.0%} of the usual day's traffic."
    days = defaultdict(list)
    for count in counts:
        for doubt in count.doubts:
            days[doubt].append(shown(count.dates[0]))
    yield from (
        f"on {own[0]}{' and other days' * (len(own) > 1)}, {doubt}" for doubt, own in list(days.items())[:3]
    )
    if len(days) > 3:
        yield f"there are {len(days) - 3} more doubts about single days, which `date` shows."


def doubts_of(volumes: Figures, step: int) -> Iterator[str]:
    movements = dict.fromkeys(name for own in volumes.values() for name in own)
    dropouts = defaultdict(list)
    for name in movements:
        vehicles = {start: own.get(name, 0.0) for start, own in volumes.items()}
        for period in _dropouts(vehicles, step) if max(vehicles.values()) >= BUSY else ():
            dropouts[period].append(name)
    if dropouts:
        told = "; ".join(f"{listed(names)} in {period}" for period, names in sorted(dropouts.items())[:4])
        yield f"busy movements are blank or 0, which is read as no traffic ({told}). Delete any line not counted."
    totals = [sum(own.values()) for own in volumes.values()]
    rising = all(a.get(name, 0) <= b.get(name, 0) for a, b in pairwise(volumes.values()) for name in movements)
    if len(totals) > 3 and rising and totals[-1] > len(totals) / 2 * totals[0] > 0:
        yield "no figure ever falls, as in running totals, but each is read as its own interval's count."


def _dropouts(vehicles: Mapping[int, float], step: int) -> Iterator[Period]:
    for is_empty, run in groupby(vehicles, key=lambda start: not vehicles[start]):
        starts = list(run)
        beside = [vehicles[start] for start in (starts[0] - step, starts[-1] + step) if start in vehicles]
        if is_empty and beside and min(beside) >= BUSY:
            yield Period(starts[0], starts[-1] + step)
