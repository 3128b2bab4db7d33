"""A controller's timing on SUMO's NEMA controller: two rings of four places, in coordination, with detectors.

SUMO holds the last phase of each ring before the first barrier as the coordinated one. A through phase that leads
a lagging arrow there is put on maximum recall, which with fixed force-offs gives it the unused time as well. Its
controller has no walk, so pedestrians can only be a recall, and a leading walk only more all-red after the green.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from maxband.scenario.controllers import Barrier, Phase, PhaseKind, Recall, phases_in
from maxband.scenario.intersections import Turn
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Junction, Leg, Stream
from maxband.simulation.markup import element
from maxband.simulation.programs import ASSUMED_YELLOW, rank, red_letter, yielding_phases
from maxband.timing.types import ControllerTiming, Timing
from maxband.timing.windows import DUST
from maxband.traffic.calls import ASSUMED_MIN_GREEN, leading_walk_share, ped_call_share

_SHORTEST_DETECTOR = 20.0
"""Metres, and SUMO's default. It looks once a second, so over a shorter one a moving queue would gap out."""


class Sensor(NamedTuple):
    """A way out of a lane that no car may take. SUMO detects only on lanes with a protected green, so a lane
    whose drivers all give way is given one of these, with a signal of its own."""

    start: Leg
    lane: int
    end: Leg


Sensors = Mapping[str, Sequence[Sensor]]
"""By the junction's id."""


@dataclass(frozen=True)
class NemaPhase:
    """Whole seconds, since SUMO moves in steps of one."""

    place: int
    """1 to 4 in the first ring and 5 to 8 in the second. Places 2 and 6 are the coordinated ones."""
    state: str
    min_green: int
    max_green: int
    yellow: int
    all_red: int
    passage: float
    recall: Recall


@dataclass(frozen=True)
class NemaProgram:
    junction: str
    cycle: int
    offset: int
    """When the earlier of places 2 and 6 starts, if no time is returned to it."""
    phases: tuple[NemaPhase, ...]
    fixed_force_offs: bool
    detector_lengths: tuple[float, float]
    """Metres, in lanes for left turns alone and in the others."""


def actuated_programs(
    junctions: Sequence[Junction], timing: Timing, assumptions: Assumptions, *, everywhere: bool = False
) -> list[NemaProgram]:
    """For those junctions whose controller is actuated, and fits. The assumptions name those that do not fit.

    `everywhere` actuates the controllers too that the scenario has on fixed times.
    """
    timings = {own.controller.number: own for own in timing.controllers}
    runs = [junction.intersection.controller.number for junction in junctions]
    programs = []
    for junction, number in zip(junctions, runs, strict=True):
        own = timings[number]
        if not (everywhere or own.controller.actuated):
            continue
        if reason := "it runs several intersections" if runs.count(number) > 1 else _misfit(junction, own):
            assumptions.add(f"A controller runs fixed times, not actuated, where {reason}", junction.name)
            continue
        assumptions.add(
            f"Actuated controllers have stop-line detectors, and a minimum green of {ASSUMED_MIN_GREEN:g} s "
            "unless one is given. An arrow that lags a coordinated phase runs in full, and its controller has "
            "fixed force-offs. A phase that pedestrians call in most cycles has their time in all, and any other "
            "in none"
        )
        if any(phase.leading_walk for phase in own.controller.phases):
            assumptions.add("Under actuation a leading walk is run as more all-red after its phase", junction.name)
        if not own.controller.actuated:
            assumptions.add("A controller not given as actuated holds the artery's greens", junction.name)
        if any(stream.movement.free for stream in junction.streams):
            assumptions.add("Under actuation a free turn stops for each change of phase", junction.name)
        programs.append(_program(junction, own))
    return programs


def sensors_of(junction: Junction) -> list[Sensor]:
    """Their signals follow those of the streams."""
    sensors = []
    exits = list(dict.fromkeys(stream.end for stream in junction.streams))
    for leg, lane in dict.fromkeys((stream.start, lane) for stream in junction.streams for lane in stream.lanes):
        users = _users(junction, leg, lane)
        unused = [end for end in exits if all(stream.end is not end for stream in users)]
        if unused and not any(junction.with_the_way(stream) or stream.movement.free for stream in users):
            sensors.append(Sensor(leg, lane, leg if leg in unused else unused[0]))
    return sensors


def nema_element(program: NemaProgram, name: str) -> Element:
    places = {phase.place for phase in program.phases}
    settings = {
        "controllerType": "TS2",
        "coordinate-mode": "true",
        "fixForceOff": str(program.fixed_force_offs).lower(),
        "total-cycle-length": str(program.cycle),
        "ring1": ",".join(str(place if place in places else 0) for place in (1, 2, 3, 4)),
        "ring2": ",".join(str(place if place in places else 0) for place in (5, 6, 7, 8)),
        "coordinatePhases": "2,6",
        "barrierPhases": "4,8",
        "minRecall": ",".join(str(phase.place) for phase in program.phases if phase.recall is not Recall.NONE),
        "maxRecall": ",".join(str(phase.place) for phase in program.phases if phase.recall is Recall.MAX),
        "detector-length": f"{program.detector_lengths[1]:.1f}",
        "detector-length-leftTurnLane": f"{program.detector_lengths[0]:.1f}",
    }
    phases = (
        element(
            "phase",
            name=phase.place,
            state=phase.state,
            duration=phase.max_green,
            minDur=phase.min_green,
            maxDur=phase.max_green,
            vehext=phase.passage,
            yellow=phase.yellow,
            red=phase.all_red,
        )
        for phase in program.phases
    )
    children = [*(element("param", key=key, value=value) for key, value in settings.items()), *phases]
    return element("tlLogic", children, id=program.junction, type="NEMA", programID=name, offset=program.offset)


def _misfit(junction: Junction, timing: ControllerTiming) -> str | None:
    controller, barriers = timing.controller, _two_barriers(timing)
    if any(phase.kind is not PhaseKind.DESCRIBED for phase in controller.phases):
        return "the scenario does not give all its phases"
    if abs(timing.period - round(timing.period)) > DUST:
        return "its cycle is not whole seconds"
    if barriers is None:
        return "its phases do not fit two rings and two barriers, with two phases at most between barriers"
    movements = [s.movement for s in junction.streams if junction.on_route(s) or s.movement.turn is Turn.THROUGH]
    if any(movement.free or len(movement.band_phases) != 1 for movement in movements):
        return "through traffic runs on an overlap or is never red"
    served = {
        name for s in junction.streams if s.volume for name in (*s.movement.protected, *s.movement.permitted)
    }
    if served.isdisjoint(phases_in(barriers[1:])):
        return "its other phases serve no vehicles"
    if any(phase.max_green < 1 for phase in _program(junction, timing).phases):
        return "a phase has less than a second of green"
    return None


def _two_barriers(timing: ControllerTiming) -> tuple[Barrier, Barrier] | None:
    """The barrier of the coordinated phases and the other one, each with two rings, of which one may be empty."""
    controller = timing.controller
    barriers = [tuple(filter(None, barrier)) for order in timing.orders for barrier in order]
    first = controller.offset_phases[0]
    if all(len(barrier) == 1 for barrier in barriers):
        ring = tuple(phases_in(tuple(barriers)))
        ring = (*ring[ring.index(first) + 1 :], *ring[: ring.index(first) + 1])
        side = min(2, len(ring) - 1)
        barriers = [(ring[side:],), (ring[:side],)]
    if len(controller.ring_groups) > 1 or len(barriers) != 2:
        return None
    if any(len(barrier) > 2 or not all(1 <= len(ring) <= 2 for ring in barrier) for barrier in barriers):
        return None
    main, other = barriers if first in phases_in((barriers[0],)) else barriers[::-1]
    return (*main, ())[:2], (*other, ())[:2]


def _program(junction: Junction, timing: ControllerTiming) -> NemaProgram:
    barriers, cycle = _two_barriers(timing), round(timing.period)
    assert barriers is not None
    time = timing.phases[barriers[0][0][0]].start
    placed: dict[int, tuple[int, NemaPhase]] = {}
    for side, barrier in enumerate(barriers):
        placed |= {phase.place: (start, phase) for start, phase in _placed(junction, timing, barrier, side, time)}
        time += sum(timing.phases[name].length for name in barrier[0])
    lead = max(_leading_walk(junction, timing, name) for name in timing.controller.offset_phases)
    offset = (min(placed[2][0], placed[6][0]) + round(lead)) % cycle
    phases, controller = tuple(placed[place][1] for place in sorted(placed)), timing.controller
    minor = [phase for phase in controller.phases if phase.name not in controller.offset_phases]
    lagging = any(name in controller.offset_phases for ring in barriers[0] for name in ring[:-1])
    telling = [phase for phase in minor if phase.actuation.dual_entry] or minor
    floating = any(phase.actuation.floating_force_off for phase in telling) and not lagging
    lengths = _detector_length(junction, minor, lefts=True), _detector_length(junction, minor, lefts=False)
    return NemaProgram(junction.id, cycle, offset, phases, not floating, lengths)


def _detector_length(junction: Junction, phases: Sequence[Phase], *, lefts: bool) -> float:
    """SUMO has one length for all such lanes."""
    movements = (s.movement for s in junction.streams if (s.movement.turn is Turn.LEFT) == lefts)
    served = {name for movement in movements for name in movement.band_phases}
    return max([_SHORTEST_DETECTOR, *(p.actuation.detector_length for p in phases if p.name in served)])


def _placed(
    junction: Junction, timing: ControllerTiming, barrier: Barrier, side: int, start: float
) -> Iterator[tuple[int, NemaPhase]]:
    """A barrier's phases, each with its start. An empty ring has a phase that shows nobody a green."""
    phase = timing.controller.phase
    end = start + sum(timing.phases[name].length for name in barrier[0])
    leading = {name: _leading_walk(junction, timing, name) for name in phases_in((barrier,))}
    clearance = {name: (phase[name].clearance or ASSUMED_YELLOW) + lead for name, lead in leading.items()}
    # SUMO ends both rings' greens together at a barrier, so the longer clearance decides.
    last_clearance = max(clearance[ring[-1]] for ring in barrier if ring)
    for r, ring in enumerate(barrier):
        begins = start
        for i, name in enumerate(ring or (barrier[0][-1],)):
            last = i >= len(ring) - 1
            ends = end if last else begins + timing.phases[name].length
            green_ends = _step(ends - (last_clearance if last else clearance[name]))
            green = green_ends - _step(begins)
            yellow = max(1, min(_step(phase[name].yellow or ASSUMED_YELLOW), _step(ends) - green_ends))
            state = _state(junction, name if ring else None, barrier[1 - r])
            through = any(
                s.movement.turn is Turn.THROUGH and name in s.movement.band_phases for s in junction.streams
            )
            coordinated = side == 0 and (last or through or name in timing.controller.offset_phases)
            undetected = "g" in state and "G" not in state
            recall = (
                Recall.MAX
                if coordinated or undetected
                else _recall(junction, timing, name)
                if ring
                else Recall.NONE
            )
            walks = phase[name].ped_time - leading[name] if recall is Recall.PED else 0.0
            yield (
                _step(begins),
                NemaPhase(
                    place=4 * r + 2 * side + 1 + last,
                    state=state,
                    min_green=min(green, _step(max(phase[name].min_green or ASSUMED_MIN_GREEN, walks))),
                    max_green=green,
                    yellow=yellow,
                    all_red=max(0, _step(ends) - green_ends - yellow),
                    passage=phase[name].actuation.passage,
                    recall=recall,
                ),
            )
            begins = ends


def _leading_walk(junction: Junction, timing: ControllerTiming, name: str) -> float:
    phase = timing.controller.phase[name]
    return phase.leading_walk * (leading_walk_share(phase, [junction.intersection], timing.period) >= 0.5)


def _recall(junction: Junction, timing: ControllerTiming, name: str) -> Recall:
    phase, controller = timing.controller.phase[name], timing.controller
    on_artery = any(name in movement.band_phases for movement in junction.routes.values())
    if phase.actuation.recall is Recall.MAX or (on_artery and not controller.actuated):
        return Recall.MAX
    often = ped_call_share(phase, [junction.intersection], timing.period) >= 0.5
    return Recall.PED if often else phase.actuation.recall


def _state(junction: Junction, name: str | None, beside: Sequence[str]) -> str:
    """A stream gives way if one that outranks it and conflicts with it may be protected at the same time."""

    def letter(stream: Stream) -> str:
        movement = stream.movement
        if name in junction.with_the_way(stream):
            rivals = (s for s in junction.streams if {name, *beside} & set(s.movement.protected))
            first = (s for s in rivals if rank(junction, s) < rank(junction, stream))
            return "g" if any(junction.conflict(stream, other) for other in first) else "G"
        if name is not None and (movement.free or name in yielding_phases(junction, stream)):
            return "g"
        return red_letter(stream)

    sensed = (any(letter(s) == "g" for s in _users(junction, leg, lane)) for leg, lane, _ in sensors_of(junction))
    return "".join([*map(letter, junction.streams), *("G" if lit else "r" for lit in sensed)])


def _users(junction: Junction, leg: Leg, lane: int) -> list[Stream]:
    return [stream for stream in junction.coming_from(leg) if lane in stream.lanes]


def _step(seconds: float) -> int:
    """The step in which SUMO's fixed programs change."""
    return int(seconds + DUST)
