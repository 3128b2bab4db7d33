"""An intersection's movements, gathered by the lanes in which they queue."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from maxband.scenario.intersections import Approach, Fork, Intersection, Movement, Turn, across_traffic, at_kerb
from maxband.scenario.lanes import lane_owner, open_lanes
from maxband.traffic import hcm
from maxband.traffic.lanes import spread
from maxband.traffic.yielding import crosswalk_phases, gap_flow, joins, oncoming_to, peak_flow

LANE_OF_CAPACITY = 1800.0
"""Veh/h of a given saturation flow that stand for one lane."""
_ARTERY_LANE, _CROSS_LANE, _TURN_LANE = 700.0, 500.0, 300.0
"""Where nothing tells the lanes, there is one for each of so many veh/h."""
_USUAL_SHARE, _USUAL_CYCLE = 0.3, 100.0
"""What drivers choose their lanes by, in place of a split that comes from volumes and of the plan's cycle."""


@dataclass(frozen=True, eq=False)
class LaneGroup:
    intersection: Intersection = field(repr=False)
    movements: tuple[Movement, ...]
    """The one whose lanes they are comes first."""
    flows: tuple[float, ...]
    """Each one's veh/h in these lanes, in the busiest 15 minutes. A movement may be in two groups."""
    lanes: int
    saturation_flow: float
    counted: bool
    """False where it only carries an artery's traffic through a signal that has no volume for it."""
    yielding: Movement | None = None
    """The one of them that waits for gaps, on green or on red."""
    conflicting: tuple[Movement, ...] = ()
    """The movements in which it seeks those gaps."""
    taken_over: bool = False
    """A turn has one of these lanes to itself only because it crowds the others out."""

    @property
    def main(self) -> Movement:
        return self.movements[0]

    @property
    def flow(self) -> float:
        return sum(self.flows)

    @property
    def in_bay(self) -> bool:
        return bool(self.main.storage) and self.main.turn is not Turn.THROUGH and not self.taken_over

    @property
    def turns_on_red(self) -> bool:
        return self.yielding is not None and self.yielding.turn is at_kerb(self.intersection.driving_side)

    @property
    def crossing_turn(self) -> Movement | None:
        """Its turn at the kerb, if pedestrians hold that up."""
        turns = (m for m in self.movements if m.conflicting_peds or m.permitted_saturation_flow)
        return next((m for m in turns if crosswalk_phases(self.intersection, m)), None)

    @property
    def shared_turn(self) -> float:
        """The share of its flow that waits for gaps in a lane of another movement."""
        if self.yielding is None or self.yielding is self.main:
            return 0.0
        return sum(self.share_of(m) for m in self.movements[1:] if m.turn is self.yielding.turn)

    def share_of(self, movement: Movement | None) -> float:
        return sum(flow for m, flow in zip(self.movements, self.flows, strict=True) if m is movement) / self.flow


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
    own = intersection.coming_from(approach)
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
    open_to = open_lanes({m: lanes.get(m, 0) for m in own})
    taken = spread({m: flows[m] / _rough_capacity(intersection, m) for m in own}, open_to)
    by_way = {m.way: m for m in served}
    owners = {
        lane: by_way[lane_owner(m.way for m in served if lane in open_to[m] and lanes[m])]
        for lane in sorted({lane for m in served if lanes[m] for lane in open_to[m]})
    }
    hosts: dict[Movement, list[int]] = defaultdict(list)
    for lane, owner in owners.items():
        hosts[_host(owner, taken.get(lane, {}), served, flows)].append(lane)
    for host, own_lanes in hosts.items():
        shares: Counter[Movement] = Counter()
        for lane in own_lanes:
            shares.update(taken.get(lane, {}))
        movements = (host, *(m for m in own if m is not host and shares[m]))
        carried = tuple(round(flows[m] * shares[m], 9) for m in movements)
        if any(carried):
            mean = sum(f * _equivalent(intersection, m) for m, f in zip(movements, carried, strict=True)) / sum(
                carried
            )
            rated = (host if host.saturation_flow else owners[lane] for lane in own_lanes)
            saturation = sum(
                (m.saturation_flow or 0) / max(lanes[m], 1) or hcm.LANE_SATURATION / mean for m in rated
            )
            counted, taken_over = any(m.volume for m in movements), any(owners[n] is not host for n in own_lanes)
            yield LaneGroup(
                intersection, movements, carried, len(own_lanes), saturation, counted, taken_over=taken_over
            )


def _host(
    owner: Movement, users: Mapping[Movement, float], served: list[Movement], flows: Mapping[Movement, float]
) -> Movement:
    """A shared lane that its owner's traffic shuns is in fact a lane of the turn that uses it most."""
    others = [m for m in users if m in served]
    return owner if owner in users or not others else max(others, key=lambda m: users[m] * flows[m])


def _rough_capacity(intersection: Intersection, movement: Movement) -> float:
    """Veh/h of one lane at today's splits, whatever the timing, so that all timings have the same lane groups."""
    phases = intersection.controller.phase

    def share(names: tuple[str, ...]) -> float:
        return min(1.0, sum(phases[name].share or _USUAL_SHARE for name in names))

    rate = hcm.LANE_SATURATION / _equivalent(intersection, movement)
    oncoming = [m for m in oncoming_to(intersection, movement) if m.volume]
    if not oncoming:
        return rate * (share(movement.protected + movement.permitted) or 1.0)
    flow = sum(map(peak_flow, oncoming))
    busy = min(0.9, flow / hcm.LANE_SATURATION / max(m.lanes or 1 for m in oncoming))
    unblocked = max(0.0, (share(movement.permitted) or 1.0) - busy) / (1 - busy)
    return rate * share(movement.protected) + gap_flow(flow) * unblocked + hcm.SNEAKERS * 3600 / _USUAL_CYCLE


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
    main = intersection.movement(movement.approach, movement.turn)
    if movement.fork is Fork.U_TURN and main and main.volume:
        return 0
    if movement.turn is at_kerb(intersection.driving_side):
        return int(flow > _TURN_LANE)
    return math.ceil(flow / (_CROSS_LANE if movement.turn is Turn.THROUGH else _TURN_LANE))


def _equivalent(intersection: Intersection, movement: Movement) -> float:
    heavy = 1 + movement.heavy_share * (hcm.HEAVY_EQUIVALENT - 1)
    if movement.turn is Turn.THROUGH:
        return heavy
    return heavy * (
        hcm.KERB_EQUIVALENT if movement.turn is at_kerb(intersection.driving_side) else hcm.ACROSS_EQUIVALENT
    )


def _with_conflict(group: LaneGroup, busy: set[Movement]) -> LaneGroup:
    """In a shared lane nobody turns on red, since the first vehicle that goes straight on blocks it."""
    intersection, main = group.intersection, group.main
    across = (m for m in group.movements if m.turn is across_traffic(intersection.driving_side))
    for turn in sorted(across, key=lambda m: (m is not main, -group.share_of(m))):
        oncoming = tuple(m for m in oncoming_to(intersection, turn) if m in busy)
        waits_for_arrow = (
            turn.protected and not turn.permitted and not set(main.band_phases) <= set(turn.protected)
        )
        if oncoming or waits_for_arrow:
            return replace(group, yielding=turn, conflicting=oncoming)
    if not main.free and all(m.turn_on_red for m in group.movements):
        merging = tuple(m for m in intersection.movements if m in busy and joins(m, main))
        return replace(group, yielding=main, conflicting=merging)
    return group
