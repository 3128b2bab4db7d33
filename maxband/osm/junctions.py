"""A signal's approaches by compass, with their lanes, and the movements that an artery takes there."""

import cmath
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from math import degrees

from maxband.osm.lanes import MappedLanes, lanes_of
from maxband.osm.legs import AHEAD, BEHIND, LEFT, RIGHT, SIDES, Legs
from maxband.scenario.intersections import DrivingSide, across_traffic, at_kerb

CARDINALS = ("NB", "EB", "SB", "WB")
_TURNS = {"L": -1, "T": 0, "R": 1}
"""In quarters of a circle, clockwise."""


def cardinal_of(heading: complex) -> int:
    """Its place among `CARDINALS`."""
    return round(degrees(cmath.phase(1j / heading)) / 90) % 4


def degrees_off(heading: complex, cardinal: int) -> float:
    return abs(degrees(cmath.phase(1j / heading / 1j**cardinal)))


@dataclass(frozen=True)
class MappedJunction:
    """Traffic goes by the side towards which it heads: that from `BEHIND` heads `AHEAD`."""

    legs: Legs
    cardinal: int
    """What `AHEAD` is called."""
    driving_side: DrivingSide
    approaches: dict[int, MappedLanes]

    def name(self, heading: int) -> str:
        return CARDINALS[(self.cardinal + heading) % 4]

    def heading(self, name: str) -> int:
        return (CARDINALS.index(name[:2]) - self.cardinal) % 4

    def limit(self, heading: int) -> float:
        """At an approach's stop line, in m/s. 0 where the map has none."""
        step = arm.steps[0].back if (arm := self.legs.entry(heading + BEHIND)) else None
        return (step and step.road.speed_limit(step.forward)) or 0.0

    def has_roads_for(self, movement: str) -> bool:
        """Whether the map has a way in and a way out for one such as `NBL`."""
        heading = self.heading(movement)
        return bool(self.legs.entry(heading + BEHIND) and self.legs.exit(self.leg_taken(heading, movement[2])))

    @staticmethod
    def leg_taken(heading: int, turn: str) -> int:
        return (heading + _TURNS[turn]) % 4

    def allowing(self, movements: Collection[str]) -> "MappedJunction":
        """With an approach and a lane for each of these, such as `NBL`."""
        approaches = dict(self.approaches)
        for movement in sorted(movements):
            own = approaches.get(self.heading(movement)) or MappedLanes((movement[2],), assumed=True)
            approaches[self.heading(movement)] = own.allowing(movement[2])
        return replace(self, approaches=approaches)

    def movement(self, comes_from: int | None, leaves_by: int | None) -> str:
        """Of an artery. Where its street ends here, it turns to or from the cross street."""
        kerb, across = at_kerb(self.driving_side).letter, across_traffic(self.driving_side).letter
        if comes_from is None:
            leaves_by = AHEAD if leaves_by is None else leaves_by
            ways = [((leaves_by - _TURNS[turn]) % 4, turn) for turn in ("T", kerb, across)]
        else:
            heading = (comes_from + 2) % 4
            ways = [(heading, turn) for turn in ("T", across, kerb)]
            ways = [way for way in ways if self.leg_taken(*way) == leaves_by] or ways
        there = (way for way in ways if way[0] in self.approaches and way[1] in self.approaches[way[0]].turns)
        heading, turn = next(there, ways[0])
        return self.name(heading) + turn

    @property
    def cross_street(self) -> str:
        """Two names where its sides differ."""
        roads = [self.legs.arms[side][0].road for side in (LEFT, RIGHT) if self.legs.arms[side]]
        named = sorted((road for road in roads if road.name), key=lambda road: (road.is_service, road.rank))
        if names := list(
            {road.key: road.name for road in named if road.is_service == named[0].is_service}.values()
        ):
            return " / ".join(names)
        if ramps := [road for road in roads if road.is_link]:
            to = next(filter(None, (own.tags.get("destination:ref", "").partition(";")[0] for own in ramps)), "")
            return f"{to[:40]} ramps" if to else "Ramps"
        if not roads:
            return "Pedestrian crossing"
        return "Driveway" if all(road.is_service for road in roads) else "Unnamed street"


def junction_of(legs: Legs, cardinal: int, side: DrivingSide) -> MappedJunction:
    return MappedJunction(legs, cardinal, side, dict(_approaches(legs, across_traffic(side).letter)))


def _approaches(legs: Legs, across: str) -> Iterator[tuple[int, MappedLanes]]:
    for heading in SIDES:
        exits = [turn for turn, quarters in _TURNS.items() if legs.exit(heading + quarters)]
        if exits and (arm := legs.entry(heading + BEHIND)):
            roads = {turn for turn, quarters in _TURNS.items() if legs.arms[(heading + quarters) % 4]}
            yield heading, lanes_of(arm, exits, roads - set(exits), across)
