"""A timing as SUMO's signal programs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from maxband.scenario.types import Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.greens import Green, greens_of
from maxband.simulation.junctions import Junction, Movement
from maxband.simulation.markup import element
from maxband.timing.types import Timing

_SLIVER = 0.02
"""Changes closer together than this many seconds are one change."""


@dataclass(frozen=True)
class Program:
    junction: str
    offset: float
    """The plan's own offset. The first phase begins then, with the event that the offset refers to."""
    phases: tuple[tuple[float, str], ...]
    """Seconds, and a letter for each movement: G protected, g gives way, y yellow, r red."""


def programs_of(
    scenario: Scenario, junctions: Sequence[Junction], timing: Timing, assumptions: Assumptions
) -> list[Program]:
    return [_program(scenario, junction, timing, assumptions) for junction in junctions]


def program_element(program: Program, name: str) -> Element:
    phases = (element("phase", duration=seconds, state=state) for seconds, state in program.phases)
    return element("tlLogic", phases, id=program.junction, type="static", programID=name, offset=program.offset)


def _program(scenario: Scenario, junction: Junction, timing: Timing, assumptions: Assumptions) -> Program:
    lead = timing.signal(junction.ways[0].place)
    greens = greens_of(scenario, junction, timing, assumptions)
    ranked = sorted(junction.movements, key=lambda movement: _rank(scenario, movement))
    changes = {
        round((green.split.start + after - lead.offset) % lead.period, 3)
        for own in greens.values()
        for green in own
        for after in (0.0, green.length, green.length + green.yellow)
    }
    cuts = [0.0]
    for change in sorted(changes):
        if cuts[-1] + _SLIVER < change < lead.period - _SLIVER:
            cuts.append(change)
    slices = []
    for start, end in pairwise([*cuts, round(lead.period, 3)]):
        wanted = _wanted(greens, lead.offset + (start + end) / 2, lead.period)
        granted = _granted(junction, ranked, wanted)
        if any(wanted[movement] == "G" != granted[movement] for movement in ranked):
            assumptions.add(
                "Where the timing lets conflicting movements go together, as beside a direction that is never "
                "red, the lesser gives way",
                junction.name,
            )
        slices.append((end - start, "".join(granted[movement] for movement in junction.movements)))
    phases = groupby(slices, key=lambda part: part[1])
    return Program(junction.id, lead.offset, tuple((sum(s for s, _ in parts), state) for state, parts in phases))


def _rank(scenario: Scenario, movement: Movement) -> tuple[bool, bool, bool]:
    way, turning = movement.way, movement.turn != "through"
    never_red = not way.cross and not turning and scenario.signal(way.place).never_red(way.direction)
    return not never_red, way.cross, turning


def _wanted(greens: Mapping[Movement, Sequence[Green]], time: float, period: float) -> dict[Movement, str]:
    """Y is the yellow that ends a protected green."""

    def letter(green: Green) -> str:
        since = (time - green.split.start) % period
        shown = "g" if since < green.length else "y" if since < green.length + green.yellow else "r"
        return shown.upper() if green.protected and shown != "r" else shown

    return {movement: min(map(letter, own), key="GYgyr".index) for movement, own in greens.items()}


def _granted(
    junction: Junction, ranked: Sequence[Movement], wanted: Mapping[Movement, str]
) -> dict[Movement, str]:
    """No movement is protected while a conflicting one of higher rank is."""
    protected: list[Movement] = []
    granted = {}
    for movement in ranked:
        letter = wanted[movement]
        if letter.isupper() and any(junction.conflict(movement, other) for other in protected):
            letter = letter.lower()
        if letter.isupper():
            protected.append(movement)
        granted[movement] = letter.replace("Y", "y")
    return granted
