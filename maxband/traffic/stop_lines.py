"""What happens at the stop lines of some lane groups: their queues, delay and stops."""

from collections.abc import Sequence

import numpy as np

from maxband.traffic import hcm
from maxband.traffic.conditions import Condition
from maxband.traffic.detection import waits_out_red
from maxband.traffic.profiles import Floats, a_step_earlier, held_by_red, queue_of, weighted
from maxband.traffic.queues import Queues, Supply
from maxband.traffic.streets import Streets
from maxband.traffic.surges import Surges

ROLLING = 4.0
"""Seconds of red for which a vehicle only slows down."""
NO_STOP, FULL_STOP = 8.0, 20.0
"""Seconds lost behind a moving queue that only slow a vehicle, and that stop it. Between is a part of a stop."""


class StopLines:
    """Arrays have axes for the timings under trial, for the lane groups in `rows`, and for the steps."""

    def __init__(self, streets: Streets, rows: Sequence[int], conditions: Sequence[Condition]) -> None:
        groups = [streets.groups[row] for row in rows]
        self.flow = np.array([group.flow for group in groups])
        """Veh/h."""
        self.lanes = np.array([float(group.lanes) for group in groups])
        self.saturation = np.array([group.saturation_flow / 3600 for group in groups])
        """Veh/s."""
        self._full_stop = np.array([hcm.full_stop_delay(streets.speeds[row]) for row in rows])
        varying = (g.intersection.controller.number in streets.actuated and waits_out_red(g) for g in groups)
        self._varying = np.flatnonzero(list(varying))
        self._yielding = np.flatnonzero([group.yielding is group.main for group in groups])
        self._surges = Surges(streets, rows, conditions)

    def queues(self, supply: Supply, arrivals: Floats, filtering: Floats, cycle: float) -> Queues:
        """Demand over capacity queues as if it just filled it, and the rest of its delay is incremental."""
        served = np.minimum(self.flow, hourly_capacity(supply.capacity, cycle)) * (cycle / 3600)
        queue, waits = self._queue(supply, arrivals, served)
        stopping = share_that_stops(waits, red_for_longer(supply.on_red, ROLLING / cycle))
        uniform = uniform_delay(queue, cycle)
        incremental, overflow, _ = self._surges.of(supply, queue, served, uniform, filtering, cycle)
        incremental_stops = incremental * supply.repeats / cycle
        queuing = weighted(arrivals, share_that_queues(waits, supply.on_red))
        standing = served * share_fully_stopped(queuing, uniform, self._full_stop) / supply.repeats
        # A turn's short waits for gaps hide the long ones of its red, which the peak of its queue shows.
        turns = self._yielding
        at_peak = queue[..., turns, :].max(axis=-1) - self._full_stop[turns] / cycle
        standing[..., turns] = np.maximum(standing[..., turns], served[..., turns] * at_peak)
        return Queues(
            arrivals=arrivals,
            queue=queue,
            departures=np.maximum(arrivals + a_step_earlier(queue) - queue, 0.0),
            stopping=stopping,
            v_c=np.broadcast_to(self.flow / supply.most, uniform.shape).copy(),
            delay=uniform + incremental,
            incremental_delay=incremental,
            incremental_stops=incremental_stops,
            stops=weighted(arrivals, stopping) + incremental_stops,
            queue_95=hcm.VEHICLE_SPACE * hcm.queue_95((standing + overflow) / self.lanes, filtering),
        )

    def _queue(self, supply: Supply, arrivals: Floats, served: Floats) -> tuple[Floats, Floats]:
        """As a share of a cycle's traffic, and the seconds that its moving part takes to leave."""
        reaching, rows, held = arrivals, self._varying, np.zeros(())
        if len(rows):
            held = held_by_red(arrivals[..., rows, :], supply.on_red[..., rows, :])
            reaching = np.broadcast_to(arrivals, (len(held), *arrivals.shape[1:])).copy()
            reaching[..., rows, :] += a_step_earlier(held) - held
        queue = queue_of(reaching, supply.capacity / served[..., None])
        waits = time_to_discharge(a_step_earlier(queue), queue, served, self.saturation)
        queue[..., rows, :] += held
        return queue, waits


def red_for_longer(on_red: Floats, share_of_cycle: float) -> Floats:
    """The share of each step's arrivals whose red lasts so much longer. The others slow down, and roll on."""
    steps, part = divmod(share_of_cycle * on_red.shape[-1], 1)
    ahead = np.concatenate((on_red[..., int(steps) :], on_red[..., : int(steps) + 1]), axis=-1)
    return np.asarray(np.minimum(on_red, ahead[..., :-1] + part * (ahead[..., 1:] - ahead[..., :-1])))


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
    """All that meet a red or a queue of half a second, stopped or not."""
    return np.asarray(np.minimum(2 * waits + on_red, 1.0))


def share_fully_stopped(queuing: Floats, delay: Floats, full_stop: Floats) -> Floats:
    """They make the HCM's Q₁. The waits of those that queue run evenly from twice their mean down to nothing."""
    return np.asarray(queuing * np.maximum(1 - full_stop * queuing / np.maximum(2 * delay, 1e-9), 0.0))
