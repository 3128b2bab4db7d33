"""What calls an actuated phase, beside its vehicles: pedestrians, and what the scenario leaves unsaid."""

import math
from collections.abc import Iterator, Sequence

from maxband.scenario.controllers import Controller, Phase, PhaseKind, Recall
from maxband.scenario.intersections import Intersection, Movement, Turn, at_kerb
from maxband.timing.skipping import may_be_skipped, may_gap_out

ASSUMED_CLEARANCE = 4.0
"""Seconds, for a phase that has no yellow or all-red given."""
ASSUMED_MIN_GREEN = 5.0
"""Seconds, for a phase that has none given."""


def least_green(phase: Phase) -> float:
    """From the start of its split to its yellow, whenever it runs."""
    green = phase.min_green or ASSUMED_MIN_GREEN
    return max(phase.leading_walk + green, phase.ped_time) if phase.actuation.recall is Recall.PED else green


def is_adrift(controller: Controller, name: str) -> bool:
    """Whether its group of rings has no coordinated phase. Nothing then tells who gets the time that it leaves."""
    segments = next(own for own in controller.ring_groups if any(controller.segments[i].has(name) for i in own))
    return not any(controller.segments[i].has(held) for i in segments for held in controller.offset_phases)


def ped_call_share(phase: Phase, intersections: Sequence[Intersection], period: float) -> float:
    """1 − exp(−q·C): the share of its cycles in which it must give pedestrians their walk and clearance."""
    if not phase.ped_time:
        return 0.0
    if phase.actuation.recall is Recall.PED:
        return 1.0
    calls = phase.actuation.ped_calls
    if calls is None:
        turns = (m for own in intersections for m in own.movements if m.turn is at_kerb(own.driving_side))
        calls = sum(m.conflicting_peds for m in turns if phase.name in (m.permitted or m.protected))
    return -math.expm1(-calls * period / 3600)


def leading_walk_share(phase: Phase, intersections: Sequence[Intersection], period: float) -> float:
    """Of the cycles in which an actuated phase runs. Where nothing tells of its pedestrians, it is all of them."""
    if not phase.leading_walk:
        return 0.0
    share = ped_call_share(phase, intersections, period)
    return 1.0 if not share and phase.actuation.ped_calls is None else share


def served_by(phases: set[str], intersections: Sequence[Intersection]) -> list[Movement]:
    return [m for own in intersections for m in own.movements if phases.intersection(m.protected + m.permitted)]


def is_left_out(phase: str, intersection: Intersection, *, whole_street: bool = False) -> bool:
    """Whether it serves an approach, or street, that has no volumes at all, or a turn where no turn has any."""
    counted = [m for m in intersection.movements if m.volume]
    approaches = {m.approach for m in counted} | {
        intersection.oncoming(m.approach) for m in counted if whole_street
    }
    return any(
        m.approach not in approaches
        or (m.turn is not Turn.THROUGH and all(other.turn is Turn.THROUGH for other in counted))
        for m in served_by({phase}, [intersection])
        if not m.presumed
    )


def is_unknown(phase: Phase, intersections: Sequence[Intersection]) -> bool:
    """Whether nothing tells how much of its split it uses."""
    if any(m.volume for m in served_by({phase.name}, intersections)):
        return False
    left_out = (is_left_out(phase.name, own, whole_street=True) for own in intersections)
    return phase.kind is not PhaseKind.DESCRIBED or any(left_out)


def actuation_assumptions(intersections: Sequence[Intersection]) -> Iterator[str]:
    """`intersections` are those that one actuated controller runs."""
    controller = intersections[0].controller
    led = (phase for phase in controller.phases if phase.leading_walk and phase.actuation.ped_calls is None)
    if any(not ped_call_share(phase, intersections, 1) for phase in led):
        yield "With no pedestrian calls given, a leading walk is timed whenever its phase runs"
    for phase in (phase for phase in controller.phases if may_gap_out(controller, phase.name)):
        if is_adrift(controller, phase.name):
            yield "A group of rings that has no coordinated phase runs its programmed times"
            continue
        if is_unknown(phase, intersections):
            yield "An actuated phase whose traffic is not counted runs its whole split"
            continue
        if not phase.min_green:
            yield f"With no minimum green given, an actuated phase has {ASSUMED_MIN_GREEN:g} s"
        if phase.walk and phase.actuation.ped_calls is None and not ped_call_share(phase, intersections, 1):
            yield "With no pedestrian calls given, an actuated phase never times its walk"
        if may_be_skipped(controller, phase.name) and not (phase.walk or served_by({phase.name}, intersections)):
            yield "An actuated phase that serves no known movement, and has no recall, is skipped"
