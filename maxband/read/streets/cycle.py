"""The cycle, and the times that are measured against it."""

import math
from collections.abc import Iterator

from maxband.files.limits import MAX_CYCLE_STEPS
from maxband.findings.types import Finding
from maxband.read.document.faults import Faults
from maxband.read.document.fields import Fields, Unusable, attempt, duration, written
from maxband.read.document.tree import Node
from maxband.scenario.types import CycleRange, Duration

SCALING_KEYS = ("green", "left", "right", "inbound_lag", "block_start")


def cycle_range(top: Fields) -> CycleRange:
    cycle = top.node("cycle")
    if cycle is None:
        raise top.omission(None, "`cycle` is missing; add `cycle: 90`, or a range: `cycle: {min: 70, max: 100}`")
    if not cycle.is_mapping:
        return CycleRange(cycle.value, cycle.value, None, cycle.value)
    low, high, step = (top.node("cycle", key) for key in ("min", "max", "step"))
    if low is None or high is None:
        raise top.omission(cycle, "`cycle` needs both `min` and `max`; for a fixed cycle give them one value")
    if low.value > high.value:
        message = f"`cycle.min` of {written(low)} is above `cycle.max` of {written(high)}; swap or mend them"
        raise top.fault(min(low, high, key=lambda node: node.layer), message)
    if step and (high.value - low.value) / step.value > MAX_CYCLE_STEPS:
        message = f"`cycle.step` of {written(step)} is over the limit of {MAX_CYCLE_STEPS} steps in the range"
        raise top.fault(step, f"{message}; take a longer step, or leave it out")
    current = top.value("cycle", "current", default=low.value if low.value == high.value else None)
    return CycleRange(low.value, high.value, step.value if step else None, current)


def longest_cycle(cycle: CycleRange, locked: bool) -> float:
    """A locked signal holds the cycle at today's."""
    if locked and cycle.current is not None:
        return cycle.current
    return (
        cycle.min + math.floor((cycle.max - cycle.min) / cycle.step + 1e-7) * cycle.step
        if cycle.step
        else cycle.max
    )


def todays_cycle(fields: Fields, cycle: CycleRange | None, needed_by: Node, why: str) -> float:
    if cycle is None:
        raise Unusable
    if cycle.current is None:
        example = f"`cycle: {{min: {cycle.min:g}, max: {cycle.max:g}, current: SECONDS}}`"
        raise fields.omission(needed_by, f"{why}; add `current: SECONDS` to `cycle`, as in {example}")
    return cycle.current


def within_cycle(fields: Fields, key: str, node: Node | None, cycle: CycleRange | None) -> Duration:
    """A time whose seconds do not scale, and so must fit the shortest cycle."""
    time = duration(node)
    if node and cycle and time.seconds >= cycle.min:
        message = f"`{key}` is {written(node)}, a whole cycle of {cycle.min:g} s or more; shorten it"
        raise fields.fault(node, message)
    return time


def note_moved_seconds(layers: list[Node], signals: list[Fields], cycle: CycleRange, faults: Faults) -> None:
    """Warn where `extends` makes seconds count at another cycle than their own file states."""
    stated = [attempt(_stated_cycle, Fields(layer, "", faults)) for layer in layers]
    if all(own in (None, cycle.current) for own in stated):
        return
    for node in (node for signal in signals for node in seconds_at_todays_cycle(signal.mapping)):
        own = next((own for own in stated[node.layer :] if own), None)
        if own not in (None, cycle.current):
            written = f"Splits or offsets in seconds were written for a cycle of {own:g} s, but"
            wording = (
                f"{written} through `extends` they count at {cycle.current:g} s. If they are meant at {own:g} s, "
                f"give the variant's `cycle` as `min` and `max` with `current: {own:g}`; if not, restate them in "
                "the variant."
            )
            detail = f"{written} they count at {cycle.current:g} s."
            faults.note(Finding("seconds-at-other-cycle", "", detail, wording=wording))


def _stated_cycle(layer: Fields) -> float | None:
    if (cycle := layer.node("cycle")) and not cycle.is_mapping:
        return float(cycle.value)
    low, high, current = (layer.value("cycle", key) for key in ("min", "max", "current"))
    return float(current or (low if low == high else 0) or 0) or None


def seconds_at_todays_cycle(signal: Node) -> Iterator[Node]:
    for time in filter(None, map(signal.get, SCALING_KEYS)):
        for node in time.value.values() if time.is_mapping else [time]:
            if isinstance(node.value, str) and duration(node).seconds:
                yield node
    if (splits := signal.get("splits")) and splits.is_mapping:
        yield from (node for node in splits.value.values() if node.unit == "s")
    if (
        (current := signal.get("current"))
        and (offset := current.get("offset"))
        and offset.value
        and offset.unit != "%"
    ):
        yield offset
