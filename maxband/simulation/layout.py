"""Where each intersection is drawn. Lengths never come from the drawing; which way is left does.

Points and headings are complex numbers: metres east, and north.
"""

import cmath
import math
import re
from collections import deque
from itertools import accumulate, pairwise

from maxband.scenario.network import Network
from maxband.scenario.types import Artery, Place, Scenario

SHORTEST_DRAWN = 70.0
"""Intersections drawn closer than this would run into each other."""

_COMPASS = {"east": 1, "north": 1j, "west": -1, "south": -1j}


def lay_out(scenario: Scenario, network: Network) -> dict[Place, complex]:
    """The scenario's positions if it has them all, or else straight streets that bend only to close a loop."""
    return given_positions(scenario, network) or _walked(scenario, network)


def given_positions(scenario: Scenario, network: Network) -> dict[Place, complex] | None:
    points = {}
    for places in network.intersections:
        position = next(filter(None, (scenario.signal(place).position for place in places)), None)
        if position is None:
            return None
        points.update(dict.fromkeys(places, complex(*position)))
    gaps = [abs(points[a] - points[b]) for a, b in pairwise(scenario.places()) if a.artery == b.artery]
    shortest = min(gaps, default=SHORTEST_DRAWN)
    if shortest < 10:
        return None
    return {place: point * max(1.0, SHORTEST_DRAWN / shortest) for place, point in points.items()}


def heading_at(points: dict[Place, complex], place: Place) -> complex:
    """The outbound heading, of length 1."""
    before, after = (points.get(Place(place.artery, place.signal + step), points[place]) for step in (-1, 1))
    return _unit(_unit(points[place] - before, 0) + _unit(after - points[place], 0), 1)


def side_by_volumes(scenario: Scenario, place: Place, other: Place) -> int | None:
    """1 if the other artery's outbound volumes are this one's `cross_outbound`, -1 if its `cross_inbound`."""
    own, others = scenario.signal(place).volumes, scenario.signal(other).volumes
    if own is None or others is None or own.cross_outbound == own.cross_inbound:
        return None
    crossing = (others.outbound, others.inbound)
    if crossing == (own.cross_outbound, own.cross_inbound):
        return 1
    return -1 if crossing == (own.cross_inbound, own.cross_outbound) else None


def _walked(scenario: Scenario, network: Network) -> dict[Place, complex]:
    """Draw one artery, then those that meet it, and so on."""
    meeting = {place: places for places in network.intersections for place in places}
    points: dict[Place, complex] = {}
    seen: set[int] = set()
    for first in range(len(scenario.arteries)):
        if first in seen:
            continue
        seen.add(first)
        reach = _milestones(scenario.arteries[first])[-1]
        start = 1j * (min(point.imag for point in points.values()) - reach - 600) if points else 0j
        points.update(dict.fromkeys(meeting[Place(first, 0)], start))
        queue = deque([(first, [1 + 0j])])
        while queue:
            a, headings = queue.popleft()
            artery = scenario.arteries[a]
            places = [Place(a, s) for s in range(len(artery.signals))]
            known = {place.signal: points[place] for place in places if place in points}
            drawings = [
                {other: point for place, point in zip(places, line, strict=True) for other in meeting[place]}
                for line in (_along(artery, known, _compass(artery) or heading) for heading in headings)
            ]
            easiest = min(drawings, key=lambda drawing: _strain(scenario, points, drawing))
            points.update(easiest)
            for place in places:
                for other in (other for other in meeting[place] if other.artery not in seen):
                    seen.add(other.artery)
                    legs_apart = abs(meeting[place].index(other) - meeting[place].index(place))
                    turned = heading_at(points, place) * cmath.rect(1, math.pi * legs_apart / len(meeting[place]))
                    side = side_by_volumes(scenario, place, other)
                    queue.append((other.artery, [side * turned] if side else [turned, -turned]))
    return points


def _strain(scenario: Scenario, points: dict[Place, complex], drawing: dict[Place, complex]) -> int:
    """The metres by which a drawing of one artery would stretch the arteries that it meets."""
    stretch = 0.0
    for place, point in drawing.items():
        if place not in points:
            at = _milestones(scenario.arteries[place.artery])
            drawn = ((points.get(Place(place.artery, s)), abs(x - at[place.signal])) for s, x in enumerate(at))
            stretch += sum(max(0.0, abs(point - other) - apart) for other, apart in drawn if other is not None)
    return round(stretch)


def _along(artery: Artery, known: dict[int, complex], heading: complex) -> list[complex]:
    """Every signal's point, given those of some."""
    at = _milestones(artery)
    points = dict(known)
    for start, end in pairwise(sorted(known)):
        chord, length = known[end] - known[start], at[end] - at[start]
        bulge = 0.4 * math.sqrt(max(0.0, length**2 - abs(chord) ** 2)) * 1j * _unit(chord, heading)
        for i in range(start + 1, end):
            share = (at[i] - at[start]) / length
            points[i] = known[start] + share * chord + math.sin(share * math.pi) * bulge
    first, last = min(known), max(known)
    if first < last:
        heading = _unit(known[last] - known[first], heading)
    for i in range(len(at)):
        nearest = first if i < first else last
        points.setdefault(i, known[nearest] + (at[i] - at[nearest]) * heading)
    return [points[i] for i in range(len(at))]


def _milestones(artery: Artery) -> list[float]:
    """How far along the artery each signal is drawn."""
    return [0.0, *accumulate(max(link.distance.outbound, SHORTEST_DRAWN) for link in artery.links)]


def _compass(artery: Artery) -> complex:
    """0 unless the outbound direction has a compass name."""
    name = artery.direction_name("outbound").lower()
    return _unit(sum(_COMPASS[word] for word in re.findall("|".join(_COMPASS), name)), 0)


def _unit(vector: complex, otherwise: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-6 else otherwise
