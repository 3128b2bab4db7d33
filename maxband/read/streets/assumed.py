"""The key `assumed`: values that stand in for a signal's until they are given, and the findings of those left."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from maxband.findings.types import Finding
from maxband.read.document.fields import Fields
from maxband.read.document.tree import Node
from maxband.read.streets.drafts import Draft
from maxband.scenario.intervals import INTERVAL_WORDS
from maxband.wording import listed

_PHASING = ("splits", "rings", "orders", "phases")
_TIMES = {
    key: INTERVAL_WORDS.get(key, "minimum green")
    for key in ("yellow", "all_red", "min_green", "walk", "ped_clearance")
}
_REPLACED_BY = {
    # Assumed phase numbers would pair the real controller's splits with the wrong movements.
    **dict.fromkeys(_PHASING, ("splits", "rings", "green")),
    "speed": ("travel_time",),
    "lane_use": ("lanes",),
}


def with_assumed(drafts: list[Draft]) -> list[Draft]:
    """What one artery gives for an intersection replaces what another assumes for it."""
    signals = [fields for draft in drafts for fields in draft.signals]
    if not any(fields.mapping.get("assumed") for fields in signals):
        return drafts
    at_id: dict[str | None, list[Fields]] = defaultdict(list)
    for fields in signals:
        at_id[fields.mapping.text_of("id")].append(fields)

    def filled(fields: Fields) -> Fields:
        id_ = fields.mapping.text_of("id")
        return _filled(fields, at_id[id_] if id_ else [fields])

    return [replace(draft, signals=tuple(map(filled, draft.signals))) for draft in drafts]


def _filled(fields: Fields, meeting: list[Fields]) -> Fields:
    assumed = fields.mapping.get("assumed")
    if assumed is None or not assumed.is_mapping:
        return fields
    left = {
        key: node
        for key, node in assumed.value.items()
        if node.value is not None and not _is_given(key, [fields] if key == "speed" else meeting)
    }
    if (lanes := left.get("lane_use")) and lanes.is_mapping:
        given = {word for own in meeting for word in _mapping(own.mapping.get("lane_use"))}
        left["lane_use"] = lanes.holding({word: own for word, own in lanes.value.items() if word not in given})
    for finding in _findings(fields.subject.removesuffix(": "), left):
        fields.faults.note(finding)
    if lanes and lanes.is_mapping:
        left["lane_use"] = lanes.holding(left["lane_use"].value | _mapping(fields.mapping.get("lane_use")))
    own = fields.own and fields.own.holding(fields.own.value | left)
    return replace(fields, mapping=fields.mapping.holding(fields.mapping.value | left), own=own)


def _is_given(key: str, signals: Collection[Fields]) -> bool:
    """Lanes are given approach by approach."""
    keys = (*[key] * (key != "lane_use"), *_REPLACED_BY.get(key, ()))
    nodes = (fields.mapping.get(own) for fields in signals for own in keys)
    return any(node is not None and node.value is not None for node in nodes)


def _mapping(node: Node | None) -> dict[str, Node]:
    return node.value if node and node.is_mapping else {}


def _findings(place: str, left: dict[str, Node]) -> Iterator[Finding]:
    if any(key in left for key in _PHASING):
        advice = "Give the controller's `splits` and `phases`, or its `timing_sheet`."
        yield Finding("assumed-phasing", place, "its phases are standard ones, and not the controller's.", advice)
    if keys := [key for key in _TIMES if key in left]:
        detail = f"its {listed([_TIMES[key] for key in keys])} {'are' if keys[1:] else 'is'} assumed."
        yield Finding("assumed-clearances", place, detail, f"Give {listed([f'`{key}`' for key in keys])}.")
    if "speed" in left:
        yield Finding("assumed-speed", place, "the speed from the signal before is assumed.", "Give `speed`.")
    if approaches := [word.replace("_", " ") for word in _mapping(left.get("lane_use"))]:
        yield Finding("assumed-lanes", place, f"the {listed(approaches)} lanes are assumed.", "Give `lane_use`.")
