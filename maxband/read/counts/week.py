"""The days of the week that all the intersections' counts have."""

from collections.abc import Iterator, Mapping, Sequence

from maxband.counts.day import covers_the_day, day_profile
from maxband.counts.means import mean_of
from maxband.scenario.counts import SATURDAY, SUNDAY, Count, CountedDay

_KINDS = ((None, 0, 1, 2, 3, 4), (SATURDAY,), (SUNDAY,))


def counted_week(sites: Sequence[Mapping[int | None, Count]]) -> tuple[CountedDay, ...]:
    """An intersection that was not counted on one weekday has its mean of the others there."""
    days: list[CountedDay] = []
    for day in (day for kind in _KINDS for day in _of_kind(sites, kind)):
        is_new = all(any(a is not b for a, b in zip(day.counts, own.counts, strict=True)) for own in days)
        if is_new and covers_the_day(day_profile(day.counts)):
            days.append(day)
    return tuple(days)


def _of_kind(sites: Sequence[Mapping[int | None, Count]], kind: Sequence[int | None]) -> Iterator[CountedDay]:
    alike = [[site[day] for day in kind if day in site] for site in sites]
    if all(alike):
        means = [mean_of(own) for own in alike]
        for day in (day for day in (*kind[1:], kind[0]) if any(day in site for site in sites)):
            yield CountedDay(day, tuple(site.get(day, mean) for site, mean in zip(sites, means, strict=True)))
