"""The cells of [Timeplans] and [Phases] that must change for a controller to have a new timing."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from maxband.files.utdf import Sheet
from maxband.scenario.controllers import Phase, phases_in
from maxband.timing.types import ControllerTiming
from maxband.utdf.intervals import INTERVAL_ROWS
from maxband.utdf.records import Records
from maxband.utdf.timeplans import PHASE_ROWS, PLAN_ROWS, REFERENCES
from maxband.utdf.types import TimePlan, tenths

_ACTUATED_COORDINATED = 3
_CODES = ("Control Type", "Referenced To", "Reference Phase", "BRP")
"""The other rows that are written hold times."""


class Retimed(NamedTuple):
    old: TimePlan
    new: ControllerTiming


def changed_cells(sheet: Sheet, changes: Iterable[Retimed]) -> dict[tuple[int, int], str]:
    """New texts by line and column. A cell that is right is left alone. Only a new interval fills a blank."""
    plans, phases = Records(sheet, "Timeplans", PLAN_ROWS), Records(sheet, "Phases", PHASE_ROWS)
    cells = {}
    pointed = {rows: _writes_whole_times_with_a_point(rows) for rows in (plans, phases)}
    for change in changes:
        node = change.old.number
        values = [(plans, "DATA", *item) for item in _plan_values(change)]
        values += ((phases, f"D{name}", "BRP", place) for name, place in _places(change).items())
        for phase in change.new.controller.phases:
            values += ((phases, f"D{phase.name}", *item) for item in _phase_values(phases, change, phase))
        renewed = [(phases, *item) for item in _new_intervals(change)]
        for rows, column, name, value in (*values, *renewed):
            old = rows.number(node, name, column)
            old = -1.0 if old is None and (rows, column, name, value) in renewed else old
            if old is None or (old if name in _CODES else tenths(old)) == value:
                continue
            text = str(value) if name in _CODES else f"{value / 10:.1f}"
            text = text if pointed[rows] else text.removesuffix(".0")
            star = "*" * rows.text(node, name, column).startswith("*")
            for row in rows.rows(node, name):
                cells[row.line, rows.columns[column]] = star + text.replace(".", sheet.decimal_mark)
    return cells


def missing_rows(sheet: Sheet, change: Retimed) -> list[str]:
    """Those that new intervals would go in."""
    rows = Records(sheet, "Phases", PHASE_ROWS) if (new := list(_new_intervals(change))) else None
    return sorted({name for _, name, _ in new if rows and not rows.rows(change.old.number, name)})


def _new_intervals(change: Retimed) -> Iterator[tuple[str, str, int]]:
    """Each with its column and row."""
    for phase in change.new.controller.phases:
        old = change.old.timing.controller.phase[phase.name]
        for key, row in (INTERVAL_ROWS | {"min_split": "MinSplit"}).items():
            if tenths(getattr(phase, key)) != tenths(getattr(old, key)):
                yield f"D{phase.name}", row, tenths(getattr(phase, key))


def _writes_whole_times_with_a_point(rows: Records) -> bool:
    cells = (
        cell for named in rows.nodes.values() for copies in named.values() for row in copies for cell in row.cells
    )
    return any(cell.strip().endswith((".0", ",0")) for cell in cells)


def _plan_values(change: Retimed) -> Iterator[tuple[str, int]]:
    *first, last = map(int, change.new.controller.offset_phases)
    yield "Control Type", change.old.control_type if change.old.coordinated else _ACTUATED_COORDINATED
    yield "Cycle Length", tenths(change.new.period)
    yield "Referenced To", REFERENCES.index(change.new.controller.offset_reference)
    yield "Reference Phase", 100 * sum(first) + last
    yield "Offset", tenths(change.new.offset)


def _places(change: Retimed) -> dict[str, int]:
    """Barriers, and the phases of a ring, take one another's numbers. Phases not in use go with their barrier."""
    places, (order,) = dict(change.old.places), change.new.orders
    for ring in (ring for barrier in order for ring in barrier):
        places |= zip(ring, sorted(places[name] for name in ring), strict=True)
    barriers = [places[next(phases_in((barrier,)))] // 100 for barrier in order]
    moved = dict(zip(barriers, sorted(barriers), strict=True))
    return {name: 100 * moved.get(place // 100, place // 100) + place % 100 for name, place in places.items()}


def _phase_values(rows: Records, change: Retimed, phase: Phase) -> Iterator[tuple[str, int]]:
    before, window = change.old.timing.phases[phase.name], change.new.phases[phase.name]
    cycle = tenths(change.new.period)
    old = change.old.timing.controller.phase[phase.name]
    green, old_green = tenths(window.length - phase.clearance), tenths(before.length - old.clearance)
    start, old_yield = tenths(window.start), tenths(before.start) + old_green

    def stated(row: str, default: int) -> int:
        value = rows.number(change.old.number, row, f"D{phase.name}")
        return default if value is None else tenths(value)

    # Yield170 stays as far ahead of Yield as it was, which is by the pedestrians' clearance or not at all.
    ahead = (old_yield - stated("Yield170", old_yield)) % change.old.cycle
    ahead = tenths(phase.ped_clearance) if ahead and ahead == tenths(old.ped_clearance) else ahead
    for row, time in {"Start": start, "Yield": start + green, "Yield170": start + green - ahead}.items():
        yield row, time % cycle
        yield f"Local{row}", (time - tenths(change.new.offset)) % cycle
    yield "End", tenths(window.end) % cycle
    yield "MaxGreen", green
    # ActGreen is Synchro's estimate of the green in use. Until Synchro renews it, it must fit the new split.
    actual = stated("ActGreen", old_green)
    yield "ActGreen", min(actual + green - old_green, cycle) if actual >= old_green else min(actual, green)
