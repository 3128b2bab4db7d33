"""Which cycles a scenario allows, once its minimums and locked signals have had their say."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from maxband.errors import InputError, Problem
from maxband.scenario.network import Network
from maxband.scenario.types import Place, Scenario
from maxband.timing.splits import splits_at, webster_at

TOLERANCE = 1e-7
LEAST_GREEN = 0.1
"""Seconds. A through split must exceed its clearance by this much."""


@dataclass(frozen=True, order=True)
class Span:
    """Cycles from `low` to `high` seconds, over which every split is a linear function of the cycle."""

    low: float
    high: float


@dataclass(frozen=True)
class Requirement:
    """At one cycle: the seconds that something has at a signal, and the seconds it needs."""

    place: Place
    kind: str
    subject: str
    has: float
    needs: float

    @property
    def spare(self) -> float:
        return self.has - self.needs


def cycle_spans(scenario: Scenario, network: Network) -> tuple[Span, ...]:
    """The cycles at which every minimum holds. Raises `InputError` where there is none."""
    spans = []
    candidates = _linear_spans(scenario, network)
    for span in candidates:
        low, high = span.low, span.high
        at_low = list(requirements(scenario, network, low))
        at_high = at_low if low == high else requirements(scenario, network, high)
        for short, long in zip(at_low, at_high, strict=True):
            if max(short.spare, long.spare) < -TOLERANCE:
                low = math.inf
            elif min(short.spare, long.spare) < -TOLERANCE:
                edge = span.low + (span.high - span.low) * short.spare / (short.spare - long.spare)
                edge = min(max(round(edge, 9), span.low), span.high)
                low, high = (max(low, edge), high) if short.spare < long.spare else (low, min(high, edge))
        if low <= high:
            spans.append(Span(low, high))
    if not spans:
        raise InputError(_why_no_cycle(scenario, network, candidates))
    return tuple(spans)


def cycle_grain(scenario: Scenario) -> float:
    """A cycle that controllers can run is a multiple of this, so that half cycles are whole too."""
    return scenario.resolution * max(scenario.signal(place).repeats for place in scenario.places())


def is_whole(seconds: float, step: float) -> bool:
    return abs(seconds - round(seconds / step) * step) < 1e-5


def requirements(scenario: Scenario, network: Network, cycle: float) -> Iterator[Requirement]:
    """The same requirements, in the same order, at every cycle."""
    all_splits = splits_at(scenario, network, cycle)
    for place, splits in all_splits.items():
        signal, artery = scenario.signal(place), scenario.arteries[place.artery]
        least = signal.min_split
        turning = signal.splits.left if signal.splits else webster_at(scenario, [place], place).left_share
        for d in artery.directions:
            if not signal.never_red(d):
                subject = f"the {d} through split"
                yield Requirement(place, "green", subject, splits.through[d], signal.clearance(d) + LEAST_GREEN)
                yield Requirement(place, "minimum", subject, splits.through[d], least.through[d])
            if turning[d]:
                yield Requirement(place, "minimum", f"the {d} left split", splits.left[d], least.left[d])
        if not all(signal.never_red(d) for d in artery.directions):
            yield Requirement(place, "minimum", "the cross street", splits.period - splits.block, least.cross)
    for places in network.meetings:
        if all(scenario.signal(place).block_start is None for place in places):
            blocks = [all_splits[place] for place in places]
            names = [scenario.arteries[place.artery].name for place in places]
            subject = " + ".join(f"{name} {b.block:.4g} s" for name, b in zip(names, blocks, strict=True))
            yield Requirement(places[-1], "meeting", subject, blocks[0].period, sum(b.block for b in blocks))


def _linear_spans(scenario: Scenario, network: Network) -> list[Span]:
    cycle = scenario.cycle
    if cycle.current is not None and any(controller.locked for controller in network.controllers):
        return [Span(cycle.current, cycle.current)]
    if cycle.min == cycle.max:
        return [Span(cycle.min, cycle.max)]
    if cycle.step:
        count = math.floor((cycle.max - cycle.min) / cycle.step + TOLERANCE) + 1
        return [Span(c, c) for c in (round(cycle.min + i * cycle.step, 9) for i in range(count))]
    kinks = {
        round(period * scenario.signal(place).repeats, 9)
        for places in network.intersections
        for place in places
        if scenario.signal(place).splits is None
        for period in webster_at(scenario, places, place).kinks()
    }
    edges = [cycle.min, *sorted(kink for kink in kinks if cycle.min < kink < cycle.max), cycle.max]
    return [Span(low, high) for low, high in pairwise(edges)]


def _why_no_cycle(scenario: Scenario, network: Network, candidates: list[Span]) -> list[Problem]:
    """Explain the faults at the longest cycle, which is the kindest to minimums."""
    cycle = candidates[-1].high
    at = f"at the {'longest ' if cycle > candidates[0].low else ''}cycle of {cycle:g} s"
    problems = []
    for need in requirements(scenario, network, cycle):
        if need.spare >= -TOLERANCE:
            continue
        signal = scenario.signal(need.place)
        if need.kind == "meeting":
            location = signal.origin.of("green", "volumes")
            message = (
                f"the blocks of the arteries that meet here ({need.subject}) total {need.needs:.4g} s, "
                f"{need.needs / need.has:.1%} of the signal's cycle of {need.has:g} s; shorten a green or a "
                "left, or give `block_start` where the blocks really overlap"
            )
        elif need.kind == "green":
            location = signal.origin.of("green", "volumes")
            way_out = "lengthen the split" if signal.splits else "give `min_split: {through: …}` or `green`"
            message = (
                f"{need.subject} is {need.has:.4g} s {at}, which leaves no green after "
                f"{need.needs - LEAST_GREEN:g} s of yellow and all-red; {way_out}"
            )
        else:
            location = signal.origin.of("min_split")
            message = (
                f"`min_split` cannot hold: {need.subject} gets {max(need.has, 0):.4g} s {at}, but needs "
                f"{need.needs:g} s; allow a longer cycle, change the splits or lower the minimum"
            )
        problems.append(Problem(location, f"{scenario.label(need.place)}: {message}"))
    return problems
