"""Synchro's capacities at fixed times, from the flows that its file stores, against the traffic model's."""

from collections.abc import Iterator
from typing import NamedTuple

from maxband.scenario.intersections import Turn
from maxband.scenario.types import Scenario
from maxband.timing.current import current_timing
from maxband.timing.types import ControllerTiming
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import LaneGroupEstimate
from maxband.utdf.types import FREE, LaneColumn, Model, Note
from maxband.utdf.ways import columns_by_way

OVER, UNDER = 1.0, 0.9
"""Two v/c disagree if one is above the first and the other below the second."""


class Compared(NamedTuple):
    node: int
    column: LaneColumn
    capacity: float
    """Synchro's."""
    group: LaneGroupEstimate
    """The fullest of those that have its lanes."""

    @property
    def v_c(self) -> float:
        return (self.column.group_flow or 0.0) / self.capacity

    @property
    def disagrees(self) -> bool:
        return max(self.v_c, self.group.v_c) > OVER and min(self.v_c, self.group.v_c) < UNDER


def stored_capacity(column: LaneColumn, timing: ControllerTiming) -> float:
    """Veh/h: SatFlow in its protected phases, SatFlowPerm in its permitted ones, and SatFlowRTOR on red."""
    permitted = column.permitted_saturation_flow or column.saturation_flow
    if FREE in column.phases:
        return permitted

    def green(names: tuple[str, ...]) -> float:
        own = [name for name in names if name in timing.phases]
        pairs = zip(timing.splits(own), timing.greens(own), strict=True)
        lost = column.lost_time
        return sum(
            shown.length if lost is None or shown == split else max(0.0, split.length - lost)
            for split, shown in pairs
        )

    arrow, either = green(column.protected), green(column.phases)
    on_red = (column.on_red_saturation_flow or 0.0) * (timing.period - either)
    return (column.saturation_flow * arrow + permitted * (either - arrow) + on_red) / timing.period


def compared(model: Model, scenario: Scenario) -> Iterator[Compared]:
    """At today's timing, for each lane group that the file has results for."""
    today = current_timing(scenario)
    estimate = estimate_traffic(scenario, today, fixed_times=True) if today else None
    for own in estimate.intersections if estimate else ():
        node = model.nodes[own.intersection.node or 0]
        for link in node.approaches.values():
            groups = [group for group in own.lane_groups if group.movements[0].approach.name == link.heading]
            for way, columns in columns_by_way(link, ()).items():
                column = max(columns, key=lambda column: column.lanes)
                capacity = stored_capacity(column, model.controllers[node.number].timing)
                alike = [g for g in groups if g.movements[0].way == way or (g.taken_over and column.shares)]
                if column.lanes and column.group_flow and capacity and alike:
                    yield Compared(node.number, column, capacity, max(alike, key=lambda group: group.v_c))


def capacity_notes(model: Model, scenario: Scenario) -> Iterator[Note]:
    for own in filter(lambda own: own.disagrees, compared(model, scenario)):
        here, there = f"{own.group.name} has a v/c of {own.group.v_c:.2f}", f"{own.column.name} {own.v_c:.2f}"
        yield Note(
            own.node, "capacity-differs", f"at fixed times {here}, and the file's {there}, since {_cause(own)}"
        )


def _cause(own: Compared) -> str:
    column, group = own.column, own.group
    turns = [m for m in group.movements if m.turn is Turn.LEFT and m.permitted]
    if group.taken_over:
        return "the turn crowds other traffic out of the lane that they share"
    if abs(group.volume - (column.group_flow or 0.0)) > 0.1 * group.volume:
        return f"its lanes are given {group.volume:.0f} veh/h here, and {column.group_flow:.0f} in the file"
    if turns:
        return "the permitted turn has the gaps between platoons and two vehicles a cycle, not its SatFlowPerm"
    if column.on_red_saturation_flow or any(m.turn_on_red for m in group.movements):
        return "turns on red are worked out from the gaps, for lanes of their own only, not taken from SatFlowRTOR"
    return "the file's SatFlowPerm or LostTime does not follow from its other figures"
