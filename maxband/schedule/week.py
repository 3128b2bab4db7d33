"""One plan's delay in every counted interval of the week."""

from collections.abc import Callable, Sequence
from hashlib import sha256
from itertools import groupby
from math import lcm
from statistics import fmean

from maxband.counts.day import NEEDED, day_profile
from maxband.counts.means import mean_of
from maxband.counts.peak import QUARTER
from maxband.counts.volumes import as_counted, counted_at
from maxband.scenario.counts import HOUR, SATURDAY, CountedDay
from maxband.scenario.intersections import Movement
from maxband.scenario.types import Scenario
from maxband.schedule.types import DayEstimate, IntervalEstimate, WeekEstimate
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.types import Timing
from maxband.traffic.other_days import Volumes, figures_by_day


def week_estimate(scenario: Scenario, timing: Timing, shortest_cycle: float) -> WeekEstimate | None:
    """None unless the scenario is in a set, and its counts cover a day."""
    if (study := scenario.counts) is None or not study.week:
        return None
    step = lcm(QUARTER, *(count.step for day in study.week for count in day.counts))
    counted = {signal.intersection.number for signal in scenario.counted_signals}
    plans, options = local_plans_of(timing), scenario.schedule
    kinds = [list(days) for _, days in groupby(study.week, key=lambda day: max(day.weekday or 0, SATURDAY - 1))]
    days, vehicles = zip(*(_days(scenario, plans, timing.cycle, kind, step) for kind in kinds), strict=True)
    names = [own.name for own in scenario.intersections]
    return WeekEstimate(
        step=step,
        days=[day for kind in days for day in kind if day["intervals"]],
        dates=list(dict.fromkeys(date for day in study.week for own in day.counts for date in own.dates)),
        doubts=list(study.doubts),
        counts=_digest([names, study.places, [(d.weekday, [c.intervals for c in d.counts]) for d in study.week]]),
        street=_street(as_counted(scenario, study.week[0].counts, NEEDED.start, NEEDED.end - NEEDED.start)),
        vehicles=round(sum(vehicles)),
        uncounted=[own.name for own in scenario.intersections if own.number not in counted],
        controllers=len(scenario.controllers),
        actuated=all(own.actuated for own in scenario.controllers),
        cycle=timing.cycle,
        shortest_cycle=shortest_cycle,
        change_cost=options.change_cost,
        shortest_run=options.shortest_run,
        free_below=options.free_below,
    )


def _days(
    scenario: Scenario, plans: Sequence[LocalPlan], cycle: float, days: Sequence[CountedDay], step: int
) -> tuple[list[DayEstimate], float]:
    """Of one kind: the weekdays, or a day of the weekend. Then the sum of the flows that they are for."""
    counted_on = sorted({weekday for count in days[0].counts for weekday in count.weekdays})
    estimates = [DayEstimate(weekday=day.weekday, counted_on=counted_on, intervals=[]) for day in days]
    means, vehicles = [mean_of(counts) for counts in zip(*(day.counts for day in days), strict=True)], 0.0
    for start in day_profile(means, step).flows:
        hours = (counted_at(scenario, day.counts, start, step) for day in days)
        volumes = [{site: hour.volumes for site, hour in own.items()} for own in hours]
        figures = figures_by_day(as_counted(scenario, means, start, step), plans, cycle, volumes)
        for estimate, own, found in zip(estimates, volumes, figures, strict=True):
            vehicles += found.vehicles
            estimate["intervals"].append(
                IntervalEstimate(
                    start=start,
                    volume=round(fmean(sum(site.values()) for site in own.values()), 1),
                    artery=round(_busiest_direction(scenario, own), 1),
                    delay=round(found.vehicle_hours * step / HOUR, 4),
                    v_c=round(found.v_c, 3),
                )
            )
    return estimates, vehicles


def _busiest_direction(scenario: Scenario, volumes: Volumes) -> float:
    signals = (signal for artery in scenario.arteries for signal in artery.signals)
    ways = (
        (volumes.get(own.intersection.number, {}), m.way.compass_name[:2])
        for own in signals
        for m in own.route
        if m
    )
    return max(sum(volume for name, volume in site.items() if name.startswith(way)) for site, way in ways)


def _street(scenario: Scenario) -> dict[str, str]:
    def stated(figure: Callable[[Movement], object]) -> object:
        sites = scenario.intersections
        return [sorted((m.name, repr(figure(m))) for m in site.movements if figure(m)) for site in sites]

    links = [link for artery in scenario.arteries for link in artery.links]
    calls = [
        {phase.actuation.ped_calls or 0.0 for phase in own.phases if phase.walk} for own in scenario.controllers
    ]
    described = {
        "lanes": [stated(lambda m: m.lanes), stated(lambda m: m.storage)],
        "saturation flows": stated(lambda m: m.saturation_flow),
        "trucks": stated(lambda m: m.heavy_share),
        "pedestrians": [stated(lambda m: m.conflicting_peds), list(map(sorted, calls))],
        "speeds": [link.speed for link in links],
        "distances": [link.distance for link in links],
    }
    return {words: _digest(own) for words, own in described.items()}


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:16]
