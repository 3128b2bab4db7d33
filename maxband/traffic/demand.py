"""The green that each actuated phase asks for, in sample cycles that range from quiet to busy."""

from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from maxband.scenario.controllers import Controller
from maxband.timing.skipping import may_be_skipped, may_gap_out
from maxband.traffic import hcm
from maxband.traffic.calls import (
    ASSUMED_CLEARANCE,
    ASSUMED_MIN_GREEN,
    is_unknown,
    leading_walk_share,
    least_green,
    ped_call_share,
)
from maxband.traffic.detection import Detection, calling_phases, detection_of
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Flags, Floats

SAMPLE_CYCLES = 10
_QUANTILES = ((np.arange(SAMPLE_CYCLES) + 0.5) / SAMPLE_CYCLES)[:, None]
"""Each sample cycle is busier than this share of all cycles, on every phase at once."""
_DEVIATIONS = np.array([[NormalDist().inv_cdf(share)] for share in _QUANTILES[:, 0]])
_LEAST_WAIT = 8.0
"""Seconds. Those who could go just before a phase still call it if they came so lately."""
_MOST_LOAD = 0.8


class Calls(NamedTuple):
    """Arrays with axes for the phasings on trial, the sample cycles and the phases."""

    called: Flags
    green: Floats
    """Seconds, if it is called and nothing cuts it short. Any leading walk is among them."""
    leading: Floats | None = None
    """The leading walks that are timed. None where the controller has none."""


class Detectors:
    """Of one controller. What a phase asks for depends on the splits and the volumes, but not on any offset."""

    def __init__(self, controller: Controller, groups: Sequence[LaneGroup], speeds: Sequence[float]) -> None:
        self.phases = phases = controller.phases
        self.intersections = list({group.intersection.number: group.intersection for group in groups}.values())
        self._held = np.array(
            [not may_gap_out(controller, p.name) or is_unknown(p, self.intersections) for p in phases]
        )
        self._recalled = self._held | np.array([not may_be_skipped(controller, phase.name) for phase in phases])
        self._least = np.array([least_green(phase) for phase in phases])
        self._ped_time = np.array([phase.ped_time for phase in phases])
        self._least_shown = np.array([phase.min_green or ASSUMED_MIN_GREEN for phase in phases])
        self._leading = np.array([phase.leading_walk for phase in phases])
        # Pedestrians come whatever the traffic, so each phase has its calls in other cycles.
        self._ped_quantiles = (3 * _QUANTILES + 0.1 + 0.3 * np.arange(len(phases))) % 1
        held = {phase.name for phase, own in zip(phases, self._held, strict=True) if own}
        found = [
            detection_of(group, name, groups, speed)
            for group, speed in zip(groups, speeds, strict=True)
            for name in calling_phases(group)
            if name not in held
        ]
        self._all = Detection(*np.array(found, dtype=np.float64).reshape(-1, len(Detection._fields)).T)
        self._phase, self._other = self._all.phase.astype(np.intp), self._all.other_phase.astype(np.intp)
        self._calls = np.eye(len(phases))[self._phase]

    def demand(self, starts: Floats, splits: Floats, period: float) -> Calls:
        """`starts` and `splits` are as programmed, with axes for the phasings and the phases."""
        own, starts, splits = self._all, starts[:, None], splits[:, None]
        mean = own.flow * period
        vehicles = np.maximum(mean + _DEVIATIONS * np.sqrt(mean), 0.0)
        other = splits[..., self._other] * (self._other != self._phase)
        stopped = self._seconds_stopped(starts, other, period)
        shares = np.array([leading_walk_share(phase, self.intersections, period) for phase in self.phases])
        elsewhere = np.maximum(other - (shares * self._leading)[self._other], 0.0)
        left_over = vehicles - self._served_elsewhere(elsewhere, period - other - splits[..., self._phase], period)
        standing = vehicles * stopped / period / (1 - np.minimum(own.flow / own.rate, _MOST_LOAD))
        has_choice = (self._other != self._phase) | (own.red_rate > 0)
        queue = np.where(has_choice, np.maximum(standing, left_over), vehicles - own.flow * own.extension)
        service = own.blocked * period + np.maximum(queue - own.sneakers, 1.0) / own.rate
        green = ((hcm.START_UP_LOSS + service + own.extension)[..., None] * self._calls).max(axis=-2, initial=0.0)
        called = np.exp(-(own.flow * stopped) @ self._calls) < _QUANTILES
        called |= (has_choice & (left_over > 0.5)) @ self._calls > 0
        walks = self._ped_quantiles < np.array(
            [ped_call_share(p, self.intersections, period) for p in self.phases]
        )
        leading = None
        if self._leading.any():
            leading = self._leading * (self._ped_quantiles < shares)
            green = np.maximum(green, self._least_shown) + leading
        green = np.maximum(np.maximum(green, self._least), walks * self._ped_time)
        return Calls(called | walks | self._recalled, np.where(self._held, np.inf, green), leading)

    def _seconds_stopped(self, starts: Floats, other: Floats, period: float) -> Floats:
        """For how long each lane group has had no way to go when its phase starts."""
        since_other = (starts[..., self._phase] - starts[..., self._other] - 1e-6) % period - other
        stopped = np.where(other > 0, since_other, period - self._least[self._phase])
        return np.asarray(np.maximum(stopped * (self._all.red_rate == 0), _LEAST_WAIT))

    def _served_elsewhere(self, other: Floats, red: Floats, period: float) -> Floats:
        """The vehicles a cycle that can go in the seconds of their other phase, and of red."""
        own = self._all
        unblocked = np.maximum(other - ASSUMED_CLEARANCE - own.other_blocked * period, 0) / (1 - own.other_blocked)
        return np.asarray(own.other_rate * unblocked + own.other_sneakers + own.red_rate * np.maximum(red, 0))
