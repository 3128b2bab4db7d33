"""The capacity of some lane groups in each step of the cycle, from their greens and from whom they give way to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maxband.scenario.intersections import across_traffic
from maxband.traffic.crosswalks import Crosswalks
from maxband.traffic.detection import gaps_out
from maxband.traffic.gaps import Gaps
from maxband.traffic.greens import Channel, Openings
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Floats, painted
from maxband.traffic.queues import Supply
from maxband.traffic.streets import Streets

SLOW_START = 3.0
"""Seconds more that timid drivers lose of an actuated arrow, which they let gap out. It is set by SUMO."""
_LEAST_CAPACITY = 1.0
"""Veh/h. A lane group with no green at all still gets figures."""
_LEAST_TIMID = 0.2
"""The least share of a capacity that timid drivers find."""


class GreenProfiles(NamedTuple):
    """Arrays with an axis for the timings on trial."""

    profiles: Floats
    """For each channel."""
    figures: Floats
    """For each lane group, the four figures that `Openings` has."""


class Supplies:
    """All the lane groups of each controller must be among the rows."""

    def __init__(self, streets: Streets, rows: Sequence[int]) -> None:
        groups = [streets.groups[row] for row in rows]
        self._saturation = np.array([group.saturation_flow / 3600 for group in groups])
        self._gaps_out = np.array([gaps_out(group) for group in groups])
        self._lost_by_timid = self._saturation * [_seconds_lost_by_timid(streets, group) for group in groups]
        self._gaps, self._crosswalks = (
            Gaps(streets, groups, {row: i for i, row in enumerate(rows)}),
            Crosswalks(groups),
        )
        self._local = np.full(len(streets.groups), -1)
        self._local[list(rows)] = np.arange(len(rows))
        self._channel = np.zeros((len(groups), len(Channel)), dtype=np.intp)
        self._channels, self._slices = 0, []
        for channel, own in enumerate(
            (np.arange(len(groups)), self._gaps.rows, self._gaps.rows, self._crosswalks.rows)
        ):
            self._slices.append(slice(self._channels, self._channels + len(own)))
            self._channel[own, channel] = self._channels + np.arange(len(own))
            self._channels += len(own)

    def greens(
        self, trials: Sequence[Sequence[tuple[Openings, float]]], cycle: float, steps: int
    ) -> GreenProfiles:
        """Each trial has the openings of all the controllers, each with the time at which its clock reads 0."""
        trial = np.repeat(np.arange(len(trials)), [len(own) for own in trials])
        openings, zeros = zip(*(placed for own in trials for placed in own), strict=True)
        sizes, scale = [len(own.windows) for own in openings], steps / cycle
        groups, channels, starts, lengths, heights = np.concatenate([own.windows for own in openings]).T
        rows = self._channel[self._local[groups.astype(np.intp)], channels.astype(np.intp)]
        rows += np.repeat(trial * self._channels, sizes)
        starts = (starts + np.repeat(zeros, sizes)) * scale
        profiles = painted(rows, starts, lengths * scale, heights, len(trials) * self._channels, steps)
        listed, figures = (
            np.concatenate([own.figures for own in openings]),
            np.empty((len(trials), len(self._saturation), 4)),
        )
        owners = np.repeat(trial, [len(own.figures) for own in openings])
        figures[owners, self._local[listed[:, 0].astype(np.intp)]] = listed[:, 1:]
        return GreenProfiles(profiles.reshape(len(trials), self._channels, steps), figures)

    def supply(self, greens: GreenProfiles, arrivals: Floats, cycle: float) -> Supply:
        step, crossing, turning = cycle / greens.profiles.shape[-1], self._crosswalks.rows, self._gaps.rows
        clear, gaps, extra, crosswalk = (greens.profiles[:, own] for own in self._slices)
        capacity, on_red = clear.copy(), 1.0 - clear
        if len(crossing):
            lost = self._crosswalks.share_lost(crosswalk)[..., None]
            capacity[:, crossing] -= np.minimum(crosswalk, clear[:, crossing]) * lost
        capacity *= (self._saturation * step)[:, None]
        timid = capacity.sum(axis=-1)
        stretch, programmed, through_gaps, repeats = np.moveaxis(greens.figures, -1, 0)
        unused = timid * (stretch - 1) + through_gaps * repeats
        borrowed = timid * np.maximum(stretch - programmed, 0.0) * self._gaps_out
        late = self._lost_by_timid * repeats * (timid > 0)
        if len(turning):
            capacity[:, turning], rolling, kept, timid[:, turning] = self._gaps.added(
                gaps, extra, clear, capacity, arrivals, cycle
            )
            on_red[:, turning] -= rolling
            unused[:, turning] *= kept
            borrowed[:, turning] *= kept
        least = _LEAST_CAPACITY / 3600
        capacity[capacity.sum(axis=-1) < least * cycle] += least * step
        most = capacity.sum(axis=-1) + unused
        timid = np.clip(timid + unused - late, _LEAST_TIMID * most, most)
        borrowed = np.minimum(borrowed, (1 - _LEAST_TIMID) * timid)
        hourly = 3600 / cycle
        return Supply(capacity, on_red, most * hourly, timid * hourly, borrowed * hourly, repeats.copy())


def _seconds_lost_by_timid(streets: Streets, group: LaneGroup) -> float:
    """They use no more of the yellow than the HCM's drivers do, whatever `lost_time_adjust` says."""
    main, controller = group.main, group.intersection.controller
    is_arrow = (
        main.turn is across_traffic(group.intersection.driving_side) and controller.number in streets.actuated
    )
    return max(0.0, -main.lost_time_adjust) + SLOW_START * (is_arrow and bool(main.protected) and gaps_out(group))
