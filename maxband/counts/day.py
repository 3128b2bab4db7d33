"""The day's profile of traffic, and the hours that it suggests for each plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import lcm
from statistics import fmean, median

from maxband.counts.peak import QUARTER, total_in
from maxband.scenario.counts import DAY, HOUR, Count, Period

NEEDED = Period(7 * HOUR, 18 * HOUR)
"""A schedule takes an unbroken count of at least these hours."""
_MIDDAY = range(10 * HOUR, 14 * HOUR)
_PEAKS = {"morning peak": range(5 * HOUR, 10 * HOUR), "evening peak": range(14 * HOUR, 20 * HOUR)}
_PEAK_OVER_MIDDAY = 1.1
_NIGHT_BELOW_MIDDAY = 0.5


@dataclass(frozen=True)
class DayProfile:
    step: int
    flows: dict[int, float]
    """By the start of each step that all the counts have: the veh/h that enter, as a mean of the intersections."""


def day_profile(counts: Sequence[Count], multiple_of: int = QUARTER) -> DayProfile:
    step = lcm(multiple_of, *(count.step for count in counts))
    first = next((time for time in range(DAY) if total_in(counts, time, step) is not None), 0) % step
    totals = {start: total_in(counts, start, step) for start in range(first, DAY - step + 1, step)}
    return DayProfile(step, {t: n * HOUR / step / len(counts) for t, n in totals.items() if n is not None})


def minutes_missing(profile: DayProfile) -> int:
    """Of those that a schedule needs."""
    counted = sum(NEEDED.start <= time < NEEDED.end for time in profile.flows) * profile.step
    return max(0, NEEDED.end - NEEDED.start - counted)


def suggested_schedule(profile: DayProfile) -> list[tuple[str, Period]]:
    """A peak's plan runs while the flow is nearer to that peak than to midday's. Empty for too short a count."""
    step, raw = profile.step, profile.flows
    if minutes_missing(profile):
        return []
    reach = (-step, 0, step) if step == QUARTER else (0,)
    flows = {time: fmean(raw[time + near] for near in reach if time + near in raw) for time in raw}
    midday = median(flow for time, flow in flows.items() if time in _MIDDAY)
    busy = [time for time, flow in flows.items() if flow > _NIGHT_BELOW_MIDDAY * midday]
    plans = {time: "off-peak" if busy and busy[0] <= time <= busy[-1] else "night" for time in flows}
    for name, hours in _PEAKS.items():
        top = max((time for time in flows if time in hours), key=flows.__getitem__)
        if flows[top] > _PEAK_OVER_MIDDAY * midday:
            for way in (-step, step):
                time = top
                while flows.get(time, 0) > (flows[top] + midday) / 2:
                    plans[time], time = name, time + way
    runs = groupby(enumerate(plans), key=lambda slot: (plans[slot[1]], slot[1] - slot[0] * step))
    times = ((name, [time for _, time in run]) for (name, _), run in runs)
    return _without_brief([(name, Period(run[0], run[-1] + step)) for name, run in times])


def _without_brief(schedule: list[tuple[str, Period]]) -> list[tuple[str, Period]]:
    """Changing plans upsets traffic for some cycles, so a plan of under an hour gives way to the one before."""
    kept: list[tuple[str, Period]] = []
    for name, (start, end) in schedule:
        if kept and kept[-1][1].end == start and (end - start < HOUR or kept[-1][0] == name):
            kept[-1] = kept[-1][0], Period(kept[-1][1].start, end)
        else:
            kept.append((name, Period(start, end)))
    return kept
