"""`pinned`: what the engineer has chosen for the new plan. Any signal of a controller may state it."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from maxband.read.controllers.offsets import offset_within
from maxband.read.controllers.patterns import pattern_named
from maxband.read.controllers.rings import only, stated_rings
from maxband.read.controllers.splits import SignalClock
from maxband.read.document.fields import Fields, written
from maxband.read.document.tree import Node
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Controller, Order, Segment
from maxband.scenario.directions import both
from maxband.scenario.types import Scenario, Signal
from maxband.timing.assemble import controller_timing
from maxband.timing.pins import inbound_lag
from maxband.timing.splits import todays_splits
from maxband.timing.types import SignalTiming


def with_pins(controller: Controller, signals: Mapping[Entry, Signal]) -> Controller:
    for entry, signal in signals.items():
        fields = entry.fields
        given = {key: node for key in (*_PINS, "splits") if (node := fields.node("pinned", key))}
        if given and controller.locked:
            message = "`locked` keeps today's timing, so it cannot be `pinned` too; remove one of them"
            raise fields.fault(fields.mapping.value["pinned"], message)
        for key, pin in _PINS.items():
            controller = pin(controller, entry, signal, given[key]) if key in given else controller
    return controller


def _offset(controller: Controller, entry: Entry, signal: Signal, node: Node) -> Controller:
    cycle, longest = entry.setting.cycle, entry.setting.longest_cycle
    if cycle and cycle.min == cycle.max and (isinstance(node.value, str) or node.value < 0):
        offset = offset_within(node, cycle.min, entry.repeats)
    elif isinstance(node.value, str) or node.value < 0:
        message = f"the pinned offset of {written(node)} depends on the cycle, which is yet to be chosen"
        raise entry.fields.fault(node, f"{message}; give seconds from 0 up, or fix the `cycle`")
    else:
        offset = float(node.value)
    if offset > longest:
        message = f"the pinned offset of {offset:g} s is outside the cycle; give 0 to {longest:g} s"
        raise entry.fields.fault(node, message)
    if controller.pinned_offset not in (None, offset):
        message = f"its controller has one offset, which another signal pins at {controller.pinned_offset:g} s"
        raise entry.fields.fault(node, f"{message}; pin it there only")
    return replace(controller, pinned_offset=offset)


def _pattern(controller: Controller, entry: Entry, signal: Signal, node: Node) -> Controller:
    pattern, arrows = pattern_named(node.value), {name for names in signal.arrows for name in names}
    if not arrows:
        raise entry.fields.fault(
            node, "the artery has no turn arrow here, so no `pattern` can be pinned; remove it"
        )

    def fits(timing: SignalTiming) -> bool:
        return replace(timing, signal=replace(signal, patterns=(pattern,))).pattern is pattern

    fault = f"the pinned pattern `{pattern}`", "`patterns`"
    return _narrowed(controller, entry, signal, node, arrows, fits, fault)


def _lag(controller: Controller, entry: Entry, signal: Signal, node: Node) -> Controller:
    lag = SignalClock(entry.fields, entry.setting.cycle).share("inbound_lag", node)
    phases = {*signal.band_phases("outbound"), *signal.band_phases("inbound")}

    def fits(timing: SignalTiming) -> bool:
        own = inbound_lag(controller, signal, timing.controller.orders, entry.setting.longest_cycle)
        return own is not None and abs(own - lag) < 1e-4

    return _narrowed(controller, entry, signal, node, phases, fits, ("the pinned `inbound_lag`", "`inbound_lag`"))


def _order(controller: Controller, entry: Entry, signal: Signal, node: Node) -> Controller:
    if not controller.complete:
        message = (
            "`pinned.rings` needs every phase; pin a `pattern`, or give `splits` by phase in place of `green`"
        )
        raise entry.fields.fault(node, message)
    pins = entry.fields.about(entry.fields.mapping.value["pinned"], entry.fields.subject)
    order = only(stated_rings(pins), controller.phase)

    def fits(timing: SignalTiming) -> bool:
        return _rings(timing.controller.orders[0]) == _rings(order)

    fault = "the order in `pinned.rings`", "`orders` or `patterns`"
    return _narrowed(controller, entry, signal, node, set(controller.phase), fits, fault)


def _rings(order: Order) -> list[set[tuple[str, ...]]]:
    """Which ring is written first makes no difference."""
    return [set(filter(None, barrier)) for barrier in order]


def _narrowed(
    controller: Controller,
    entry: Entry,
    signal: Signal,
    node: Node,
    phases: set[str],
    fits: Callable[[SignalTiming], bool],
    fault: tuple[str, str],
) -> Controller:
    """The segments that have some of `phases` keep the orders that fit."""
    splits, (what, keys) = todays_splits(controller, entry.setting.longest_cycle), fault

    def timed(s: int, order: Order) -> SignalTiming:
        orders = controller.orders_with(s, order)
        return SignalTiming(signal, controller_timing(controller, splits, orders, 0.0), both(0.0))

    def narrowed(s: int, segment: Segment) -> Segment:
        if not any(map(segment.has, phases)):
            return segment
        options = tuple(option for option in segment.options if fits(timed(s, option.order)))
        if not options:
            raise entry.fields.fault(
                node, f"{what} is not among those allowed; pin another, or allow it in {keys}"
            )
        pinned = replace(segment, options=options, unpinned=segment.unpinned or segment.options)
        if not pinned.allowed(entry.setting.allow_yellow_traps):
            message = f"{what} has a yellow trap that today's timing has not"
            raise entry.fields.fault(node, f"{message}; pin another, or give `allow_yellow_traps: true`")
        return pinned

    return replace(controller, segments=tuple(narrowed(s, own) for s, own in enumerate(controller.segments)))


_PINS = {"offset": _offset, "pattern": _pattern, "inbound_lag": _lag, "rings": _order}


def with_master_pinned(scenario: Scenario, top: Fields) -> Scenario:
    """Once an offset is pinned, the clock cannot be turned to put the master at 0, so that is pinned as well."""
    if scenario.master is None or all(controller.pinned_offset is None for controller in scenario.controllers):
        return scenario
    master = scenario.signal(scenario.master).controller
    if master.pinned_offset:
        message = f"`master` has offset 0, but that of {scenario.label(scenario.master)} is pinned elsewhere"
        raise top.fault(top.mapping.value["master"], f"{message}; remove the pin, or give `master: null`")
    return scenario.with_controllers(
        lambda c: replace(c, pinned_offset=0.0) if c is master and not c.locked else c
    )
