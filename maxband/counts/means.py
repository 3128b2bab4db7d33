"""The mean of several days' counts."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from maxband.scenario.counts import Count, Figures


def mean_of(days: Sequence[Count]) -> Count:
    """Of those whose intervals are as long as the first's."""
    if len(counts := [count for count in days if count.step == days[0].step]) == 1:
        return counts[0]
    return replace(
        counts[0],
        intervals=_mean_figures([count.intervals for count in counts]),
        heavy=_mean_figures([count.heavy for count in counts]),
        pedestrians=_mean_figures([count.pedestrians for count in counts]),
        dates=tuple(date for count in counts for date in count.dates[: count.days]),
        days=sum(count.days for count in counts),
        weekdays=frozenset[int]().union(*(count.weekdays for count in counts)),
    )


def _mean_figures(days: Sequence[Figures]) -> Figures:
    """Each interval's, over the days that have it."""
    means = {}
    for start in sorted({start for day in days for start in day}):
        own = [day[start] for day in days if start in day]
        names = dict.fromkeys(name for day in own for name in day)
        means[start] = {name: fmean([day.get(name, 0.0) for day in own]) for name in names}
    return means
