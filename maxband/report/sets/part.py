"""What one plan brings to its set. It is kept between builds, so it is plain JSON data."""

from dataclasses import asdict
from typing import Any, TypedDict

from maxband.plan.phasing import force_off, yield_point
from maxband.plan.types import Plan
from maxband.report.pages.controller_sheet import ControllerSheet, controller_sheets
from maxband.report.pages.safety import safety_notes
from maxband.scenario.network import network_of
from maxband.schedule.types import WeekEstimate
from maxband.schedule.week import week_estimate
from maxband.timing.assemble import choices_behind, controller_timing
from maxband.timing.events import events_of
from maxband.timing.splits import Splits
from maxband.timing.types import ControllerTiming

SETTINGS = {
    "yellow": "Yellow",
    "all_red": "All-red",
    "min_green": "Min. green",
    "walk": "Walk",
    "ped_clearance": "Ped. clearance",
    "leading_walk": "Leading walk",
}
"""Those of a phase that a controller does not keep by plan."""


class Keyed(TypedDict):
    """A controller's plan in one unit. The mappings go by the phases' labels."""

    offset: float
    splits: dict[str, float]
    force_offs: dict[str, float]
    yield_points: dict[str, float]


class ControllerColumn(TypedDict):
    title: str
    cycle: float
    reference: str
    order: str
    movements: dict[str, str]
    settings: dict[str, dict[str, float]]
    seconds: Keyed
    percent: Keyed
    notes: list[str]


class SetPart(TypedDict):
    controllers: list[ControllerColumn]
    splits_in: str
    force_offs: bool
    week: WeekEstimate | None
    period: list[int]
    prices: dict[str, Any]
    """The options of its benefits, if it has any."""


def set_part(plan: Plan) -> SetPart:
    scenario, timing = plan.scenario, plan.settings.timing
    sheets = controller_sheets(plan, network_of(scenario), {}, ())
    tags = {own.controller.number: [str(k)] for k, own in enumerate(sheets)}
    safety = safety_notes(scenario, plan.findings, tags)
    columns = [
        _column(
            sheet, splits, [f"Safety. {title}. {text}" for at, title, text in safety if not at or str(k) in at]
        )
        for k, (sheet, splits) in enumerate(zip(sheets, choices_behind(timing).splits, strict=True))
    ]
    return SetPart(
        controllers=columns,
        splits_in=scenario.report.splits_in,
        force_offs=scenario.report.force_offs,
        week=week_estimate(scenario, timing),
        period=list(scenario.period or ()),
        prices=asdict(plan.benefits.options) if plan.benefits else {},
    )


def _column(sheet: ControllerSheet, splits: Splits, safety: list[str]) -> ControllerColumn:
    timing, step = sheet.timing, sheet.timing.period / 100
    in_percent = _in_whole_steps(timing, splits, step)
    return ControllerColumn(
        title=sheet.title + (f" (controller {sheet.cabinet})" if sheet.cabinet else ""),
        cycle=round(timing.period, 4),
        reference=sheet.reference,
        order=" / ".join(sheet.order),
        movements={row.label: row.movements for row in sheet.phases},
        settings={
            row.label: {
                key: getattr(row.phase, key) for key in SETTINGS if not (row.lump and key in ("yellow", "all_red"))
            }
            for row in sheet.phases
        },
        seconds=_keyed(sheet, timing, 1.0, 4),
        percent=_keyed(sheet, in_percent, step, 1),
        notes=[*safety, *(f"{lead} {text}" for lead, text in sheet.notes if lead not in _OF_ONE_SHEET)],
    )


_OF_ONE_SHEET = ("Pedestrians' mean wait:", "Gaps in the diagram:", "* Under its minimum today:")


def _in_whole_steps(timing: ControllerTiming, splits: Splits, step: float) -> ControllerTiming:
    """Rounded so that the rings meet and every floor holds. Where that cannot be, or it is locked, it is exact."""
    controller = timing.controller
    events = events_of(controller, splits, timing.orders, step)
    splits = events.splits(events.rounding) if events.rounding else splits
    offset = timing.offset if controller.on_the_clock else round(timing.offset / step) * step
    at_zero = controller_timing(controller, splits, timing.orders, 0.0)
    return controller_timing(controller, splits, timing.orders, offset - at_zero.offset)


def _keyed(sheet: ControllerSheet, timing: ControllerTiming, unit: float, places: int) -> Keyed:
    def figure(seconds: float) -> float:
        return round(seconds / unit, places)

    real = [(row.label, row.phase.name) for row in sheet.phases if not row.lump]
    return Keyed(
        offset=figure(timing.offset),
        splits={row.label: figure(timing.phases[row.phase.name].length) for row in sheet.phases},
        force_offs={label: figure(force_off(timing, name)) for label, name in real},
        yield_points={
            label: figure(yield_point(timing, name))
            for label, name in real
            if name in timing.controller.offset_phases
        },
    )
