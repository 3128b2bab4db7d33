"""What the report shows of the traffic model's figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from maxband.plan.traffic_change import LEAST_LOSS, MODEL_ERROR, TrafficChange
from maxband.plan.types import Plan
from maxband.report.drawing.arrivals import ArrivalsPanel, arrivals_panels
from maxband.report.drawing.charts import Chart, trial_charts
from maxband.scenario.network import Network
from maxband.scenario.types import USUAL_MAX_V_C, Scenario
from maxband.timing.measure import design_widths
from maxband.timing.types import Timing
from maxband.traffic.conditions import COUNT_ERROR
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import ApproachEstimate, IntersectionEstimate, LaneGroupEstimate, TrafficEstimate
from maxband.wording import how_signals_run

_MOST_COLUMNS = 16


class ServiceColumn(NamedTuple):
    turns: str
    """Such as `TR` for a through and a right that share lanes, or `All` for a whole approach."""
    timings: tuple[LaneGroupEstimate | ApproachEstimate, ...]
    """Today's if it is known, and then the new one."""


class ApproachColumns(NamedTuple):
    name: str
    columns: list[ServiceColumn]


@dataclass(frozen=True)
class IntersectionPart:
    timings: tuple[IntersectionEstimate, ...]
    tables: list[list[ApproachColumns]]
    """One, unless the lane groups are too many for the page's width."""


@dataclass(frozen=True)
class TrafficPart:
    timings: tuple[TrafficEstimate, ...]
    """Today's if it is known, and then the new one."""
    change: TrafficChange | None
    names: dict[int, str]
    """By the intersection's number."""
    intersections: list[IntersectionPart]
    arrivals: list[list[ArrivalsPanel]]
    """By artery."""
    widest: TrafficEstimate | None
    """Under `objective: traffic`: of the settings with the widest bands."""
    widest_band: float
    """Their mean band at the design speeds."""
    by_cycle: tuple[Chart, ...]
    control: str
    """How the signals run, in words."""
    least_loss: float = LEAST_LOSS
    count_error: float = COUNT_ERROR
    model_error: float = MODEL_ERROR
    usual_max_v_c: float = USUAL_MAX_V_C


def traffic_part(plan: Plan, network: Network) -> TrafficPart | None:
    """None without volumes."""
    scenario, new, change, tuning = plan.scenario, plan.traffic, plan.traffic_change, plan.tuning
    if new is None:
        return None
    timings = (change.today, new) if change else (new,)
    leads = {scenario.signal(places[0]).intersection.number: places[0] for places in network.intersections}
    single = len(scenario.arteries) == 1
    return TrafficPart(
        timings=timings,
        change=change,
        names={n: scenario.signal(place).name if single else scenario.label(place) for n, place in leads.items()},
        intersections=[
            IntersectionPart(own, _tables(own)) for own in zip(*(t.intersections for t in timings), strict=True)
        ],
        arrivals=[arrivals_panels(artery, a, timings) for a, artery in enumerate(scenario.arteries)],
        widest=estimate_traffic(scenario, tuning.widest.timing) if tuning else None,
        widest_band=_design_band(scenario, tuning.widest.timing) if tuning else 0.0,
        by_cycle=trial_charts(tuning.cycles, new.cycle) if tuning and len(tuning.cycles) > 1 else (),
        control=how_signals_run(controller.actuated for controller in scenario.controllers),
    )


def _design_band(scenario: Scenario, timing: Timing) -> float:
    pairs = zip(scenario.arteries, design_widths(scenario, timing), strict=True)
    return fmean(widths[d] for artery, widths in pairs for d in artery.directions)


def _tables(timings: tuple[IntersectionEstimate, ...]) -> list[list[ApproachColumns]]:
    tables: list[list[ApproachColumns]] = [[]]
    for approaches in zip(*(own.approaches for own in timings), strict=True):
        columns = list(_columns(approaches))
        if sum(len(other.columns) for other in tables[-1]) + len(columns) > _MOST_COLUMNS:
            tables.append([])
        tables[-1].append(ApproachColumns(approaches[0].approach.name, columns))
    return tables


def _columns(timings: tuple[ApproachEstimate, ...]) -> Iterator[ServiceColumn]:
    for groups in zip(*(own.lane_groups for own in timings), strict=True):
        ways = sorted((movement.way for movement in groups[0].movements), key=lambda way: way.degrees)
        yield ServiceColumn("".join(way.letters for way in ways), groups)
    if len(timings[0].lane_groups) > 1:
        yield ServiceColumn("All", timings)
