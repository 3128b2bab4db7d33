"""Say in the user's terms why a key or a value does not fit the schema."""

import re

from maxband.files.compass import approach_named, movement_named, nearest_compass_word
from maxband.files.numbers import parse_quantity, parse_station, two_readings
from maxband.files.spelling import ADVICE, OTHER_SIGNAL_KEYS, squashed
from maxband.read.document.tree import Node
from maxband.scenario.schema import (
    Schema,
    artery_schema,
    bounds,
    expectation,
    forms,
    keys_in_words,
    keys_of,
    scenario_schema,
    signal_schema,
)
from maxband.wording import listed, nearest, shown

_OTHER_WORDS = {
    **OTHER_SIGNAL_KEYS,
    "offset": "current",
    "intersections": "signals",
    "streets": "arteries",
    "cyclelength": "cycle",
    "title": "name",
    "version": "maxband",
    "thru": "through",
    "out": "outbound",
    "in": "inbound",
    "minimum": "min",
    "maximum": "max",
}
_REFERENCES = (
    "give `first-green` (TS2) or `later-green` (TS1) for the start of the first or the last coordinated green, "
    "`yellow` (170) for the start of the first yellow, or `split-end` for the end of its all-red. "
    "The controller's manual says which it means"
)


def meant_key(word: str, mapping: Schema) -> str | None:
    """The key that was probably meant by an unknown one."""
    known, word = mapping["properties"], word.partition(":")[0]
    if (other := _OTHER_WORDS.get(squashed(word))) in known:
        return other
    if nearest_compass_word(word) or approach_named(word) or (squashed(word) in ADVICE and "yellow" in known):
        return None
    return nearest(word, known)


def unknown_key(word: str, entry: Node, within: str, mapping: Schema) -> str:
    what = f"unknown key `{shown(word)}`" + (f" in `{within}`" if within else "")
    if ":" in word:
        return f"{what}; put a space after the colon"
    if "：" in word:
        return f"{what}; the colon is a full-width one, so retype it as `:` and a space"
    if squashed(word) in ADVICE and "yellow" in mapping["properties"]:
        return f"{what}; {ADVICE[squashed(word)]}"
    if "NB" in mapping["properties"] and (movement := movement_named(word)):
        return f"{what}; it takes the lanes of a whole approach, as in `{{{movement[:2]}: L T TR}}`"
    if "outbound" in mapping["properties"]:
        if approach_named(word):
            way_out = "which it gives as in `directions: northbound` for the order of its signals"
            return f"{what}; a compass word must be one of the artery's two `directions`, {way_out}"
        if movement_named(word):
            return f"{what}; `green` takes the artery's own throughs, and `left` its lefts, by its `directions`"
        if close := nearest_compass_word(word):
            return f"{what}; did you mean `{close}`?"
    if word in ("offset", "Offset") and "current" in mapping["properties"]:
        return f"{what}; today's is `current: {{offset: …}}`, and the new plan's is `pinned: {{offset: …}}`"
    if meant := meant_key(word, mapping):
        return f"{what}; did you mean `{meant}`?"
    homes = {
        "on a signal or in `defaults`": signal_schema(),
        "on an artery": artery_schema(),
        "at the top level": scenario_schema(),
    }
    for home, schema in homes.items():
        if word in schema["properties"]:
            return f"{what}; it belongs {home}, so check its indentation"
    if entry.at == entry.key_at and word[:1].isdigit():
        return f"{what}; if this follows a decimal comma, write a point, as in 0.55"
    if entry.at == entry.key_at:
        return f"{what}; give it as `key: value`, or if it is part of a text with a comma, put the text in quotes"
    return f"{what}; the keys here are {keys_in_words(mapping)}"


def wrong_value(node: Node, key: str, schema: Schema) -> str:
    name, text = f"`{key}`" if key else "this item", shown(node.text.strip())
    if isinstance(node.value, list | dict):
        count, least = len(node.value), schema.get("minItems", 0)
        most = schema.get("maxItems") or schema["maxProperties"]
        return f"{name} has {count:,} items; give " + (
            f"at least {least}" if count < least else f"at most {most:,}, which is the limit"
        )
    if not text:
        if key == "cycle":
            return f"{name} needs {expectation(schema)}; a range may be written `80-120`"
        if key.split(".")[0] == "green":
            two = "for two greens a cycle, give `splits` and `rings`, which tell when each starts, and both phases"
            return f"{name} needs {expectation(schema)}; {two}, as in `phases: {{outbound: {{through: [A, C]}}}}`"
        return f"{name} needs {expectation(schema)}"
    if key.endswith("offset_reference"):
        return f"{name} is `{text}`; {_REFERENCES}"
    if key == "position":
        return f"{name} is `{text}`; a place along the artery is `station`, and this needs {expectation(schema)}"
    if isinstance(node.value, str) and any(form.get("format") == "text" for form in forms(schema)):
        most = max(form.get("maxLength", 0) for form in forms(schema))
        if len(node.value) > most:
            return f"{name} is `{text}`, over the limit of {most:,} characters; shorten it"
        return f"{name} is `{text}`, which has an invisible character; retype it"
    return f"{name} is `{text}`{_reason(node, text, schema)}"


def _reason(node: Node, text: str, schema: Schema) -> str:
    numeric = next((form for form in forms(schema) if bounds(form)), None)
    if numeric is None:
        words = [c for form in forms(schema) for c in form.get("enum", ()) if isinstance(c, str)]
        close = nearest(text, words)
        return f"; did you mean `{close}`?" if close else f"; give {expectation(schema)}"
    if isinstance(node.value, int | float):
        return _out_of_range(node, text, numeric)
    if (station := parse_station(node.text)) and numeric.get("format") == "distance":
        number = f"{station.quantity.number:g}"
        return f", a station in the form for {station.usual_unit}, unlike `units`; write {number} ft or {number} m"
    if re.fullmatch(r"[\d.]+ *\w*%? */ *[\d.]+ *\w*%?", text) and "outbound" in keys_of(schema):
        return "; say which direction has which, as `{outbound: …, inbound: …}`"
    if readings := two_readings(node.text):
        return f", where the comma or point could mark thousands or decimals; write {listed(readings, 'or')}"
    if re.fullmatch(r"[-+]?\.?(nan|inf|infinity)", text.lower()):
        return f", which is not a finite number; give {expectation(schema)}"
    quantity = parse_quantity(text)
    if quantity and quantity.number < 0 <= _lowest(numeric):
        return f", but cannot be negative; give {expectation(schema)}"
    return f"; give {expectation(schema)}"


def _out_of_range(node: Node, text: str, form: Schema) -> str:
    kind = form.get("format")
    if kind == "distance" and 0 < node.value < 1 and not node.unit:
        return f", less than 1 m or ft; for miles or kilometres give the unit, as in {text} mi or {text} km"
    if kind == "time" and node.value == 0:
        return ", and a zero green lets nothing through; give a split above zero"
    if kind == "time" and node.value < 0 and _lowest(form) == 0:
        return f", but cannot be negative; it must be {bounds(form)} of the cycle"
    if kind == "time" and not node.unit and 1 <= abs(node.value) <= 600:
        return f", but a bare number is a share of the cycle; did you mean {text}% or {text} s?"
    if kind == "share" and not node.unit and 1 <= node.value <= 100:
        return f", but a bare number is a share of 1; did you mean {text}%?"
    return f"; it must be {bounds(form)}" + (" s" if kind == "seconds" else "")


def _lowest(form: Schema) -> float:
    return float(form["minimum"] if "minimum" in form else form["exclusiveMinimum"])
