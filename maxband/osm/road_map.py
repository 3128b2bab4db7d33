"""A map's roads as a graph. The ways stay in flat arrays, so a large map costs little until it is walked."""

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from maxband.errors import InputError, Location, refusal
from maxband.osm.roads import Road
from maxband.runs.projection import LatLon, projected

NOWHERE = np.iinfo(np.int32).max
"""The place of a node that an extract has cut off."""
_A_DEGREE = 1e7


class SignalMark(NamedTuple):
    """How a node says that there is a signal."""

    is_crossing: bool
    """Or else it has the lights for vehicles."""
    faces: bool | None = None
    """The traffic that they stop, where the map says. True is that in the order of the way's nodes."""


class RoadStep(NamedTuple):
    """From one node of a way to the next."""

    start: int
    end: int
    road: Road
    forward: bool
    """Whether that is the order of the way's nodes."""
    offset: complex
    """Metres east and north."""

    @property
    def length(self) -> float:
        return abs(self.offset)

    @property
    def is_open(self) -> bool:
        return self.forward in self.road.ways_open

    @property
    def back(self) -> "RoadStep":
        return RoadStep(self.end, self.start, self.road, not self.forward, -self.offset)


class Ways(NamedTuple):
    """The nodes of all ways, one way after another."""

    nodes: NDArray[np.int64]
    places: NDArray[np.int32]
    """Latitude and longitude, in ten-millionths of a degree."""
    starts: NDArray[np.int64]
    """Of each way among those, and then their end."""
    roads: Sequence[Road]


class RoadMap:
    def __init__(self, name: str, ways: Ways, marks: Mapping[int, SignalMark]) -> None:
        self.name, self.roads, self._ways = name, ways.roads, ways
        self._order = np.argsort(ways.nodes, kind="stable").astype(np.int32)
        self._sorted = ways.nodes[self._order]
        self.steps_from = lru_cache(maxsize=8192)(self._steps_from)
        self.marks = {node: mark for node, mark in sorted(marks.items()) if self.steps_from(node)}
        """Those on a road."""

    def refusal(self, message: str) -> InputError:
        return refusal(Location(self.name), message)

    def place(self, node: int) -> LatLon:
        return self._place(int(self._order[self._sorted.searchsorted(node)]))

    def steps_of(self, way: int) -> Iterator[RoadStep]:
        """In the order of its nodes."""
        first, end = self._ways.starts[way : way + 2].tolist()
        return filter(None, (self._step(i, i + 1, way) for i in range(first, end - 1)))

    def around(
        self, node: int, reach: float, takes: Callable[[RoadStep], bool] = lambda _: True
    ) -> Iterator[tuple[float, list[RoadStep]]]:
        """The shortest way to each node within so many metres, the nearest first, and its length."""
        seen: set[int] = set()
        waiting: list[tuple[float, int, int, list[RoadStep]]] = [(0.0, node, 0, [])]
        count = 0
        while waiting:
            metres, here, _, steps = heapq.heappop(waiting)
            if here not in seen:
                seen.add(here)
                yield metres, steps
                for step in self.steps_from(here):
                    if step.end not in seen and metres + step.length <= reach and takes(step):
                        count += 1
                        heapq.heappush(waiting, (metres + step.length, step.end, count, [*steps, step]))

    def _steps_from(self, node: int) -> tuple[RoadStep, ...]:
        """Whether or not they may be driven that way."""
        low, high = self._sorted.searchsorted([node, node + 1]).tolist()
        steps, starts = [], self._ways.starts
        for i in self._order[low:high].tolist():
            way = int(starts.searchsorted(i, side="right")) - 1
            steps += [self._step(i, j, way) for j in (i - 1, i + 1) if starts[way] <= j < starts[way + 1]]
        # Extracts that were joined have some ways twice.
        by_rank = sorted(filter(None, steps), key=lambda step: step.road.rank, reverse=True)
        return tuple({(step.end, step.is_open): step for step in by_rank}.values())

    def _step(self, i: int, j: int, way: int) -> RoadStep | None:
        nodes, places = self._ways.nodes, self._ways.places
        if places[i, 0] == NOWHERE or places[j, 0] == NOWHERE or nodes[i] == nodes[j]:
            return None
        return RoadStep(
            int(nodes[i]), int(nodes[j]), self.roads[way], j > i, projected(self._place(j), self._place(i))
        )

    def _place(self, index: int) -> LatLon:
        lat, lon = self._ways.places[index].tolist()
        return lat / _A_DEGREE, lon / _A_DEGREE
