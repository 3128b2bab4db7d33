"""The scenario's JSON Schema, in a form that is easy to walk, and what it expects in words."""

import json
from functools import cache
from typing import Any

from maxband.resources import SCHEMAS
from maxband.wording import listed

Schema = dict[str, Any]
PHASE_TIME_KEYS = ("yellow", "all_red", "min_split", "min_green", "walk", "ped_clearance", "leading_walk")
ACTUATION_KEYS = ("recall", "passage", "detector_length", "ped_calls", "force_off")
BY_PHASE_KEYS = (*PHASE_TIME_KEYS, *ACTUATION_KEYS, "crosswalk")


@cache
def scenario_schema() -> Schema:
    """The shipped schema with every `$ref` replaced by its definition."""
    shipped = json.loads((SCHEMAS / "scenario.schema.json").read_text(encoding="utf-8"))
    definitions = shipped.pop("$defs")
    del shipped["$schema"]

    @cache
    def definition(reference: str) -> Any:
        return inlined(definitions[reference.rpartition("/")[2]])

    def inlined(part: Any) -> Any:
        if isinstance(part, list):
            return [inlined(item) for item in part]
        if not isinstance(part, dict):
            return part
        own = {keyword: inlined(value) for keyword, value in part.items() if keyword != "$ref"}
        return definition(part["$ref"]) | own if "$ref" in part else own

    return dict(inlined(shipped))


def artery_schema() -> Schema:
    return dict(scenario_schema()["properties"]["arteries"]["items"])


def signal_schema() -> Schema:
    return dict(artery_schema()["properties"]["signals"]["anyOf"][0]["items"])


def forms(schema: Schema) -> list[Schema]:
    """The forms that a value may take. At most one is a mapping, and at most one a list."""
    return schema.get("anyOf") or [schema]


def form_of_type(schema: Schema, json_type: str) -> Schema | None:
    for form in forms(schema):
        if form.get("type") == json_type:
            return form
    return None


def keys_of(schema: Schema) -> dict[str, Schema]:
    """The keys of the value's mapping form; none if it has no such form."""
    mapping = form_of_type(schema, "object")
    return mapping.get("properties", {}) if mapping else {}


def expectation(schema: Schema) -> str:
    """What a value may be, as a phrase: "seconds from 10 to 600, or `{min, max, step, current}`"."""
    return ", or ".join(_phrase(form) for form in forms(schema) if form.get("type") != "null")


def bounds(form: Schema) -> str:
    """The range of a number, as a phrase: "from 10 to 600"."""

    def figure(keyword: str) -> str:
        return f"{form[keyword]:.0%}" if form.get("format") in ("share", "time") else f"{form[keyword]:,}"

    if "minimum" in form and "maximum" in form:
        return f"from {figure('minimum')} to {figure('maximum')}"
    words = {"minimum": "at least", "exclusiveMinimum": "above", "maximum": "at most", "exclusiveMaximum": "below"}
    return " and ".join(f"{word} {figure(keyword)}" for keyword, word in words.items() if keyword in form)


def keys_in_words(mapping: Schema) -> str:
    """The movements or approaches by compass go by two examples."""
    named = [key for key in mapping["properties"] if not key.isupper()]
    by_compass = [key for key in mapping["properties"] if key.isupper()]
    more = [*by_compass[:2], "…"] if by_compass else []
    return ", ".join([*named, *more, *(["a phase"] if mapping["additionalProperties"] else [])])


def _phrase(form: Schema) -> str:
    if "enum" in form and "title" not in form:
        return listed([f"`{choice}`" for choice in form["enum"]], "or")
    if "title" not in form:
        return f"`{{{keys_in_words(form)}}}`"
    return (
        str(form["title"])
        if form.get("format") in ("time", "phase")
        else f"{form['title']} {bounds(form)}".strip()
    )
