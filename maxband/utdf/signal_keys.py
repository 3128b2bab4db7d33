"""The keys of each signal of an imported scenario. A controller is described once, and so is a node."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from maxband.importing.yaml_text import flow, number, ring_list, sequence, text
from maxband.scenario.directions import DIRECTIONS
from maxband.timing.layout import lay_out_order
from maxband.timing.types import ControllerTiming
from maxband.utdf.actuation_keys import actuation_keys
from maxband.utdf.corridors import heading_of
from maxband.utdf.doubts import band_doubts, controller_doubts, link_doubts, short_splits
from maxband.utdf.movements import band_name, columns_at, intersection_at, movement_keys
from maxband.utdf.orders import swaps_at
from maxband.utdf.passages import SignalPassage, cross_street, passages_of, referred_to_street
from maxband.utdf.selection import Selection
from maxband.utdf.traffic_keys import traffic_keys
from maxband.utdf.types import HEADINGS, Doubt, Model, Note


@dataclass
class SignalEntry:
    name: str
    passage: SignalPassage
    keys: dict[str, str] = field(default_factory=dict)
    """Each value as YAML."""
    notes: list[Note] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Explanations for a reader of the scenario, which are not warnings."""

    @property
    def node(self) -> int:
        return self.passage.node.number


def signal_entries(model: Model, selection: Selection) -> list[list[SignalEntry]]:
    """By artery. What holds for several arteries stands on the first."""
    routes = [artery.route for artery in selection.arteries]
    signals = [
        [SignalEntry(cross_street(p, r, i), p) for i, p in enumerate(passages_of(model, r))] for r in routes
    ]
    at: dict[int, list[SignalEntry]] = defaultdict(list)
    for signal in (signal for own in signals for signal in own):
        at[signal.node].append(signal)
    for route, own in zip(routes, signals, strict=True):
        ahead = HEADINGS.index(heading_of(route.outbound))
        straight = {"outbound": f"{HEADINGS[ahead]}T", "inbound": f"{HEADINGS[ahead - 4]}T"}
        for i, signal in enumerate(own):
            hops = (*route.outbound[i - 1 : i], *route.inbound[i - 1 : i]) if i else ()
            doubts = [doubt for hop in hops for doubt in link_doubts(model, hop)]
            doubts += band_doubts(signal.passage, model.controllers[signal.node].timing)
            taken: dict[str, str] = {d: band_name(m) for d in DIRECTIONS if (m := signal.passage.band[d])}
            signal.keys |= {} if taken.items() <= straight.items() else {"movements": flow(taken)}
            doubts += _describe(model, selection, signal, at)
            signal.notes = [Note(signal.node, *doubt) for doubt in doubts]
    return signals


def _describe(
    model: Model, selection: Selection, signal: SignalEntry, at: dict[int, list[SignalEntry]]
) -> Iterator[Doubt]:
    """Adds the signal's keys, and yields the doubts about them."""
    plan, here, keys = model.controllers[signal.node], at[signal.node], signal.keys
    nodes, scaled = [node for node in at if node in plan.nodes], plan.number in selection.scaled
    keys |= {"id": text(str(signal.node))} if len(here) > 1 or plan.master else {}
    keys |= {"controller": text(str(plan.number))} if len(nodes) > 1 else {}
    keys |= {"half_cycle": "true"} if plan.cycle != selection.cycle and not scaled else {}
    if signal is not here[0]:
        return
    passages = [other.passage for other in here]
    intersection, doubts = intersection_at(plan.timing.controller, passages)
    if signal.node == nodes[0]:
        timing = referred_to_street(plan.timing, signal.passage)
        swaps, signal.remarks = swaps_at(intersection, shared=len(plan.nodes) > 1)
        keys |= _controller_keys(timing, swaps, scaled=scaled)
        keys |= actuation_keys(timing.controller, (c for node in nodes for c in model.nodes[node].columns))
        if plan.control_type and not timing.controller.actuated:
            signal.remarks.append("It is actuated, but the file has no recalls. Add them and `control: actuated`.")
        yield from controller_doubts(plan, timing, scaled=scaled)
        if absent := [str(node) for node in plan.nodes if node not in nodes]:
            others = " and ".join(absent)
            yield "moves-other-signal", f"its controller also runs node {others}, whose timing moves with it"
    for_delay, assumed = traffic_keys(intersection, columns_at(passages))
    keys |= movement_keys(intersection, passages) | for_delay
    if position := signal.passage.node.position:
        keys["position"] = flow({"x": number(position[0]), "y": number(position[1])})
    yield from (*doubts, *assumed)


def _controller_keys(timing: ControllerTiming, swaps: list[tuple[str, str]], *, scaled: bool) -> dict[str, str]:
    controller, (order,) = timing.controller, timing.orders
    windows = lay_out_order(order, {name: window.length for name, window in timing.phases.items()}, 0.0)

    def split(name: str) -> str:
        # Rounding the ends, not the lengths, keeps the rings together.
        start, end = (
            round(100 * round(t, 1) / timing.period, 2) for t in (windows[name].start, windows[name].end)
        )
        return f"{number(end - start)}%" if scaled else number(windows[name].length)

    keys = {
        "splits": flow({name: split(name) for name in controller.phase}),
        "rings": ring_list(zip(*order, strict=True)),
    }
    keys |= {"orders": sequence(map(" ".join, swaps))} if swaps else {}
    for key in ("yellow", "all_red", "min_green", "min_split"):
        times = {phase.name: number(getattr(phase, key)) for phase in controller.phases}
        keys[key] = flow(times) if len(set(times.values())) > 1 else next(iter(times.values()))
    for key in ("walk", "ped_clearance"):
        times = {phase.name: number(getattr(phase, key)) for phase in controller.phases if getattr(phase, key)}
        keys |= {key: flow(times)} if times else {}
    keys |= {"keep_short_splits": "true"} if short_splits(timing) and not scaled else {}
    keys["offset_phases"] = sequence(controller.offset_phases)
    keys["offset_reference"] = controller.offset_reference.value
    return keys if scaled else keys | {"current": flow({"offset": number(timing.offset)})}
