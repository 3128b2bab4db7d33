"""`pinned.splits`: every phase's split in the new plan, in seconds at its one cycle."""

from collections.abc import Sequence
from dataclasses import replace

from maxband.files.numbers import phase_named
from maxband.read.document.tree import Node
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Controller, PinnedSplits
from maxband.timing.requirements import requirements
from maxband.timing.splits import splits_at, starts_near
from maxband.wording import listed, shown

_SLACK = 2e-6


def with_pinned_splits(controller: Controller, entries: Sequence[Entry]) -> Controller:
    for entry in entries:
        fields = entry.fields
        node, starts = fields.node("pinned", "splits"), fields.node("pinned", "ring_starts")
        if starts and not node:
            raise fields.fault(starts, "`pinned.ring_starts` goes with `pinned.splits`; give both, or neither")
        if node and controller.pinned_splits:
            raise fields.fault(node, "another signal pins the splits of its controller; pin them there only")
        if node and not controller.locked:
            controller = _pinned(controller, entry, node)
    return controller


def _pinned(controller: Controller, entry: Entry, node: Node) -> Controller:
    fields, cycle = entry.fields, entry.setting.longest_cycle
    if entry.setting.cycle and entry.setting.cycle.min < entry.setting.cycle.max:
        raise fields.fault(node, "pinned splits are seconds at one cycle; give `cycle.min` and `max` one value")
    seconds, period = _seconds(controller, entry, node), cycle / controller.repeats
    _require_whole_rings(controller, entry, node, seconds, period)
    starts = fields.values("pinned", "ring_starts") or splits_at(controller, cycle).starts
    if len(starts) != len(controller.ring_groups):
        message = f"`pinned.ring_starts` needs a time for each group of rings, {len(controller.ring_groups)} here"
        raise fields.fault(fields.node("pinned", "ring_starts") or node, f"{message}; mend it, or leave it out")
    pinned = PinnedSplits(tuple(seconds.items()), starts_near(controller, starts, period))
    controller = replace(controller, pinned_splits=pinned)
    for need in requirements(controller, splits_at(controller, cycle)):
        if need.spare < -1e-7:
            subject = "the cross street" if need.outside else need.phase.subject
            message = f"the pinned splits give {subject} {need.has:g} s, but it needs {need.needs:g} s"
            raise fields.fault(node, f"{message}; lengthen it")
    return controller


def _seconds(controller: Controller, entry: Entry, node: Node) -> dict[str, float]:
    fields, seconds = entry.fields, {}
    names = listed([f"`{shown(name)}`" for name in controller.phase])
    for word in node.value:
        name = word if word in controller.phase else phase_named(word)
        split = fields.value("pinned", "splits", word)
        if name in controller.phase and name not in seconds:
            seconds[name] = float(split)
        elif split:
            message = f"`{shown(word)}` in `pinned.splits` is repeated or no phase"
            raise fields.fault(node.value[word], f"{message}; the phases are {names}")
    if len(seconds) < len(controller.phases):
        raise fields.omission(node, f"`pinned.splits` needs the seconds of every phase; give {names}")
    return seconds


def _require_whole_rings(
    controller: Controller, entry: Entry, node: Node, seconds: dict[str, float], period: float
) -> None:
    for group in controller.ring_groups:
        total = 0.0
        for barrier in (barrier for s in group for barrier in controller.segments[s].today):
            rings = {" + ".join(ring): sum(seconds[name] for name in ring) for ring in barrier if ring}
            if max(rings.values()) - min(rings.values()) > _SLACK:
                sums = ", but ".join(f"{shown(names)} = {length:g} s" for names, length in rings.items())
                raise entry.fields.fault(node, f"the pinned rings do not meet: {sums}; make the sums equal")
            total += max(rings.values())
        if abs(total - period) > _SLACK:
            message = f"the pinned splits total {total:g} s round the cycle, not {period:g} s"
            raise entry.fields.fault(node, f"{message}; mend them, or `cycle`")
