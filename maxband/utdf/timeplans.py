"""The controllers in [Timeplans] and [Phases]. One whose rows contradict each other gets a `fault`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from maxband.files.utdf import Sheet
from maxband.scenario.controllers import (
    LEAST_GREEN,
    Actuation,
    Controller,
    OffsetReference,
    OrderOption,
    Phase,
    Recall,
    Segment,
)
from maxband.timing.assemble import controller_timing
from maxband.timing.splits import Splits
from maxband.timing.types import ControllerTiming
from maxband.utdf.records import Flaw, Records
from maxband.utdf.types import Doubt, TimePlan, listed, seconds, tenths

REFERENCES = tuple(map(OffsetReference, ("later-green", "yellow", "split-end", "first-green")))
"""What the codes 0 to 3 of Referenced To mean."""
NODE_ROWS = tuple(f"Node {i}" for i in range(32))
_NEEDED_ROWS = ("Control Type", "Cycle Length", "Referenced To", "Reference Phase", "Offset")
PLAN_ROWS = (*_NEEDED_ROWS, "Lock Timings", "Master")
PHASE_ROWS = (
    *("BRP", "MinGreen", "MaxGreen", "Yellow", "AllRed", "MinSplit", "Walk", "DontWalk", "ActGreen"),
    *("Start", "End", "Yield", "Yield170", "LocalStart", "LocalYield", "LocalYield170"),
)
_ACTUATION_ROWS = ("Recall", "VehExt", "PedCalls", "DualEntry", "InhibitMax")
_RECALLS: dict[float, Recall] = dict(enumerate((*Recall, Recall.PED)))
"""By code. The last is rest in walk."""
_LEAST = {"min_split": "MinSplit", "min_green": "MinGreen", "walk": "Walk", "ped_clearance": "DontWalk"}
LONGEST_CYCLE = 900
"""Seconds."""


class _UnusableError(Exception):
    pass


def read_timeplans(sheet: Sheet) -> tuple[dict[int, TimePlan], list[Flaw]]:
    """Every controller, by each node that it runs. Any flaw in the rows of its timing makes it unusable."""
    plans, phases = Records(sheet, "Timeplans", PLAN_ROWS + NODE_ROWS), Records(sheet, "Phases", PHASE_ROWS)
    usual = [
        row for row in _LEAST.values() if 2 * sum(row in own for own in phases.nodes.values()) > len(phases.nodes)
    ]
    settings = Records(sheet, "Phases", (*_ACTUATION_ROWS, "ActGreen"))
    found = [_actuated(_timeplan(plans, phases, number, usual), settings) for number in plans.nodes]
    flaws = [*plans.flaws, *phases.flaws]
    faults = {flaw.node: flaw.text for flaw in reversed(flaws)}
    flaws += (flaw for flaw in settings.flaws if flaw not in phases.flaws)
    by_node: dict[int, TimePlan] = {}
    for plan in (replace(p, usable=None, fault=faults[p.number]) if p.number in faults else p for p in found):
        for node in plan.nodes:
            if by_node.setdefault(node, plan) is not plan:
                fault = f"node {node} is run by both controller {by_node[node].number} and {plan.number}"
                flaws.append(Flaw(node, "", f"{fault}, so it is left out"))
                by_node[node] = replace(plan, usable=None, fault=fault)
    return by_node, flaws


def phase_times(timing: ControllerTiming) -> dict[str, list[int]]:
    """What the file holds of each phase, in tenths, for comparing two timings."""
    windows = timing.phases
    return {
        p.name: [*map(tenths, (windows[p.name].start, windows[p.name].length, p.yellow, p.all_red, p.minimum))]
        for p in timing.controller.phases
    }


def _timeplan(plans: Records, rows: Records, number: int, usual: list[str]) -> TimePlan:
    names = [column[1:] for column in rows.columns if re.fullmatch("D[1-9][0-9]?", column)]
    code, reference = (plans.whole(number, row) or 0 for row in ("Referenced To", "Reference Phase"))
    offset = tenths(plans.number(number, "Offset") or 0)
    plan = TimePlan(
        number=number,
        nodes=tuple(dict.fromkeys([number, *(node for row in NODE_ROWS if (node := plans.whole(number, row)))])),
        control_type=plans.whole(number, "Control Type") or 0,
        cycle=tenths(plans.number(number, "Cycle Length") or 0),
        master=bool(plans.whole(number, "Master")),
        locked=bool(plans.whole(number, "Lock Timings")),
        places={name: place for name in names if (place := rows.whole(number, "BRP", f"D{name}"))},
    )
    try:
        if missing := [row for row in _NEEDED_ROWS if not plans.text(number, row)]:
            raise _UnusableError(f"[Timeplans] gives no {missing[0]}")
        if plan.control_type > 3:
            raise _UnusableError(f"its Control Type of {plan.control_type} is none of 0 to 3")
        if not 0 < plan.cycle <= tenths(LONGEST_CYCLE):
            raise _UnusableError(f"its cycle of {seconds(plan.cycle)} cannot be true")
        used = [n for n in names if any(rows.text(number, row, f"D{n}") for row in ("MaxGreen", "Start"))]
        timed = {name: _phase(rows, plan, name) for name in sorted(used, key=int)}
        timing = _timing(plan, timed, code, tuple(str(phase) for phase in divmod(reference, 100) if phase))
    except _UnusableError as error:
        return replace(plan, fault=str(error))
    plan = replace(plan, usable=timing)
    doubts: list[Doubt] = [("model-disagrees", doubt) for doubt in _doubts(plan, rows, offset)]
    if lacking := [row for row in usual if not rows.rows(number, row)]:
        doubts.append(("minimums-missing", f"it has no {' or '.join(lacking)} row, though most controllers have"))
    return replace(plan, doubts=tuple(doubts))


def _actuated(plan: TimePlan, rows: Records) -> TimePlan:
    """With the settings of its detectors and buttons, unless it is pretimed or the file has none."""
    if plan.usable is None or plan.control_type == 0 or not rows.rows(plan.number, "Recall"):
        return plan

    def number(row: str, phase: str, most: float) -> float | None:
        value = rows.number(plan.number, row, f"D{phase}")
        return None if value is None else min(value, most)

    controller = plan.timing.controller
    codes = {name: rows.number(plan.number, "Recall", f"D{name}") for name in controller.phase}
    odd = [name for name, code in codes.items() if code and code not in _RECALLS]
    doubts = (
        [("model-disagrees", f"the Recall of {listed(odd)} is no known code, and is taken as none")] if odd else []
    )

    def actuation(phase: str) -> Actuation:
        passage = number("VehExt", phase, 30)
        return Actuation(
            recall=_RECALLS.get(codes[phase] or 0, Recall.NONE),
            passage=Actuation.passage if passage is None else passage,
            ped_calls=number("PedCalls", phase, 3600),
            dual_entry=bool(number("DualEntry", phase, 1)),
            floating_force_off=number("InhibitMax", phase, 1) == 0,
        )

    phases = tuple(replace(phase, actuation=actuation(phase.name)) for phase in controller.phases)
    greens = {name: green for name in controller.phase if (green := number("ActGreen", name, LONGEST_CYCLE))}
    timing = replace(plan.timing, controller=replace(controller, phases=phases, actuated=True))
    return replace(plan, usable=timing, mean_greens=greens, doubts=(*plan.doubts, *doubts))


def _phase(rows: Records, plan: TimePlan, name: str) -> tuple[Phase, int, int]:
    """With its start and split in tenths."""

    def time(row: str, *, needed: bool = True) -> int:
        value = rows.number(plan.number, row, f"D{name}")
        if value is None and needed:
            raise _UnusableError(f"[Phases] gives no {row} for phase {name}")
        return tenths(value or 0)

    if not 111 <= plan.places.get(name, 0) <= 999:
        raise _UnusableError(f"[Phases] gives no barrier, ring and position (BRP) for phase {name}")
    start, end, yellow, all_red = map(time, ("Start", "End", "Yellow", "AllRed"))
    cycle, clearance = plan.cycle, yellow + all_red
    split = (end - start) % cycle or cycle
    if max(start, end) > cycle:
        raise _UnusableError(f"phase {name} starts or ends outside the cycle of {seconds(cycle)}")
    if split <= clearance:
        raise _UnusableError(f"phase {name} has no green: {seconds(split)} from Start to End, all clearance")
    if rows.text(plan.number, "Yield", f"D{name}") and (end - clearance - time("Yield") + 1) % cycle > 2:
        raise _UnusableError(f"the Yield of phase {name} is not its End less Yellow and AllRed")
    times: dict[str, Any] = {key: time(row, needed=False) / 10 for key, row in _LEAST.items()}
    phase = Phase(name, split / cycle, yellow=yellow / 10, all_red=all_red / 10, **times)
    return replace(phase, floor=min(max(phase.minimum, phase.clearance + LEAST_GREEN), split / 10)), start, split


def _timing(
    plan: TimePlan, timed: Mapping[str, tuple[Phase, int, int]], code: int, refers_to: tuple[str, ...]
) -> ControllerTiming:
    places = {name: plan.places[name] for name in sorted(timed, key=plan.places.__getitem__)}
    if not places:
        raise _UnusableError("[Phases] gives it no phases")
    if len(set(places.values())) < len(places):
        raise _UnusableError("two of its phases have the same barrier, ring and position (BRP)")
    rings = sorted({place // 10 % 10 for place in places.values()})
    order = tuple(
        tuple(tuple(name for name, place in places.items() if place // 10 == 10 * barrier + r) for r in rings)
        for barrier in sorted({place // 100 for place in places.values()})
    )
    known = code < len(REFERENCES) and bool(refers_to) and set(refers_to) <= timed.keys()
    controller = Controller(
        number=plan.number,
        name=str(plan.number),
        phases=tuple(phase for phase, _, _ in timed.values()),
        segments=(Segment((OrderOption(order),), order, 0.0),),
        offset_phases=refers_to if known else tuple(places),
        offset_reference=REFERENCES[code] if known else OffsetReference.FIRST_GREEN,
    )
    splits = Splits(plan.cycle / 10, {name: split / 10 for name, (_, _, split) in timed.items()}, (0.0,))
    timing, total = controller_timing(controller, splits, (order,), timed[next(iter(places))][1] / 10), 0
    for barrier in order:
        for name in (name for ring in barrier for name in ring):
            if (tenths(timing.phases[name].start) - timed[name][1]) % plan.cycle:
                raise _UnusableError(f"phase {name} does not start when the phase before it ends")
        ends = {sum(timed[name][2] for name in ring): ring[-1] for ring in barrier if ring}
        if len(ends) > 1:
            raise _UnusableError(f"its rings do not reach the barrier after phase {ends[min(ends)]} together")
        total += max(ends)
    if total != plan.cycle:
        raise _UnusableError(f"its splits total {seconds(total)}, not its cycle of {seconds(plan.cycle)}")
    return timing if known else replace(timing, controller=replace(controller, offset_phases=()))


def _doubts(plan: TimePlan, rows: Records, offset: int) -> Iterator[str]:
    timing, event = plan.timing, tenths(plan.timing.offset)
    if timing.controller.offset_phases and plan.coordinated and (event - offset + 1) % plan.cycle > 2:
        yield (
            f"the file's Offset is {seconds(offset)}, but its Start and End rows put it at {seconds(event)}; "
            "those rows are used"
        )
    last = {ring[-1] for barrier in timing.orders[0] for ring in barrier if ring}
    for name, phase in timing.controller.phase.items():
        green = tenths(timing.phases[name].length - phase.clearance)
        stated = rows.number(plan.number, "MaxGreen", f"D{name}")
        # Synchro stretches the last phase of a ring that is shorter than its barrier.
        if stated is not None and abs(tenths(stated) - green) > 1 and (tenths(stated) > green or name not in last):
            yield (
                f"phase {name} has a MaxGreen of {stated:g} s, but {seconds(green)} of green between its "
                f"Start and End; {seconds(green)} is used"
            )
        for row in ("Yellow", "AllRed"):
            value = rows.number(plan.number, row, f"D{name}") or 0.0
            if abs(value * 10 - tenths(value)) > 1e-6:
                yield f"the {row} of phase {name}, {value:g} s, is rounded to {seconds(tenths(value))}"
