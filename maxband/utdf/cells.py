"""The cells of [Timeplans] and [Phases] that must change for a controller to have a new timing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from maxband.errors import InputError, Problem
from maxband.utdf.controllers import PHASE_ROWS, PLAN_ROWS
from maxband.utdf.records import Records
from maxband.utdf.sheet import Sheet
from maxband.utdf.types import Controller, Phase, tenths

_CODES = ("Control Type", "Referenced To", "Reference Phase", "BRP")
"""The other rows that are written hold times."""


@dataclass(frozen=True)
class Change:
    old: Controller
    new: Controller


def changed_cells(sheet: Sheet, changes: Iterable[Change]) -> dict[tuple[int, int], str]:
    """New texts by line and column. A cell that is blank, or has the right value already, is left alone."""
    problems: list[Problem] = []
    plans, phases = (
        Records(sheet, "Timeplans", PLAN_ROWS, problems),
        Records(sheet, "Phases", PHASE_ROWS, problems),
    )
    cells = {}
    pointed = {rows: _writes_whole_times_with_a_point(rows) for rows in (plans, phases)}
    for change in changes:
        node = change.new.number
        values = [(plans, "DATA", row, value) for row, value in _plan_values(change.new)]
        for phase in change.new.phases:
            values += ((phases, f"D{phase.number}", *item) for item in _phase_values(phases, change, phase))
        for rows, column, name, value in values:
            old, row = rows.number(node, name, column), rows.row(node, name)
            if row is None or old is None or (old if name in _CODES else tenths(old)) == value:
                continue
            text = str(value) if name in _CODES else f"{value / 10:.1f}"
            text = text if pointed[rows] else text.removesuffix(".0")
            star = "*" * rows.text(node, name, column).startswith("*")
            cells[row.line, rows.columns[column]] = star + text.replace(".", sheet.decimal_mark)
    if problems:
        raise InputError(problems)
    return cells


def _writes_whole_times_with_a_point(rows: Records) -> bool:
    cells = (cell for named in rows.nodes.values() for row in named.values() for cell in row.cells)
    return any(cell.strip().endswith((".0", ",0")) for cell in cells)


def _plan_values(controller: Controller) -> Iterator[tuple[str, int]]:
    *first, last = controller.reference_phases
    yield "Control Type", controller.control_type
    yield "Cycle Length", controller.cycle
    yield "Referenced To", controller.referenced_to
    yield "Reference Phase", 100 * sum(first) + last
    yield "Offset", controller.offset


def _phase_values(rows: Records, change: Change, phase: Phase) -> Iterator[tuple[str, int]]:
    old, new, before = change.old, change.new, change.old.phase(phase.number)
    green, old_green = phase.split - phase.clearance, before.split - before.clearance

    def stated(row: str, default: int) -> int:
        value = rows.number(old.number, row, f"D{phase.number}")
        return default if value is None else tenths(value)

    # Yield170 stays as far ahead of Yield as it was, which is by the pedestrians' clearance or not at all.
    ahead = (before.start + old_green - stated("Yield170", before.start + old_green)) % old.cycle
    moments = {"Start": phase.start, "Yield": phase.start + green, "Yield170": phase.start + green - ahead}
    for row, time in moments.items():
        yield row, time % new.cycle
        yield f"Local{row}", (time - new.offset) % new.cycle
    yield "End", (phase.start + phase.split) % new.cycle
    yield "BRP", 100 * phase.barrier + 10 * phase.ring + phase.position
    yield "MaxGreen", green
    # ActGreen is Synchro's estimate of the green in use. Until Synchro renews it, it must fit the new split.
    actual = stated("ActGreen", old_green)
    yield "ActGreen", min(actual + green - old_green, new.cycle) if actual >= old_green else min(actual, green)
