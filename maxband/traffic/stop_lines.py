"""What happens at the stop lines of some lane groups: their capacity, queues, delay and stops."""

from collections.abc import Mapping, Sequence

import numpy as np

from maxband.timing.windows import Window
from maxband.traffic import hcm
from maxband.traffic.greens import Channel, openings_of
from maxband.traffic.profiles import Floats, a_step_earlier, painted, queue_of, weighted
from maxband.traffic.queues import Queues, Supply
from maxband.traffic.streets import Streets

NO_STOP, FULL_STOP = 2.0, 6.0
"""Seconds lost behind a moving queue that only slow a vehicle, and that stop it. Between is a part of a stop."""
_LEAST_CAPACITY = 1.0
"""Veh/h. A lane group with no green at all still gets figures."""


class StopLines:
    """Arrays have axes for the timings under trial, for the lane groups in `rows`, and for the steps."""

    def __init__(self, streets: Streets, rows: Sequence[int]) -> None:
        self.groups = groups = [streets.groups[row] for row in rows]
        self.flow = np.array([group.flow for group in groups])
        """Veh/h."""
        self.lanes = np.array([float(group.lanes) for group in groups])
        self.saturation = np.array([group.saturation_flow / 3600 for group in groups])
        """Veh/s."""
        self.repeats = np.array([float(group.intersection.controller.repeats) for group in groups])
        turning = [i for i, group in enumerate(groups) if group.yielding]
        self._turning = np.array(turning, dtype=np.intp)
        self._channels = len(groups) + 2 * len(turning)
        self._channel = {(i, Channel.CLEAR): i for i in range(len(groups))}
        for place, i in enumerate(turning):
            self._channel[i, Channel.GAPS] = len(groups) + place
            self._channel[i, Channel.EXTRA] = len(groups) + len(turning) + place
        local = {row: i for i, row in enumerate(rows)}
        turns = [groups[i] for i in turning]
        met = [g.conflicting and local.get(streets.group_of[g.intersection.number, g.conflicting]) for g in turns]
        self._conflicting = np.array([row or 0 for row in met], dtype=np.intp)
        self._opposed = np.array([row is not None for row in met])[:, None]
        self._turns_on_red = np.array([group.turns_on_red for group in turns], dtype=bool)[:, None]
        self._critical_headway, self._follow_up_headway = (
            np.where(self._turns_on_red, *pair) for pair in zip(hcm.TURN_ON_RED, hcm.PERMITTED_TURN, strict=True)
        )
        self._shared = np.array([group.shared_turn for group in turns])[:, None]

    def openings(self, phases: Mapping[int, Mapping[str, Window]], cycle: float) -> Floats:
        """A row for each window: its channel, start, length and height. `phases` go by controller's number."""
        found = []
        for i, group in enumerate(self.groups):
            controller = group.intersection.controller
            period = cycle / controller.repeats
            for channel, start, length, height in openings_of(group, phases[controller.number], period):
                for repeat in range(controller.repeats):
                    found.append((self._channel[i, channel], start + repeat * period, length, height))
        return np.array(found, dtype=np.float64).reshape(-1, 4)

    def greens(self, openings: Sequence[Floats], shifts: Sequence[float], cycle: float, steps: int) -> Floats:
        """Each timing's channels, from its openings made later by its shift."""
        trial = np.repeat(np.arange(len(openings)), [len(own) for own in openings])
        channels, starts, lengths, heights = np.concatenate(openings).T
        rows, scale = channels.astype(np.intp) + trial * self._channels, steps / cycle
        starts = (starts + np.asarray(shifts)[trial]) * scale
        profiles = painted(rows, starts, lengths * scale, heights, len(openings) * self._channels, steps)
        return profiles.reshape(len(openings), self._channels, steps)

    def supply(self, greens: Floats, arrivals: Floats, cycle: float) -> Supply:
        """All the lane groups of each intersection must be among the rows."""
        count, turning, step = len(self.groups), self._turning, cycle / greens.shape[-1]
        clear = greens[:, :count]
        capacity, on_red = clear * (self.saturation * step)[:, None], 1.0 - clear
        if len(turning):
            gaps, extra = greens[:, count : count + len(turning)], greens[:, count + len(turning) :]
            through_gaps = self._through_gaps(gaps, clear, capacity, arrivals, cycle)
            a_lane, lanes, own = (through_gaps + extra) * step, self.lanes[turning, None], capacity[:, turning]
            shared = own * shared_lane_factor(own, a_lane, self._shared, lanes)
            capacity[:, turning] = np.where(self._shared > 0, shared, own + lanes * a_lane)
            # A permitted turn in a lane of its own rolls on where it finds a gap. One on red always stops.
            rolls_on = ~self._turns_on_red & (self._shared == 0)
            on_red[:, turning] -= through_gaps * (self._follow_up_headway * rolls_on)
        least = _LEAST_CAPACITY / 3600
        capacity[capacity.sum(axis=-1) < least * cycle] += least * step
        return Supply(capacity, on_red)

    def queues(self, supply: Supply, arrivals: Floats, filtering: Floats, cycle: float) -> Queues:
        """Demand over capacity queues as if it just filled it, and the rest of its delay is incremental."""
        capacity = hourly_capacity(supply.capacity, cycle)
        v_c = self.flow / capacity
        served = np.minimum(self.flow, capacity) * (cycle / 3600)
        queue = queue_of(arrivals, supply.capacity / served[..., None])
        before = a_step_earlier(queue)
        waits = time_to_discharge(before, queue, served, self.saturation)
        stopping = share_that_stops(waits, supply.on_red)
        incremental_delay = hcm.incremental_delay(v_c, capacity, filtering)
        incremental_stops = incremental_delay * self.repeats / cycle
        joining = served * weighted(arrivals, share_that_queues(waits, supply.on_red)) / self.repeats
        back_of_queue = (joining + hcm.overflow_queue(capacity, incremental_delay)) / self.lanes
        return Queues(
            arrivals=arrivals,
            queue=queue,
            departures=np.maximum(arrivals + before - queue, 0.0),
            stopping=stopping,
            v_c=v_c,
            delay=uniform_delay(queue, cycle) + incremental_delay,
            incremental_delay=incremental_delay,
            incremental_stops=incremental_stops,
            stops=weighted(arrivals, stopping) + incremental_stops,
            queue_95=hcm.VEHICLE_SPACE * hcm.queue_95(back_of_queue, filtering),
        )

    def _through_gaps(
        self, gaps: Floats, clear: Floats, capacity: Floats, arrivals: Floats, cycle: float
    ) -> Floats:
        """Veh/s a lane: none while the conflicting queue leaves, and then what the gaps in its flow let by."""
        rows, step = self._conflicting, cycle / gaps.shape[-1]
        room = capacity[:, rows]
        served = np.minimum(self.flow[rows, None] * (cycle / 3600), room.sum(axis=-1, keepdims=True))
        coming = arrivals[:, rows] * served
        standing = a_step_earlier(queue_of(coming, room))
        cleared = 1.0 - np.minimum(standing / np.maximum(room - coming, 1e-9), 1.0)
        accepted = hcm.flow_through_gaps(coming / step, self._critical_headway, self._follow_up_headway)
        opposed = np.minimum(gaps, clear[:, rows]) * self._opposed
        return np.asarray((gaps - opposed) / self._follow_up_headway + opposed * cleared * accepted)


def hourly_capacity(vehicles_a_step: Floats, cycle: float) -> Floats:
    """c = s·g ÷ C, in veh/h, with the saturation flow s added up step by step."""
    return np.asarray(vehicles_a_step.sum(axis=-1) * (3600 / cycle))


def uniform_delay(queue: Floats, cycle: float) -> Floats:
    """d₁, in seconds a vehicle: the area under a queue that is given as a share of a cycle's traffic."""
    return np.asarray(queue.sum(axis=-1) * (cycle / queue.shape[-1]))


def time_to_discharge(before: Floats, after: Floats, served: Floats, saturation: Floats) -> Floats:
    """Seconds of green that the mean queue of each step needs. `served` is veh a cycle, `saturation` veh/s."""
    return (before + after) * (served / (2 * saturation))[..., None]


def share_that_stops(waits: Floats, on_red: Floats) -> Floats:
    """All that meet a red, and in part those that must wait some seconds for a moving queue."""
    return np.asarray(np.minimum(np.maximum(waits - NO_STOP, 0.0) / (FULL_STOP - NO_STOP) + on_red, 1.0))


def share_that_queues(waits: Floats, on_red: Floats) -> Floats:
    """All that meet a red or a queue of half a second, stopped or not. They make the HCM's Q₁."""
    return np.asarray(np.minimum(2 * waits + on_red, 1.0))


def shared_lane_factor(capacity: Floats, turn_capacity: Floats, turning: Floats, lanes: Floats) -> Floats:
    """The share of their capacity that lanes keep when the share `turning` of their flow waits in one of them.

    It is 1 ÷ (1 + P·(E − 1)): a turn counts for the E vehicles that could have gone in its time. And no more can
    turn than one lane lets. Both capacities are vehicles in each step, and the turn's is that of one lane.
    """
    total = np.maximum(capacity.sum(axis=-1, keepdims=True), 1e-9)
    in_one_lane = turning * total / np.maximum(turn_capacity.sum(axis=-1, keepdims=True), 1e-9)
    return np.asarray(1 / np.maximum(np.maximum(1 - turning + in_one_lane / lanes, in_one_lane), 1.0))
