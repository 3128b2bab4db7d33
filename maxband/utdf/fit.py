"""Fitting a controller's phases around edges whose times are fixed."""

from collections.abc import Iterator, Mapping
from itertools import product

from maxband.utdf.rings import Rings, rings_of, with_times
from maxband.utdf.types import Controller

_UNBOUND = -(10**9)


def held_minimums(controller: Controller) -> dict[int, int]:
    """Each phase's minimum split, or today's split where that is less."""
    return {
        p.number: min(max(p.min_split, p.min_green + p.clearance, p.clearance + 1), p.split)
        for p in controller.phases
    }


def bare_minimums(controller: Controller) -> dict[int, int]:
    """Each phase's minimum green and clearance, or today's split where that is less."""
    return {p.number: min(max(p.min_green, 1) + p.clearance, p.split) for p in controller.phases}


def shortest_cycle(controller: Controller, minimums: Mapping[int, int]) -> int:
    rings = rings_of(controller)
    return rings.least_time(0, controller.cycle, rings.last, minimums)


def fit(
    controller: Controller, cycle: int, pins: Mapping[int, int], minimums: Mapping[int, int], step: int
) -> Controller | None:
    """The controller on `cycle` with each pinned edge at its time of the cycle, or None if it cannot be.

    The other edges share out the time between as they do today, in whole `step`s where the minimums allow.
    """
    rings = rings_of(controller)
    for times in _unrolled(rings, cycle, pins):
        gaps = _least_gaps(rings, cycle, times, minimums)
        if gaps is None:
            continue
        for edge in range(len(rings.times)):
            if edge not in times:
                earliest = max(time + gaps[other][edge] for other, time in times.items())
                latest = min(time - gaps[edge][other] for other, time in times.items())
                times[edge] = min(max(_as_today(rings, cycle, times, edge, step), earliest), latest)
        return with_times(controller, rings, [times[edge] for edge in range(len(rings.times))])
    return None


def _unrolled(rings: Rings, cycle: int, pins: Mapping[int, int]) -> Iterator[dict[int, int]]:
    """The pins on a clock that does not wrap, for each that might come first; the most like today's first."""
    scale = cycle / rings.times[rings.last]

    def unlike_today(times: dict[int, int]) -> float:
        shifts = [time - rings.times[edge] * scale for edge, time in times.items()]
        return max(shifts) - min(shifts)

    cuts = sorted(set(pins.values()))
    yield from sorted(({e: cut + (t - cut) % cycle for e, t in pins.items()} for cut in cuts), key=unlike_today)


def _least_gaps(
    rings: Rings, cycle: int, pins: Mapping[int, int], minimums: Mapping[int, int]
) -> list[list[int]] | None:
    """The least that each edge can be after each other one (Floyd and Warshall), or None if nothing fits."""
    edges = range(len(rings.times))
    gaps = [[0 if a == b else _UNBOUND for b in edges] for a in edges]
    anchor = next(iter(pins))
    exact = [(0, rings.last, cycle), *((anchor, edge, time - pins[anchor]) for edge, time in pins.items())]
    least = [(start, end, minimums[number]) for number, (start, end) in rings.phases.items()]
    for start, end, gap in [*least, *exact, *((end, start, -gap) for start, end, gap in exact)]:
        gaps[start][end] = max(gaps[start][end], gap)
    for via, start, end in product(edges, repeat=3):
        gaps[start][end] = max(gaps[start][end], gaps[start][via] + gaps[via][end])
    return None if any(gaps[edge][edge] > 0 for edge in edges) else gaps


def _as_today(rings: Rings, cycle: int, times: Mapping[int, int], edge: int, step: int) -> int:
    """The time that divides the gap between the edge's settled neighbours as it is divided today."""
    today, old_cycle = rings.times[edge], rings.times[rings.last]
    for other, time in times.items():
        if (rings.times[other] - today) % old_cycle == 0:
            return time + (today - rings.times[other]) // old_cycle * cycle
    ordered = [other for other in times if not rings.side_by_side(edge, other)] or list(times)
    marks = [(rings.times[e] + lap * old_cycle, times[e] + lap * cycle) for e in ordered for lap in (-1, 0, 1)]
    (old_start, start), (old_end, end) = (
        max(m for m in marks if m[0] < today),
        min(m for m in marks if m[0] > today),
    )
    if end - start == old_end - old_start:
        return start + today - old_start
    return start + step * round((today - old_start) * (end - start) / (old_end - old_start) / step)
