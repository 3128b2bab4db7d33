"""An intersection's movements, gathered by the lanes in which they queue."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from maxband.scenario.intersections import Approach, Intersection, Movement, Turn, across_traffic, at_kerb

LANE_SATURATION = 1900.0
"""Veh/h of green."""
ACROSS_EQUIVALENT, KERB_EQUIVALENT = 1.05, 1.18
"""The through vehicles that one turning vehicle counts for."""
LANE_OF_CAPACITY = 1800.0
"""Veh/h of a given saturation flow that stand for one lane."""
_ARTERY_LANE, _CROSS_LANE, _TURN_LANE = 700.0, 500.0, 300.0
"""Where nothing tells the lanes, there is one for each of so many veh/h."""


@dataclass(frozen=True, eq=False)
class LaneGroup:
    intersection: Intersection = field(repr=False)
    movements: tuple[Movement, ...]
    """The one whose lanes they are comes first."""
    flows: tuple[float, ...]
    """Each one's veh/h in the busiest 15 minutes."""
    lanes: int
    saturation_flow: float
    counted: bool
    """False where it only carries an artery's traffic through a signal that has no volume for it."""
    yielding: Movement | None = None
    """The one of them that waits for gaps, on green or on red."""
    conflicting: Movement | None = None
    """The movement in which it seeks those gaps."""

    @property
    def main(self) -> Movement:
        return self.movements[0]

    @property
    def flow(self) -> float:
        return sum(self.flows)

    @property
    def turns_on_red(self) -> bool:
        return self.yielding is not None and self.yielding.turn is at_kerb(self.intersection.driving_side)

    @property
    def shared_turn(self) -> float:
        """The share of its flow that waits for gaps in a lane of another movement."""
        guests = zip(self.movements[1:], self.flows[1:], strict=True)
        return sum(flow for movement, flow in guests if movement is self.yielding) / self.flow


def peak_flow(movement: Movement) -> float:
    return (movement.volume or 0.0) / movement.phf


def lane_groups_of(
    intersection: Intersection, routes: Mapping[Movement, float], assume: Callable[[str], None]
) -> list[LaneGroup]:
    """Those with traffic. `routes` are the arteries' movements, each with a flow to use if it has no volume."""
    groups = [
        group
        for approach in intersection.approaches
        for group in _approach_groups(intersection, approach, routes, assume)
    ]
    busy = {m for group in groups for m, flow in zip(group.movements, group.flows, strict=True) if flow}
    return [_with_conflict(group, busy) for group in groups]


def _approach_groups(
    intersection: Intersection, approach: Approach, routes: Mapping[Movement, float], assume: Callable[[str], None]
) -> Iterator[LaneGroup]:
    own = [m for turn in Turn if (m := intersection.movement(approach, turn))]
    served = [m for m in own if m.band_phases or m.free]
    flows = {m: peak_flow(m) or routes.get(m, 0.0) for m in own}
    if not any(flows.values()):
        return
    if not served:
        assume("Traffic on an approach that has no phase is left out")
        return
    if any(m.turn is Turn.THROUGH and flows[m] and m not in served for m in own):
        # Against a one-way band the through has no phase, and it does not queue in the lane of an arrow.
        assume("Through traffic that has no phase is left out")
        own = served
    lanes = {m: _lanes(intersection, m, flows[m], m in routes, assume) for m in served}
    if not any(lanes.values()):
        lanes[max(served, key=flows.__getitem__)] = 1
    hosts = [m for m in served if lanes[m]]
    host_of = {m: min(hosts, key=lambda host: abs(host.turn.degrees - m.turn.degrees)) for m in own}
    for host in hosts:
        movements = (host, *(m for m in own if m is not host and host_of[m] is host and flows[m]))
        counted = any(m.volume for m in movements)
        shares = tuple(flows[m] for m in movements)
        if any(shares):
            equivalents = sum(flows[m] * _equivalent(intersection, m) for m in movements) / sum(shares)
            saturation_flow = host.saturation_flow or lanes[host] * LANE_SATURATION / equivalents
            yield LaneGroup(intersection, movements, shares, lanes[host], saturation_flow, counted)


def _lanes(
    intersection: Intersection, movement: Movement, flow: float, on_route: bool, assume: Callable[[str], None]
) -> int:
    if movement.lanes is not None:
        return movement.lanes
    lanes = usual_lanes(intersection, movement, flow, on_route=on_route)
    if lanes and movement.volume and not movement.saturation_flow:
        assume(
            "With no lanes or saturation flows given, an artery has two through lanes and a cross street one "
            "(more for heavy volumes), and the turn across traffic has a lane of its own"
        )
    return lanes


def usual_lanes(intersection: Intersection, movement: Movement, flow: float, *, on_route: bool) -> int:
    """A movement's own lanes where the scenario gives none, here and in a simulation."""
    if movement.saturation_flow:
        return max(1, round(movement.saturation_flow / LANE_OF_CAPACITY))
    if not flow:
        return 0
    if on_route:
        return max(2, math.ceil(flow / _ARTERY_LANE))
    if movement.turn is at_kerb(intersection.driving_side):
        return int(flow > _TURN_LANE)
    return math.ceil(flow / (_CROSS_LANE if movement.turn is Turn.THROUGH else _TURN_LANE))


def _equivalent(intersection: Intersection, movement: Movement) -> float:
    if movement.turn is Turn.THROUGH:
        return 1.0
    return KERB_EQUIVALENT if movement.turn is at_kerb(intersection.driving_side) else ACROSS_EQUIVALENT


def _with_conflict(group: LaneGroup, busy: set[Movement]) -> LaneGroup:
    """In a shared lane nobody turns on red, since the first vehicle that goes straight on blocks it."""
    intersection, main = group.intersection, group.main
    oncoming = intersection.movement(intersection.oncoming(main.approach), Turn.THROUGH)
    for movement in group.movements:
        yields = movement.permitted or movement.free
        if movement.turn is across_traffic(intersection.driving_side) and yields and oncoming in busy:
            return replace(group, yielding=movement, conflicting=oncoming)
    if main.turn_on_red and not main.free and len(group.movements) == 1:
        merging = (m for m in intersection.movements if m in busy and joins(m, main))
        return replace(group, yielding=main, conflicting=max(merging, key=peak_flow, default=None))
    return group


def joins(movement: Movement, other: Movement) -> bool:
    """Whether it comes from another approach, and leaves by the same road."""
    apart = abs((movement.leaves - other.leaves + 180) % 360 - 180)
    comes_back = abs((movement.approach.heading - other.leaves + 180) % 360 - 180) > 135
    return movement.approach != other.approach and apart <= 45 and not comes_back
