"""Every phase's intervals as calculated, with their inputs, beside today's and the plan's."""

from typing import NamedTuple

from maxband.plan.phasing import sheet_phases
from maxband.scenario.controllers import Controller, Phase, PhaseKind
from maxband.scenario.intervals import CALCULABLE, Clearing, IntervalMethod
from maxband.timing import intervals as formulas
from maxband.timing.interval_findings import short_intervals


class IntervalCheck(NamedTuple):
    """One interval of one phase, in seconds. What is not known is None."""

    calculated: float | None
    today: float | None
    planned: float | None
    is_short: bool


class MovementLine(NamedTuple):
    clearing: Clearing
    speed: float | None
    """The one for its yellow."""
    yellow: formulas.Worked | None
    all_red: formulas.Worked | None


class PhaseWorksheet(NamedTuple):
    phase: Phase
    checks: dict[str, IntervalCheck]
    movements: list[MovementLine]
    ped_clearance: formulas.Worked | None
    walk: formulas.Worked | None


def worksheet_of(method: IntervalMethod, controller: Controller) -> list[PhaseWorksheet]:
    return [_phase(method, phase) for phase in sheet_phases(controller)]


def _phase(method: IntervalMethod, phase: Phase) -> PhaseWorksheet:
    calculated = formulas.calculated_intervals(method, phase.geometry, phase.intervals).known
    short, crosswalk = short_intervals(method, phase), phase.geometry.crosswalk

    def check(key: str) -> IntervalCheck:
        if phase.kind is PhaseKind.LUMP and key in ("yellow", "all_red") and key not in calculated | short:
            # With no inputs, a lump's clearances only stand in for those of the phases within it.
            return IntervalCheck(None, None, None, False)
        today = None if key in phase.unknown_today else getattr(phase.as_today, key)
        return IntervalCheck(calculated.get(key), today or None, getattr(phase, key) or None, key in short)

    speed, yellow, all_red = formulas.approach_speed, formulas.yellow_of, formulas.all_red_of
    counted = formulas.counted_towards_crossing(method, phase.yellow, phase.all_red)
    return PhaseWorksheet(
        phase,
        {key: check(key) for key in CALCULABLE},
        [
            MovementLine(own, speed(method, own), yellow(method, own), all_red(method, own))
            for own in phase.geometry.clearings
        ],
        formulas.ped_clearance_of(method, crosswalk, counted) if crosswalk else None,
        formulas.walk_of(method, crosswalk, counted, phase.leading_walk) if crosswalk else None,
    )
