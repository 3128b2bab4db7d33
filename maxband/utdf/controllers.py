"""The controllers in [Timeplans] and [Phases]. One whose rows contradict each other gets a `fault`."""

import re
from collections.abc import Iterator
from dataclasses import replace

from maxband.errors import Problem
from maxband.utdf.records import Records
from maxband.utdf.rings import reference_event, ring_fault
from maxband.utdf.sheet import Sheet
from maxband.utdf.types import Controller, Phase, seconds, tenths

NODE_ROWS = tuple(f"Node {i}" for i in range(32))
PLAN_ROWS = (
    "Control Type",
    "Cycle Length",
    "Lock Timings",
    "Referenced To",
    "Reference Phase",
    "Offset",
    "Master",
)
PHASE_ROWS = (
    *("BRP", "MinGreen", "MaxGreen", "Yellow", "AllRed", "MinSplit", "ActGreen"),
    *("Start", "End", "Yield", "Yield170", "LocalStart", "LocalYield", "LocalYield170"),
)
LONGEST_CYCLE = 900
"""Seconds."""


class _UnusableError(Exception):
    pass


def read_controllers(sheet: Sheet, problems: list[Problem]) -> dict[int, Controller]:
    """Every controller, by each node that it runs."""
    plans = Records(sheet, "Timeplans", PLAN_ROWS + NODE_ROWS, problems)
    phases = Records(sheet, "Phases", PHASE_ROWS, problems)
    by_node: dict[int, Controller] = {}
    for number in plans.nodes:
        controller = _controller(plans, phases, number)
        for node in controller.nodes:
            if by_node.setdefault(node, controller) is not controller:
                message = f"node {node} is run by both controller {by_node[node].number} and {number}; keep one"
                problems.append(Problem(controller.location, message))
    return by_node


def _controller(plans: Records, phases: Records, number: int) -> Controller:
    reference = plans.whole(number, "Reference Phase") or 0
    control, referenced_to = plans.whole(number, "Control Type"), plans.whole(number, "Referenced To")
    controller = Controller(
        number=number,
        nodes=tuple(dict.fromkeys([number, *(node for row in NODE_ROWS if (node := plans.whole(number, row)))])),
        control_type=control or 0,
        cycle=tenths(plans.number(number, "Cycle Length") or 0),
        offset=tenths(plans.number(number, "Offset") or 0),
        referenced_to=referenced_to or 0,
        reference_phases=tuple(phase for phase in divmod(reference, 100) if phase),
        master=bool(plans.whole(number, "Master")),
        locked=bool(plans.whole(number, "Lock Timings")),
        phases=(),
        location=plans.location(number),
    )
    try:
        for row in ("Control Type", "Cycle Length", "Referenced To", "Reference Phase", "Offset"):
            if not plans.text(number, row):
                raise _UnusableError(f"[Timeplans] gives no {row}")
        if controller.control_type > 3:
            raise _UnusableError(f"its Control Type of {control} is none of 0 to 3")
        if not 0 < controller.cycle <= tenths(LONGEST_CYCLE):
            raise _UnusableError(f"its cycle of {seconds(controller.cycle)} cannot be true")
        controller = replace(controller, phases=tuple(sorted(_phases(phases, number, controller.cycle))))
    except _UnusableError as error:
        return replace(controller, fault=str(error))
    if fault := ring_fault(controller):
        return replace(controller, fault=fault)
    return replace(controller, doubts=tuple(_doubts(controller, phases)))


def _phases(rows: Records, node: int, cycle: int) -> Iterator[Phase]:
    for column in rows.columns:
        in_use = any(rows.text(node, row, column) for row in ("MaxGreen", "Start"))
        if re.fullmatch("D[1-9][0-9]?", column) and in_use:
            yield _phase(rows, node, column, cycle)


def _phase(rows: Records, node: int, column: str, cycle: int) -> Phase:
    number = int(column[1:])

    def time(row: str) -> int:
        value = rows.number(node, row, column)
        if value is None and row not in ("MinGreen", "MinSplit"):
            raise _UnusableError(f"[Phases] gives no {row} for phase {number}")
        return tenths(value or 0)

    place = rows.whole(node, "BRP", column) or 0
    if not 111 <= place <= 999:
        raise _UnusableError(f"[Phases] gives no barrier, ring and position (BRP) for phase {number}")
    start, end, yellow, all_red = map(time, ("Start", "End", "Yellow", "AllRed"))
    split, clearance = (end - start) % cycle or cycle, yellow + all_red
    if max(start, end) > cycle:
        raise _UnusableError(f"phase {number} starts or ends outside the cycle of {seconds(cycle)}")
    if split <= clearance:
        raise _UnusableError(f"phase {number} has no green: {seconds(split)} from Start to End, all clearance")
    if rows.text(node, "Yield", column) and (end - clearance - time("Yield") + 1) % cycle > 2:
        raise _UnusableError(f"the Yield of phase {number} is not its End less Yellow and AllRed")
    return Phase(
        barrier=place // 100,
        ring=place // 10 % 10,
        position=place % 10,
        number=number,
        start=start % cycle,
        split=split,
        yellow=yellow,
        all_red=all_red,
        min_green=time("MinGreen"),
        min_split=time("MinSplit") or time("MinGreen") + clearance,
    )


def _doubts(controller: Controller, rows: Records) -> Iterator[str]:
    event = reference_event(controller)
    if event is not None and controller.coordinated and (event - controller.offset + 1) % controller.cycle > 2:
        yield (
            f"the file's Offset is {seconds(controller.offset)}, but its Start and End rows put it at "
            f"{seconds(event)}; those rows are used"
        )
    last = {(phase.barrier, phase.ring): phase for phase in controller.phases}.values()
    for phase in controller.phases:
        column = f"D{phase.number}"
        green, stated = phase.split - phase.clearance, rows.number(controller.number, "MaxGreen", column)
        # Synchro stretches the last phase of a ring that is shorter than its barrier.
        if stated is not None and (
            tenths(stated) > green + 1 or (tenths(stated) < green - 1 and phase not in last)
        ):
            yield (
                f"phase {phase.number} has a MaxGreen of {stated:g} s, but {seconds(green)} of green between its "
                f"Start and End; {seconds(green)} is used"
            )
        for row in ("Yellow", "AllRed"):
            value = rows.number(controller.number, row, column) or 0.0
            if abs(value * 10 - tenths(value)) > 1e-6:
                yield f"the {row} of phase {phase.number}, {value:g} s, is rounded to {seconds(tenths(value))}"
