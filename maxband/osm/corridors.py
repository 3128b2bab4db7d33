"""The corridors of a map: the signals that a driver passes by keeping to the street of one name."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, permutations

import networkx

from maxband.osm.drives import Drive
from maxband.osm.road_map import RoadMap, RoadStep
from maxband.osm.sites import Site, sites_of
from maxband.runs.projection import projected
from maxband.scenario.directions import Both

LONGEST_GAP = 250.0
"""Metres over which a street may have another name or none, as on a bridge or round a roundabout."""
BESIDE = 40.0
"""Metres from a drive within which it passes a signal."""
_OFF_STREET, _ON_LINK = 3.0, 1.5
"""What a metre counts for in choosing the route."""
_LEAST_LINK, _MOST_WINDING = 5.0, 3.0


@dataclass(frozen=True, eq=False)
class MapCorridor:
    street: "MapStreet"
    sites: tuple[Site, ...]
    """In outbound order."""
    outbound: Drive
    inbound: Drive | None

    @property
    def name(self) -> str:
        return self.street.name

    @cached_property
    def stations(self) -> list[Both[float]]:
        """The metres along each drive to each site. On a one-way street, inbound is outbound backwards."""
        ahead = [self.outbound.passing(site.place).along for site in self.sites]
        back = (
            [self.inbound.passing(site.place).along for site in self.sites]
            if self.inbound
            else [-x for x in ahead]
        )
        return list(map(Both, ahead, back))


class MapStreet:
    """All the ways of one name."""

    def __init__(self, roads: RoadMap, ways: Sequence[int], sites: Sequence[Site], at: Mapping[int, Site]) -> None:
        """`at` has all the map's sites, by their nodes."""
        self.roads, self.sites, self._ways, self._at = roads, sites, ways, at
        self.key = roads.roads[ways[0]].key
        self.name = Counter(roads.roads[way].name for way in ways).most_common(1)[0][0]

    def corridors(self) -> list[MapCorridor]:
        """The longest first. Where it forks or breaks, what that leaves out makes further ones."""
        graph, found, left = self._graph(), [], list(self.sites)
        while corridor := self._longest(graph, left):
            found.append(corridor)
            left = [site for site in left if site not in corridor.sites]
        return sorted(found, key=lambda own: (-len(own.sites), own.sites[0].number))

    def between(self, start: Site, end: Site) -> MapCorridor | None:
        """None where the street cannot be driven from one to the other."""
        return self._between(self._graph(), start, end, self.sites)

    def sites_on(self, drive: Drive) -> list[Site]:
        """Those of any street that it goes through."""
        return list(dict.fromkeys(self._at[step.end] for step in drive.steps if step.end in self._at))

    def _longest(self, graph: networkx.DiGraph, sites: Sequence[Site]) -> MapCorridor | None:
        """Between the two that are furthest apart. It runs east or north, unless it is one-way."""
        courses = {(one, other): projected(other.place, one.place) for one, other in permutations(sites, 2)}
        reached: dict[Site, set[int]] = {}
        for one, other in sorted(
            courses, key=lambda pair: (-round(abs(courses[pair]), 3), -_runs_east_or_north(courses[pair]))
        ):
            if one not in reached:
                reached[one] = set().union(*(networkx.descendants(graph, n) for n in one.nodes if n in graph))
            if not other.nodes.isdisjoint(reached[one]) and (corridor := self._between(graph, one, other, sites)):
                passed = [site for site in corridor.sites if site in sites]
                return corridor if corridor.inbound else self._two_way_part(graph, passed) or corridor
        return None

    def _two_way_part(self, graph: networkx.DiGraph, sites: Sequence[Site]) -> MapCorridor | None:
        """Where that is most of it. At an end, the other carriageway often has another name, or is cut off."""
        for count in range(len(sites) - 1, max(1, len(sites) // 2), -1):
            for first in range(len(sites) - count + 1):
                ends = sites[first], sites[first + count - 1]
                start, end = (
                    ends if _runs_east_or_north(projected(ends[1].place, ends[0].place)) > 0 else ends[::-1]
                )
                if (corridor := self._between(graph, start, end, sites)) and corridor.inbound:
                    return corridor
        return None

    def _between(
        self, graph: networkx.DiGraph, start: Site, end: Site, sites: Sequence[Site]
    ) -> MapCorridor | None:
        if (outbound := self._drive(graph, start, end)) is None:
            return None
        passings = {site: outbound.passing(site.place) for site in (start, end, *sites, *self.sites_on(outbound))}
        first, last = passings[start].along, passings[end].along
        passed = [start]
        for site in sorted(passings, key=lambda site: passings[site].along):
            along, aside = passings[site]
            if (
                aside <= BESIDE
                and max(first, passings[passed[-1]].along) + _LEAST_LINK < along < last - _LEAST_LINK
            ):
                passed.append(site)
        inbound = self._drive(graph, end, start)
        back = [inbound.passing(site.place) for site in (*passed, end)] if inbound else []
        in_order = all(one.along > other.along + 1 for one, other in pairwise(back))
        # Two frontage roads of one name each have signals of their own.
        shares_signals = 2 * sum(own.aside <= BESIDE for own in back[1:-1]) >= len(back) - 2
        corridor = MapCorridor(self, (*passed, end), outbound, inbound if in_order and shares_signals else None)
        return corridor if last > first + _LEAST_LINK else None

    def _drive(self, graph: networkx.DiGraph, start: Site, end: Site) -> Drive | None:
        """From node to node; or, where a signal's nodes are all on the other carriageway, from beside them."""
        for reach in (0.0, BESIDE):
            starts, ends = (self._nodes_at(graph, site, reach) for site in (start, end))
            lengths, paths = (
                networkx.multi_source_dijkstra(graph, starts) if starts else (dict[int, float](), None)
            )
            if paths and (reached := [node for node in ends if lengths.get(node)]):
                nodes = paths[min(reached, key=lengths.__getitem__)]
                steps = [step for pair in pairwise(nodes) for step in graph.edges[pair]["steps"]]
                if (
                    sum(step.length for step in steps)
                    <= _MOST_WINDING * abs(projected(end.place, start.place)) + BESIDE
                ):
                    return Drive(self.roads, steps)
        return None

    def _nodes_at(self, graph: networkx.DiGraph, site: Site, reach: float) -> list[int]:
        near = (steps[-1].end for node in site.nodes for _, steps in self.roads.around(node, reach) if steps)
        return sorted(node for node in {*site.nodes, *near} if node in graph)

    def _graph(self) -> networkx.DiGraph:
        graph = networkx.DiGraph()
        for step in (own for way in self._ways for one in self.roads.steps_of(way) for own in (one, one.back)):
            if step.is_open:
                graph.add_edge(
                    step.start, step.end, steps=[step], weight=step.length * (_ON_LINK if step.road.is_link else 1)
                )
        ends = [node for node in graph if len({*graph.succ[node], *graph.pred[node]}) == 1 or not graph.succ[node]]
        for metres, steps in [gap for node in ends for gap in self._gaps(graph, node)]:
            if not graph.has_edge(steps[0].start, steps[-1].end):
                graph.add_edge(steps[0].start, steps[-1].end, steps=steps, weight=_OFF_STREET * metres)
        return graph

    def _gaps(self, graph: networkx.DiGraph, end: int) -> Iterator[tuple[float, list[RoadStep]]]:
        """The fairly straight ways over other roads, from an end of the street to where it goes on."""

        def takes(step: RoadStep) -> bool:
            is_off = step.road.key != self.key and (step.start == end or step.start not in graph)
            return is_off and step.is_open and not step.road.is_service

        for metres, steps in self.roads.around(end, LONGEST_GAP, takes):
            if steps and steps[-1].end in graph and metres <= 1.6 * abs(sum(step.offset for step in steps)) + 10:
                yield metres, steps


def _runs_east_or_north(course: complex) -> float:
    """Above 0 if it does."""
    return course.real + course.imag


def signalled_streets(roads: RoadMap) -> dict[str, MapStreet]:
    """Those with two signals or more, by their plain names. A freeway and its ramps are none."""
    sites: dict[str, dict[Site, None]] = defaultdict(dict)
    ways: dict[str, list[int]] = defaultdict(list)
    for way, road in enumerate(roads.roads):
        if road.key and not road.tags["highway"].startswith("motorway"):
            ways[road.key].append(way)
    at = {node: site for site in sites_of(roads) for node in sorted(site.nodes)}
    for node, site in at.items():
        for step in roads.steps_from(node):
            sites[step.road.key][site] = None
    return {key: MapStreet(roads, ways[key], list(sites[key]), at) for key in sorted(ways) if len(sites[key]) > 1}
