"""What one plan brings to its set. It is kept between builds, so it is plain JSON data."""

from dataclasses import asdict
from typing import Any, TypedDict

from maxband.analysis.cycle_needs import cycle_needs
from maxband.plan.phasing import force_off, yield_point
from maxband.plan.types import Plan
from maxband.report import words
from maxband.report.pages.controller_sheet import ControllerSheet, controller_sheets
from maxband.report.pages.safety import safety_notes
from maxband.scenario.controllers import PhaseKind
from maxband.scenario.network import network_of
from maxband.schedule.types import WeekEstimate
from maxband.schedule.week import week_estimate
from maxband.timing.assemble import choices_behind, controller_timing
from maxband.timing.events import events_of
from maxband.timing.splits import Splits
from maxband.timing.types import ControllerTiming
from maxband.timing.windows import DUST, wrap
from maxband.version import __version__

SETTINGS = {
    "yellow": "Yellow",
    "all_red": "All-red",
    "min_green": "Min. green",
    "walk": "Walk",
    "ped_clearance": "Ped. clearance",
    "leading_walk": "Leading walk",
}
"""Those of a phase that a controller does not keep by plan."""
_OF_ONE_SHEET = ("Pedestrians' mean wait:", "Gaps in the diagram:")
_SHORTEST_CYCLE = 50.0
"""No shorter one is suggested, however few minimums are given."""


class Keyed(TypedDict):
    """A controller's plan in one unit. The mappings go by the phases' labels."""

    offset: float
    reference: str
    starts: dict[str, float]
    """Only where the splits and the order do not tell them."""
    splits: dict[str, float]
    force_offs: dict[str, float]
    yield_points: dict[str, float]


class ControllerColumn(TypedDict):
    title: str
    cycle: float
    order: str
    movements: dict[str, str]
    settings: dict[str, dict[str, float]]
    seconds: Keyed
    percent: Keyed | None
    """None where whole per cents cannot keep a minimum, a lock or a pin."""
    notes: list[str]


class SetPart(TypedDict):
    version: str
    """Of maxband. Another's part may have other keys, and its plan must be built again."""
    credit: str
    controllers: list[ControllerColumn]
    splits_in: str
    force_offs: bool
    week: WeekEstimate | None
    unread: list[str]
    """What of its counts the schedule could not use."""
    period: list[int]
    weekdays: list[int]
    """Those that its own volumes were counted on."""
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
    study, locked = scenario.counts, any(own.locked for own in scenario.controllers)
    shortest = timing.cycle if locked else max(_SHORTEST_CYCLE, *(own.floors for own in cycle_needs(scenario)))
    return SetPart(
        version=__version__,
        credit=scenario.report.credit,
        controllers=columns,
        splits_in=scenario.report.splits_in,
        force_offs=scenario.report.force_offs,
        week=week_estimate(scenario, timing, shortest),
        unread=list(study.left_out if study else ()),
        period=list(scenario.period or ()),
        weekdays=sorted({day for hour in (study.hours if study else ()) for day in hour.count.weekdays}),
        prices=asdict(plan.benefits.options) if plan.benefits else {},
    )


def _column(sheet: ControllerSheet, splits: Splits, safety: list[str]) -> ControllerColumn:
    timing, step = sheet.timing, sheet.timing.period / 100
    percent = _keyed(sheet, _in_whole_steps(timing, splits, step), step, 1)
    is_whole = not any(own % 1 for own in (percent["offset"], *percent["splits"].values()))
    notes = (f"{lead.lstrip('* ')} {text}" for lead, text in sheet.notes if lead not in _OF_ONE_SHEET)
    return ControllerColumn(
        title=sheet.title + (f" (controller {sheet.cabinet})" if sheet.cabinet else ""),
        cycle=round(timing.period, 4),
        order=" / ".join(sheet.order),
        movements={row.label: row.movements for row in sheet.phases},
        settings={
            row.label: {key: getattr(row.phase, key) for key in SETTINGS if row.shows(key)} for row in sheet.phases
        },
        seconds=_keyed(sheet, timing, 1.0, 4),
        percent=percent if is_whole else None,
        notes=[*safety, *notes],
    )


def _in_whole_steps(timing: ControllerTiming, splits: Splits, step: float) -> ControllerTiming:
    """Rounded so that the rings meet and every floor holds. Where that cannot be, or it is locked, it is exact."""
    controller = timing.controller
    events = events_of(controller, splits, timing.orders, step)
    splits = events.splits(events.rounding) if events.rounding else splits
    offset = timing.offset if controller.on_the_clock else round(timing.offset / step) * step
    at_zero = controller_timing(controller, splits, timing.orders, 0.0)
    return controller_timing(controller, splits, timing.orders, offset - at_zero.offset)


def _keyed(sheet: ControllerSheet, timing: ControllerTiming, unit: float, places: int) -> Keyed:
    """`places` are for the points in the cycle, which clearances keep from being whole."""

    def figure(seconds: float) -> float:
        return round(seconds / unit, 4)

    def point(seconds: float) -> float:
        return round(seconds / unit, places)

    controller, windows = timing.controller, timing.phases
    phases = {row.label: row.phase.name for row in sheet.phases}
    # Without its yellow, the end of a green is not known.
    ending = {row.label: row.phase.name for row in sheet.phases if not row.lump and row.phase.clearance}
    has_gaps = any(own.kind is PhaseKind.IDLE and windows[own.name].length > DUST for own in controller.phases)
    starting = phases if has_gaps or controller.ring_groups[1:] else {}
    return Keyed(
        offset=figure(timing.offset),
        reference=words.offset_event(timing),
        starts={
            k: point(wrap(windows[name].start - timing.offset, timing.period)) for k, name in starting.items()
        },
        splits={label: figure(windows[name].length) for label, name in phases.items()},
        force_offs={label: point(force_off(timing, name)) for label, name in ending.items()},
        yield_points={
            label: point(yield_point(timing, name))
            for label, name in ending.items()
            if name in controller.offset_phases
        },
    )
