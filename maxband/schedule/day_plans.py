"""The day plans of a set: which plan runs when, where signals may run free, and where a plan is wanting."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, inf
from statistics import fmean
from typing import Literal, NamedTuple, TypeVar

from maxband.counts.peak import QUARTER
from maxband.scenario.counts import DAY, SATURDAY, SUNDAY, Period
from maxband.schedule.choice import cheapest_choices
from maxband.schedule.types import DayEstimate, WeekEstimate

T = TypeVar("T")

OVERLOADED, OVERLOADED_MINUTES = 1.0, 30
SLACK, SLACK_MINUTES, SHORTER = 0.5, 120, 0.85
"""A plan is slack under that v/c for so long, if the minimums allow that share of its cycle."""
_FREE_FIRST = -1e6
"""The cost of an interval run free. The model has no figure for that, so the rule goes before any delay."""


class PlanRun(NamedTuple):
    period: Period
    plan: int | None
    """Its place in the set. None is free."""


@dataclass(frozen=True)
class DayPlan:
    title: str
    days: list[DayEstimate]
    runs: list[PlanRun]
    """From midnight on. Hours that were not counted have none."""
    light: list[Period]
    """Where the signals cannot run free: when they could, if they were actuated."""
    overloaded: list[Period]
    slack: list[Period]
    delay: float
    """Vehicle-hours a day outside the free hours."""
    delays_alone: list[float]
    """The same hours under each plan alone."""


def why_no_schedule(weeks: Sequence[WeekEstimate | None]) -> str:
    """Empty where the plans can be compared."""
    if not all(weeks):
        return "some of the plans have no unbroken counts of 07:00–18:00"

    def traffic(week: WeekEstimate) -> object:
        days = [(d["weekday"], [(own["start"], own["volume"]) for own in d["intervals"]]) for d in week["days"]]
        return week["signals"], week["uncounted"], days

    first, *others = map(traffic, filter(None, weeks))
    return "the plans do not have the same signals and counts" if any(own != first for own in others) else ""


def day_plans(weeks: Sequence[WeekEstimate]) -> list[DayPlan]:
    """The first plan's options hold."""
    kinds: dict[str, list[int]] = defaultdict(list)
    for i, day in enumerate(weeks[0]["days"]):
        is_known = any(own["weekday"] in range(SATURDAY) for own in weeks[0]["days"])
        title = {SATURDAY: "Saturday", SUNDAY: "Sunday"}.get(
            day["weekday"] or 0, "Weekdays" if is_known else "The counted day"
        )
        kinds[title] += [i] * bool(day["intervals"])
    return [_day_plan(title, weeks, days) for title, days in kinds.items() if days]


def _day_plan(title: str, weeks: Sequence[WeekEstimate], days: Sequence[int]) -> DayPlan:
    first, step = weeks[0], weeks[0]["step"]
    delays, loads = ([_means(week, days, key) for week in weeks] for key in ("delay", "v_c"))
    light = {t for t, flow in _smoothed(_means(first, days, "artery"), step).items() if flow < first["free_below"]}
    may_be_free = light if all(week["actuated"] for week in weeks) else set()
    change, shortest = first["change_cost"] * first["controllers"], ceil(first["shortest_run"] / step)
    chosen: dict[int, int | None] = {}
    for stretch, _ in _stretches(dict.fromkeys(delays[0], True), step):
        times, whole = range(*stretch, step), stretch.end - stretch.start == DAY
        costs = [[*(own[t] for own in delays), _FREE_FIRST if t in may_be_free else inf] for t in times]
        choices = cheapest_choices(costs, change, shortest, round_the_clock=whole)
        chosen |= {time: k if k < len(weeks) else None for time, k in zip(times, choices, strict=True)}
    planned = {time: k for time, k in chosen.items() if k is not None}
    load = _smoothed({time: loads[k][time] for time, k in planned.items()}, step)
    long = [week["shortest_cycle"] <= SHORTER * week["cycle"] for week in weeks]

    def lasting(minutes: int, holds: Callable[[int], bool]) -> list[Period]:
        return _lasting((time for time in planned if holds(time)), step, minutes)

    return DayPlan(
        title=title,
        days=[first["days"][i] for i in days],
        runs=[PlanRun(*own) for own in _stretches(chosen, step)],
        light=[] if may_be_free else lasting(first["shortest_run"], light.__contains__),
        overloaded=lasting(OVERLOADED_MINUTES, lambda time: load[time] > OVERLOADED),
        slack=lasting(SLACK_MINUTES, lambda time: load[time] < SLACK and long[planned[time]]),
        delay=sum(delays[k][time] for time, k in planned.items()),
        delays_alone=[sum(own[time] for time in planned) for own in delays],
    )


def _means(week: WeekEstimate, days: Sequence[int], key: Literal["delay", "v_c", "artery"]) -> dict[int, float]:
    """By each interval's start, over the days that have it."""
    figures = defaultdict(list)
    for own in (own for i in days for own in week["days"][i]["intervals"]):
        figures[own["start"]].append(own[key])
    return {time: fmean(figures[time]) for time in sorted(figures)}


def _smoothed(figures: Mapping[int, float], step: int) -> dict[int, float]:
    """One quarter of an hour is too little to judge by, so each is taken with its neighbours."""
    reach = (-step, 0, step) if step == QUARTER else (0,)
    return {t: fmean(figures[near] for d in reach if (near := (t + d) % DAY) in figures) for t in figures}


def _stretches(values: Mapping[int, T], step: int) -> Iterator[tuple[Period, T]]:
    """The unbroken times that have one value."""
    for (_, value), run in groupby(
        enumerate(values), key=lambda slot: (slot[1] - slot[0] * step, values[slot[1]])
    ):
        times = [time for _, time in run]
        yield Period(times[0], times[-1] + step), value


def _lasting(times: Iterable[int], step: int, minutes: int) -> list[Period]:
    """A stretch may run through midnight."""
    found = [period for period, _ in _stretches(dict.fromkeys(times, True), step)]
    if len(found) > 1 and found[0].start == 0 and found[-1].end == DAY:
        found = [*found[1:-1], Period(found[-1].start, DAY + found[0].end)]
    return [period for period in found if period.end - period.start >= minutes]
