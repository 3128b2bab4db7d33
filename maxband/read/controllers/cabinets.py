"""Join the signals that share a controller, and build it with its intersections."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from maxband.read.controllers.by_phase import nearest_node
from maxband.read.controllers.description import Description
from maxband.read.controllers.floors import has_parallel_phases, with_floors, with_traps_counted
from maxband.read.controllers.full_form import described_in_full, describer
from maxband.read.controllers.offsets import todays_offset
from maxband.read.controllers.patterns import pattern_names
from maxband.read.controllers.pinned_splits import with_pinned_splits
from maxband.read.controllers.pins import with_pins
from maxband.read.controllers.short_form import described_by_blocks
from maxband.read.controllers.splits import refuse_other_side
from maxband.read.document.fields import Unusable, attempt
from maxband.read.streets.approaches import Frame, facing_pairs
from maxband.read.streets.entries import Entry
from maxband.read.streets.geometry import refuse_stray_approaches
from maxband.read.streets.movements import Service, figures, movements_of
from maxband.read.streets.positions import lat_lon_of
from maxband.read.streets.signals import position_of, queue_clearance
from maxband.scenario.controllers import Controller, OffsetReference
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.intersections import Intersection
from maxband.scenario.network import linked_groups
from maxband.scenario.types import Signal


def signals_of(entries: Sequence[Entry], number: int) -> dict[Entry, tuple[Signal, Frame]]:
    """`entries` share one controller. The intersections are numbered from `number`, and so is the controller."""
    queues = [attempt(queue_clearance, entry) for entry in entries]
    for entry in entries:
        refuse_other_side(entry.fields, entry.setting)
    lead = _lead(entries)
    owner = describer(entries)
    sites = [[entries[i] for i in group] for group in linked_groups([e.fields.value("id")] for e in entries)]
    lead = lead or owner or entries[0]
    description = described_in_full(sites, owner, lead) if owner else described_by_blocks(sites, lead)
    if None in queues or lead.setting.cycle is None:
        raise Unusable
    controller = replace(_controller(description, entries, owner or lead, number), complete=owner is not None)
    intersections = [
        _intersection(frames, service, controller, number + i, strict=owner is not None)
        for i, (frames, service) in enumerate(description.served)
    ]
    frames = {frame.entry: (frame, i) for i, (own, _) in enumerate(description.served) for frame in own}
    signals = {entry: _signal(frame, intersections[i], description) for entry, (frame, i) in frames.items()}
    controller = _referred(controller, signals[lead])
    controller = _fitted(controller, entries, description, intersections, list(signals.values()), owner)
    controller = replace(controller, current_offset=todays_offset(controller, signals, lead, owner is not None))
    controller = with_pins(controller, signals)
    if lead.setting.keeps_orders:
        controller = replace(controller, segments=tuple(segment.as_today for segment in controller.segments))
    intersections = [replace(intersection, controller=controller) for intersection in intersections]
    return {
        entry: (
            replace(signals[entry], intersection=intersections[frames[entry][1]], queue_clearance=q),
            frames[entry][0],
        )
        for entry, q in zip(entries, queues, strict=True)
        if q
    }


def _lead(entries: Sequence[Entry]) -> Entry | None:
    """The signal with `coordinated: true`, once all are seen to agree on the cycle."""
    leads = [entry for entry in entries if entry.fields.value("coordinated")]
    first, sound = (leads or entries)[0], True
    for entry in entries:
        fields, shares = entry.fields, f"it shares a controller with {first.label}"
        if entry.repeats != first.repeats:
            at = fields.node("half_cycle") or fields.node("id") or fields.node("controller") or fields.mapping
            fields.fault(at, f"{shares}, but only one has `half_cycle: true`; give it on both or on neither")
            sound = False
        if entry in leads[1:]:
            message = f"{shares}, and both have `coordinated: true`; an offset refers to one, so keep one"
            fields.fault(fields.mapping.value["coordinated"], message)
            sound = False
    if not sound:
        raise Unusable
    return leads[0] if leads else None


def _meeting_name(entries: Sequence[Entry]) -> str | None:
    """None where the signals share a name, or a street. `Main Street (Oak to Elm)` counts as Main Street."""
    if all(entry.fields.value("name") and entry.name == entries[0].name for entry in entries):
        return None
    streets = dict.fromkeys(re.sub(r" \(.+ to .+\)$", "", entry.artery) for entry in entries)
    return " & ".join(streets) if len(streets) > 1 else None


def _controller(description: Description, entries: Sequence[Entry], owner: Entry, number: int) -> Controller:
    lead, fields = description.lead, owner.fields
    cabinets = [name for entry in entries if (name := entry.fields.value("controller"))]
    name = cabinets[0] if cabinets else _meeting_name(entries) or lead.name
    return Controller(
        number=number,
        name=name,
        phases=tuple(description.phases.values()),
        segments=tuple(description.segments),
        offset_phases=description.offset_phases,
        offset_reference=OffsetReference(
            lead.fields.value("offset_reference")
            or fields.value("offset_reference")
            or lead.setting.offset_reference
        ),
        overlaps=tuple(description.overlaps.items()),
        reserves=tuple(description.reserves),
        half_cycle=lead.repeats == 2,
        may_halve=any(entry.fields.value("half_cycle") == "allowed" for entry in entries),
        locked=any(entry.fields.value("locked") for entry in entries),
        actuated=bool((control := nearest_node([owner, *entries], "control")) and control.value == "actuated"),
        assumed_standard=description.assumed_standard,
        origin=fields.origin(),
    )


def _referred(controller: Controller, lead: Signal) -> Controller:
    """By default the offset refers to the lead's throughs, or where neither is ever red, to its block."""
    phases = controller.offset_phases or tuple(
        dict.fromkeys(names[0] for names in each(lead.band_phases) if names)
    )
    if phases:
        return replace(controller, offset_phases=phases)
    first = lead.block or (controller.phases[0].name,)
    return replace(controller, offset_phases=first, offset_reference=OffsetReference.FIRST_GREEN)


def _fitted(
    controller: Controller,
    entries: Sequence[Entry],
    description: Description,
    intersections: Sequence[Intersection],
    signals: Sequence[Signal],
    owner: Entry | None,
) -> Controller:
    entry = owner or description.lead
    controller = with_pinned_splits(with_floors(controller, entries, description), entries)
    if any(has_parallel_phases(controller, names) for signal in signals for names in each(signal.band_phases)):
        if controller.from_volumes:
            message = "the phases of a through run side by side, so their splits cannot come from volumes"
            raise entry.fields.omission(entry.fields.node("phases"), f"{message}; give `splits`")
        controller = replace(controller, shrinks_below=None)
    counted = with_traps_counted(controller, intersections, entry)
    if entry.setting.allow_yellow_traps or all(segment.allowed(False) for segment in counted.segments):
        return counted
    counted = with_traps_counted(replace(controller, shrinks_below=None), intersections, entry)
    if all(segment.allowed(False) for segment in counted.segments):
        return counted
    message = "every allowed order has a yellow trap that today's timing has not"
    way_out = "allow another order, protect the turn, or give `flashing_yellow` or `allow_yellow_traps: true`"
    at = entry.fields.node("patterns") or entry.fields.node("orders") or entry.fields.mapping
    raise entry.fields.fault(at, f"{message}; {way_out}")


def _intersection(
    frames: list[Frame], service: Service, controller: Controller, number: int, *, strict: bool
) -> Intersection:
    entry = frames[0].entry
    approaches = list(
        dict.fromkeys(way.approach for way in (*service.protected, *service.permitted, *service.free))
    )
    pairs = facing_pairs([frame.route for frame in frames], approaches)
    facing = {one: other for pair in pairs for one, other in (pair, pair[::-1])}
    intersection = Intersection(
        number=number,
        name=_meeting_name([frame.entry for frame in frames]) or entry.name,
        controller=controller,
        movements=movements_of(frames, service, facing),
        facing=pairs,
        driving_side=entry.setting.driving_side,
        id=entry.fields.value("id"),
        node=next((node for f in frames if (node := f.entry.fields.value("node")) is not None), None),
        position=next(
            filter(None, [position_of(frame.entry.fields, entry.setting.units) for frame in frames]), None
        ),
        lat_lon=next(filter(None, [lat_lon_of(frame.entry.fields) for frame in frames]), None),
    )
    for frame in frames:
        refuse_stray_approaches(frame, approaches)
    if strict:
        _refuse_unserved(frames, intersection)
        _refuse_conflicts(frames[0], intersection)
    return intersection


def _refuse_unserved(frames: list[Frame], intersection: Intersection) -> None:
    for way, node in figures(frames, "volumes").items():
        movement = intersection.movement(*way)
        if node.value and not (movement and (movement.band_phases or movement.free)):
            message = f"the {way.words} has {node.value:g} veh/h, but no phase serves it"
            raise frames[0].entry.fields.omission(node, f"{message}; name one in `phases` or `permitted`")


def _refuse_conflicts(frame: Frame, intersection: Intersection) -> None:
    """Phases of different rings between the same barriers may show together, whatever their splits."""
    fields = frame.entry.fields
    (order,) = intersection.controller.todays_orders
    homes = {name: (b, r) for b, barrier in enumerate(order) for r, ring in enumerate(barrier) for name in ring}
    for one, other in combinations(intersection.movements, 2):
        pairs = ((a, b) for a in one.protected for b in other.protected) if intersection.cross(one, other) else ()
        for a, b in pairs:
            if a == b or (homes[a][0] == homes[b][0] and homes[a] != homes[b]):
                when = f"phase {a} protects both" if a == b else f"their phases {a} and {b} can run together"
                message = f"the {one.words} and the {other.words} cross, but {when}"
                way_out = "mend `phases` or `rings`, or list the one that yields under `permitted`"
                raise fields.fault(
                    fields.node("phases") or fields.node("rings") or fields.mapping, f"{message}; {way_out}"
                )


def _signal(frame: Frame, intersection: Intersection, description: Description) -> Signal:
    entry, fields = frame.entry, frame.entry.fields
    route = each(lambda d: intersection.movement(*frame.route[d]) if d in entry.setting.directions else None)

    def arrow(d: Direction) -> tuple[str, ...]:
        turns = intersection.coming_from(frame.route[d].approach)
        across = sorted((m for m in turns if m.turn is entry.setting.across), key=lambda m: m.fork)
        own = movement.band_phases if (movement := route[d]) else ()
        protected = next((m.protected for m in across if m.protected), ())
        return protected if set(protected) < set(own) else tuple(name for name in protected if name not in own)

    arrows: Both[tuple[str, ...]] = each(arrow)
    routes = each(lambda d: movement.band_phases if (movement := route[d]) else ())
    served = (name for d in entry.setting.directions for name in (*arrows[d], *routes[d]))
    allowed, today = pattern_names(fields)
    in_full = entry not in description.blocks
    return Signal(
        name=entry.name,
        intersection=intersection,
        route=route,
        arrows=arrows,
        block=description.blocks.get(entry) or tuple(dict.fromkeys(served)),
        patterns=tuple(dict.fromkeys((today or allowed[0], *allowed))),
        counted=bool(fields.value("volumes")) or (in_full and intersection.counted),
        cabinet=fields.value("controller"),
        coordinated=entry is description.lead,
        origin=fields.origin(),
    )
