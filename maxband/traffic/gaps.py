"""The capacity that turns find in the gaps of other traffic, and what their waiting costs a shared lane."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from maxband.traffic import hcm
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Floats, a_step_earlier, queue_of
from maxband.traffic.streets import Streets
from maxband.traffic.yielding import pedestrians_weight

LONGER_GAP, TIMID_PACE, TIMID_PACE_ON_RED, TIMID_SNEAKERS = 3.0, 0.88, 0.5, 0.65
"""Timid drivers need so many seconds more of a gap, follow each other at these shares of the HCM's rates, and
make this share of its sneakers. They are SUMO's standard drivers, measured at a lone intersection."""
_USUAL_LANE, _USUAL_KERB_LANE = 1800.0, 1600.0
"""Veh/h. What slows a turn at saturation to less, such as trucks, slows it through gaps as well."""
_SHIELDING = 5.0
"""Seconds. Pedestrians cost a permitted turn nothing more while oncoming traffic is nearer than this."""


class WithGaps(NamedTuple):
    """For each lane group that yields."""

    capacity: Floats
    """Vehicles in each step."""
    rolling: Floats
    """The share of each step's arrivals that find a gap, and need not stop."""
    kept: Floats
    """The share of its capacity that a shared lane keeps."""
    timid: Floats
    """Vehicles a cycle, with timid drivers."""


class Gaps:
    def __init__(self, streets: Streets, groups: Sequence[LaneGroup], local: Mapping[int, int]) -> None:
        """`local` gives the place among `groups` of each of the streets' lane groups."""
        turns = [(i, group, turn) for i, group in enumerate(groups) if (turn := group.yielding)]
        self.rows = np.array([i for i, _, _ in turns], dtype=np.intp)

        def column(values: Sequence[float]) -> Floats:
            return np.array(values, dtype=np.float64)[:, None]

        self._lanes = column([group.lanes for _, group, _ in turns])
        self._shared = column([group.shared_turn for _, group, _ in turns])
        self._on_red = on_red = column([group.turns_on_red for _, group, _ in turns]) > 0
        self._critical_headway, self._follow_up_headway = (
            np.where(on_red, *pair) for pair in zip(hcm.TURN_ON_RED, hcm.PERMITTED_TURN, strict=True)
        )
        own_rate = column([group.saturation_flow / group.lanes for _, group, _ in turns])
        pace = np.minimum(own_rate / np.where(on_red, _USUAL_KERB_LANE, _USUAL_LANE), 1.0)
        self._pace = np.where(self._shared > 0, 1.0, pace)
        self._timid_pace = np.where(on_red, TIMID_PACE_ON_RED, TIMID_PACE)
        self._timid_extra = column([TIMID_SNEAKERS if turn.permitted else 1.0 for _, _, turn in turns])
        self._peds = column([turn.conflicting_peds for _, _, turn in turns]) * ~on_red
        self._peds_weight = column([pedestrians_weight(group.intersection, turn) for _, group, turn in turns])
        conflicts: dict[tuple[int, int], float] = {}
        for t, (_, group, _) in enumerate(turns):
            for movement in group.conflicting:
                for row, flow in streets.groups_of[group.intersection.number, movement].items():
                    conflicts[t, local[row]] = (
                        conflicts.get((t, local[row]), 0.0) + flow / streets.groups[row].flow
                    )
        self._waiting, self._met = np.array(list(conflicts), dtype=np.intp).reshape(-1, 2).T
        self._met_flow = column([groups[i].flow for i in self._met])
        self._met_share = column(list(conflicts.values()))
        self._opposed, self._firsts = np.unique(self._waiting, return_index=True)

    def added(
        self, gaps: Floats, extra: Floats, clear: Floats, capacity: Floats, arrivals: Floats, cycle: float
    ) -> WithGaps:
        """`gaps` and `extra` are those channels of the groups that yield. The rest are of all the groups."""
        step, own, shared = cycle / gaps.shape[-1], capacity[:, self.rows], self._shared
        rate, conflicting = self._through_gaps(gaps, clear, capacity, arrivals, cycle)
        through_gaps, extra = rate * (self._pace * step), extra * step
        a_lane, whole = through_gaps + extra, own.sum(axis=-1, keepdims=True)
        timid = (through_gaps * np.exp(-LONGER_GAP * conflicting)).sum(axis=-1, keepdims=True) * self._timid_pace
        timid += extra.sum(axis=-1, keepdims=True) * self._timid_extra
        kept, timid_kept = (
            shared_lane_factor(whole, turn, shared, self._lanes)
            for turn in (a_lane.sum(axis=-1, keepdims=True), timid)
        )
        adds = self._lanes * (shared == 0)
        return WithGaps(
            capacity=own * kept + adds * a_lane,
            # A permitted turn in a lane of its own rolls on where it finds a gap. One on red always stops.
            rolling=rate * (self._follow_up_headway * (~self._on_red & (shared == 0))),
            kept=kept[..., 0],
            timid=(whole * timid_kept + adds * timid)[..., 0],
        )

    def _through_gaps(
        self, gaps: Floats, clear: Floats, capacity: Floats, arrivals: Floats, cycle: float
    ) -> tuple[Floats, Floats]:
        """Veh/s a lane: none while a conflicting queue leaves, and then what the gaps in those flows let by.

        Also gives the conflicting flow.
        """
        rows, waiting, step = self._met, self._waiting, cycle / gaps.shape[-1]
        rate, conflicting = gaps / self._follow_up_headway, np.zeros(gaps.shape)
        if len(rows):
            room = capacity[:, rows]
            coming = arrivals[:, rows] * np.minimum(
                self._met_flow * (cycle / 3600), room.sum(axis=-1, keepdims=True)
            )
            standing = a_step_earlier(queue_of(coming, room))
            cleared = 1.0 - np.minimum(standing / np.maximum(room - coming, 1e-9), 1.0)
            flow, follow_up = coming * (self._met_share / step), self._follow_up_headway[waiting]
            accepted = hcm.flow_through_gaps(flow, self._critical_headway[waiting], follow_up) * follow_up
            opposed = np.minimum(clear[:, rows] / np.maximum(gaps[:, waiting], 1e-9), 1.0)
            rate[:, self._opposed] *= np.multiply.reduceat(
                1 - opposed * (1 - cleared * accepted), self._firsts, axis=1
            )
            conflicting[:, self._opposed] = np.add.reduceat(flow * opposed, self._firsts, axis=1)
        if self._peds.any():
            occupied = hcm.pedestrian_occupancy(self._peds / np.maximum(gaps.mean(axis=-1, keepdims=True), 1e-9))
            rate *= 1 - self._peds_weight * occupied * np.exp(-_SHIELDING * conflicting)
        return rate, conflicting


def shared_lane_factor(capacity: Floats, turn_capacity: Floats, turning: Floats, lanes: Floats) -> Floats:
    """The share of their capacity that lanes keep when the share `turning` of their flow waits in one of them.

    It is 1 ÷ (1 + P·(E − 1)): a turn counts for the E vehicles that could have gone in its time. And no more can
    turn than one lane lets. Both capacities are vehicles a cycle, and the turn's is that of one lane.
    """
    in_one_lane = turning * capacity / np.maximum(turn_capacity, 1e-9)
    return np.asarray(1 / np.maximum(np.maximum(1 - turning + in_one_lane / lanes, in_one_lane), 1.0))
