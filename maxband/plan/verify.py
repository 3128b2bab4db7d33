"""The last check of every plan: rings, floors and conflicts, worked out afresh from the phases' windows.

It shares no code with what makes a plan, so it imports only types and the check of pins.
"""

from collections.abc import Iterator
from itertools import chain, combinations

from maxband.errors import InternalError
from maxband.scenario.controllers import Controller, Order, Phase
from maxband.scenario.intersections import Intersection
from maxband.scenario.types import Scenario
from maxband.timing.broken_pins import broken_pins
from maxband.timing.types import ControllerTiming, Timing, is_half

TOLERANCE = 1e-5


def verify_settings(scenario: Scenario, timing: Timing) -> None:
    if pin := next(broken_pins(scenario, timing), None):
        raise InternalError(f"the settings do not keep {pin} as pinned")
    run: dict[int, list[Intersection]] = {}
    for intersection in scenario.intersections:
        run.setdefault(intersection.controller.number, []).append(intersection)
    for controller, own in zip(scenario.controllers, timing.controllers, strict=True):
        faults = chain(
            _ring_faults(controller, own, timing.cycle, scenario.allow_yellow_traps),
            _floor_faults(controller, own, scenario.cycle.current),
            *(_conflicts(intersection, own) for intersection in run[controller.number]),
        )
        if fault := next(faults, None):
            raise InternalError(f"the settings of {controller.name} are unsound: {fault}")


def _ring_faults(controller: Controller, timing: ControllerTiming, cycle: float, new_traps: bool) -> Iterator[str]:
    halved = controller.half_cycle or (controller.may_halve and is_half(timing.period, cycle))
    period, windows = cycle / (2 if halved else 1), timing.phases
    if abs(timing.period - period) > TOLERANCE or set(windows) != {phase.name for phase in controller.phases}:
        yield "it is not on the plan's cycle, or lacks a phase"
        return
    groups: list[list[Order]] = []
    for segment, order in zip(controller.segments, timing.orders, strict=True):
        if order != segment.today and all(order != option.order for option in segment.allowed(new_traps)):
            yield "its order is not allowed"
        groups += [[]] if segment.start is not None else []
        groups[-1].append(order)
    for group in groups:
        barriers = [[ring for ring in barrier if ring] for order in group for barrier in order]
        start, elapsed = windows[barriers[0][0][0]].start, 0.0
        for barrier in barriers:
            ends = []
            for ring in barrier:
                ends.append(elapsed)
                for name in ring:
                    if _apart(windows[name].start, start + ends[-1], period) or windows[name].length < -TOLERANCE:
                        yield f"phase {name} does not start as the one before it ends"
                    ends[-1] += windows[name].length
            if max(ends) - min(ends) > TOLERANCE:
                yield "its rings do not reach a barrier together"
            elapsed = ends[0]
        if abs(elapsed - period) > TOLERANCE:
            yield "its splits do not total the cycle"


def _floor_faults(controller: Controller, timing: ControllerTiming, todays_cycle: float | None) -> Iterator[str]:
    todays_period = (todays_cycle or 0.0) / (2 if controller.half_cycle else 1)
    for phase in controller.phases:
        if (
            timing.phases[phase.name].length
            < max(phase.floor - phase.slack, _least(phase, todays_period)) - TOLERANCE
        ):
            yield f"phase {phase.name} is below its minimum"
    for names, seconds in controller.reserves:
        barriers = (barrier for order in timing.orders for barrier in order)
        ring = next(ring for barrier in barriers for ring in barrier if names[0] in ring)
        if timing.period - sum(timing.phases[name].length for name in ring) < seconds - TOLERANCE:
            yield "the cross street is below its minimum"


def _least(phase: Phase, todays_period: float) -> float:
    """Nothing but a shorter split today excuses one below the minimums, and then not what new intervals add."""
    least = _needed(phase)
    if not (phase.share and todays_period) or phase.unknown_today:
        return least
    return min(least, phase.share * todays_period + max(0.0, least - _needed(phase.as_today)))


def _needed(phase: Phase) -> float:
    walks = max(phase.walk, phase.leading_walk) + phase.ped_clearance
    greens = [green for green in (phase.leading_walk + phase.min_green, walks) if green]
    return max([phase.min_split, *(green + phase.yellow + phase.all_red for green in greens)])


def _conflicts(intersection: Intersection, timing: ControllerTiming) -> Iterator[str]:
    """Groups of rings that the scenario times apart may overlap. The plan warns of that instead."""
    group, groups = -1, dict[str, int]()
    for segment in intersection.controller.segments:
        group += segment.start is not None
        groups |= {name: group for barrier in segment.today for ring in barrier for name in ring}
    for one, other in combinations(intersection.movements, 2):
        pairs = ((a, b) for a in one.protected for b in other.protected if groups[a] == groups[b])
        if any(_together(timing, a, b) for a, b in pairs) and intersection.cross(one, other):
            yield f"the {one.words} and the {other.words} at {intersection.name} are protected at the same time"


def _together(timing: ControllerTiming, a: str, b: str) -> bool:
    one, other = timing.phases[a], timing.phases[b]
    gap = (other.start - one.start + TOLERANCE) % timing.period - TOLERANCE
    shows = min(one.length, other.length) > TOLERANCE
    return shows and (gap < one.length - TOLERANCE or gap + other.length > timing.period + TOLERANCE)


def _apart(one: float, other: float, period: float) -> bool:
    return (one - other + TOLERANCE) % period > 2 * TOLERANCE
