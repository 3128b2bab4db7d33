"""Splits in whole steps that hold their floors, and the moves from one such set to another."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from maxband.scenario.controllers import Barrier, Controller, phases_in
from maxband.timing.cycles import TOLERANCE
from maxband.timing.events import events_of
from maxband.timing.requirements import requirements
from maxband.timing.splits import Splits

SplitSteps = Mapping[str, int]
"""Steps for each phase."""


def barriers_of(controller: Controller) -> list[Barrier]:
    """Without their empty rings. Every order has the same phases in each ring and barrier."""
    return [tuple(filter(None, barrier)) for order in controller.todays_orders for barrier in order]


def holds(controller: Controller, splits: Splits) -> bool:
    return all(need.spare > -TOLERANCE for need in requirements(controller, splits))


def as_splits(splits: SplitSteps, like: Splits, step: float) -> Splits:
    return Splits(like.period, {name: round(steps * step, 9) for name, steps in splits.items()}, like.starts)


def nearest_whole_splits(
    controller: Controller, wanted: Splits, floors: SplitSteps, step: float
) -> SplitSteps | None:
    """For one group of rings. None where the floors and reserves do not fit."""
    barriers, total = barriers_of(controller), round(wanted.period / step)
    ceilings = [math.floor((wanted.period - _reserved(controller, own)) / step + TOLERANCE) for own in barriers]
    targets = [sum(wanted.seconds[name] for name in barrier[0]) / step for barrier in barriers]
    least = [max(sum(floors[name] for name in ring) for ring in barrier) for barrier in barriers]
    if sum(least) > total or sum(ceilings) < total or any(map(int.__gt__, least, ceilings)):
        return None
    splits: dict[str, int] = {}
    for barrier, length in zip(barriers, _shared_out(total, targets, least, ceilings), strict=True):
        for ring in barrier:
            own = [wanted.seconds[name] / step for name in ring]
            splits |= zip(
                ring, _shared_out(length, own, [floors[n] for n in ring], [length] * len(ring)), strict=True
            )
    return splits


def rounded_in_place(controller: Controller, exact: Splits, step: float) -> Splits | None:
    """Each split goes to the step just above or below it. None if no such splits hold the floors."""
    events = events_of(controller, exact, controller.todays_orders, step, borrowing=False)
    return events.splits(events.rounding) if events.rounding else None


def within_barriers(
    barriers: Sequence[Barrier], splits: SplitSteps, floors: SplitSteps, size: int
) -> Iterator[SplitSteps]:
    """Time passes within a ring, or within two at once, which keeps arrows that are equal so."""
    for barrier in barriers:
        for ring in barrier:
            for giver, taker in permutations(ring, 2):
                yield from _passed(splits, floors, [giver], [taker], size)
        if len(barrier) > 1 and all(len(ring) > 1 for ring in barrier):
            yield from _passed(splits, floors, _longest(barrier, splits), _shortest(barrier, splits), size)
            yield from _passed(splits, floors, _shortest(barrier, splits), _longest(barrier, splits), size)


def across_barriers(
    barriers: Sequence[Barrier], splits: SplitSteps, floors: SplitSteps, size: int
) -> Iterator[SplitSteps]:
    """One phase of each ring gives to one of each ring in another barrier: the longest, or the shortest."""
    for giving, taking in permutations(barriers, 2):
        able = tuple(tuple(name for name in ring if splits[name] > floors[name]) for ring in giving)
        if all(able):
            for givers in dict.fromkeys((_longest(able, splits), _shortest(able, splits))):
                for takers in dict.fromkeys((_longest(taking, splits), _shortest(taking, splits))):
                    yield from _passed(splits, floors, givers, takers, size)


def _reserved(controller: Controller, barrier: Barrier) -> float:
    """The seconds that must be left outside it."""
    names = set(phases_in((barrier,)))
    return max((reserve.seconds for reserve in controller.reserves if reserve.phases[0] in names), default=0.0)


def _passed(
    splits: SplitSteps, floors: SplitSteps, givers: Sequence[str], takers: Sequence[str], most: int
) -> Iterator[SplitSteps]:
    size = min(most, *(splits[name] - floors[name] for name in givers))
    if size > 0:
        yield {name: steps + size * ((name in takers) - (name in givers)) for name, steps in splits.items()}


def _longest(barrier: Barrier, splits: SplitSteps) -> tuple[str, ...]:
    return tuple(max(ring, key=splits.__getitem__) for ring in barrier)


def _shortest(barrier: Barrier, splits: SplitSteps) -> tuple[str, ...]:
    return tuple(min(reversed(ring), key=splits.__getitem__) for ring in barrier)


def _shared_out(total: int, targets: Sequence[float], floors: Sequence[int], ceilings: Sequence[int]) -> list[int]:
    """What is over or short is shared in proportion to the targets."""
    sizes = [min(max(round(t), low), high) for t, low, high in zip(targets, floors, ceilings, strict=True)]
    while short := total - sum(sizes):
        sign = 1 if short > 0 else -1
        able = (i for i, size in enumerate(sizes) if floors[i] <= size + sign <= ceilings[i])
        sizes[min(able, key=lambda i: sign * (sizes[i] + sign / 2) / max(targets[i], 1.0))] += sign
    return sizes
