"""The streets between and around the junctions, as SUMO's edges and connections.

A link is three pieces that add up to its distance: the way across the junction at its start, a road, and an
approach with the turn bays.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from maxband.scenario.directions import Direction
from maxband.scenario.types import Place, Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Junction, Movement, Way

ARTERY_ENTRY, CROSS_ENTRY, EXIT = 300.0, 200.0, 60.0
TAPER = 1.0
"""From the end of a road to the start of its approach."""
_CROSS_SPEED = 50 / 3.6
_ACROSS, _SHORTEST_BAY, _CAR_SPACE = 20.0, 60.0, 7.5
_STRAIGHT = 30.0
"""Legs are drawn straight for this far, so that a junction keeps its shape whatever the layout."""


@dataclass(frozen=True)
class Edge:
    id: str
    street: str
    start: str
    end: str
    shape: tuple[complex, ...]
    length: float
    lanes: int
    speed: float
    priority: int


@dataclass(frozen=True)
class Roads:
    junctions: tuple[Junction, ...]
    approaches: dict[Way, Edge]
    """The edge that ends at a way's stop line."""
    exits: dict[Way, Edge]
    """The edge on which a way leaves its junction."""
    across: dict[Way, float]
    """From an artery's stop line to the start of its exit."""
    onward: dict[Way, Way]
    """The same artery and direction at the next signal."""

    def along(self, artery: int, direction: Direction) -> list[Way]:
        """An artery's ways in the order in which a driver meets them."""
        own = (w for w in self.across if w.place.artery == artery and w.direction == direction)
        return sorted(own, key=lambda way: way.place, reverse=direction == "inbound")

    def straight_route(self, artery: int, direction: Direction) -> tuple[str, ...]:
        return tuple(
            e.id for way in self.along(artery, direction) for e in (self.approaches[way], self.exits[way])
        )


def roads_of(scenario: Scenario, junctions: Sequence[Junction], assumptions: Assumptions) -> Roads:
    home = {way: junction for junction in junctions for way in junction.ways}
    arterial = {(w.place, w.direction): w for w, junction in home.items() if not w.cross and junction.leaving(w)}
    roads = Roads(tuple(junctions), {}, {}, dict.fromkeys(arterial.values(), _ACROSS), {})
    for (place, direction), way in arterial.items():
        following = Place(place.artery, place.signal + (1 if direction == "outbound" else -1))
        if onward := arterial.get((following, direction)):
            roads.onward[way] = onward
            roads.across[way], roads.exits[way], roads.approaches[onward] = _link(scenario, home, way, onward)
    for way, junction in home.items():
        entry = CROSS_ENTRY if way.cross else ARTERY_ENTRY
        if way not in roads.approaches and junction.leaving(way):
            roads.approaches[way] = _stub(scenario, junction, way, -entry)
        if way not in roads.exits and any(movement.onto == way for movement in junction.movements):
            roads.exits[way] = _stub(scenario, junction, way, EXIT)
    assumptions.add(
        "Turn bays hold twice a cycle's arrivals where the link has room, cross streets have a speed limit of "
        f"{_CROSS_SPEED / scenario.units.metres_per_second:.0f} {scenario.units.speed}, and nobody turns on red"
    )
    return roads


def lane_pairs(movement: Movement, lanes_onto: int) -> Iterator[tuple[int, int]]:
    """Each lane of a movement with the lane that it leads to: rights keep right, the others left."""
    first = 0 if movement.turn == "right" else lanes_onto - len(movement.lanes)
    return ((lane, first + i) for i, lane in enumerate(movement.lanes))


def taper_pairs(through: Movement, road: Edge, approach: Edge) -> Iterator[tuple[int, int]]:
    """Each lane of a road with the lanes of the approach that it feeds. Spare lanes end on the right."""
    spare = road.lanes - len(through.lanes)
    for lane in range(approach.lanes):
        yield min(max(0, spare + lane - through.lanes[0]), road.lanes - 1), lane


def _link(scenario: Scenario, home: dict[Way, Junction], way: Way, onward: Way) -> tuple[float, Edge, Edge]:
    start, end = home[way], home[onward]
    link = scenario.arteries[way.place.artery].links[min(way.place.signal, onward.place.signal)]
    distance, speed = link.distance[way.direction], link.speed[way.direction]
    across = min(_ACROSS, distance / 4)
    room = max(0.2, distance - across - TAPER)
    bay = min(_bay_length(scenario, end.leaving(onward)), room - min(room / 2, 40.0))
    leaves, arrives = start.centre + _STRAIGHT * start.heading(way), end.centre - _STRAIGHT * end.heading(onward)
    middle = arrives + (leaves - arrives) * min(0.9, max(0.1, bay / room))
    taper = f"{_edge_id(end, onward, 'in')}.start"
    lanes = max(_exit_lanes(start, way), len(end.movement(onward, "through").lanes))
    street, priority = _street(scenario, way), _priority(scenario, onward)
    road = Edge(
        _edge_id(start, way, "out"), street, start.id, taper, (start.centre, leaves, middle), room - bay, lanes,
        speed, priority,
    )  # fmt: skip
    approach = Edge(
        _edge_id(end, onward, "in"), street, taper, end.id, (middle, arrives, end.centre), bay,
        _approach_lanes(end, onward), speed, priority,
    )  # fmt: skip
    return across, road, approach


def _stub(scenario: Scenario, junction: Junction, way: Way, reach: float) -> Edge:
    """An edge from the outside world if `reach` is negative, or else to it."""
    entering = reach < 0
    name = _edge_id(junction, way, "in" if entering else "out")
    ends = [(junction.id, junction.centre), (f"{name}.end", junction.centre + reach * junction.heading(way))]
    (start, first), (end, last) = ends[::-1] if entering else ends
    links = scenario.arteries[way.place.artery].links
    nearest = links[max(0, way.place.signal - 1) : way.place.signal + 1]
    return Edge(
        id=name,
        street=_street(scenario, way),
        start=start,
        end=end,
        shape=(first, last),
        length=abs(reach),
        lanes=_approach_lanes(junction, way) if entering else _exit_lanes(junction, way),
        speed=_CROSS_SPEED if way.cross else fmean(link.speed[way.direction] for link in nearest),
        priority=_priority(scenario, way),
    )


def _bay_length(scenario: Scenario, movements: Sequence[Movement]) -> float:
    cycle = max(scenario.cycle.max, scenario.cycle.current or 0.0)
    per_lane = max((m.volume / len(m.lanes) for m in movements if m.turn != "through"), default=0.0)
    return max(_SHORTEST_BAY, math.ceil(2 * per_lane * cycle / 3600) * _CAR_SPACE)


def _approach_lanes(junction: Junction, way: Way) -> int:
    return 1 + max(movement.lanes[-1] for movement in junction.leaving(way))


def _exit_lanes(junction: Junction, way: Way) -> int:
    return max(len(movement.lanes) for movement in junction.movements if movement.onto == way)


def _edge_id(junction: Junction, way: Way, side: str) -> str:
    street = "cross" if way.cross else f"artery{way.place.artery + 1}"
    return f"{junction.id}.{street}.{way.direction}.{side}"


def _street(scenario: Scenario, way: Way) -> str:
    return scenario.signal(way.place).name if way.cross else scenario.arteries[way.place.artery].name


def _priority(scenario: Scenario, way: Way) -> int:
    """Who gives way when two movements are both let go."""
    if way.cross:
        return 1
    return 3 if scenario.signal(way.place).never_red(way.direction) else 2
