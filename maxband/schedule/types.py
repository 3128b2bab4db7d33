"""One plan over the counted week. It is kept between builds, so it is plain JSON data."""

from typing import TypedDict


class IntervalEstimate(TypedDict):
    start: int
    """Minutes after midnight."""
    volume: float
    """Veh/h that enter a counted intersection, as their mean."""
    artery: float
    """The most veh/h in one direction of an artery at any signal."""
    delay: float
    """Vehicle-hours."""
    v_c: float
    """The highest of any lane group."""


class DayEstimate(TypedDict):
    weekday: int | None
    counted_on: list[int]
    """The days of the week behind all the days of its kind."""
    intervals: list[IntervalEstimate]


class WeekEstimate(TypedDict):
    step: int
    """Minutes."""
    days: list[DayEstimate]
    dates: list[str]
    doubts: list[str]
    counts: str
    """A digest of the signals and of the traffic counted at each."""
    street: dict[str, str]
    """Digests of what else bears on delay and is no timing, by its words."""
    vehicles: float
    """The sum of every interval's veh/h that have a phase."""
    uncounted: list[str]
    controllers: int
    actuated: bool
    """Whether all its controllers are, so that they can run free."""
    cycle: float
    shortest_cycle: float
    """The shortest that the minimums allow."""
    change_cost: float
    shortest_run: int
    free_below: float
