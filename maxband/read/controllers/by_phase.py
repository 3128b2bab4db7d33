"""What is given phase by phase: clearances, minimums, pedestrian times and the settings of actuation."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from maxband.files.numbers import phase_named
from maxband.read.controllers.intervals import Stated, with_intervals
from maxband.read.document.fields import Fields, Unusable
from maxband.read.document.merge import assumed_times, written_times
from maxband.read.document.tree import Node
from maxband.read.streets.entries import Entry
from maxband.read.streets.movements import phase_names
from maxband.scenario.controllers import Actuation, Phase, PhaseKind, Recall
from maxband.scenario.directions import Direction
from maxband.scenario.intersections import Turn
from maxband.scenario.intervals import CALCULATED, PED_TIME_KEYS, Clearing, Intervals, PhaseGeometry
from maxband.scenario.schema import ACTUATION_KEYS, PHASE_TIME_KEYS

_CLEARANCE_KEYS = ("yellow", "all_red")
_PEDESTRIAN_KEYS = ("walk", "ped_clearance", "ped_calls", "leading_walk", "crosswalk")

Path = tuple[str, ...]


class Role(NamedTuple):
    """What a phase serves, by which a key such as `yellow: {left: 3}` finds it."""

    turn: Turn | None
    """Through if it serves any through; None if it serves no vehicle."""
    direction: Direction | None = None
    """None off the artery."""
    reached_by: tuple[str, ...] = ()
    """The pedestrians' keys whose value for all phases is for this one too, though it is an arrow."""

    @property
    def is_arrow(self) -> bool:
        return self.turn in (Turn.LEFT, Turn.RIGHT)

    def needs_naming(self, key: str) -> bool:
        return self.is_arrow and key in _PEDESTRIAN_KEYS and key not in self.reached_by


View = tuple[Role, Entry]


def with_times(
    phase: Phase, clearings: Iterable[Clearing], *views: View, stand_in: Iterable[Clearing] = ()
) -> Phase:
    """With its floor at its minimum and some green. `views` are the signals' that may give it times, the one that
    describes it first. `clearings` are the movements that it serves."""
    entry = views[0][1]
    if (units := entry.setting.units) is None:
        raise Unusable
    views = _with_crossing(phase, views)
    crosswalk = _value("crosswalk", phase, views)
    geometry = PhaseGeometry(tuple(clearings), crosswalk * units.metres if crosswalk else None)
    phase = replace(phase, geometry=geometry, actuation=_actuation(phase, views), origin=entry.fields.origin())
    planned = {key: own for key in PHASE_TIME_KEYS if (own := _nearest(key, phase, views))}
    today = {key: own for key in Intervals._fields if (own := _today(key, phase, views, planned.get(key)))}
    planned = {key: own for key, own in planned.items() if not (own.is_assumed and key in today)}
    if not crosswalk and any(own.fields.node("crosswalk") for _, own in views):
        # The signal's `calculated` would pass over this phase, and take its assumed crossing away.
        for key in planned.keys() & set(PED_TIME_KEYS) - today.keys():
            if planned[key].value == CALCULATED and not planned[key].by_name:
                planned[key] = _nearest_among(assumed_times, key, phase, views) or planned[key]
    timed = with_intervals(phase, planned, today, [entry for _, entry in views], PhaseGeometry(tuple(stand_in)))
    return replace(timed, floor=timed.full_floor)


def _with_crossing(phase: Phase, views: tuple[View, ...]) -> tuple[View, ...]:
    """An arrow has no crossing, unless it is given pedestrian times or a crosswalk, as a T's stem may be."""

    def reached_by(keys: tuple[str, ...]) -> tuple[View, ...]:
        return tuple((role._replace(reached_by=keys), entry) for role, entry in views)

    def has_time(key: str) -> bool:
        planned = _nearest(key, phase, views)
        return any(own and own.value for own in (planned, _today(key, phase, views, planned)))

    keys = ("crosswalk", "leading_walk")
    if not any(entry.fields.node(key) for role, entry in views if role.is_arrow for key in keys):
        return views
    seen = reached_by(keys) if has_time("walk") or has_time("ped_clearance") else views
    return reached_by(_PEDESTRIAN_KEYS) if _value("crosswalk", phase, seen) else seen


def _today(key: str, phase: Phase, views: Sequence[View], planned: Stated | None) -> Stated | None:
    """What `current` gives, or else the time that `calculated` stands in place of. None where it is the plan's."""
    has_current = any(entry.fields.node("current", key) for _, entry in views)
    given = _nearest_among(lambda node: node, key, phase, views, "current") if has_current else None
    before, is_written = planned, planned and planned.value != CALCULATED and not planned.is_assumed
    if not is_written and any(entry.fields.node(key) for _, entry in views):
        before = _nearest_among(written_times, key, phase, views)
    found = min(filter(None, (given, before)), key=lambda own: own.borrowed, default=None)
    if found and found.borrowed and planned and planned.is_assumed:
        return None
    return None if found is planned else found


def _nearest_among(
    sift: Callable[[Node], Node | None], key: str, phase: Phase, views: Sequence[View], *under: str
) -> Stated | None:
    """As if each signal had no key but this one, with what `sift` leaves of its value."""

    def only(signal: Node) -> Node:
        node: Node | None = signal
        for word in (*under, key):
            node = node and node.get(word)
        return signal.holding({key: left} if node and (left := sift(node)) else {})

    def sifted(fields: Fields) -> Fields:
        return replace(fields, mapping=only(fields.mapping), own=fields.own and only(fields.own))

    return _nearest(key, phase, [(role, replace(entry, fields=sifted(entry.fields))) for role, entry in views])


def _actuation(phase: Phase, views: Sequence[View]) -> Actuation:
    given = {key: value for key in ACTUATION_KEYS if (value := _value(key, phase, views)) is not None}
    entries = [entry for _, entry in views]
    if "recall" in given:
        given["recall"] = Recall(given["recall"])
    if "detector_length" in given:
        if (units := entries[0].setting.units) is None:
            raise Unusable
        given["detector_length"] *= units.metres
    if any(entry.fields.node("ped_calls") for entry in entries):
        given.setdefault("ped_calls", 0.0)
    dual, floating = nearest_node(entries, "dual_entry"), given.pop("force_off", None) == "floating"
    return Actuation(
        **given,
        dual_entry=bool(set(phase_names(dual)) & set(phase.numbers)) if dual else views[0][0].turn is Turn.THROUGH,
        floating_force_off=floating,
    )


def nearest_node(entries: Sequence[Entry], key: str) -> Node | None:
    """A key of the whole controller, from whichever of its signals has it nearest to hand."""
    having = [entry.fields for entry in entries if entry.fields.node(key)]
    return min(having, key=lambda fields: fields.remoteness(key)).node(key) if having else None


def _value(key: str, phase: Phase, views: Sequence[View]) -> Any:
    stated = _nearest(key, phase, views)
    return stated.value if stated else None


def _nearest(key: str, phase: Phase, views: Sequence[View]) -> Stated | None:
    """The one nearest to hand. Of two as near, the longer minimum, or the clearance that is meant for it."""
    ranked = []
    for i, (role, entry) in enumerate(views):
        stated = _stated(entry.fields, key, phase.numbers, role)
        # Another artery's defaults are for its own phases.
        if stated and (i == 0 or role.direction or stated.by_name or not stated.remoteness[0]):
            vague = (not stated.by_name, role.direction is None) if key in _CLEARANCE_KEYS else ()
            ranked.append((stated.remoteness, vague, -_size(stated.value), stated))
    if ranked:
        return min(ranked, key=lambda own: own[:-1])[-1]
    role, entry = views[0]
    clears_as_artery = key in _CLEARANCE_KEYS and role.direction is None
    stated = _stated(entry.fields, key, (), Role(Turn.THROUGH, "outbound")) if clears_as_artery else None
    return stated and stated._replace(borrowed=True)


def _size(value: float | str) -> float:
    if value == CALCULATED:
        return math.inf
    return [*Recall, "floating", "fixed"].index(value) if isinstance(value, str) else value


def _stated(fields: Fields, key: str, numbers: tuple[str, ...], role: Role) -> Stated | None:
    given = fields.value(key)
    if not isinstance(given, dict):
        applies = given is not None and not role.needs_naming(key)
        return Stated(fields.remoteness(key), fields, (key,)) if applies else None
    named: list[Path] = [(w,) for w in given if phase_named(w) in numbers and _is_time(fields, key, (w,))]
    named.sort(key=lambda path: -_size(fields.value(key, *path)))
    paths = [*named, *(path for path in _paths(key, role) if _is_time(fields, key, path))]
    if not paths:
        return None
    path = min(paths, key=lambda path: fields.remoteness(key, *path))
    return Stated(fields.remoteness(key, *path), fields, (key, *path), path in named)


def _paths(key: str, role: Role) -> Iterator[Path]:
    """The keys that apply to a phase, the most particular first."""
    if role.direction and role.turn:
        yield role.turn, role.direction
    if role.turn and (role.direction or role.is_arrow):
        yield (role.turn,)
    if role.needs_naming(key):
        return
    if role.direction:
        yield (role.direction,)
    elif key != "min_split":
        yield ("cross",)
        if role.turn is Turn.THROUGH:
            yield ("through",)
    yield ("other",)


def _is_time(fields: Fields, key: str, path: Path) -> bool:
    node = fields.node(key, *path)
    return node is not None and not node.is_mapping


def idle(name: str, share: float | None, flow_ratio: float = 0.0) -> Phase:
    return Phase(name, share, flow_ratio, kind=PhaseKind.IDLE, subject="the time outside the block")
