"""Build the arteries. What is at fault gets a harmless stand-in, so that the rest can still be checked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product, zip_longest

from maxband.files.numbers import parse_station
from maxband.read.controllers.by_phase import idle
from maxband.read.controllers.cabinets import signals_of
from maxband.read.controllers.phase_keys import check_phase_keys
from maxband.read.document.fields import Fields, attempt, written
from maxband.read.streets.approaches import Frame
from maxband.read.streets.directions import direction_names
from maxband.read.streets.drafts import Draft
from maxband.read.streets.entries import Entry, Setting
from maxband.read.streets.signals import build_link, position_of
from maxband.read.streets.stations import with_distances
from maxband.scenario.controllers import Controller, OrderOption, Segment
from maxband.scenario.directions import DIRECTIONS, both
from maxband.scenario.intersections import Intersection
from maxband.scenario.network import linked_groups
from maxband.scenario.types import Artery, Link, Place, Signal

_NOTHING = ((("",),),)
_NO_CONTROLLER = Controller(-1, "", (idle("", 1.0),), (Segment((OrderOption(_NOTHING),), _NOTHING, 0.0),), ("",))
STAND_IN = Signal("", Intersection(-1, "", _NO_CONTROLLER, ()), both(None))
"""Never red and tied to nothing, so it can cause no further problem."""
_STAND_IN_LINK = Link(both(1.0), both(1.0))


def build_arteries(
    drafts: list[Draft], setting: Setting, misused_ids: set[str]
) -> tuple[list[Artery], dict[Place, Frame]]:
    """Signals that share a controller with a faulty one cannot be judged, so they get stand-ins too."""
    settings = [_artery_setting(draft, setting) for draft in drafts]
    positions = _positions(drafts, setting)
    entries = [entry for a, draft in enumerate(drafts) for entry in _entries(a, draft, settings[a], positions[a])]
    ties = [[(key, e.fields.mapping.text_of(key)) for key in ("id", "controller")] for e in entries]
    labels = ([tie for tie in own if tie[1] and (tie[0] != "id" or tie[1] not in misused_ids)] for own in ties)
    built: dict[Entry, tuple[Signal, Frame]] = {}
    for group in linked_groups(labels):
        built |= attempt(signals_of, [entries[i] for i in group], len(built)) or {}
    _check_phase_keys(built, complete=len(built) == len(entries))
    signals = {entry.place: signal for entry, (signal, _) in built.items()}
    arteries = [
        _artery(draft, settings[a], [signals.get(Place(a, s), STAND_IN) for s in range(len(draft.signals))])
        for a, draft in enumerate(drafts)
    ]
    return arteries, {entry.place: frame for entry, (_, frame) in built.items()}


def _artery_setting(draft: Draft, setting: Setting) -> Setting:
    # While `one_way` is in doubt, nothing is asked of the inbound direction.
    one_way = attempt(lambda: bool(draft.fields.value("one_way"))) is not False
    return replace(setting, one_way=one_way, direction_names=attempt(direction_names, draft.fields, one_way))


def _positions(drafts: list[Draft], setting: Setting) -> list[list[tuple[float, float] | None]]:
    """A position that one artery gives for an intersection holds for all that meet there."""
    given = [
        [(fields.mapping.text_of("id"), attempt(position_of, fields, setting.units)) for fields in draft.signals]
        for draft in drafts
    ]
    by_id = {id_: position for own in reversed(given) for id_, position in own if id_ and position}
    return [[position or by_id.get(id_ or "") for id_, position in own] for own in given]


def _entries(a: int, draft: Draft, setting: Setting, positions: list[tuple[float, float] | None]) -> list[Entry]:
    def course(s: int) -> float | None:
        before, after = positions[max(s - 1, 0)], positions[min(s + 1, len(positions) - 1)]
        if before is None or after is None or before == after:
            return None
        return math.degrees(math.atan2(after[0] - before[0], after[1] - before[1]))

    named = enumerate(zip_longest(draft.signal_names, draft.signals, draft.signals[1:]))
    return [
        Entry(Place(a, s), name, draft.name, own, setting, course(s), after) for s, (name, own, after) in named
    ]


def _check_phase_keys(built: dict[Entry, tuple[Signal, Frame]], *, complete: bool) -> None:
    numbers = {
        entry: {n for p in signal.controller.phases for n in p.numbers} for entry, (signal, _) in built.items()
    }
    anywhere = set[str]().union(*numbers.values())
    for entry, own in numbers.items():
        attempt(check_phase_keys, entry.fields, own, anywhere if complete else None)


def _artery(draft: Draft, setting: Setting, signals: Sequence[Signal]) -> Artery:
    attempt(_require_signals, draft)
    if draft.signals:
        attempt(_refuse_first_distance, draft)
        attempt(_refuse_first_pinned_speed, draft.signals[0])
    artery = Artery(
        name=draft.name,
        signals=tuple(signals),
        links=tuple(
            attempt(build_link, signal, setting) or _STAND_IN_LINK for signal in with_distances(draft.signals)
        ),
        one_way=setting.one_way,
        direction_names=setting.direction_names,
        origin=draft.fields.origin(),
    )
    return attempt(_with_options, artery, draft.fields) or artery


def _with_options(artery: Artery, fields: Fields) -> Artery:
    ratio, weight = fields.value("ratio", default=1.0), fields.value("weight", default=1.0)
    return replace(
        artery,
        ratio=1.0 if ratio == "volumes" else ratio,
        weight=1.0 if weight == "volumes" else weight,
        ratio_from_volumes=ratio == "volumes" and not artery.one_way,
        weight_from_volumes=weight == "volumes",
        speed_change=fields.value("speed_change", default=0.1),
        sections=fields.value("sections", default=1),
    )


def _require_signals(draft: Draft) -> None:
    fields, given = draft.fields, draft.fields.node("signals")
    if not draft.signals:
        raise fields.omission(given, "there are no `signals`; list two or more, or name a table")
    if given and len(draft.signals) == 1:
        raise fields.fault(given, "there is only one signal, and a band needs two; add one, or remove the artery")


def _refuse_first_distance(draft: Draft) -> None:
    """It betrays distances measured to the next signal, or from an origin, which would give a wrong plan."""
    first = draft.fields.mapping.items_of("signals")[0]
    fields = draft.signals[0].about(first, draft.signals[0].subject)
    for key, direction in product(("distance", "dwell", "travel_time"), DIRECTIONS):
        node = fields.way(direction, key)
        if node and (node.value or (parse_station(node.text) and len(draft.signals) > 2)):
            message = f"`{key}` is {written(node)}, but the first signal has no link before it"
            places = ", or give places along the street as `station`" if key == "distance" else ""
            way_out = "each is from the previous signal, so remove it, or if each is to the next, move all one on"
            raise fields.fault(node, f"{message}; {way_out}{places}")


def _refuse_first_pinned_speed(fields: Fields) -> None:
    if node := fields.node("pinned", "speed"):
        raise fields.fault(node, "the first signal has no link before it; pin the `speed` at the next one")
