"""The phases' windows as SUMO's signal programs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from maxband.scenario.controllers import PhaseKind
from maxband.scenario.intersections import Turn, at_kerb
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Junction, Stream
from maxband.simulation.markup import element
from maxband.timing.types import ControllerTiming, Timing
from maxband.timing.windows import DUST, Window, spells

ASSUMED_YELLOW = 3.0
_SLIVER = 0.02
"""Changes closer together than this many seconds are one change."""

Lights = Sequence[tuple[str, Window]]
"""When a stream is shown each letter. Y is the yellow that ends a protected green."""


@dataclass(frozen=True)
class SignalProgram:
    junction: str
    offset: float
    """The plan's own offset. The first state begins then, with the event that the offset refers to."""
    states: tuple[tuple[float, str], ...]
    """Seconds, and a letter for each stream: G protected, g gives way, y yellow, r red, s turn on red."""


def programs_of(junctions: Sequence[Junction], timing: Timing, assumptions: Assumptions) -> list[SignalProgram]:
    timings = {own.controller.number: own for own in timing.controllers}
    return [_program(j, timings[j.intersection.controller.number], assumptions) for j in junctions]


def program_element(program: SignalProgram, name: str, spare: int = 0) -> Element:
    """`spare` signals after the streams' stay red."""
    phases = (element("phase", duration=seconds, state=state + "r" * spare) for seconds, state in program.states)
    return element("tlLogic", phases, id=program.junction, type="static", programID=name, offset=program.offset)


def _program(junction: Junction, timing: ControllerTiming, assumptions: Assumptions) -> SignalProgram:
    ranked = sorted(junction.streams, key=lambda stream: rank(junction, stream))
    lights = {stream: _lights(junction, stream, timing, assumptions) for stream in ranked}
    times = (time for own in lights.values() for _, window in own for time in (window.start, window.end))
    cuts = [0.0]
    for change in sorted({round((time - timing.offset) % timing.period, 3) for time in times}):
        if cuts[-1] + _SLIVER < change < timing.period - _SLIVER:
            cuts.append(change)
    slices = []
    for start, end in pairwise([*cuts, round(timing.period, 3)]):
        time = timing.offset + (start + end) / 2
        wanted = {stream: _letter(own, time, timing.period) for stream, own in lights.items()}
        granted = _granted(junction, wanted, assumptions)
        slices.append((end - start, "".join(granted[s].replace("r", red_letter(s)) for s in junction.streams)))
    states = ((sum(s for s, _ in parts), state) for state, parts in groupby(slices, key=lambda part: part[1]))
    return SignalProgram(junction.id, timing.offset, tuple(states))


def _lights(junction: Junction, stream: Stream, timing: ControllerTiming, assumptions: Assumptions) -> Lights:
    def assume(assumption: str) -> None:
        assumptions.add(assumption, junction.name)

    def shown(phases: Sequence[str], letters: str) -> Iterator[tuple[str, Window]]:
        for spell, green in zip(spells(phases, timing.phases, timing.period), timing.greens(phases), strict=True):
            last = timing.controller.phase[spell.last]
            yellow, seconds = last.yellow, green.length
            if last.kind is PhaseKind.LUMP:
                assume(
                    "Where the cross street's phases are not given, both its directions run together in all the "
                    "time that the artery leaves, and its turns across traffic give way, with no arrow"
                )
            if not yellow and seconds < timing.period - DUST:
                assume(f"With no yellow given, the last {ASSUMED_YELLOW:g} s of a green are yellow")
                yellow = min(ASSUMED_YELLOW, seconds / 2)
                seconds -= yellow
            if seconds > _SLIVER:
                yield letters[0], Window(green.start, seconds)
                yield letters[1], Window(green.start + seconds, yellow if seconds < timing.period - DUST else 0.0)

    movement, always = stream.movement, Window(timing.offset, timing.period)
    if movement.free:
        return [("G" if movement.turn is Turn.THROUGH or junction.on_route(stream) else "g", always)]
    own = junction.with_the_way(stream)
    if lights := [*shown(own, "GY"), *shown([name for name in movement.permitted if name not in own], "gy")]:
        return lights
    assume("A movement that no phase serves gives way while the rest of its approach has green, or else always")
    return [*shown(yielding_phases(junction, stream), "gy")] or [("g", always)]


def yielding_phases(junction: Junction, stream: Stream) -> Sequence[str]:
    """Those in which it may go but gives way: its permitted ones, or with no phase at all, its approach's."""
    movement = stream.movement
    if movement.band_phases:
        return movement.permitted
    beside = (m for m in junction.intersection.movements if m.approach == movement.approach)
    return [name for m in beside for name in m.band_phases]


def red_letter(stream: Stream) -> str:
    return "s" if stream.movement.turn_on_red else "r"


def _letter(lights: Lights, time: float, period: float) -> str:
    lit = (letter for letter, window in lights if (time - window.start) % period < window.length)
    return min(lit, key="GYgy".index, default="r")


def rank(junction: Junction, stream: Stream) -> tuple[bool, ...]:
    turn, kerb = stream.movement.turn, at_kerb(junction.intersection.driving_side)
    return not stream.movement.free, turn is kerb, not junction.on_route(stream), turn is not Turn.THROUGH


def _granted(junction: Junction, wanted: Mapping[Stream, str], assumptions: Assumptions) -> dict[Stream, str]:
    """No stream is protected while a conflicting one that comes before it in `wanted` is."""
    granted: dict[Stream, str] = {}
    for stream, letter in wanted.items():
        held = (other for other, shown in granted.items() if shown.isupper())
        yields = letter.isupper() and any(junction.conflict(stream, other) for other in held)
        granted[stream] = letter.lower() if yields else letter
        if granted[stream] == "g" != letter:
            assumptions.add(
                "Where the timing lets movements that merge or cross go together, as beside a direction that is "
                "never red, the lesser gives way",
                junction.name,
            )
    return {stream: letter.replace("Y", "y") for stream, letter in granted.items()}
