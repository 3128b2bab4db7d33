"""The map's signals, each as one site, however many nodes mark it and wherever they stand."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from maxband.osm.road_map import Mark, RoadMap
from maxband.runs.projection import LatLon, projected

TO_JUNCTION, TO_DRIVEWAY = 40.0, 20.0
"""Metres along the road, within which a stop line or a crosswalk belongs to a junction."""
TO_MAIN_SIGNAL = 120.0
"""Metres within which the lights of a ramp or a slip lane are part of a signal on the street."""
WIDEST, WIDEST_AT_RAMPS = 65.0, 90.0
"""Metres across one site. A divided road's nodes lie within 45 and a single-point interchange's further out, while
a diamond's two signals are 100 apart."""
_CELL = 0.001
"""Degrees of latitude: more than those."""


@dataclass(frozen=True, eq=False)
class Site:
    nodes: frozenset[int]
    """Where its roads meet, or else where its crosswalk is."""
    place: LatLon

    @property
    def number(self) -> int:
        """The first of its nodes in the map."""
        return min(self.nodes)


def sites_of(roads: RoadMap) -> list[Site]:
    lit = {node for node, mark in roads.marks.items() if mark is Mark.LIGHTS and meeting_at(roads, node)}
    on_slips = {node for node in roads.marks if all(step.road.is_link for step in roads.steps_from(node))}
    anchors = {_anchor(roads, node, lit) for node in roads.marks if node not in on_slips}
    for node in sorted(own for own in on_slips if roads.marks[own] is Mark.LIGHTS):
        if not any(steps[-1].end in anchors for _, steps in roads.around(node, TO_MAIN_SIGNAL) if steps):
            anchors.add(_anchor(roads, node, lit))
    sites = []
    at_ramps = {node for node in anchors if any(step.road.is_link for step in roads.steps_from(node))}
    for group in _clustered({node: roads.place(node) for node in anchors}, at_ramps):
        nodes = [node for node in group if meeting_at(roads, node)] or group
        first = roads.place(nodes[0])
        offsets = [(lat - first[0], math.remainder(lon - first[1], 360)) for lat, lon in map(roads.place, nodes)]
        lat, lon = (start + fmean(own) for start, own in zip(first, zip(*offsets, strict=True), strict=True))
        sites.append(Site(frozenset(nodes), (lat, math.remainder(lon, 360))))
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


def _anchor(roads: RoadMap, node: int, lit: set[int]) -> int:
    """The junction that a marked node belongs to: one that is marked itself, or else the nearest."""
    near = [(metres, steps[-1].end if steps else node, steps) for metres, steps in roads.around(node, TO_JUNCTION)]
    if own := [end for _, end, _ in near if end in lit]:
        return own[0]
    is_stop_line = roads.marks[node] is Mark.LIGHTS
    junctions = [
        (is_stop_line and not all(step.is_open for step in steps[:1]), metres, end)
        for metres, end, steps in near
        if meeting_at(roads, end) == 2
    ]
    driveways = (
        end for metres, end, _ in near if metres <= TO_DRIVEWAY and is_stop_line and meeting_at(roads, end)
    )
    return min(junctions)[-1] if junctions else next(driveways, node)


def _clustered(places: dict[int, LatLon], at_ramps: set[int]) -> Iterable[list[int]]:
    """The nearest are joined first. No group grows too wide, so close signals do not run together."""
    rows: dict[int, list[int]] = defaultdict(list)
    for node in sorted(places):
        rows[math.floor(places[node][0] / _CELL)].append(node)

    def apart(one: int, other: int) -> float:
        return abs(projected(places[one], places[other]))

    pairs = []
    for row, own in rows.items():
        eastward = sorted([*own, *rows.get(row + 1, ())], key=lambda node: places[node][1])
        width = _CELL / max(math.cos(math.radians(row * _CELL)), 0.01)
        for i, one in enumerate(eastward):
            for j in range(i + 1, len(eastward)):
                if places[eastward[j]][1] - places[one][1] > width:
                    break
                pairs.append((apart(one, eastward[j]), one, eastward[j]))
    groups = {node: [node] for node in places}
    for _, one, other in sorted(pair for pair in pairs if pair[0] <= WIDEST_AT_RAMPS):
        mine, theirs = groups[one], groups[other]
        widest = WIDEST if at_ramps.isdisjoint(mine) or at_ramps.isdisjoint(theirs) else WIDEST_AT_RAMPS
        if mine is not theirs and all(apart(*pair) <= widest for pair in product(mine, theirs)):
            mine += theirs
            groups |= dict.fromkeys(theirs, mine)
    return {id(group): sorted(group) for group in groups.values()}.values()
