"""The day plans of a set: which plan runs when, where signals may run free, and where a plan is wanting."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, inf
from statistics import fmean
from typing import Literal, NamedTuple, TypeVar

from maxband.counts.day import NEEDED
from maxband.counts.peak import QUARTER
from maxband.scenario.counts import DAY, SATURDAY, SUNDAY, Period
from maxband.schedule.choice import cheapest_choices
from maxband.schedule.types import DayEstimate, WeekEstimate

T = TypeVar("T")

OVERLOADED, OVERLOADED_MINUTES = 1.0, 30
SLACK, SLACK_MINUTES, SHORTER = 0.5, 120, 0.85
"""A plan is slack under that v/c for so long, if the minimums allow that share of its cycle."""
LONGEST_GAP = 60
"""The minutes with no count through which the plans simply go on."""
UNDATED = "The counted day"
_LEAST_SERVED = 0.99
"""A plan that leaves out more of the traffic would win by that alone."""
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
    """From midnight on. Hours that were not counted have none, unless they are among the `gaps`."""
    gaps: list[Period]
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
    known = [week for week in weeks if week]
    if len(known) < len(weeks):
        return f"{'some of ' * bool(known)}the plans have no counts of {NEEDED} that every counted signal shares"
    if len({week["counts"] for week in known}) > 1:
        return "the plans do not have the same signals and counts"
    vehicles = [week["vehicles"] for week in known]
    if min(vehicles) < _LEAST_SERVED * max(vehicles):
        return f"plan {vehicles.index(min(vehicles)) + 1} has no phase for some of the counted traffic"
    return ""


def unlike_in(weeks: Sequence[WeekEstimate]) -> list[str]:
    """What the plans say differently of the street, and so are not compared alike on."""
    return [words for words in weeks[0]["street"] if len({week["street"][words] for week in weeks}) > 1]


def day_plans(weeks: Sequence[WeekEstimate]) -> list[DayPlan]:
    """The first plan's options hold."""
    kinds: dict[str, list[int]] = defaultdict(list)
    for i, day in enumerate(weeks[0]["days"]):
        weekend = {SATURDAY: "Saturday", SUNDAY: "Sunday"}.get(day["weekday"] or 0)
        kinds[weekend or ("Weekdays" if day["counted_on"] else UNDATED)].append(i)
    return [_day_plan(title, weeks, days) for title, days in kinds.items()]


def _day_plan(title: str, weeks: Sequence[WeekEstimate], days: Sequence[int]) -> DayPlan:
    first, step = weeks[0], weeks[0]["step"]
    delays, loads = ([_means(week, days, key) for week in weeks] for key in ("delay", "v_c"))
    slots = range(min(delays[0]) % step, DAY, step)
    gaps = _lasting((time for time in slots if time not in delays[0]), step)
    bridged = [gap for gap in gaps if gap.end - gap.start <= LONGEST_GAP]
    light = {t for t, flow in _smoothed(_means(first, days, "artery"), step).items() if flow < first["free_below"]}
    light |= _times((gap for gap in bridged if {(gap.start - step) % DAY, gap.end % DAY} <= light), step)
    can_run_free = all(week["actuated"] for week in weeks)
    chosen = _chosen(first, delays, {*delays[0], *_times(bridged, step)}, light if can_run_free else set())
    planned = {time: k for time in delays[0] if (k := chosen[time]) is not None}
    load = _smoothed({time: loads[k][time] for time, k in planned.items()}, step)
    long = [week["shortest_cycle"] <= SHORTER * week["cycle"] for week in weeks]
    by_minute = {(time + minute) % DAY: k for time, k in chosen.items() for minute in range(step)}
    return DayPlan(
        title=title,
        days=[first["days"][i] for i in days],
        runs=[PlanRun(*own) for own in _stretches(by_minute, 1)],
        gaps=bridged,
        light=[] if can_run_free else _lasting(light, step, first["shortest_run"]),
        overloaded=_lasting((t for t in planned if load[t] > OVERLOADED), step, OVERLOADED_MINUTES),
        slack=_lasting((t for t, k in planned.items() if load[t] < SLACK and long[k]), step, SLACK_MINUTES),
        delay=sum(delays[k][time] for time, k in planned.items()),
        delays_alone=[sum(own[time] for time in planned) for own in delays],
    )


def _chosen(
    week: WeekEstimate, delays: Sequence[Mapping[int, float]], times: set[int], free: set[int]
) -> dict[int, int | None]:
    """The plan for each of the `times`. One that was not counted costs the same under them all."""
    step, chosen = week["step"], dict[int, int | None]()
    change, shortest = week["change_cost"] * week["controllers"], ceil(week["shortest_run"] / step)
    for (start, end), _ in _stretches(dict.fromkeys(times), step):
        stretch = range(start, end, step)
        costs = [[*(own.get(t, 0.0) for own in delays), _FREE_FIRST if t in free else inf] for t in stretch]
        choices = cheapest_choices(costs, change, shortest, round_the_clock=end - start >= DAY)
        chosen |= {time: k if k < len(delays) else None for time, k in zip(stretch, choices, strict=True)}
    return chosen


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
    slots = enumerate(sorted(values))
    for (_, value), run in groupby(slots, key=lambda slot: (slot[1] - slot[0] * step, values[slot[1]])):
        times = [time for _, time in run]
        yield Period(times[0], times[-1] + step), value


def _lasting(times: Iterable[int], step: int, minutes: int = 0) -> list[Period]:
    """A stretch may run through midnight."""
    found = [period for period, _ in _stretches(dict.fromkeys(times, True), step)]
    if len(found) > 1 and found[-1].end == DAY + found[0].start:
        found = [*found[1:-1], Period(found[-1].start, DAY + found[0].end)]
    return [period for period in found if period.end - period.start >= minutes]


def _times(periods: Iterable[Period], step: int) -> set[int]:
    return {time % DAY for period in periods for time in range(*period, step)}
