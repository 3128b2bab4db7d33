"""One plan's delay in every counted interval of the week."""

from collections.abc import Sequence
from itertools import groupby
from math import lcm
from statistics import fmean

from maxband.counts.means import mean_of
from maxband.counts.peak import QUARTER, total_in
from maxband.counts.volumes import as_counted, counted_at
from maxband.scenario.controllers import Controller
from maxband.scenario.counts import DAY, HOUR, SATURDAY, CountedDay
from maxband.scenario.types import Place, Scenario
from maxband.schedule.types import DayEstimate, IntervalEstimate, WeekEstimate
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.types import Timing
from maxband.traffic.other_days import Volumes, figures_by_day


def week_estimate(scenario: Scenario, timing: Timing) -> WeekEstimate | None:
    """None unless the scenario is in a set, and its counts cover a day."""
    if (study := scenario.counts) is None or not study.week:
        return None
    step = lcm(QUARTER, *(count.step for day in study.week for count in day.counts))
    counted = {scenario.signal(Place(*place)).intersection.number for place in study.places}
    plans, options = local_plans_of(timing), scenario.schedule
    kinds = [list(days) for _, days in groupby(study.week, key=lambda day: max(day.weekday or 0, SATURDAY - 1))]
    return WeekEstimate(
        step=step,
        days=[day for kind in kinds for day in _days(scenario, plans, timing.cycle, kind, step)],
        left_out=list(study.left_out),
        signals=[own.name for own in scenario.intersections],
        uncounted=[own.name for own in scenario.intersections if own.number not in counted],
        controllers=len(scenario.controllers),
        actuated=all(own.actuated for own in scenario.controllers),
        cycle=timing.cycle,
        shortest_cycle=max(map(_shortest_cycle, scenario.controllers)),
        change_cost=options.change_cost,
        shortest_run=options.shortest_run,
        free_below=options.free_below,
    )


def _days(
    scenario: Scenario, plans: Sequence[LocalPlan], cycle: float, days: Sequence[CountedDay], step: int
) -> list[DayEstimate]:
    """Of one kind: the weekdays, or a day of the weekend."""
    estimates = [DayEstimate(weekday=day.weekday, intervals=[]) for day in days]
    means = [mean_of(counts) for counts in zip(*(day.counts for day in days), strict=True)]
    for start in range(min(means[0].intervals) % step, DAY - step + 1, step):
        if whole := [i for i, day in enumerate(days) if total_in(day.counts, start, step) is not None]:
            hours = (counted_at(scenario, days[i].counts, start, step) for i in whole)
            volumes = [{site: hour.volumes for site, hour in own.items()} for own in hours]
            figures = figures_by_day(as_counted(scenario, means, start, step), plans, cycle, volumes)
            for i, own, (delay, v_c) in zip(whole, volumes, figures, strict=True):
                estimates[i]["intervals"].append(
                    IntervalEstimate(
                        start=start,
                        volume=round(fmean(sum(site.values()) for site in own.values()), 1),
                        artery=round(_busiest_direction(scenario, own), 1),
                        delay=round(delay * step / HOUR, 4),
                        v_c=round(v_c, 3),
                    )
                )
    return estimates


def _busiest_direction(scenario: Scenario, volumes: Volumes) -> float:
    signals = (signal for artery in scenario.arteries for signal in artery.signals)
    ways = (
        (volumes.get(own.intersection.number, {}), m.way.compass_name[:2])
        for own in signals
        for m in own.route
        if m
    )
    return max(sum(volume for name, volume in site.items() if name.startswith(way)) for site, way in ways)


def _shortest_cycle(controller: Controller) -> float:
    barriers = [barrier for s in controller.ring_groups[0] for barrier in controller.segments[s].today]
    return sum(max(sum(controller.phase[name].floor for name in ring) for ring in own) for own in barriers)
