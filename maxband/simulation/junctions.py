"""Each intersection as a regular crossing of streets, with its approaches and their movements."""

import cmath
import math
from dataclasses import dataclass, field
from typing import Literal

from maxband.scenario.directions import DIRECTIONS, Direction
from maxband.scenario.network import Network
from maxband.scenario.types import Place, Scenario, Turns
from maxband.simulation.layout import given_positions, heading_at, lay_out, side_by_volumes

Turn = Literal["right", "through", "left"]
TURNS: tuple[Turn, ...] = ("right", "through", "left")


@dataclass(frozen=True)
class Way:
    """One direction of one street through an intersection."""

    place: Place
    direction: Direction
    cross: bool
    """A cross street that is no artery; `place` is then the signal that it crosses."""
    slot: int
    """Its heading, as a count of the intersection's legs anticlockwise from the first artery's outbound."""


@dataclass(frozen=True)
class Movement:
    way: Way
    turn: Turn
    onto: Way
    volume: float = field(default=0.0, compare=False)
    lanes: tuple[int, ...] = field(default=(), compare=False)
    """The approach's lanes that it uses, counted from the right."""


@dataclass(frozen=True)
class Junction:
    id: str
    name: str
    centre: complex
    bearing: complex
    """The heading of slot 0."""
    ways: tuple[Way, ...]
    """By slot."""
    movements: tuple[Movement, ...] = ()
    """In the order of the letters in the signal program's states."""

    def heading(self, way: Way) -> complex:
        return self.bearing * cmath.rect(1, math.tau * way.slot / len(self.ways))

    def facing(self, way: Way) -> Way:
        return self.ways[(way.slot + len(self.ways) // 2) % len(self.ways)]

    def movement(self, way: Way, turn: Turn) -> Movement:
        """The movement, whether or not anyone may make it. One that is not in `movements` has no volume."""
        bare = Movement(way, turn, self.ways[(way.slot + TURNS.index(turn) - 1) % len(self.ways)])
        return next((movement for movement in self.movements if movement == bare), bare)

    def leaving(self, way: Way) -> list[Movement]:
        return [movement for movement in self.movements if movement.way == way]

    def conflict(self, one: Movement, other: Movement) -> bool:
        """Whether two paths merge or cross. Traffic keeps right."""
        if one.way == other.way:
            return False
        if one.onto == other.onto:
            return True
        # Round the rim, each leg has its exit and then its entry. Paths cross if their ends alternate.
        ends = [(2 * self.facing(m.way).slot + 1, 2 * m.onto.slot) for m in (one, other)]
        low, high = sorted(ends[0])
        return sum(low < end < high for end in ends[1]) == 1


def by_turn(values: Turns[float] | Turns[int]) -> dict[Turn, float]:
    return {"right": values.right, "through": values.through, "left": values.left}


def bare_junctions(scenario: Scenario, network: Network) -> list[Junction]:
    """One for each intersection, as yet without movements."""
    points = lay_out(scenario, network)
    surveyed = given_positions(scenario, network) is not None
    junctions = []
    for number, places in enumerate(network.intersections, 1):
        first = places[0]
        bearing = heading_at(points, first)
        angles = {place: cmath.phase(heading_at(points, place) / bearing) % math.tau for place in places[1:]}
        if len(places) == 2 and not surveyed and (side := side_by_volumes(scenario, *places)):
            angles[places[1]] = (side * math.pi / 2) % math.tau
        streets = [(first, False, False)]
        for place in sorted(angles, key=lambda place: angles[place] % math.pi):
            streets.append((place, False, angles[place] >= math.pi))
        if len(places) == 1:
            streets.append((first, True, False))
        ways = tuple(
            Way(place, DIRECTIONS[half != reverse], cross, half * len(streets) + i)
            for half in (0, 1)
            for i, (place, cross, reverse) in enumerate(streets)
        )
        name = scenario.label(first) if len(scenario.arteries) > 1 else scenario.signal(first).name
        junctions.append(Junction(f"signal{number}", name, points[first], bearing, ways))
    return junctions
