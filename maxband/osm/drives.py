"""A drive along a street, and where it passes each signal."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from maxband.osm.road_map import RoadMap, RoadStep
from maxband.runs.projection import LatLon, projected

_BEYOND = 40.0
"""Metres by which a drive counts as going on straight at each end, to reach the middle of a divided road."""


class NearestPoint(NamedTuple):
    along: float
    """Metres from the drive's start."""
    aside: float


class Drive:
    def __init__(self, roads: RoadMap, steps: Sequence[RoadStep]) -> None:
        self.steps, self._origin = [step for step in steps if step.length], roads.place(steps[0].start)
        self.marks = [0.0, *accumulate(step.length for step in self.steps)]
        """The metres to the start of each step, and to the end."""
        nodes = [*(step.start for step in self.steps), steps[-1].end]
        self._points = np.array([projected(roads.place(node), self._origin) for node in nodes])

    def passing(self, place: LatLon) -> NearestPoint:
        """Where it comes nearest."""
        point, starts, offsets = projected(place, self._origin), self._points[:-1], np.diff(self._points)
        lengths = np.maximum(abs(offsets), 1e-9)
        least, most = np.zeros(len(lengths)), np.ones(len(lengths))
        least[0], most[-1] = -_BEYOND / lengths[0], 1 + _BEYOND / lengths[-1]
        shares = np.clip(((point - starts) * offsets.conj()).real / lengths**2, least, most)
        gaps = abs(starts + shares * offsets - point)
        i = int(gaps.argmin())
        return NearestPoint(self.marks[i] + float(shares[i]) * self.steps[i].length, float(gaps[i]))

    def between(self, start: float, end: float) -> Iterator[tuple[RoadStep, float]]:
        """Each step of that stretch, with the metres of it that lie there."""
        for i in range(max(0, bisect_right(self.marks, start) - 1), len(self.steps)):
            if self.marks[i] >= end:
                return
            yield self.steps[i], min(end, self.marks[i + 1]) - max(start, self.marks[i])

    def heading(self, along: float, reach: float = 30.0) -> complex:
        """As a point 1 m away, over so many metres to each side."""
        middle = min(max(along, 0.0), self.marks[-1])
        course = sum(
            step.offset / step.length * part for step, part in self.between(middle - reach, middle + reach)
        )
        return course / abs(course) if course else 1j
