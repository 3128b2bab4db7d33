"""What a turn bay and the lane beside it cost each other, when either's queue is longer than the bay."""

from collections.abc import Sequence

import numpy as np

from maxband.traffic import hcm
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Floats, weighted

SPREAD, TAPER = 2.5, 2.0
"""How widely a queue varies, as a multiple of its usual scatter; and the vehicles that wait in a bay's taper or
beyond its stop line. Both are set by SUMO."""
_LEAST_V_C = 0.9


class Bays:
    """Queues are vehicles, with an axis for the lane groups last."""

    def __init__(self, groups: Sequence[LaneGroup]) -> None:
        beside: dict[object, list[int]] = {}
        for i, group in enumerate(groups):
            if not group.in_bay:
                beside.setdefault((group.intersection.number, group.main.approach), []).append(i)
        degrees = [group.main.way.degrees for group in groups]
        pairs = [
            (i, min(others, key=lambda other: (abs(degrees[other] - degrees[i]), abs(degrees[other]))))
            for i, group in enumerate(groups)
            if group.in_bay and (others := beside.get((group.intersection.number, group.main.approach)))
        ]
        self.turns, self.hosts = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
        """Each bay's lane group, and the one from whose lanes it is entered."""
        self._length = np.array([(groups[i].main.storage or 0.0) / hcm.VEHICLE_SPACE for i in self.turns])
        self._room = self._length * [groups[i].lanes for i in self.turns] + TAPER
        self._lanes = np.array([float(groups[i].lanes) for i in self.hosts])
        # A host has a bay on each side at the most, unless its approach has second turns.
        self._seen = np.array([list(self.hosts[:n]).count(host) for n, host in enumerate(self.hosts)])

    def in_the_way(self, queue: Floats, capacity: Floats) -> Floats:
        """Each turn's mean queue while the lanes beside it have green, from the profiles of both."""
        green = capacity[..., self.hosts, :]
        return np.asarray(weighted(queue[..., self.turns, :], green) / green.sum(axis=-1))

    def capacity_kept(self, in_the_way: Floats, overflow: Floats, v_c: Floats) -> Floats:
        """While a turn's queue stands out of its bay, the traffic beside it has a lane fewer."""
        lost = share_longer(in_the_way, overflow[..., self.turns], self._room) / self._lanes
        # Even in one lane with the turn, the others move as fast as it does.
        lost = np.minimum(
            lost, np.maximum(1 - v_c[..., self.hosts] / np.maximum(v_c[..., self.turns], _LEAST_V_C), 0.0)
        )
        kept = np.ones((*lost.shape[:-1], v_c.shape[-1]))
        for own in (self._seen == n for n in range(self._seen.max() + 1)):
            kept[..., self.hosts[own]] *= 1 - lost[..., own]
        return kept

    def share_cut_off(self, queue: Floats, overflow: Floats) -> Floats:
        """Of each turn's drivers, those who wait with the traffic beside it before they reach the bay."""
        return share_longer(
            queue[..., self.hosts] / self._lanes, overflow[..., self.hosts] / self._lanes, self._length
        )


def share_longer(queue: Floats, overflow: Floats, room: Floats) -> Floats:
    """Of the time, for a mean queue that clears each cycle and a mean overflow. Both vary evenly."""
    spread = SPREAD * (np.sqrt(2 * queue) + 0.5 * queue + overflow) + 1e-9
    return np.asarray(np.clip(0.5 + (queue + overflow - room) / spread, 0.0, 1.0))
