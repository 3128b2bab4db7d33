"""From the settled profiles to the figures that a report shows."""

import math
from itertools import groupby

import numpy as np

from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.scenario.types import Scenario
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.types import Timing
from maxband.timing.windows import DUST
from maxband.traffic.conditions import IN_DOUBT
from maxband.traffic.detection import calling_phases
from maxband.traffic.flow import Area, NetworkFlow, platoon_time
from maxband.traffic.lane_groups import LaneGroup
from maxband.traffic.other_days import delays_under
from maxband.traffic.profiles import Floats, painted
from maxband.traffic.running import Running
from maxband.traffic.spells import Spells, SpellsOf
from maxband.traffic.streets import Streets
from maxband.traffic.types import (
    ApproachEstimate,
    IntersectionEstimate,
    LaneGroupEstimate,
    PhaseEstimate,
    RouteEstimate,
    TrafficEstimate,
)


def full_steps(cycle: float) -> int:
    """The steps of a profile behind any figure that a user sees: a second each, or a little less."""
    return math.ceil(cycle - 1e-6)


def figures_of(scenario: Scenario, streets: Streets, timing: Timing) -> TrafficEstimate:
    flow = NetworkFlow(Area(streets, range(len(streets.groups))), streets, timing.cycle, full_steps(timing.cycle))
    plans = local_plans_of(timing)
    flow.settle(plans)
    controllers = flow.everywhere.controllers.greens
    running = {
        number: (plan, controllers[number].running([plan.phasing]))
        for plan in plans
        if (number := plan.phasing.controller.number) in controllers
    }
    greens = [_green(group, *running[group.intersection.controller.number], flow) for group in streets.groups]
    groups = {i: _lane_group(flow, i, greens[i]) for i, group in enumerate(streets.groups) if group.counted}
    intersections = []
    for _, run in groupby(groups, lambda i: streets.groups[i].intersection.number):
        rows = list(run)
        by_approach = groupby(rows, lambda i: streets.groups[i].main.approach)
        approaches = (ApproachEstimate(approach, tuple(groups[i] for i in own)) for approach, own in by_approach)
        intersections.append(IntersectionEstimate(streets.groups[rows[0]].intersection, tuple(approaches)))
    arteries = (
        Both(*(_route(scenario, flow, groups, greens, a, d) for d in DIRECTIONS))
        for a in range(len(scenario.arteries))
    )
    phases = {number: _phases(*own) for number, own in running.items() if controllers[number].detectors}
    return TrafficEstimate(
        timing.cycle, tuple(intersections), tuple(arteries), streets.assumptions, phases, _delays_if(flow)
    )


def overall(flow: NetworkFlow) -> tuple[float, float | None]:
    """The delay per vehicle and the stops from end to end, without the figures behind them."""
    flows = flow.everywhere.lines.flow * [group.counted for group in flow.streets.groups]
    routes = [(flow.streets.route_signals[own[0]].flow, list(own)) for own in flow.streets.routes.values()]
    stops = sum(volume * float(_stops(flow, signals).sum()) for volume, signals in routes)
    return float(flows @ flow.queues.delay / flows.sum()), stops / sum(v for v, _ in routes) if routes else None


def _stops(flow: NetworkFlow, signals: list[int]) -> Floats:
    """Of the end-to-end vehicles, at each of a route's signals."""
    rows, queues = flow.route_groups[signals], flow.queues
    return np.asarray(
        (flow.through_arrivals[signals] * queues.stopping[rows]).sum(axis=1) + queues.incremental_stops[rows]
    )


def _delays_if(flow: NetworkFlow) -> tuple[float, ...]:
    traffic = np.array([[own.traffic] for own in IN_DOUBT])
    weights = flow.everywhere.lines.flow * [group.counted for group in flow.streets.groups]
    return tuple((delays_under(flow, IN_DOUBT, traffic) @ weights / weights.sum()).tolist())


def _phases(plan: LocalPlan, running: Running) -> dict[str, PhaseEstimate]:
    """A phase that is too seldom called to run in any sample cycle has the green that it would run."""
    period, found = plan.phasing.splits.period, {}
    for i, phase in enumerate(plan.phasing.controller.phases):
        runs = running.runs[0, :, i]
        cycles = runs if runs.any() else ~runs
        starts, ends = (own[0, cycles, i] for own in (running.starts, running.ends))
        splits = ends - starts
        lead = 0.0 if running.leading is None else running.leading[0, cycles, i]
        greens = np.where(splits > period - DUST, period, np.maximum(splits - lead - phase.clearance, 0.0))
        early = plan.phasing.windows[phase.name].start - float(starts.mean())
        found[phase.name] = PhaseEstimate(float(greens.mean()), float(runs.mean()), max(0.0, round(early, 9)))
    return found


def _green(group: LaneGroup, plan: LocalPlan, running: Running, flow: NetworkFlow) -> Floats:
    steps, repeats = flow.steps, round(flow.cycle / plan.phasing.splits.period)
    controller, period, main = plan.phasing.controller, plan.phasing.splits.period, group.main
    clearances = {name: controller.phase[name].clearance for name in main.protected + main.permitted}
    spells = Spells(controller, [SpellsOf(None if main.free else clearances, frozenset(calling_phases(group)))])
    starts, lengths, _ = (own.ravel() for own in spells.windows(running, period))
    starts = np.concatenate([starts + plan.zero + k * period for k in range(repeats)])
    scale, heights = steps / (repeats * period), np.full(len(starts), 1 / running.runs.shape[1])
    lengths = np.tile(lengths, repeats)
    return np.asarray(
        painted(np.zeros(len(starts), np.intp), starts * scale, lengths * scale, heights, 1, steps)[0]
    )


def _lane_group(flow: NetworkFlow, row: int, green: Floats) -> LaneGroupEstimate:
    group, queues = flow.streets.groups[row], flow.queues
    storage, in_bay = flow.streets.storage(row)
    return LaneGroupEstimate(
        name=group.main.name,
        movements=group.movements,
        lanes=group.lanes,
        volume=group.flow,
        capacity=group.flow / float(queues.v_c[row]),
        v_c=round(float(queues.v_c[row]), 9),
        delay=float(queues.delay[row]),
        stops=float(queues.stops[row]),
        arrivals_on_green=min(1.0, float((queues.arrivals[row] * green).sum())),
        queue_95=float(queues.queue_95[row]),
        storage=storage,
        in_bay=in_bay,
        arrivals=tuple((queues.arrivals[row] * group.flow * flow.steps).tolist()),
        green=tuple(green.round(9).tolist()),
        speed=flow.streets.speeds[row],
        taken_over=group.taken_over,
    )


def _route(
    scenario: Scenario,
    flow: NetworkFlow,
    groups: dict[int, LaneGroupEstimate],
    greens: list[Floats],
    artery: int,
    direction: Direction,
) -> RouteEstimate | None:
    if (artery, direction) not in flow.streets.routes:
        return None
    signals, queues = list(flow.streets.routes[artery, direction]), flow.queues
    rows = flow.route_groups[signals].tolist()
    links = scenario.arteries[artery].links[:: 1 if direction == "outbound" else -1]
    feeds = (flow.streets.feed_of[row] for row in rows[1:])
    lane_flows = (0.0 if feed is None else flow.streets.feeds[feed].lane_flow for feed in feeds)
    running_time = sum(map(platoon_time, (link.design_time(direction) for link in links), lane_flows))
    flows = {row: flow.streets.groups[row].flow for row in rows[1:]}
    on_green = sum(own * float((queues.arrivals[row] * greens[row]).sum()) for row, own in flows.items())
    stops = _stops(flow, signals)
    delays = flow.through_waits[signals] + queues.incremental_delay[rows]
    return RouteEstimate(
        volume=flow.streets.route_signals[signals[0]].flow,
        stops=float(stops.sum()),
        travel_time=running_time + float(delays.sum()),
        first_delay=float(delays[0]),
        first_stops=float(stops[0]),
        running_time=running_time,
        arrivals_on_green=min(1.0, on_green / sum(flows.values())),
        lane_groups=tuple(groups.get(row) for row in (rows if direction == "outbound" else rows[::-1])),
    )
