"""The report's names for directions, phases, sequences, offset references and inputs."""

import re
from collections.abc import Iterable, Sequence
from math import prod

from maxband.plan.phasing import Control, Served, phases_at_offset, served_in, sheet_phases
from maxband.plan.wording import listed
from maxband.report.figures import trimmed
from maxband.scenario.controllers import Controller, OffsetReference, Phase, PhaseKind, phases_in
from maxband.scenario.directions import DIRECTIONS, Direction
from maxband.scenario.intersections import Approach, Intersection, Turn, across_traffic
from maxband.scenario.types import Artery, Duration, Signal
from maxband.timing.types import ControllerTiming, SignalTiming

_EVENTS = {
    OffsetReference.FIRST_GREEN: ("start of green", "first"),
    OffsetReference.LATER_GREEN: ("start of green", "later"),
    OffsetReference.YELLOW: ("start of yellow", "first"),
    OffsetReference.SPLIT_END: ("end of the split", "first"),
}
_CONTROLS = {Control.PROTECTED: "", Control.PERMITTED: "permitted", Control.FLASHING_YELLOW: "flashing yellow"}

_COMPASS = re.compile(r"(north|south)?(east|west)?(?:bound|wards?)?|([ns])?([ew])?b?")


def compass(artery: Artery, direction: Direction) -> str:
    """N, NE, E and so on where the direction is named for a point of the compass, or else nothing."""
    match = _COMPASS.fullmatch(re.sub(r"[\s-]", "", artery.direction_name(direction).lower()))
    return "".join(part[0].upper() for part in match.groups() if part) if match else ""


def short_direction(artery: Artery, direction: Direction) -> str:
    """EB, NB and so on, or else Out and In. It is never a user's text, so a drawing can hold it."""
    points = [compass(artery, d) for d in DIRECTIONS]
    if compass(artery, direction) and points[0] != points[1]:
        return compass(artery, direction) + "B"
    return "Out" if direction == "outbound" else "In"


def direction_title(artery: Artery, direction: Direction) -> str:
    """Eastbound and so on, or else Outbound and Inbound: short enough for a headline."""
    short = short_direction(artery, direction)
    points = {"N": "north", "E": "east", "S": "south", "W": "west", "B": "bound"}
    return ("".join(map(points.__getitem__, short)) if short.endswith("B") else direction).capitalize()


def phase_numbers(controller: Controller, phases: Iterable[str]) -> tuple[str, ...]:
    """The real controller's numbers or letters for some phases, as far as they are known."""
    return tuple(dict.fromkeys(number for name in phases for number in controller.phase[name].numbers))


def phase_label(numbers: Sequence[str]) -> str:
    return "Ø" + "+".join(numbers) if numbers else ""


def phase_title(phase: Phase) -> str:
    return f"Ø{phase.name}" if phase.numbers and phase.kind is PhaseKind.DESCRIBED else phase.name


def phase_movements(phase: Phase, intersections: Sequence[Intersection]) -> str:
    """Such as `NB through, right; NB left (permitted); pedestrians`."""
    if phase.kind is PhaseKind.LUMP:
        return (
            f"not described; includes {phase_label(sorted(phase.numbers))}" if phase.numbers else "not described"
        )
    parts = []
    for intersection in intersections:
        turns: dict[tuple[str, str], list[str]] = {}
        served = sorted(served_in(phase.name, [intersection]), key=lambda s: s.control is not Control.PROTECTED)
        for _, movement, control, overlap in served:
            how = f"overlap {overlap}" if overlap else _CONTROLS[control]
            turns.setdefault((movement.approach.name, how and f" ({how})"), []).append(movement.way.turn_words)
        if text := "; ".join(f"{approach} {', '.join(own)}{how}" for (approach, how), own in turns.items()):
            parts.append(f"{intersection.name}: {text}" if intersections[1:] else text)
    if phase.ped_time:
        parts.append("pedestrians")
    return "; ".join(parts) or "not given"


def main_movements(served: Iterable[Served]) -> list[str]:
    """The throughs that a phase protects, or else its arrows."""
    own = [s.movement for s in served if s.control is Control.PROTECTED]
    return list(dict.fromkeys(m.words for m in [m for m in own if m.turn is Turn.THROUGH] or own))


def offset_event(timing: ControllerTiming) -> str:
    """Such as `start of green of Ø6 (the first of Ø2 and Ø6)`."""
    controller = timing.controller
    event, which = _EVENTS[controller.offset_reference]
    titles = [phase_title(phase) for phase in sheet_phases(controller) if phase.name in controller.offset_phases]
    marked = [phase_title(phase) for phase in phases_at_offset(timing)]
    if event == "start of green" and any(phase.leading_walk for phase in phases_at_offset(timing)):
        event = "start of the split (its leading walk)"
    if not marked:
        return "instant that the triangle marks"
    if marked == titles:
        return f"{event} of {listed(marked)}" + (", which coincide" if marked[1:] else "")
    return f"{event} of {listed(marked)} (the {which} of {listed(titles)})"


def sequence(artery: Artery, signal: Signal, timing: SignalTiming) -> str:
    """The pattern's name where both directions have an arrow; with one, only what that arrow does."""
    turning = turning_directions([timing])
    if timing.pattern is None or not turning:
        return "–"
    if len(turning) == 2:
        return timing.pattern.value
    turn, lags = across_traffic(signal.intersection.driving_side), timing.pattern.lags(turning[0])
    return f"{short_direction(artery, turning[0])} {turn} {'lags' if lags else 'leads'}"


def turning_directions(timings: Sequence[SignalTiming]) -> list[Direction]:
    """The directions that have an arrow across traffic at any of these signals."""
    return [d for d in DIRECTIONS if any(timing.left[d] for timing in timings)]


def allowed_orders(signal: Signal, new_traps: bool) -> str:
    """How many orders the artery's phases might run in."""
    segments = [s for s in signal.controller.segments if set(signal.block) & set(phases_in(s.today))]
    count, listed_count = (prod(len(s.allowed(traps)) for s in segments) for traps in (new_traps, True))
    return str(count) if count == listed_count else f"{count} of {listed_count}"


def duration(time: Duration) -> str:
    return f"{trimmed(100 * time.share, 1)}%" if time.share else f"{trimmed(time.seconds, 1)}\u00a0s"


def has_queues(artery: Artery) -> bool:
    return any(signal.queue_clearance[d].at(1) for signal in artery.signals for d in artery.directions)


def queue_clearance(artery: Artery, signal: Signal) -> str:
    times = dict.fromkeys(duration(signal.queue_clearance[d]) for d in artery.directions)
    return " / ".join(times) + ("*" if signal.queue_estimated else "")


def flows(intersection: Intersection, approach: Approach, figure: str) -> str:
    """`figure` is `volume` or `saturation_flow`. Turns to one side are added up."""
    own = intersection.coming_from(approach)
    values = (sum(getattr(m, figure) or 0 for m in own if m.turn is turn) for turn in Turn)
    return " / ".join(trimmed(flow, 0) if flow else "–" for flow in values)


def still_assumed(kinds: Iterable[str]) -> str:
    """What must be given before a plan with these kinds of finding goes on the street."""
    found = set(kinds)
    return " and ".join(own for own in ("phasing", "clearances") if f"assumed-{own}" in found)
