"""Turning-movement counts, and the hour taken from them. Clock times are minutes after midnight."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

HOUR, DAY = 60, 1440
SATURDAY, SUNDAY = 5, 6

Figures = Mapping[int, Mapping[str, float]]
"""By each interval's start, in order, and then by movement or approach."""


def unbroken(times: Iterable[int], step: int) -> list[list[int]]:
    """The stretches in which each time is one `step` after the one before."""
    runs = groupby(enumerate(times), key=lambda slot: slot[1] - slot[0] * step)
    return [[time for _, time in run] for _, run in runs]


def clock(minutes: int) -> str:
    """`07:15`. The end of the day is `24:00`."""
    hours, rest = divmod(minutes % DAY if minutes > DAY else minutes, HOUR)
    return f"{hours:02}:{rest:02}"


class Period(NamedTuple):
    start: int
    end: int
    """Above a day where it runs past midnight."""

    def __str__(self) -> str:
        return f"{clock(self.start)}–{clock(self.end)}"


@dataclass(frozen=True)
class Count:
    """Up to a day at one intersection, or the mean of several days."""

    source: str
    """Its file's name without the folder, and any sheet or intersection that was chosen."""
    step: int
    """The minutes in an interval."""
    intervals: Figures
    """By their start, the motor vehicles of each movement, such as `NBL`, or `NBU` for a U-turn."""
    dates: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    """The headings of the columns, rows and sheets whose figures are not among the vehicles, apart from totals."""
    doubts: tuple[str, ...] = ()
    heavy: Figures = field(default_factory=dict)
    """The trucks and buses among those, for the movements whose classes tell them apart."""
    pedestrians: Figures = field(default_factory=dict)
    """By the approach whose leg they cross: `NB` for the south leg."""
    days: int = 1
    """How many it is the mean of."""
    weekdays: frozenset[int] = frozenset()
    """Those of its dates that leave no doubt of it, from 0 for Monday."""

    def within(self, start: int, minutes: int) -> list[Mapping[str, float]] | None:
        """The intervals that make up just that time, or None if they do not."""
        starts = [time % DAY for time in range(start, start + minutes, self.step)]
        if minutes % self.step or any(time not in self.intervals for time in starts):
            return None
        return [self.intervals[time] for time in starts]


@dataclass(frozen=True)
class CountedHour:
    """One intersection in the common peak hour."""

    place: str
    count: Count
    volumes: Mapping[str, float]
    """U-turns are included in the turn across traffic."""
    u_turns: Mapping[str, float]
    phf: float | None
    """None unless the intervals make up quarters of an hour."""
    heavy_vehicles: Mapping[str, float] = field(default_factory=dict)
    """Each movement's share of trucks and buses."""
    conflicting_peds: Mapping[str, float] = field(default_factory=dict)
    """By turn, the pedestrians across the leg by which it leaves."""


class CountedDay(NamedTuple):
    weekday: int | None
    """0 for Monday. None where the counts do not tell."""
    counts: tuple[Count, ...]
    """One for each counted intersection. Their dates are those of all the days of this one's kind."""


@dataclass(frozen=True)
class CountStudy:
    period: Period | None
    peak: Period
    hours: tuple[CountedHour, ...]
    places: tuple[tuple[int, int], ...] = ()
    """In a scenario, the indices of the artery and the signal of each of `hours`."""
    week: tuple[CountedDay, ...] = ()
    """Only for a plan of a set, and only the days that a schedule can be made for."""
    left_out: tuple[str, ...] = ()
    """What of the counts could not be read for that, each with its file and line."""
    doubts: tuple[str, ...] = ()
    """About the days of `week`, such as a holiday among them."""
