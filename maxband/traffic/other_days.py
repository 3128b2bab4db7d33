"""The delay of one timing on days whose traffic is much like that for which the model has been run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from maxband.scenario.types import Scenario
from maxband.timing.local_plan import LocalPlan
from maxband.traffic.conditions import AS_COUNTED, Condition
from maxband.traffic.flow import Area, NetworkFlow
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.profiles import Floats
from maxband.traffic.stop_lines import hourly_capacity
from maxband.traffic.streets import streets_of
from maxband.traffic.surges import Surges

Volumes = Mapping[int, Mapping[str, float]]
"""By the intersection's number, and then the movement's name by compass."""

_LEAST_TRAFFIC, _MOST_LOAD = 1e-3, 0.8


class DayFigures(NamedTuple):
    vehicle_hours: float
    """Of delay, in an hour."""
    v_c: float
    """The highest of any lane group."""
    vehicles: float
    """Those whose delay it is, in an hour. Traffic that has no phase is not among them."""


def figures_by_day(
    mean: Scenario, plans: Sequence[LocalPlan], cycle: float, days: Sequence[Volumes]
) -> list[DayFigures]:
    """The greens and the platoons are those of the days' `mean` traffic. Each day has its own queues."""
    streets = streets_of(mean)
    if not any(counted := [group.counted for group in streets.groups]):
        return [DayFigures(0.0, 0.0, 0.0)] * len(days)
    flow = NetworkFlow(Area(streets, range(len(counted))), streets, cycle, round(cycle))
    flow.settle(plans, tolerance=0.03)
    traffic = np.array([[_multiple(group, day) for group in streets.groups] for day in days])
    delays = delays_under(flow, AS_COUNTED * len(days), np.repeat(traffic, len(AS_COUNTED), axis=0))
    by_day = np.einsum(
        "dcg,c->dg", delays.reshape(len(days), len(AS_COUNTED), -1), [own.weight for own in AS_COUNTED]
    )
    flows = traffic * flow.everywhere.lines.flow * counted
    hours, loads = (by_day * flows).sum(axis=1) / 3600, (traffic * flow.queues.v_c * counted).max(axis=1)
    return list(map(DayFigures, hours.tolist(), loads.tolist(), flows.sum(axis=1).tolist()))


def delays_under(flow: NetworkFlow, conditions: Sequence[Condition], traffic: Floats) -> Floats:
    """For each condition and lane group, with so many times its `traffic`.

    The greens and the platoons stay as they are, and the uniform delay goes as 1 ÷ (1 − v/s) up to capacity.
    """
    area, queues, lines = flow.everywhere, flow.queues, flow.everywhere.lines
    supply, uniform = flow.supply.as_one_trial(area.rows), queues.delay - queues.incremental_delay
    served = np.minimum(lines.flow, hourly_capacity(supply.capacity, flow.cycle)) * (flow.cycle / 3600)
    filtering = flow.arrivals(area, *flow.upstream_of(area))[1]
    surges = Surges(flow.streets, area.rows.tolist(), conditions, traffic)
    delays = surges.of(supply, queues.queue[None], served, uniform[None], filtering, flow.cycle).by_condition[:, 0]
    load = np.minimum(lines.flow / 3600 / lines.saturation, _MOST_LOAD)
    more = np.minimum(traffic, np.maximum(1 / queues.v_c, 1.0))
    return np.asarray(delays + uniform * (1 - load) / (1 - np.minimum(load * more, 0.95)))


def _multiple(group: LaneGroup, day: Volumes) -> float:
    if not group.counted:
        return 1.0
    volumes, parts = day[group.intersection.number], zip(group.movements, group.flows, strict=True)
    own = sum(flow * volumes.get(m.way.compass_name, 0.0) / m.volume for m, flow in parts if m.volume)
    return max(own / group.flow, _LEAST_TRAFFIC)
