"""The movement that each column of an approach becomes, and the lanes that each may use."""

from collections import defaultdict
from collections.abc import Collection
from itertools import takewhile
from typing import NamedTuple

from maxband.scenario.intersections import COMPASS, Approach, Fork, Way, ways_from
from maxband.utdf.types import ArrivingLink, LaneColumn


class ModelLane(NamedTuple):
    users: tuple[Way, ...]
    """From left to right."""
    saturation_flow: float


def main_way(column: LaneColumn) -> Way:
    """Such as that of NBL, for NBU and NBL2 too."""
    return _own_way(column)._replace(fork=Fork.MAIN)


def columns_by_way(link: ArrivingLink, bands: Collection[LaneColumn]) -> dict[Way, list[LaneColumn]]:
    """Those in use, from left to right. A second turn that is the only one is the main one, as is a band's."""
    used = [c for c in link.movements.values() if c.lanes or c.volume or c in bands]
    turns = {main_way(column) for column in used if column.turn != "U"}
    used += [c for c in link.movements.values() if c.phases and c.turn != "U" and main_way(c) not in turns]
    found = defaultdict(list)
    for column in (column for column in link.movements.values() if column in used):
        alike = [other for other in used if main_way(other) == main_way(column)]
        is_second = column.turn == "U" or any(_own_way(other).fork is Fork.MAIN for other in alike)
        merged = any(other in bands and _own_way(other).fork is not Fork.MAIN for other in alike)
        found[_own_way(column) if is_second and not merged else main_way(column)].append(column)
    return dict(found)


def lanes_of(columns: dict[Way, list[LaneColumn]]) -> list[ModelLane]:
    """From left to right. A lane that is shared to one side takes in the movements as far as the next lane's."""
    ways = list(columns)
    counts = [sum(column.lanes for column in columns[way]) for way in ways]

    def reach(places: range) -> list[Way]:
        laneless = len(list(takewhile(lambda i: not counts[i], places)))
        return [ways[i] for i in places[: laneless + 1]]

    lanes: list[ModelLane] = []
    for i, way in enumerate(ways):
        laned = [column for column in columns[way] if column.lanes]
        for n in range(counts[i]):
            left = reach(range(i - 1, -1, -1))[::-1] if n == 0 and laned[0].shares_left else []
            right = reach(range(i + 1, len(ways))) if n == counts[i] - 1 and laned[-1].shares_right else []
            left = [own for own in left if not lanes or own.degrees >= lanes[-1].users[-1].degrees]
            lanes.append(ModelLane((*left, way, *right), sum(c.saturation_flow for c in laned) / counts[i]))
    return lanes


def _own_way(column: LaneColumn) -> Way:
    return ways_from(Approach(column.heading, COMPASS[column.heading]), "right")[column.turn]
