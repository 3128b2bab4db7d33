"""The map's signals, each as one site, however many nodes mark it and wherever they stand."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from maxband.osm.road_map import RoadMap, RoadStep
from maxband.runs.projection import LatLon, projected

TO_JUNCTION, TO_DRIVEWAY = 40.0, 20.0
"""Metres along the road, within which a stop line or a crosswalk belongs to a junction."""
TO_MAIN_SIGNAL = 120.0
"""Metres within which the lights of a ramp or a slip lane are part of a signal on the street."""
WIDEST, WIDEST_AT_RAMPS = 65.0, 90.0
"""Metres across one site. A divided road's nodes lie within 45 and a single-point interchange's further out, while
a diamond's two signals are 100 apart."""
_EARTH = 6_371_000.0
"""Its radius."""


@dataclass(frozen=True, eq=False)
class Site:
    nodes: frozenset[int]
    """Where its roads meet, or else where its crosswalk is."""
    place: LatLon
    has_lights: bool
    has_crossing: bool
    """Which of the two the map marks there."""

    @property
    def number(self) -> int:
        """The first of its nodes in the map."""
        return min(self.nodes)


def sites_of(roads: RoadMap) -> list[Site]:
    marks = _marks_by_junction(roads)
    sites = []
    for group in _clustered(roads, list(marks)):
        nodes = [node for node in group if meeting_at(roads, node)] or group
        crossings = {roads.marks[mark].is_crossing for node in group for mark in marks[node]}
        middle = _middle([roads.place(node) for node in nodes])
        sites.append(Site(frozenset(nodes), middle, has_lights=False in crossings, has_crossing=True in crossings))
    return sorted(sites, key=lambda site: site.number)


def meeting_at(roads: RoadMap, node: int) -> int:
    """2 where streets meet, 1 where a driveway does, and 0 where a road only goes on or divides."""
    steps = roads.steps_from(node)
    streets = [step.road for step in steps if not step.road.is_service]
    if len(steps) < 3 or not streets:
        return 0
    if len(streets) > 3 or (len(streets) == 3 and len({(road.key, road.is_link) for road in streets}) > 1):
        return 2
    return int(len(streets) < len(steps))


def _marks_by_junction(roads: RoadMap) -> dict[int, list[int]]:
    """A mark that is near no junction stands for itself."""
    lit = {node for node, mark in roads.marks.items() if not mark.is_crossing and meeting_at(roads, node)}
    on_slips = {node for node in roads.marks if all(step.road.is_link for step in roads.steps_from(node))}
    marks: dict[int, list[int]] = defaultdict(list)
    for node in sorted(roads.marks.keys() - on_slips):
        marks[_junction_of(roads, node, lit)].append(node)
    for node in sorted(own for own in on_slips if not roads.marks[own].is_crossing):
        if not any(steps[-1].end in marks for _, steps in roads.around(node, TO_MAIN_SIGNAL) if steps):
            marks[_junction_of(roads, node, lit)].append(node)
    return marks


def _junction_of(roads: RoadMap, node: int, lit: set[int]) -> int:
    """The one that a marked node belongs to: one that is marked itself, or else the nearest that it faces."""
    mark = roads.marks[node]

    def is_behind(steps: list[RoadStep]) -> bool:
        return not mark.is_crossing and any(
            not s.is_open or mark.faces not in (None, s.forward) for s in steps[:1]
        )

    near = [(metres, steps[-1].end if steps else node, steps) for metres, steps in roads.around(node, TO_JUNCTION)]
    if own := [end for _, end, _ in near if end in lit]:
        return own[0]
    if junctions := [
        (is_behind(steps), metres, end) for metres, end, steps in near if meeting_at(roads, end) == 2
    ]:
        return min(junctions)[-1]
    driveways = (end for metres, end, _ in near if metres <= TO_DRIVEWAY and meeting_at(roads, end))
    return node if mark.is_crossing else next(driveways, node)


def _middle(places: list[LatLon]) -> LatLon:
    first = places[0][1]
    east = fmean(math.remainder(lon - first, 360) for _, lon in places)
    return fmean(lat for lat, _ in places), math.remainder(first + east, 360)


def _clustered(roads: RoadMap, nodes: list[int]) -> Iterable[list[int]]:
    """The nearest are joined first. No group grows too wide, so close signals do not run together."""
    places = {node: roads.place(node) for node in nodes}
    at_ramps = {node for node in nodes if any(step.road.is_link for step in roads.steps_from(node))}

    def apart(pair: tuple[int, int]) -> float:
        return abs(projected(places[pair[0]], places[pair[1]]))

    groups = {node: [node] for node in nodes}
    for one, other in sorted(sorted(_neighbours(places)), key=apart):
        mine, theirs = groups[one], groups[other]
        widest = WIDEST if at_ramps.isdisjoint(mine) or at_ramps.isdisjoint(theirs) else WIDEST_AT_RAMPS
        if mine is not theirs and max(map(apart, product(mine, theirs))) <= widest and _adjoin(roads, one, other):
            mine += theirs
            groups |= dict.fromkeys(theirs, mine)
    return {id(group): sorted(group) for group in groups.values()}.values()


def _neighbours(places: Mapping[int, LatLon]) -> Iterator[tuple[int, int]]:
    """The pairs that may be of one site. Cubes in space have no edge at the 180th meridian."""
    cubes: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for node, place in places.items():
        lat, lon = map(math.radians, place)
        point = (math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat))
        cube = [math.floor(part * _EARTH / (1.1 * WIDEST_AT_RAMPS)) for part in point]
        for near in product(*(range(i - 1, i + 2) for i in cube)):
            yield from ((other, node) for other in cubes.get(near, ()))
        cubes[tuple(cube)].append(node)


def _adjoin(roads: RoadMap, one: int, other: int) -> bool:
    """Not so for signals on a bridge and below it, or on two streets side by side."""
    mine, theirs = ({step.road.key for step in roads.steps_from(node)} - {""} for node in (one, other))
    return bool(mine & theirs) or any(
        steps[-1].end == other for _, steps in roads.around(one, TO_MAIN_SIGNAL) if steps
    )
