"""The streets between and around the junctions, as SUMO's edges and connections.

A link is three pieces that add up to its distance: the way across the junction at its start, a road, and an
approach with the turn bays.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, permutations
from statistics import fmean

from maxband.errors import MaxbandError
from maxband.scenario.directions import Direction
from maxband.scenario.intersections import DrivingSide, Turn, at_kerb
from maxband.scenario.types import Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Junction, Leg, Stream
from maxband.simulation.layout import lay_out, lead_out

ARTERY_ENTRY, CROSS_ENTRY, EXIT = 300.0, 200.0, 60.0
TAPER = 1.0
"""From the end of a road to the start of its approach."""
_CROSS_SPEED = 50 / 3.6
_ACROSS, _SHORTEST_BAY, _CAR_SPACE = 20.0, 60.0, 7.5


@dataclass(frozen=True)
class SumoEdge:
    id: str
    street: str
    start: str
    end: str
    shape: tuple[complex, ...]
    length: float
    lanes: int
    speed: float
    priority: int
    """Who gives way when two movements are both let go."""


@dataclass(frozen=True)
class Roads:
    junctions: tuple[Junction, ...]
    driving_side: DrivingSide
    centres: dict[Junction, complex]
    along: dict[tuple[int, Direction], list[Stream]]
    """Each artery's streams, in the order in which a driver meets them."""
    onward: dict[Leg, Leg]
    """From the leg on which an artery leaves a junction to that on which it reaches the next."""
    approaches: dict[Leg, SumoEdge]
    """The edge that ends at a leg's stop line."""
    exits: dict[Leg, SumoEdge]
    across: dict[Leg, float]
    """From an artery's stop line to the start of the exit on this leg."""

    def route(self, artery: int, direction: Direction) -> tuple[str, ...]:
        streams = self.along[artery, direction]
        return tuple(edge.id for s in streams for edge in (self.approaches[s.start], self.exits[s.end]))


def roads_of(scenario: Scenario, junctions: Sequence[Junction], assumptions: Assumptions) -> Roads:
    home = {leg: junction for junction in junctions for leg in junction.legs}
    taken = {key: junction.stream(movement) for junction in junctions for key, movement in junction.routes.items()}
    along: dict[tuple[int, Direction], list[Stream]] = {}
    for place, d in sorted(taken):
        along.setdefault((place.artery, d), []).insert(0 if d == "inbound" else place.signal, taken[place, d])
    links = _links(scenario, along, home)
    joins = {one: (other, link[0]) for ends, link in links.items() for one, other in (ends, ends[::-1])}
    centres, headings = lay_out(junctions, joins)
    across = {stream.end: _ACROSS for stream in taken.values()}
    roads = Roads(tuple(junctions), scenario.driving_side, centres, along, dict(list(links)), {}, {}, across)
    for junction in junctions:
        for entering, edges in ((True, roads.approaches), (False, roads.exits)):
            edges |= _stubs(scenario, junction, centres[junction], headings, entering=entering)
    for (start, end), (distance, speed) in links.items():
        road, approach, streams = roads.exits[start], roads.approaches[end], home[end].coming_from(end)
        across[start] = min(_ACROSS, distance / 4)
        room = max(0.2, distance - across[start] - TAPER)
        bay = min(_bay_length(scenario, streams), room - min(room / 2, 40.0))
        here, there = centres[home[start]], centres[home[end]]
        leaves, arrives = lead_out(here, headings[start], there), lead_out(there, headings[end], here)[::-1]
        middle = arrives[0] + (leaves[-1] - arrives[0]) * min(0.9, max(0.1, bay / room))
        shapes = (*leaves, middle), (middle, *arrives)
        taper, lanes = f"{approach.id}.start", max(road.lanes, len(main_lanes(streams)))
        roads.exits[start] = replace(road, end=taper, shape=shapes[0], length=room - bay, lanes=lanes, speed=speed)
        roads.approaches[end] = replace(approach, start=taper, shape=shapes[1], length=bay, speed=speed)
    assumptions.add(
        "Between signals, an approach's turn bays have the length given for its turn across traffic, or else for "
        "the other turn, or else hold twice a cycle's arrivals; elsewhere they never fill. Cross streets have a "
        f"speed limit of {_CROSS_SPEED / scenario.units.metres_per_second:.0f} {scenario.units.speed}"
    )
    return roads


def main_lanes(streams: Sequence[Stream]) -> tuple[int, ...]:
    """The lanes of an approach that are no bay: the through lanes, or else those of its widest turn. Where the
    scenario gives any bay, a turn beside them that has none is as long as they are."""

    def rank(stream: Stream) -> tuple[bool, bool, int]:
        return stream.movement.turn is Turn.THROUGH, not stream.movement.storage, len(stream.lanes)

    main = set(max(streams, key=rank).lanes)
    if any(stream.movement.storage for stream in streams):
        long = (set(stream.lanes) for stream in streams if not stream.movement.storage)
        main = main.union(*(own for own in long if own & {*main, min(main) - 1, max(main) + 1}))
    return tuple(sorted(main))


def lane_pairs(roads: Roads, stream: Stream) -> Iterator[tuple[int, int]]:
    """Each lane of a stream with the lane that it leads to: a turn at the kerb keeps to it, the others do not."""
    spare = roads.exits[stream.end].lanes - len(stream.lanes)
    first = 0 if stream.movement.turn is at_kerb(roads.driving_side) else spare
    return ((lane, first + i) for i, lane in enumerate(stream.lanes))


def taper_pairs(main: Sequence[int], road: SumoEdge, approach: SumoEdge) -> Iterator[tuple[int, int]]:
    """Each lane of a road with the lanes of the approach that it feeds. Spare lanes end at the kerb."""
    for lane in range(approach.lanes):
        yield min(max(0, road.lanes - len(main) + lane - main[0]), road.lanes - 1), lane


def _links(
    scenario: Scenario, along: dict[tuple[int, Direction], list[Stream]], home: dict[Leg, Junction]
) -> dict[tuple[Leg, Leg], tuple[float, float]]:
    """The distance and speed from each leg to the next. Arteries may share a link, but not one end of it."""
    links: dict[tuple[Leg, Leg], tuple[float, float]] = {}
    for (a, d), streams in along.items():
        own = scenario.arteries[a].links[:: 1 if d == "outbound" else -1]
        for (one, following), link in zip(pairwise(streams), own, strict=True):
            links.setdefault((one.end, following.start), (link.distance[d], link.speed[d]))
    for legs in zip(*links, strict=True):
        ((leg, count),) = Counter(legs).most_common(1)
        if count > 1:
            raise MaxbandError(
                f"{home[leg].name} cannot be simulated: two arteries use one of its roads, but have different "
                "signals next along it; list the same signals on both, or check `directions` and `movements`"
            )
    return links


def _stubs(
    scenario: Scenario, junction: Junction, centre: complex, headings: dict[Leg, complex], *, entering: bool
) -> Iterator[tuple[Leg, SumoEdge]]:
    """A junction's edges from the outside world, or to it. A cross street's outbound runs to the artery's left."""
    routes = {key: junction.stream(movement) for key, movement in junction.routes.items()}
    (first, _), ahead = next(iter(routes.items()))
    names: Counter[str] = Counter()
    for leg in junction.legs:
        streams = [s for s in junction.streams if leg is (s.start if entering else s.end)]
        if not streams:
            continue
        if key := next((key for key, stream in routes.items() if stream in streams), None):
            (a, s), d = key
            name, street, reach = f"artery{a + 1}.{d}", scenario.arteries[a].name, ARTERY_ENTRY
            speed = fmean(link.speed[d] for link in scenario.arteries[a].links[max(0, s - 1) : s + 1])
            priority = 3 if routes[key].movement.free else 2
        else:
            on_left = (leg.bearing - ahead.start.bearing) % 360 < 180
            name = "cross.inbound" if on_left == entering else "cross.outbound"
            street, reach, speed, priority = scenario.signal(first).name, CROSS_ENTRY, _CROSS_SPEED, 1
        names[name] += 1
        name = f"{junction.id}.{name}{names[name] if names[name] > 1 else ''}.{'in' if entering else 'out'}"
        length = reach if entering else EXIT
        ends = [(junction.id, centre), (f"{name}.end", centre + length * headings[leg])]
        (start, here), (end, there) = ends[::-1] if entering else ends
        lanes = max(1 + s.lanes[-1] for s in streams) if entering else _exit_lanes(junction, streams)
        yield leg, SumoEdge(name, street, start, end, (here, there), length, lanes, speed, priority)


def _exit_lanes(junction: Junction, streams: Sequence[Stream]) -> int:
    pairs = (pair for pair in permutations(streams, 2) if junction.side_by_side(*pair))
    return max(sum(len(stream.lanes) for stream in own) for own in (*zip(streams), *pairs))


def _bay_length(scenario: Scenario, streams: Sequence[Stream]) -> float:
    """An approach is one edge, so all its bays have one length. Streams come from the kerb outwards."""
    main = set(main_lanes(streams))
    if given := [s.movement.storage for s in streams if s.movement.storage and not main.issuperset(s.lanes)]:
        return max(given[-1], 2 * _CAR_SPACE)
    cycle = max(scenario.cycle.max, scenario.cycle.current or 0.0)
    per_lane = max((s.volume / len(s.lanes) for s in streams if s.movement.turn is not Turn.THROUGH), default=0.0)
    return max(_SHORTEST_BAY, math.ceil(2 * per_lane * cycle / 3600) * _CAR_SPACE)
