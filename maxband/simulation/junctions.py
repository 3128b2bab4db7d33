"""Each intersection's legs, and the leg by which each of its movements leaves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from maxband.scenario.directions import DIRECTIONS, Direction, opposite
from maxband.scenario.intersections import Fork, Intersection, Movement, Turn, at_kerb
from maxband.scenario.types import Place, Scenario
from maxband.traffic.yielding import oncoming_to

_NARROWEST = 30
"""Degrees between two legs."""


@dataclass(eq=False)
class Leg:
    """One arm of a junction, with a road in, a road out, or both."""

    bearing: float
    """Away from the centre, in degrees clockwise from the intersection's north."""


@dataclass(frozen=True, eq=False)
class Stream:
    """A movement as it is driven."""

    movement: Movement
    start: Leg
    end: Leg
    volume: float = 0.0
    lanes: tuple[int, ...] = ()
    """The approach's lanes that it uses, counted from the kerb."""


@dataclass(frozen=True, eq=False)
class Junction:
    id: str
    name: str
    intersection: Intersection
    legs: tuple[Leg, ...]
    """Clockwise."""
    streams: tuple[Stream, ...]
    """In the order of the letters in the signal program's states."""
    routes: Mapping[tuple[Place, Direction], Movement]
    """The movements that arteries take here."""

    def stream(self, movement: Movement) -> Stream:
        return next(stream for stream in self.streams if stream.movement == movement)

    def coming_from(self, leg: Leg) -> list[Stream]:
        return [stream for stream in self.streams if stream.start is leg]

    def on_route(self, stream: Stream) -> bool:
        return stream.movement in self.routes.values()

    def with_the_way(self, stream: Stream) -> tuple[str, ...]:
        """The phases in which it need not give way. A turn at the kerb would do so only to pedestrians."""
        movement, intersection = stream.movement, self.intersection
        ramp = any(self.side_by_side(stream, other) for other in self.streams) and not oncoming_to(
            intersection, movement
        )
        return movement.protected + movement.permitted * (
            ramp or movement.turn is at_kerb(intersection.driving_side)
        )

    def side_by_side(self, turn: Stream, other: Stream) -> bool:
        """Whether a permitted turn and the oncoming one have lanes of their own on the road that both take."""
        intersection, own, its = self.intersection, turn.movement, other.movement
        facing = bool(own.permitted and its.lanes) and its.approach == intersection.oncoming(own.approach)
        merging = turn.end is other.end and its.turn is at_kerb(intersection.driving_side)
        return facing and merging and its not in oncoming_to(intersection, own)

    def conflict(self, one: Stream, other: Stream) -> bool:
        """Whether two paths merge or cross."""
        if one.end is other.end and (self.side_by_side(one, other) or self.side_by_side(other, one)):
            return False
        if one.start is other.start or one.end is other.end:
            return one.start is not other.start
        # Paths cross if their ends alternate round the rim. Keeping right, a leg's entry precedes its exit.
        out = 0.5 if self.intersection.driving_side == "right" else -0.5
        ends = [(self.legs.index(s.start), self.legs.index(s.end) + out) for s in (one, other)]
        low, high = sorted(ends[0])
        return sum(low < end < high for end in ends[1]) == 1


def bare_junction(scenario: Scenario, number: int, places: Sequence[Place]) -> Junction:
    """With a stream for every movement that has somewhere to go, as yet without volumes or lanes."""
    signals = [scenario.signal(place) for place in places]
    intersection = signals[0].intersection
    routes = {(p, d): m for p, s in zip(places, signals, strict=True) for d in DIRECTIONS if (m := s.route[d])}
    starts = {approach: Leg((approach.heading + 180) % 360) for approach in intersection.approaches}
    back = {m: starts[b.approach] for (p, d), m in routes.items() if (b := routes.get((p, opposite(d))))}
    closed = {starts[m.approach] for m in routes.values() if m not in back} - set(back.values())
    legs, ends = list(starts.values()), dict[Movement, Leg]()
    for movement in sorted(intersection.movements, key=lambda m: (m.turn is not Turn.THROUGH, m.presumed, m.fork)):
        if movement.turn is Turn.THROUGH:
            oncoming = intersection.oncoming(movement.approach)
            end = starts[oncoming] if oncoming else None
        elif movement.fork is Fork.U_TURN:
            end = starts[movement.approach]
        else:
            taken = [leg for other, leg in ends.items() if other.approach == movement.approach]
            taken.append(starts[movement.approach])
            near = (leg for leg in legs if _apart(leg, movement.leaves) <= 45 and leg not in taken)
            end = min(near, key=lambda x: (x is not back.get(movement), _apart(x, movement.leaves)), default=None)
        if (end is None and not movement.presumed) or (end in closed and movement in routes.values()):
            legs.append(end := Leg(movement.leaves))
        if end and end not in closed:
            ends[movement] = end
    streams = tuple(Stream(m, starts[m.approach], ends[m]) for m in intersection.movements if m in ends)
    name = scenario.label(places[0]) if len(scenario.arteries) > 1 else signals[0].name
    return Junction(f"signal{number}", name, intersection, _spread(legs), streams, routes)


def _apart(leg: Leg, heading: float) -> float:
    return abs((leg.bearing - heading + 180) % 360 - 180)


def _spread(legs: list[Leg]) -> tuple[Leg, ...]:
    """In order, and evenly spaced where two would lie on top of each other."""
    legs.sort(key=lambda leg: leg.bearing)
    if any(_apart(one, other.bearing) < _NARROWEST for one, other in pairwise([*legs, legs[0]])):
        for i, leg in enumerate(legs):
            leg.bearing = legs[0].bearing + 360 * i / len(legs)
    return tuple(legs)
