"""The days of the week that the intersections' counts make up together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from maxband.counts.day import day_profile, minutes_missing
from maxband.counts.means import mean_of
from maxband.scenario.counts import HOUR, SATURDAY, SUNDAY, Count, CountedDay

_KINDS = ((0, 1, 2, 3, 4, None), (SATURDAY,), (SUNDAY,))


def counted_week(sites: Sequence[Mapping[int | None, Count]]) -> tuple[CountedDay, ...]:
    """Each kind of day that every intersection has, and that lacks at most an hour of the daytime."""
    return tuple(day for kind in _KINDS for day in _of_kind(sites, kind))


def _of_kind(sites: Sequence[Mapping[int | None, Count]], kind: Sequence[int | None]) -> list[CountedDay]:
    alike = [[site[day] for day in kind if day in site] for site in sites]
    if not all(alike) or minutes_missing(day_profile(means := list(map(mean_of, alike)))) > HOUR:
        return []
    days: list[CountedDay] = []
    for day in (day for day in kind if any(day in site for site in sites)):
        counts = tuple(_filled(site.get(day), mean) for site, mean in zip(sites, means, strict=True))
        if all(counts != own.counts for own in days):
            days.append(CountedDay(day, counts))
    return days


def _filled(count: Count | None, mean: Count) -> Count:
    """What one weekday lacks it takes from the others, so that all have the same intervals."""
    if count is None or count.step != mean.step:
        return mean
    return replace(
        mean,
        intervals={**mean.intervals, **count.intervals},
        heavy={**mean.heavy, **count.heavy},
        pedestrians={**mean.pedestrians, **count.pedestrians},
    )
