"""Which cycles a scenario allows, once its minimums and locked signals have had their say."""

import math
from dataclasses import dataclass
from itertools import pairwise

from maxband.errors import InputError, Problem
from maxband.scenario.controllers import Controller
from maxband.scenario.network import Network
from maxband.scenario.types import Scenario
from maxband.timing.kinks import kinks
from maxband.timing.requirements import requirements, unmet
from maxband.timing.splits import splits_at

TOLERANCE = 1e-7
_LONGEST_NAMED = 300.0
"""Seconds. A refusal does not propose a longer cycle."""


@dataclass(frozen=True, order=True)
class CycleSpan:
    """Cycles from `low` to `high` seconds, over which every split is a linear function of the cycle."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        """By ratio."""
        return math.sqrt(self.low * self.high)

    def __contains__(self, cycle: float) -> bool:
        return self.low - TOLERANCE <= cycle <= self.high + TOLERANCE


def cycle_spans(scenario: Scenario, network: Network) -> tuple[CycleSpan, ...]:
    """The cycles at which every minimum holds. Raises `InputError` where there is none."""
    asked, steps = _asked_for(scenario, network)
    allowed, bends = [asked], set[float]()
    for controller in network.controllers:
        own = controller_spans(controller, asked.low, asked.high)
        bends |= {span.low for span in own}
        allowed = _common(allowed, _joined(own))
    spans = [CycleSpan(step, step) for step in steps if any(step in span for span in allowed)]
    spans = spans if steps else _cut(allowed, bends)
    if not spans:
        # The longest cycle is the kindest to minimums.
        at = f"at the {'longest ' if asked.high > asked.low else ''}cycle of {asked.high:g} s"
        raise InputError(problem for c in network.controllers for problem in _refusals(c, asked.high, at))
    return tuple(spans)


def _refusals(controller: Controller, cycle: float, at: str) -> list[Problem]:
    """If a longer cycle would do, that is named, with the one minimum that is furthest from holding."""
    needs = [need for need in requirements(controller, splits_at(controller, cycle)) if need.spare < -TOLERANCE]
    may_grow = needs and not controller.locked and not controller.pinned_splits
    longer = controller_spans(controller, cycle, max(cycle, _LONGEST_NAMED)) if may_grow else []
    if not longer:
        return [unmet(controller, need, at) for need in needs]
    worst = min(needs, key=lambda need: need.has / need.needs)
    return [unmet(controller, worst, at, math.ceil(longer[0].low - TOLERANCE))]


def controller_spans(controller: Controller, low: float, high: float) -> list[CycleSpan]:
    """The cycles from `low` to `high` at which one controller's minimums hold."""
    linear = _cut([CycleSpan(low, high)], set(kinks(controller, low, high)))
    return [part for span in linear if (part := _holding(controller, span))]


def minimums_hold(network: Network, cycle: float) -> bool:
    return all(_holding(controller, CycleSpan(cycle, cycle)) for controller in network.controllers)


def cycle_grain(scenario: Scenario) -> float:
    """A cycle that controllers can run is a multiple of this, so that half cycles are whole too."""
    return scenario.resolution * max(controller.repeats for controller in scenario.controllers)


def asked_cycles(scenario: Scenario, network: Network) -> list[float]:
    """Those that the scenario asks for and controllers can run, whether or not the minimums hold."""
    (asked, steps), grain = _asked_for(scenario, network), cycle_grain(scenario)
    every = (round(n * grain, 9) for n in range(math.floor(asked.low / grain), math.ceil(asked.high / grain) + 1))
    return [cycle for cycle in steps or every if cycle in asked and is_whole(cycle, grain)]


def is_whole(seconds: float, step: float) -> bool:
    return abs(seconds - round(seconds / step) * step) < 1e-5


def _asked_for(scenario: Scenario, network: Network) -> tuple[CycleSpan, list[float]]:
    """The range, and its steps if it has any."""
    cycle = scenario.cycle
    if cycle.current is not None and any(controller.locked for controller in network.controllers):
        return CycleSpan(cycle.current, cycle.current), []
    if not cycle.step:
        return CycleSpan(cycle.min, cycle.max), []
    count = math.floor((cycle.max - cycle.min) / cycle.step + TOLERANCE) + 1
    steps = [round(cycle.min + i * cycle.step, 9) for i in range(count)]
    return CycleSpan(steps[0], steps[-1]), steps


def _holding(controller: Controller, span: CycleSpan) -> CycleSpan | None:
    """The part of a span on which a controller's requirements hold. Each is linear there."""
    low, high = span.low, span.high
    at_low = [need.spare for need in requirements(controller, splits_at(controller, low))]
    at_high = at_low if low == high else [n.spare for n in requirements(controller, splits_at(controller, high))]
    for short, long in zip(at_low, at_high, strict=True):
        if max(short, long) < -TOLERANCE:
            return None
        if min(short, long) < -TOLERANCE:
            edge = round(span.low + (span.high - span.low) * short / (short - long), 9)
            edge = min(max(edge, span.low), span.high)
            low, high = (max(low, edge), high) if short < long else (low, min(high, edge))
    return CycleSpan(low, high) if low <= high else None


def _cut(spans: list[CycleSpan], cycles: set[float]) -> list[CycleSpan]:
    return [
        CycleSpan(low, high)
        for span in spans
        for low, high in pairwise([span.low, *sorted(c for c in cycles if span.low < c < span.high), span.high])
    ]


def _joined(spans: list[CycleSpan]) -> list[CycleSpan]:
    joined: list[CycleSpan] = []
    for span in spans:
        joined.append(CycleSpan(joined.pop().low, span.high) if joined and span.low in joined[-1] else span)
    return joined


def _common(some: list[CycleSpan], others: list[CycleSpan]) -> list[CycleSpan]:
    shared = (CycleSpan(max(one.low, other.low), min(one.high, other.high)) for one in some for other in others)
    return [span for span in shared if span.low <= span.high]
