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
    intervals: list[IntervalEstimate]


class WeekEstimate(TypedDict):
    step: int
    """Minutes."""
    days: list[DayEstimate]
    left_out: list[str]
    """Days of the counts that could not be read."""
    signals: list[str]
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
