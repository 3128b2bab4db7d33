"""The keys `schedule` and `benefits`."""

from dataclasses import replace

from maxband.files.dates import weekdays_in
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields
from maxband.scenario.counts import SATURDAY
from maxband.scenario.types import BenefitOptions, Scenario, ScheduleOptions

_WEEKS_A_YEAR = 52.0


def with_job_options(scenario: Scenario, top: Fields) -> Scenario:
    schedule = {key: value for key, value in top.options("schedule").items() if key != "days"}
    if top.node("schedule") and not (scenario.counts and scenario.counts.week):
        detail = "Options for the week's schedule are given, but it takes a set of plans with counts of the day."
        top.faults.note(
            Finding("unused-options", "", detail, "Give `report.set`, and `counts` of 07:00–18:00 or more.")
        )
    return replace(scenario, schedule=ScheduleOptions(**schedule), benefits=_benefits(scenario, top))


def _benefits(scenario: Scenario, top: Fields) -> BenefitOptions | None:
    if top.node("benefits") is None:
        return None
    given = top.options("benefits")
    counted = [hour.count.weekdays for hour in scenario.counts.hours] if scenario.counts else []
    days = [own for own in counted if own] or [frozenset(weekdays_in(top.value("days", default="")) or ())]
    if all(own and min(own) >= SATURDAY for own in days):
        given.setdefault("days_a_year", _WEEKS_A_YEAR * max(map(len, days)))
    options = BenefitOptions(**given)
    if options.project_cost and not (options.value_of_time or options.fuel_price):
        message = "`project_cost` has no benefit to be set against; give `value_of_time` or `fuel_price`"
        raise top.omission(top.node("benefits", "project_cost"), message)
    timed = scenario.cycle.current and all(own.current_offset is not None for own in scenario.controllers)
    if not timed or not any(own.counted for own in scenario.intersections):
        detail = "Benefits are asked for, but they take volumes and today's whole timing."
        top.faults.note(
            Finding("unused-options", "", detail, "Give `volumes` or `counts`, and each `current.offset`.")
        )
    return options
