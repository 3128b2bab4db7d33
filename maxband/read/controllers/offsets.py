"""Today's offset of a controller, which any of its signals may state."""

from collections.abc import Mapping
from dataclasses import replace

from maxband.read.document.fields import Unusable, attempt, written
from maxband.read.document.quantities import exact
from maxband.read.document.tree import Node
from maxband.read.streets.cycle import todays_cycle
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Controller, OffsetReference, phases_in
from maxband.scenario.directions import each
from maxband.scenario.types import Signal
from maxband.timing.layout import lay_out, reference_time
from maxband.timing.splits import todays_splits


def todays_offset(
    controller: Controller, signals: Mapping[Entry, Signal], lead: Entry, in_full: bool
) -> float | None:
    """`in_full`: the rings are given, so today's order is known and any signal may hold the offset."""
    stated = {entry: node for entry in signals if (node := entry.fields.node("current", "offset"))}
    holder = lead if lead in stated or not in_full else next(iter(stated), lead)
    offset = _seconds(holder, stated[holder]) if holder in stated else None
    sound = [attempt(_check, controller, signals, entry, node, holder, offset) for entry, node in stated.items()]
    sound += [attempt(_check_cycle, entry) for entry in signals]
    if stated and not in_full:
        sound += [attempt(_require_pattern, controller, entry, signal) for entry, signal in signals.items()]
    if controller.locked and not stated:
        fields = next(entry.fields for entry in signals if entry.fields.value("locked"))
        message = "`locked` keeps today's offset, but there is none; add `current: {offset: SECONDS}`"
        raise fields.fault(fields.mapping.value["locked"], message)
    if not all(sound):
        raise Unusable
    return offset


def offset_within(node: Node, cycle: float, repeats: int) -> float:
    """In seconds from 0 to `cycle`. Per cent are of the signal's own cycle."""
    seconds = float(node.value[:-1]) * cycle / repeats / 100 if isinstance(node.value, str) else float(node.value)
    return seconds if 0 <= seconds <= cycle else exact(seconds % cycle)


def _seconds(entry: Entry, node: Node) -> float:
    return offset_within(node, _cycle(entry, node), entry.repeats)


def _cycle(entry: Entry, node: Node) -> float:
    why = f"today's offset of {written(node)} needs today's cycle"
    return todays_cycle(entry.fields, entry.setting.cycle, node, why)


def _check_cycle(entry: Entry) -> bool:
    """A timing sheet's splits and offsets mean something else at another cycle."""
    if node := entry.fields.node("current", "cycle"):
        why = f"its timing is for a cycle of {written(node)}"
        own = todays_cycle(entry.fields, entry.setting.cycle, node, why) / entry.repeats
        if abs(node.value - own) > 0.05:
            half = ", or give it `half_cycle: true`" if abs(2 * node.value - own) <= 0.05 else ""
            way_out = f"check the sheet, and the scenario's `cycle` or `cycle.current`{half}"
            raise entry.fields.fault(node, f"{why}, but it would be read at {own:g} s; {way_out}")
    return True


def _require_pattern(controller: Controller, entry: Entry, signal: Signal) -> bool:
    arrows = {name for names in signal.arrows for name in names}
    choice = any(len(s.options) > 1 and arrows & set(phases_in(s.today)) for s in controller.segments)
    if choice and not entry.fields.value("current", "pattern"):
        message = "it has left-turn phases, so today's timing needs their order; add `pattern` to `current`"
        raise entry.fields.fault(entry.fields.node("current") or entry.fields.mapping, message)
    return True


def _check(
    controller: Controller,
    signals: Mapping[Entry, Signal],
    entry: Entry,
    node: Node,
    lead: Entry,
    offset: float | None,
) -> bool:
    fields, given, cycle = entry.fields, _seconds(entry, node), _cycle(entry, node)
    at = fields.mapping.value["current"]
    if offset is None:
        message = f"its controller has one offset, which refers to the greens of {lead.label}"
        raise fields.fault(at, f"{message}; give the offset there, or put `coordinated: true` here")
    if entry is not lead:
        splits = todays_splits(controller, cycle)
        windows, period = lay_out(controller, splits, controller.todays_orders), splits.period
        own = (
            offset
            + reference_time(_as_seen(controller, entry, signals[entry]), windows)
            - reference_time(controller, windows)
        )
        if all(abs((given - x + period / 2) % period - period / 2) > 0.051 for x in (offset, own)):
            message = f"today's offset of {given:g} s disagrees with the {offset:g} s of {lead.label}"
            raise fields.fault(at, f"{message}, on the same controller; give the offset there only")
    return True


def _as_seen(controller: Controller, entry: Entry, signal: Signal) -> Controller:
    """With the offset referred to another signal's own greens."""
    phases = tuple(names[0] for names in each(signal.band_phases) if names)
    reference = (
        entry.fields.value("offset_reference", default=entry.setting.offset_reference) if phases else "first-green"
    )
    return replace(
        controller,
        offset_phases=phases or signal.block or controller.offset_phases,
        offset_reference=OffsetReference(reference),
    )
