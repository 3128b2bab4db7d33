"""What a set's PDF shows of the week's schedule."""

from collections.abc import Sequence
from dataclasses import dataclass

from maxband.files.dates import WEEKDAYS
from maxband.report.drawing.week import DayChart, day_charts
from maxband.report.sets.tables import Figure, day_plan_rows
from maxband.schedule.day_plans import DayPlan
from maxband.schedule.types import WeekEstimate
from maxband.wording import listed


@dataclass(frozen=True)
class SchedulePart:
    week: WeekEstimate
    days: list[tuple[DayPlan, DayChart, list[tuple[str, str, Figure, str]]]]
    missing: str
    """The kinds of day that have no day plan."""
    unused: list[int]
    """The numbers of the plans that never run."""

    def counted(self, day: DayPlan) -> str:
        names = [WEEKDAYS[own["weekday"]].title() for own in day.days if own["weekday"] is not None]
        return f"from the counts of {listed(names)}" if names and names != [day.title] else ""


def schedule_part(week: WeekEstimate, days: Sequence[DayPlan], names: Sequence[str]) -> SchedulePart:
    titles = [day.title for day in days]
    missing = [kind for kind in ("Weekdays", "Saturday", "Sunday") if kind not in titles]
    return SchedulePart(
        week,
        [
            (day, chart, day_plan_rows(day, names))
            for day, chart in zip(days, day_charts(days, week["step"]), strict=True)
        ],
        "other days" if "The counted day" in titles else listed(missing, "or").replace("Week", "week"),
        [k + 1 for k in range(len(names)) if not any(run.plan == k for day in days for run in day.runs)],
    )
