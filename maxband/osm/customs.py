"""The units and the side of the road that a map's own roads show."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from maxband.osm.road_map import RoadMap
from maxband.scenario.intersections import DrivingSide

_ENOUGH = 300


def speeds_are_in_mph(roads: RoadMap) -> bool | None:
    """None where the map has no limits."""
    votes = Counter(road.is_in_mph for road in roads.roads if road.speed_limit(True))
    return votes.most_common(1)[0][0] if votes else None


def driving_side_of(roads: RoadMap) -> DrivingSide | None:
    """By the way that traffic goes round roundabouts and past islands. None where too little shows it."""
    votes = Counter(islice(_keeps_right(roads), _ENOUGH))
    tagged = Counter(road.tags.get("driving_side") for road in roads.roads)
    if not votes:
        votes = Counter({True: tagged["right"], False: tagged["left"]})
    return "right" if votes[True] > 2 * votes[False] else "left" if votes[False] > 2 * votes[True] else None


def _keeps_right(roads: RoadMap) -> Iterator[bool]:
    for way, road in enumerate(roads.roads):
        if not road.is_one_way or road.is_link or road.is_service or not (steps := list(roads.steps_of(way))):
            continue
        steps = steps if steps[0].is_open else [step.back for step in reversed(steps)]
        if road.is_roundabout:
            if turned := sum((after.offset * before.offset.conjugate()).imag for before, after in pairwise(steps)):
                yield turned > 0
            continue
        # Where a street divides, the other carriageway comes in on the side of the oncoming traffic.
        for other in roads.steps_from(steps[0].start):
            beside = other.offset * steps[0].offset.conjugate()
            if road.key and other.road.key == road.key and not other.is_open and beside.real > 0 and beside.imag:
                yield beside.imag > 0
