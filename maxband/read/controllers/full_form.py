"""A controller that one of its signals describes in full: every phase, and the movements of each."""

from collections.abc import Iterator, Sequence

from maxband.files.numbers import phase_named
from maxband.findings.types import Finding
from maxband.read.controllers.allowed_orders import segment_of
from maxband.read.controllers.by_phase import Role, with_times
from maxband.read.controllers.description import Description
from maxband.read.controllers.rings import only, shares_of, stated_rings, stated_splits
from maxband.read.controllers.webster import flow_ratios
from maxband.read.document.fields import Fields
from maxband.read.document.tree import Node
from maxband.read.streets.approaches import STANDARD_PHASES, Frame, frames_of, is_oriented
from maxband.read.streets.entries import Entry
from maxband.read.streets.geometry import clearings_of
from maxband.read.streets.movements import FREE, Service, figures, phase_names
from maxband.scenario.controllers import Order, Phase, Reserve, phases_in
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import Fork, Turn, Way
from maxband.scenario.intervals import Clearing
from maxband.wording import listed, shown

FULL_KEYS = ("splits", "rings")
SHORT_KEYS = ("green", "left", "right", "inbound_lag", "block_start")


def describer(entries: Sequence[Entry]) -> Entry | None:
    """The signal that gives the controller's phases. Of `green` and `splits`, the one nearer to hand counts."""

    def nearest(keys: Sequence[str]) -> list[tuple[tuple[bool, int], Entry, str]]:
        given = [(e.fields.remoteness(key), e, key) for e in entries for key in keys if e.fields.node(key)]
        return sorted(given, key=lambda item: item[0])

    full, short = nearest(FULL_KEYS), nearest(SHORT_KEYS)
    if not full or (short and short[0][0] < full[0][0]):
        return None
    remoteness, owner, owner_key = full[0]
    for other, entry, key in (*short, *full):
        if other == remoteness and (key in SHORT_KEYS or (entry is not owner and not other[0])):
            where = "here" if entry is owner else f"at {owner.label}"
            message = f"`{key}` is given, but `{owner_key}` {where} already gives the controller's phases"
            raise entry.fields.fault(entry.fields.mapping.value[key], f"{message}; remove `{key}`")
    return owner


def described_in_full(intersections: Sequence[Sequence[Entry]], owner: Entry, lead: Entry) -> Description:
    fields = owner.fields
    splits, listed_order = stated_splits(fields), stated_rings(fields)
    if fields.node("splits") and not splits:
        raise fields.omission(fields.node("splits"), "`splits` has no phase above zero; give each phase's split")
    used = set(splits or phases_in(listed_order))
    order = only(listed_order, used)
    shares = shares_of(owner, splits, order) if splits else {}
    description = Description(lead, overlaps=_overlaps(fields, listed_order, used))
    known = set(phases_in(listed_order))
    for entries in intersections:
        frames = frames_of(sorted(entries, key=lambda entry: entry is not owner), shared=True)
        description.served.append((frames, _service(description, frames, owner, known, used)))
    description.assumed_standard |= not fields.node("rings")
    ratios = {} if splits else _flow_ratios(description)
    views = [(frame, service) for frames, service in description.served for frame in frames]
    views.sort(key=lambda view: view[0].entry is not owner)
    signals = [frame.entry for frame, _ in views]
    for name in sorted(used, key=lambda name: (not name.isdigit(), name.zfill(8) if name.isdigit() else name)):
        phase = Phase(name, shares.get(name), ratios.get(name, 0.0), numbers=(name,), subject=f"phase {name}")
        description.phases[name] = with_times(
            phase, _clearings(description, name), *((_role(description, e, name), e) for e in signals)
        )
    description.segments.append(segment_of(owner, views, listed_order, order))
    for frame, service in views:
        if frame.entry is owner or frame.entry.fields.is_own("min_split", "cross"):
            description.reserves += _reserve(frame, service, order)
    _refuse_strays(owner, lead, signals[1:])
    _note_unserving(description, owner)
    if node := fields.node("offset_phases") or lead.fields.node("offset_phases"):
        description.offset_phases = _resolved(fields, "offset_phases", node, {}, used, used)
    return description


def _refuse_strays(owner: Entry, lead: Entry, others: Sequence[Entry]) -> None:
    """A key of the whole controller would be lost in silence on another of its signals."""
    for entry in others:
        for key in ("orders", "overlaps", "offset_phases"):
            node, kept = entry.fields.node(key), owner.fields.node(key)
            is_read = key == "offset_phases" and entry is lead and not kept
            if node and entry.fields.is_own(key) and not is_read:
                message = f"`{key}` is of the whole controller, whose phases are given at {owner.label}"
                raise entry.fields.fault(node, f"{message}; give it there only")


def _note_unserving(description: Description, owner: Entry) -> None:
    """Whoever gives `rings` or `permitted` has described the controller, and may have phases that only hold."""
    services = [service for _, service in description.served]
    if owner.fields.node("rings") or any(service.complete for service in services):
        return
    serving = {name for service in services for names in service.protected.values() for name in names}
    if names := [p.name for p in description.phases.values() if p.name not in serving and not p.walk]:
        detail = f"no movement is known for phase{'s' * (len(names) > 1)} {listed(names)}"
        advice = "Name every phase's movements in `phases`."
        wording = f"{owner.label}: {detail}, so conflicts and yellow traps may be missed. {advice}"
        owner.fields.faults.note(Finding("unknown-movements", owner.label, f"{detail}.", advice, wording))


def _overlaps(fields: Fields, listed_order: Order, used: set[str]) -> dict[str, tuple[str, ...]]:
    overlaps, known = {}, set(phases_in(listed_order))
    for word, node in fields.value("overlaps", default={}).items():
        name = phase_named(word)
        if name is None or name in known:
            raise fields.fault(node, f"`{shown(word)}` cannot name an overlap; give it letters that no phase has")
        overlaps[name] = _resolved(fields, "overlaps", node, {}, known, used)
    return overlaps


def _resolved(
    fields: Fields, key: str, node: Node, overlaps: dict[str, tuple[str, ...]], known: set[str], used: set[str]
) -> tuple[str, ...]:
    """The phases in use that a value names, with an overlap's in its place."""
    names: list[str] = []
    for name in phase_names(node):
        parents = overlaps.get(name) or overlaps.get(name.removeprefix("OL"))
        if parents is None and name not in known and name not in overlaps:
            way_out = (
                "give its split, or its phases under `overlaps`" if key in ("phases", "permitted") else "mend it"
            )
            raise fields.omission(node, f"`{key}` names {name}, which is no phase of this controller; {way_out}")
        names += parents or (name,)
    return tuple(name for name in dict.fromkeys(names) if name in used)


def _service(
    description: Description, frames: list[Frame], owner: Entry, known: set[str], used: set[str]
) -> Service:
    service = Service(complete=any(frame.entry.fields.node("permitted") for frame in frames))
    for key, served in (("phases", service.protected), ("permitted", service.permitted)):
        seen: dict[Way, tuple[str, ...]] = {}
        for frame in frames:
            for way, node in frame.stated(key).items():
                if seen.setdefault(way, phase_names(node)) != phase_names(node):
                    message = f"`{key}` gives the {way.words} other phases than another artery"
                    raise frame.entry.fields.fault(node, f"{message} does here; give them once")
                if FREE in phase_names(node):
                    service.free.add(way)
                elif names := _resolved(frame.entry.fields, key, node, description.overlaps, known, used):
                    served[way] = names
                elif key == "phases" and phase_names(node):
                    service.arrowed.add(way)
    if frames[0].entry is owner:
        description.assumed_standard = _add_standard_phases(frames[0], service, used)
    for frame in frames:
        _require_route(frame, frames[0], service)
    return service


def _add_standard_phases(frame: Frame, service: Service, used: set[str]) -> bool:
    """Only where all that the scenario says agrees with the standard. Returns whether any was added."""
    standard = {
        Way(frame.sides[side], turn): (name,)
        for side, names in STANDARD_PHASES.items()
        for turn, name in zip((Turn.THROUGH, frame.entry.setting.across), names, strict=True)
    }
    if any(standard.get(way, names) != names for way, names in service.protected.items()):
        return False
    if service.complete and (frame.entry.fields.node("phases") or not _yields_as_standard(frame, service)):
        return False
    if not used <= set("12345678") or (frame.entry.fields.node("rings") and service.protected):
        return False
    taken = {name for way, names in service.protected.items() if way.fork is Fork.MAIN for name in names}
    named = service.protected.keys() | service.free | service.arrowed
    added = {way: names for way, names in standard.items() if names[0] in used - taken and way not in named}
    if frame.entry.setting.one_way:
        added = {way: names for way, names in added.items() if way.approach != frame.sides["inbound"]}
    # A controller that has only one of a street's through phases runs both directions on it.
    for one, other in (("outbound", "inbound"), ("cross_inbound", "cross_outbound")):
        ways = [Way(frame.sides[side], Turn.THROUGH) for side in (one, other)]
        arrows = {STANDARD_PHASES[side][1] for side in (one, other)}
        lone = [way for way in ways if standard[way][0] in used]
        if len(lone) == 1 and not arrows & used and not (one == "outbound" and frame.entry.setting.one_way):
            added |= {way: standard[lone[0]] for way in ways if way not in named}
    service.protected |= added
    return bool(added)


def _yields_as_standard(frame: Frame, service: Service) -> bool:
    """Whether only turns yield, and those across traffic in the standard through phases of their own street."""
    for street in (("outbound", "inbound"), ("cross_inbound", "cross_outbound")):
        throughs = {STANDARD_PHASES[side][0] for side in street}
        for approach in (frame.sides[side] for side in street):
            across = service.permitted.get(Way(approach, frame.entry.setting.across), ())
            if Way(approach, Turn.THROUGH) in service.permitted or not throughs.issuperset(across):
                return False
    return True


def _require_route(frame: Frame, first: Frame, service: Service) -> None:
    entry = frame.entry
    if frame is not first and not is_oriented(frame, first):
        message = (
            f"it is not clear which of the cross street's phases at {first.entry.label} is this artery's outbound"
        )
        raise entry.fields.omission(
            None, f"{message}; give both arteries' `directions` by compass, or `phases` here"
        )
    for d in entry.setting.directions:
        way = frame.route[d]
        if not service.phases(way) and way not in service.free:
            message = f"no phase serves the {way.words}, which the artery takes here"
            raise entry.fields.omission(entry.fields.node("phases"), f"{message}; name it in `phases`")


def _flow_ratios(description: Description) -> dict[str, float]:
    """A movement is charged to the first of its phases, and a turn with none to its through's."""
    ratios: dict[str, float] = {}
    for frames, service in description.served:
        for way, ratio in flow_ratios(
            frames[0], figures(frames, "volumes"), figures(frames, "capacities")
        ).items():
            like = (way, Way(way.approach, way.turn), Way(way.approach, Turn.THROUGH))
            names = next(filter(None, map(service.phases, like)), ())
            if names and way not in service.free:
                ratios[names[0]] = max(ratios.get(names[0], 0.0), ratio)
    if not any(ratios.values()):
        fields = description.served[0][0][0].entry.fields
        message = "`splits` are missing; give them, or `volumes` and `capacities` for Webster's rule"
        raise fields.omission(fields.node("rings"), message)
    return ratios


def _role(description: Description, entry: Entry, name: str) -> Role:
    ways = [way for _, service in description.served for way, names in service.protected.items() if name in names]
    frames = [frame for frames, _ in description.served for frame in frames]
    own = [frame for frame in frames if frame.entry.place.artery == entry.place.artery]
    for turn in (Turn.THROUGH, entry.setting.across, *Turn):
        approaches = {way.approach for way in ways if way.turn is turn}
        if approaches:
            return Role(turn, next((d for f in own for d in DIRECTIONS if f.sides[d] in approaches), None))
    return Role(None)


def _clearings(description: Description, name: str) -> Iterator[Clearing]:
    """Of the movements that a phase protects, or else of those that it permits.

    A turn that is only ever permitted counts as well, where its distance is given.
    """
    protects = any(name in names for _, service in description.served for names in service.protected.values())
    for frames, service in description.served:
        ways = [way for way, names in service.protected.items() if name in names]
        permitted = [way for way, names in service.permitted.items() if name in names]
        measured = figures(frames, "clearing_distance").keys() - service.protected.keys()
        yield from clearings_of(
            frames, ways + [way for way in permitted if not protects or way in measured], service
        )


def _reserve(frame: Frame, service: Service, order: Order) -> list[Reserve]:
    fields = frame.entry.fields
    least = fields.node("min_split", "cross")
    if least is None or not least.value:
        return []
    own = {name for d in frame.entry.setting.directions for name in service.phases(frame.route[d])}
    barriers = [names for barrier in order if own & set(names := tuple(phases_in((barrier,))))]
    if len(barriers) != 1 or len(order) == 1:
        message = "`min_split.cross` needs the artery's phases alone between two barriers"
        raise fields.fault(least, f"{message}; give the cross street's minimums by phase")
    return [Reserve(barriers[0], least.value)]
