"""The days of the week that the intersections' counts make up together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from maxband.counts.day import day_profile, minutes_missing
from maxband.counts.means import mean_of
from maxband.read.counts.doubts import doubts_of_days
from maxband.scenario.counts import HOUR, SATURDAY, SUNDAY, Count, CountedDay

_KINDS = ((0, 1, 2, 3, 4, None), (SATURDAY,), (SUNDAY,))


class SiteWeek(NamedTuple):
    days: dict[int | None, Count]
    """The mean of each day of the week."""
    left_out: list[str]
    doubts: list[str]


def site_week(counts: Sequence[Count], left_out: list[str]) -> SiteWeek:
    """`counts` are one intersection's single days."""

    def on(weekdays: Sequence[int | None]) -> list[Count]:
        return [count for count in counts if min(count.weekdays, default=None) in weekdays]

    days = {day: mean_of(own) for kind in _KINDS for day in kind if (own := on([day]))}
    dated = ([count for count in on(kind) if count.dates] for kind in _KINDS)
    return SiteWeek(days, left_out, [doubt for own in dated if own for doubt in doubts_of_days(own)])


def counted_week(sites: Sequence[Mapping[int | None, Count]]) -> tuple[CountedDay, ...]:
    """Each kind of day that every intersection has, and that lacks at most an hour of the daytime."""
    return tuple(day for kind in _KINDS for day in _of_kind(sites, kind))


def _of_kind(sites: Sequence[Mapping[int | None, Count]], kind: Sequence[int | None]) -> list[CountedDay]:
    alike = [[site[day] for day in kind if day in site] for site in sites]
    if not all(alike) or minutes_missing(day_profile(means := list(map(mean_of, alike)))) > HOUR:
        return []
    days = [
        CountedDay(day, tuple(_filled(site.get(day), mean) for site, mean in zip(sites, means, strict=True)))
        for day in kind
        if any(day in site for site in sites)
    ]
    # Intersections that were each counted on one day make one day, whichever those were.
    return days[:1] if all(own.counts == days[0].counts for own in days) else days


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
