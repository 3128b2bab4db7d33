"""A kind of day's traffic, with the plans over it. Lengths are points."""

from collections.abc import Sequence
from dataclasses import dataclass

from maxband.report.drawing.bands import Point
from maxband.report.drawing.counts import LEFT, RIGHT
from maxband.report.figures import ticks_over
from maxband.scenario.counts import DAY, HOUR, clock, unbroken
from maxband.schedule.day_plans import DayPlan

TOP, BOTTOM = 12.0, 88.0


@dataclass(frozen=True)
class DayChart:
    lines: list[list[Point]]
    """One for each unbroken stretch of each counted day."""
    runs: list[tuple[float, float, int | None]]
    """From, to, and the plan."""
    overloaded: list[tuple[float, float]]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, float]]
    left: float = LEFT
    right: float = RIGHT
    top: float = TOP
    bottom: float = BOTTOM


def day_charts(plans: Sequence[DayPlan], step: int) -> list[DayChart]:
    """All have one scale."""
    flows = ticks_over((own["volume"] for plan in plans for day in plan.days for own in day["intervals"]), 4)

    def down(flow: float) -> float:
        return BOTTOM - flow / flows[-1] * (BOTTOM - TOP)

    def chart(plan: DayPlan) -> DayChart:
        days = ({own["start"]: own["volume"] for own in day["intervals"]} for day in plan.days)
        lines = [
            [(_across(time + step / 2), down(volumes[time])) for time in run]
            for volumes in days
            for run in unbroken(volumes, step)
        ]
        overloaded = (
            (_across(start - day), _across(end - day)) for start, end in plan.overloaded for day in (0, DAY)
        )
        return DayChart(
            lines=lines,
            runs=[(_across(start), _across(end), k) for (start, end), k in plan.runs],
            overloaded=[(x, to) for x, to in overloaded if to > x],
            x_ticks=[(_across(time), clock(time)) for time in range(0, DAY + 1, 2 * HOUR)],
            y_ticks=[(down(flow), flow) for flow in flows],
        )

    return list(map(chart, plans))


def _across(time: float) -> float:
    return LEFT + min(1, max(0, time / DAY)) * (RIGHT - LEFT)
