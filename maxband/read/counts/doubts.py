"""Figures that can be read, but that no street would give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise

from maxband.scenario.counts import Period
from maxband.wording import listed

BUSY = 30
"""Vehicles in an interval, beside which one with none is no accident."""

Volumes = Mapping[int, Mapping[str, float]]
"""By each interval's start, in order, and then by movement."""


def doubts_of(volumes: Volumes, step: int) -> Iterator[str]:
    movements = dict.fromkeys(name for own in volumes.values() for name in own)
    dropouts = defaultdict(list)
    for name in movements:
        for period in _dropouts({start: own.get(name, 0.0) for start, own in volumes.items()}, step):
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
