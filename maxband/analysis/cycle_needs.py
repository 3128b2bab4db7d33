"""The cycle that each controller would want by itself: what its floors need, and what Webster's formula gives."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from maxband.scenario.controllers import Barrier, Controller, Order, Phase, phases_in
from maxband.scenario.types import Scenario
from maxband.traffic.streets import streets_of

_SHORTEST, _LONGEST = 40.0, 120.0
_USUAL_LOSS = 4.0


@dataclass(frozen=True)
class CycleNeed:
    """Seconds of the controller's own cycle."""

    controller: Controller
    title: str
    floors: float
    webster: float | None
    """None with no volumes, and infinite where no cycle has the capacity."""
    cycle: float
    """The longer of the two, with Webster's held within what is usual."""

    @property
    def held_down(self) -> bool:
        """Whether Webster's formula asks for more."""
        return (self.webster or 0.0) > self.cycle


def cycle_needs(scenario: Scenario) -> list[CycleNeed]:
    """In the order of the scenario's controllers."""
    ratios: dict[int, dict[str, float]] = defaultdict(dict)
    for group in streets_of(scenario).groups:
        phases = dict.fromkeys((*group.main.protected, *group.main.permitted)) if group.counted else {}
        for name in phases:
            own = ratios[group.intersection.controller.number]
            own[name] = max(own.get(name, 0.0), group.flow / group.saturation_flow / len(phases))
    longest = max(_LONGEST, scenario.cycle.max, scenario.cycle.current or 0.0)
    titles = _titles(scenario)
    return [_need(own, titles[own.number], ratios[own.number], longest) for own in scenario.controllers]


def _titles(scenario: Scenario) -> dict[int, str]:
    """By number. A signal's own name is only its cross street, so the artery is added."""
    titles: dict[int, str] = {}
    for artery in scenario.arteries:
        for signal in artery.signals:
            name = signal.intersection.name
            titles.setdefault(
                signal.controller.number, f"{name} on {artery.name}" if name == signal.name else name
            )
    return titles


def _need(controller: Controller, title: str, ratios: Mapping[str, float], longest: float) -> CycleNeed:
    orders = [tuple(b for i in group for b in controller.segments[i].today) for group in controller.ring_groups]
    floors = max(_floors(controller, order) for order in orders)
    webster = max(_webster(controller, order, ratios) for order in orders) if ratios else None
    return CycleNeed(controller, title, floors, webster, max(floors, _SHORTEST, min(webster or 0.0, longest)))


def _floors(controller: Controller, order: Order) -> float:
    def least(barrier: Barrier) -> float:
        return max(sum(controller.phase[name].floor for name in ring) for ring in barrier)

    reserved = (
        least(barrier) + reserve.seconds
        for reserve in controller.reserves
        for barrier in order
        if reserve.phases[0] in phases_in((barrier,))
    )
    return round(max([sum(map(least, order)), *reserved]), 6)


def _webster(controller: Controller, order: Order, ratios: Mapping[str, float]) -> float:
    """(1.5 L + 5) ÷ (1 − Y) over each barrier's busiest ring. A phase with no traffic loses all its floor."""

    def loss(phase: Phase) -> float:
        return phase.leading_walk + (phase.clearance or _USUAL_LOSS) if phase.name in ratios else phase.floor

    critical = [
        max(
            (sum(ratios.get(n, 0.0) for n in ring), sum(loss(controller.phase[n]) for n in ring)) for ring in rings
        )
        for rings in order
    ]
    load, lost = map(sum, zip(*critical, strict=True))
    return round(float((1.5 * lost + 5) / (1 - load)), 6) if load < 1 - 1e-9 else math.inf
