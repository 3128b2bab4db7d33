"""What pedestrians cost the turns at the kerb."""

from collections.abc import Sequence

import numpy as np

from maxband.traffic import hcm
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Floats
from maxband.traffic.yielding import pedestrians_weight


class Crosswalks:
    def __init__(self, groups: Sequence[LaneGroup]) -> None:
        turns = [(i, group, turn) for i, group in enumerate(groups) if (turn := group.crossing_turn)]
        self.rows = np.array([i for i, _, _ in turns], dtype=np.intp)
        self._peds = np.array([turn.conflicting_peds for _, _, turn in turns])
        self._weight = np.array([pedestrians_weight(group.intersection, turn) for _, group, turn in turns])
        self._turning = np.array([group.share_of(turn) for _, group, turn in turns])
        a_lane = [
            (turn.permitted_saturation_flow or 0.0) / (turn.lanes or group.lanes) for _, group, turn in turns
        ]
        self._stated = np.array(a_lane) / [group.saturation_flow / group.lanes for _, group, _ in turns]

    def share_lost(self, giving_way: Floats) -> Floats:
        """Of their lanes' saturation flow, from the profiles of when they give way."""
        occupied = hcm.pedestrian_occupancy(self._peds / np.maximum(giving_way.mean(axis=-1), 1e-9))
        kept = np.where(self._stated > 0, np.minimum(self._stated, 1.0), 1 - self._weight * occupied)
        return np.asarray(1 - 1 / (1 + self._turning * (1 / kept - 1)))
