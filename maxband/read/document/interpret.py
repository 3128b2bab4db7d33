"""Give each written value the type that the schema expects there, forgiving case, spaces and spelling."""

import re
import unicodedata
from typing import Any

from maxband.files.compass import approach_named, compass_heading, may_be_a_leg, movement_named
from maxband.files.numbers import in_ascii, parse_quantity, phase_named
from maxband.files.spelling import OTHER_KEYWORDS, TURNS, folded, means_nothing, squashed
from maxband.read.document.quantities import US_UNITS, as_quantity, cycle_range_in
from maxband.read.document.survey import Bearing, Survey
from maxband.read.document.tree import FAULTY, Entries, KeyPath, Node
from maxband.scenario.intervals import CROSSING_KEYS
from maxband.scenario.schema import Schema, form_of_type, forms, keys_of
from maxband.scenario.units import METRIC, Units

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "y", "1"), True),
    **dict.fromkeys(("false", "no", "off", "n", "0"), False),
}
_MERGE_KEY = "<<"
_SPLIT_KEYS = {"T": "green", "L": "left", "R": "right"}
_SIDES_BY_ANGLE = {0: "outbound", 90: "cross_inbound", 180: "inbound", 270: "cross_outbound"}

Repeat = tuple[KeyPath, Node, Node]
"""The path of a key that a mapping has twice, with its first and its later value."""


class Interpreter:
    """Of one file and its tables. What fits no form of the schema becomes `FAULTY`, for validation to report."""

    def __init__(self, survey: Survey) -> None:
        self.repeats: list[Repeat] = []
        self.in_us_units: list[Node] = []
        self.without_unit: list[Node] = []
        """Distances and speeds."""
        self._survey = survey
        self._bearings: dict[KeyPath, Bearing] = {}

    def interpret(self, node: Node, schema: Schema, path: KeyPath = ()) -> Node:
        if path == ("cycle",) and (parts := cycle_range_in(node.text)):
            node = node.holding(
                Entries(node._replace(value=text, text=text, key=key) for key, text in parts.items())
            )
        if isinstance(node.value, Entries):
            if "directions" in keys_of(schema):
                self._bearings[path] = self._survey.bearing(node)
            form = form_of_type(schema, "object")
            return node.holding(self._mapping(node.value, form, path) if form else FAULTY)
        if isinstance(node.value, list):
            if not (form := form_of_type(schema, "array")):
                return node.holding(FAULTY)
            return node.holding(
                [self.interpret(item, form["items"], (*path, i)) for i, item in enumerate(node.value)]
            )
        read = _single(node, schema, self._survey.units or METRIC)
        if read.unit in US_UNITS:
            self.in_us_units.append(read)
        elif not read.unit and read.value and forms(schema)[0].get("format") in ("distance", "speed"):
            self.without_unit.append(read)
        return read

    def _mapping(self, entries: Entries, form: Schema, path: KeyPath) -> dict[str, Node]:
        known: dict[str, Schema] = form.get("properties", {})
        merged: dict[str, Node] = {}
        own: dict[str, Node] = {}
        for entry in entries:
            sources = entry.value if isinstance(entry.value, list) else [entry]
            if entry.key == _MERGE_KEY and all(isinstance(source.value, Entries) for source in sources):
                for source in sources:
                    merged = self._mapping(source.value, form, path) | merged
                continue
            key = entry.key if entry.key in known else self._key(entry.key, form, path)
            if key in own:
                self.repeats.append(((*path, key), own[key], entry))
            elif schema := known.get(key) or form["additionalProperties"]:
                read = self.interpret(entry, schema, (*path, key))
                if read.value is not FAULTY or not means_nothing(entry.text):
                    own[key] = read
                elif form_of_type(schema, "null"):
                    own[key] = read.holding(None)
            else:
                own[key] = entry.holding(FAULTY)
        return merged | own

    def _key(self, word: str, form: Schema, path: KeyPath) -> str:
        """The key that a word stands for, which may be a direction's name, a compass word or a movement."""
        known = form.get("properties", {})
        if (key := _spelled(word, known)) in known:
            return key
        if (
            form["additionalProperties"]
            and phase_named(word)
            and (not word[1:] or squashed(word) in self._survey.phase_words)
        ):
            return key
        if path and path[-1] in CROSSING_KEYS and may_be_a_leg(word):
            return key
        bearing = self._bearings.get(path[:2], self._survey.common_bearing)
        movement, approach = movement_named(word), approach_named(word)
        if movement and path and _SPLIT_KEYS[movement[2]] == path[-1]:
            approach = movement[:2]
        side, heading = dict(bearing.names).get(folded(word)), compass_heading(approach or "")
        if side is None and heading is not None and bearing.heading is not None:
            side = _SIDES_BY_ANGLE.get((heading - bearing.heading) % 360)
        turn = TURNS.get(squashed(word)) if "through" in known and not form["additionalProperties"] else None
        return next((name for name in (movement, side, turn) if name and name in known), key)


def _spelled(key: str, known: dict[str, Schema]) -> str:
    wanted = squashed(key)
    return next((name for name in known if name.replace("_", "").lower() == wanted), _clean(key))


def _single(node: Node, schema: Schema, units: Units) -> Node:
    text = node.text.strip()
    if not text:
        # A heading such as `report:` with all its keys commented out.
        if schema.get("type") == "object":
            return node.holding({})
        return node.holding("" if schema.get("format") == "text" and "minLength" not in schema else FAULTY)
    if text.lower() in ("null", "~") and not node.quoted and form_of_type(schema, "null"):
        return node.holding(None)
    for form in forms(schema):
        if (read := _as_form(node, text, form, units)) is not None:
            return read
    if (listing := form_of_type(schema, "array")) and "properties" not in listing["items"]:
        return node.holding(_as_list(node, listing["items"], units))
    return node.holding(FAULTY)


def _as_form(node: Node, text: str, form: Schema, units: Units) -> Node | None:
    value: Any = None
    if form.get("format") == "text":
        value = _clean(text)
    elif "enum" in form:
        quantity, word = parse_quantity(text), squashed(in_ascii(text))
        word = squashed(OTHER_KEYWORDS.get(word) or movement_named(text) or word)
        value = next(
            (c for c in form["enum"] if (squashed(c) == word if isinstance(c, str) else quantity == (c, ""))),
            None,
        )
    elif form.get("format") == "phase":
        quantity = parse_quantity(text)
        value = (
            str(int(quantity.number)) if quantity and not quantity.unit and quantity.number.is_integer() else text
        )
        value = phase_named(value)
        value = int(value) if value and value.isdigit() else value
    elif form["type"] == "boolean":
        value = _TRUTHS.get(text.lower())
    elif form["type"] not in ("object", "array", "null"):
        return as_quantity(node, text, form, units)
    return None if value is None else node.holding(value)


def _as_list(node: Node, items: Schema, units: Units) -> Any:
    """A list in one cell or without its brackets: `lead-lag, lag-lead` or `2+6`."""
    parts = []
    for part in re.split(r"[,;|+]", node.text.strip(" []")):
        whole = _single(node._replace(text=part.strip()), items, units)
        words = [_single(node._replace(text=word), items, units) for word in part.split()]
        parts += words if whole.value is FAULTY and all(w.value is not FAULTY for w in words) else [whole]
    return parts if any(part.value is not FAULTY for part in parts) else FAULTY


def _clean(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"[^\S ]+", " ", text)).strip(" \u200b\ufeff")
