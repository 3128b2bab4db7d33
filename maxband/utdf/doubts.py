"""What the import assumes about a link, a signal or a controller, in words for the user."""

from collections.abc import Iterator

from maxband.utdf.block import Block, band_spans
from maxband.utdf.routes import Hop
from maxband.utdf.selection import how_it_runs
from maxband.utdf.types import FREE, Controller, Model, NodeType, seconds

TIME_TOLERANCE = 0.15
"""Seconds by which a link's Time may differ from Distance ÷ Speed through rounding alone."""


def link_doubts(model: Model, hop: Hop) -> Iterator[str]:
    for link in hop.links:
        time, way = model.travel_time(link), f"from node {hop.start} to node {hop.end}"
        differs = link.stated_time is not None and abs(link.stated_time - time) > TIME_TOLERANCE + time / 500
        if link.stated_time is not None and (link.time_overridden or differs):
            kind = "an overridden" if link.time_overridden else "a"
            yield (
                f"the link from node {link.upstream} to node {link.node} has {kind} "
                f"Time of {link.stated_time:g} s; its Distance and Speed are used, which give {time:.1f} s"
            )
        if link.node == hop.end:
            continue
        if model.is_signal(link.node):
            yield f"the way {way} passes signal {link.node}, which is not listed; the bands ignore its reds"
        elif link.node in model.controllers:
            yield f"the way {way} passes node {link.node}, whose timing is ignored since its TYPE is not a signal"
        elif model.nodes[link.node].type == NodeType.ROUNDABOUT:
            yield f"the way {way} passes a roundabout at node {link.node}; no delay is allowed for it"
        elif link.signed:
            yield f"the way {way} has a stop or yield sign at node {link.node}; no delay is allowed for it"
        if link.node in hop.turns:
            yield f"the way {way} turns at node {link.node}; no delay is allowed for it"


def block_doubts(block: Block) -> Iterator[str]:
    crossing = block.crossing
    for d in crossing.directions:
        movement, phases = crossing.band[d], crossing.band_phases(d)
        assert movement is not None
        spans = band_spans(crossing, block.controller, d)
        if movement.turn != "T":
            does = "begins with" if d == crossing.entering else "ends with" if d == crossing.leaving else "takes"
            yield f"no through movement carries the {d} band here, so it {does} the turn {movement.name}"
        if not spans:
            why = "is free (phase -1)" if FREE in phases else f"has {listed(phases)}, all of the cycle"
            yield f"{movement.name} {why}, and is taken to be never red"
        elif len(spans[0].phases) > 1:
            yield f"{movement.name} is taken to stay green from one to the next of {listed(spans[0].phases)}"
        if len(spans) > 1:
            yield (
                f"{movement.name} has {len(spans)} separate greens a cycle; the band uses only the longest, "
                f"in {listed(spans[0].phases)}"
            )
        left, arrow = crossing.left_turn(d), crossing.left_phases(d)
        if left and arrow and not block.left[d] and not set(arrow) <= set(phases):
            yield f"the arrow of {left.name} ({listed(arrow)}) cannot be given as `left`, and is not shown"


def controller_doubts(today: Controller, used: Controller, *, retimed: bool) -> Iterator[str]:
    yield from today.doubts
    if retimed:
        yield f"{how_it_runs(today)}; its splits are scaled to {seconds(used.cycle)}, with no `current` offset"
    short = [
        f"phase {p.number} has {seconds(p.split)} of {seconds(p.min_split)}"
        for p in used.phases
        if p.split < p.min_split
    ]
    if short:
        yield f"splits below the file's MinSplit are taken as their own minimum: {', '.join(short)}"
    if today.locked:
        yield "the file locks its timings, but the scenario does not; add `locked: true` to keep them"


def listed(phases: frozenset[int] | tuple[int, ...]) -> str:
    *rest, last = map(str, sorted(phases))
    return f"phases {', '.join(rest)} and {last}" if rest else f"phase {last}"
