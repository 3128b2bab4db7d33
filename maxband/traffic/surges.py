"""The delay that an average cycle does not show: that of surges, of overloads and of what their queues block."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maxband.traffic import hcm
from maxband.traffic.bays import Bays
from maxband.traffic.conditions import Condition
from maxband.traffic.detection import least_k
from maxband.traffic.profiles import Floats
from maxband.traffic.queues import Supply
from maxband.traffic.streets import Streets

_MOST_LOAD = 0.9


class Surge(NamedTuple):
    delay: Floats
    """Seconds a vehicle, as a mean over the conditions."""
    overflow: Floats
    """The vehicles that a green leaves behind on average, under the first condition."""
    by_condition: Floats
    """The delay under each. The conditions are the first axis."""


class Surges:
    """Its arrays have an axis for the conditions first, and one for the lane groups last."""

    def __init__(
        self, streets: Streets, rows: Sequence[int], conditions: Sequence[Condition], traffic: Floats | None = None
    ) -> None:
        """`traffic`, for each condition and lane group, takes the place of the conditions' own."""
        groups = [streets.groups[row] for row in rows]
        weights, self._traffic, timid, self._borrowing = np.array(conditions, dtype=np.float64).T[..., None, None]
        self._weights, self._timid = weights * self._traffic / (weights * self._traffic).sum(), timid > 0
        self._traffic = self._traffic if traffic is None else traffic[:, None]
        self._flow = self._traffic * np.array([group.flow for group in groups])
        self._load = np.minimum(self._flow / np.array([group.saturation_flow for group in groups]), _MOST_LOAD)
        actuated = [group.intersection.controller.number in streets.actuated for group in groups]
        self._least_k = np.where(actuated, [least_k(group) for group in groups], hcm.FIXED_TIME_K)
        self._bays = Bays(groups)

    def of(
        self, supply: Supply, queue: Floats, served: Floats, uniform: Floats, filtering: Floats, cycle: float
    ) -> Surge:
        """`queue` is a share of the `served` vehicles of a cycle, and `uniform` the delay that comes of it."""
        capacity, bays = (
            np.where(self._timid, supply.timid, supply.most) - (1 - self._borrowing) * supply.borrowed,
            self._bays,
        )
        period = cycle / supply.repeats
        random = self._random_term(supply.most, filtering, period)
        delay = hcm.incremental_delay(self._flow / capacity, random)
        overflow = hcm.overflow_queue(capacity, delay)
        if len(bays.turns):
            in_the_way = (self._traffic * served)[..., bays.turns] * bays.in_the_way(queue, supply.capacity)
            v_c = self._flow / capacity
            kept = bays.capacity_kept(in_the_way, overflow, v_c)
            delay = hcm.incremental_delay(v_c / kept, random)
            cut_off = bays.share_cut_off(self._flow * uniform / 3600, hcm.overflow_queue(capacity * kept, delay))
            # The uniform delay goes as 1 ÷ (1 − v/s), up to capacity.
            load = np.minimum(self._load / np.maximum(kept, np.minimum(v_c, 1.0)), _MOST_LOAD)
            delay += uniform * (load - self._load) / (1 - load)
            delay[..., bays.turns] += cut_off * delay[..., bays.hosts]
        return Surge((self._weights * delay).sum(axis=0), overflow[0], delay)

    def _random_term(self, capacity: Floats, filtering: Floats, period: Floats) -> Floats:
        v_c = self._flow / capacity
        k = np.maximum(hcm.actuated_k(self._least_k, v_c), overflow_k(v_c, capacity * (period / 3600)))
        return hcm.random_term(v_c, capacity, filtering, k)


def overflow_k(v_c: Floats, a_cycle: Floats) -> Floats:
    """The k at which d₂ is the cost of the cycles that bring more than the `a_cycle` vehicles that can go.

    By Miller's formula they leave exp(−1.33·√n·(1 − X) ÷ X) ÷ (2·(1 − X)) vehicles behind, on average. For a
    short phase that is more than the HCM's k allows for.
    """
    x = np.minimum(v_c, 1.0)
    return np.asarray(np.minimum(np.exp(1.33 * np.sqrt(a_cycle) * (1 - 1 / x)) / (2 * x**2), hcm.FIXED_TIME_K))
