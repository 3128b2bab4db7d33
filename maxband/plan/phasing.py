"""A controller as a timing sheet tells it: its rings, what each phase serves, and what runs today."""

import math
from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from maxband.scenario.controllers import Barrier, Controller, OffsetReference, Order, Phase, PhaseKind, phases_in
from maxband.scenario.intersections import Intersection, Movement
from maxband.scenario.types import Scenario
from maxband.timing.current import current_controller
from maxband.timing.types import ControllerTiming
from maxband.timing.windows import wrap

RingGroups = list[list[list[list[str]]]]
"""Groups of rings; in each its rings; in each the phases between each two barriers."""


class Control(StrEnum):
    PROTECTED = "protected"
    PERMITTED = "permitted"
    FLASHING_YELLOW = "flashing-yellow"


class Served(NamedTuple):
    """A movement in one phase."""

    intersection: Intersection
    movement: Movement
    control: Control
    overlap: str | None


def intersections_by_controller(scenario: Scenario) -> dict[int, list[Intersection]]:
    """By the controller's number."""
    run: dict[int, list[Intersection]] = {}
    for intersection in scenario.intersections:
        run.setdefault(intersection.controller.number, []).append(intersection)
    return run


def sheet_phases(controller: Controller) -> list[Phase]:
    """Numbered phases come first, in the order of their numbers."""
    phases = (phase for phase in controller.phases if phase.kind is not PhaseKind.IDLE)
    return sorted(phases, key=lambda phase: int(phase.name) if phase.name.isdecimal() else math.inf)


def phases_at_offset(timing: ControllerTiming) -> list[Phase]:
    """Those of the offset's phases whose event it marks in this timing."""
    controller = timing.controller

    def event(phase: Phase) -> float:
        split = timing.phases[phase.name]
        ends = {OffsetReference.YELLOW: split.end - phase.clearance, OffsetReference.SPLIT_END: split.end}
        return ends.get(controller.offset_reference, split.start)

    own = (phase for phase in sheet_phases(controller) if phase.name in controller.offset_phases)
    return [phase for phase in own if wrap(event(phase) - timing.offset, timing.period) == 0]


def force_off(timing: ControllerTiming, name: str) -> float:
    """The end of a phase's green, from the event that the offset refers to. Synchro calls it LocalYield."""
    return wrap(timing.phases[name].end - timing.controller.phase[name].clearance - timing.offset, timing.period)


def yield_point(timing: ControllerTiming, name: str) -> float:
    """When a coordinated phase that rests in walk must start its pedestrian clearance: Synchro's LocalYield170."""
    return wrap(force_off(timing, name) - timing.controller.phase[name].ped_clearance, timing.period)


def is_described_in_full(controller: Controller) -> bool:
    """Whether each of its phases is one phase of the real controller."""
    return all(p.kind is PhaseKind.DESCRIBED and p.numbers == (p.name,) for p in sheet_phases(controller))


def served_in(phase: str, intersections: Sequence[Intersection]) -> Iterator[Served]:
    """Turns that are only presumed are left out."""
    for intersection in intersections:
        overlaps = [name for name, parents in intersection.controller.overlaps if phase in parents]
        for movement in (movement for movement in intersection.movements if not movement.presumed):
            if phase in movement.protected:
                named = (name for name in overlaps if {name, f"OL{name}"} & set(movement.labels))
                yield Served(intersection, movement, Control.PROTECTED, next(named, None))
            elif phase in movement.permitted:
                control = Control.FLASHING_YELLOW if movement.flashing_yellow else Control.PERMITTED
                yield Served(intersection, movement, control, None)


def known_today(scenario: Scenario, controller: Controller) -> ControllerTiming | None:
    cycle = scenario.cycle.current
    return None if cycle is None else current_controller(controller, cycle)


def group_orders(timing: ControllerTiming) -> list[Order]:
    """The order of each group of rings. Where the rings are not given, phases 1 to 4 come first."""

    def upright(barrier: Barrier) -> Barrier:
        turned = len(barrier) == 2 and set(barrier[0]) & set("5678") and set(barrier[1]) & set("1234")
        return barrier[::-1] if turned and not is_described_in_full(timing.controller) else barrier

    return [
        tuple(upright(barrier) for i in group for barrier in timing.orders[i])
        for group in timing.controller.ring_groups
    ]


def rings_of(timing: ControllerTiming) -> RingGroups:
    """Without idle time."""
    shown = {phase.name for phase in sheet_phases(timing.controller)}
    orders = ([b for b in order if shown & set(phases_in((b,)))] for order in group_orders(timing))
    return [
        [[[name for name in part if name in shown] for part in ring] for ring in zip_longest(*order, fillvalue=())]
        for order in orders
        if order
    ]


def ring_lines(groups: RingGroups) -> list[str]:
    """A line a ring, such as `1 2 | 3 4`."""
    names = [name for rings in groups for ring in rings for part in ring for name in part]
    between = ", " if any(" " in name for name in names) else " "
    return [" | ".join(between.join(part) or "-" for part in ring) for rings in groups for ring in rings]
