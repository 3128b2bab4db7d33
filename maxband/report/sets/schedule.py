"""What a set's PDF shows of the week's schedule."""

from collections.abc import Sequence
from dataclasses import dataclass

from maxband.files.dates import WEEKDAYS
from maxband.report.drawing.week import DayChart, day_charts
from maxband.report.sets.tables import Figure, day_plan_rows
from maxband.schedule.day_plans import UNDATED, DayPlan, unlike_in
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
    unlike: str
    """What the plans say differently of the street."""

    def counted(self, day: DayPlan) -> str:
        names = [WEEKDAYS[weekday].title() for weekday in day.days[0]["counted_on"]]
        return f"from the counts of {listed(names)}" if names and names != [day.title] else ""


def schedule_part(weeks: Sequence[WeekEstimate], days: Sequence[DayPlan], names: Sequence[str]) -> SchedulePart:
    titles, charts = [day.title for day in days], day_charts(days, weeks[0]["step"])
    missing = [kind for kind in ("weekdays", "Saturday", "Sunday") if kind.title() not in titles]
    return SchedulePart(
        week=weeks[0],
        days=[(day, chart, day_plan_rows(day, names)) for day, chart in zip(days, charts, strict=True)],
        missing="other days" if UNDATED in titles else listed(missing, "or"),
        unused=[k + 1 for k in range(len(names)) if not any(run.plan == k for day in days for run in day.runs)],
        unlike=listed(unlike_in(weeks)),
    )
