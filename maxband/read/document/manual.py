"""Print docs/scenario-reference.md, which is generated from the schema."""

import json
import sys
from collections.abc import Iterator

from maxband.scenario.schema import (
    Schema,
    artery_schema,
    bounds,
    expectation,
    forms,
    keys_of,
    scenario_schema,
    signal_schema,
)

_INTRODUCTION = """\
# Scenario reference

<!-- Generated from the schema: python -m maxband.read.document.manual > docs/scenario-reference.md -->

Every key of scenario format 1. For a gentler start see [a first scenario](first-scenario.md); for variants,
tables and limits see [scenario files](scenario-files.md).

| value | written as |
|---|---|
| share | `0.45` or `45%` |
| time | a share of the cycle, or seconds such as `36 s` |
| seconds | `3.5` or `3.5 s` |
| distance, speed | in the scenario's `units`, or with any unit: `0.25 mi`, `30 mph` |
| ⇄ | one value for both directions, or `{outbound: …, inbound: …}` |
| compass words | `northbound` or `NB` in place of `outbound`, by the artery's `directions` |
| by movement | `{outbound, inbound, cross_outbound, cross_inbound}`, each `{through, left, right, u_turn}` |
| by compass | in place of that, `{NBL: …, NBT: …}`, where the artery's `directions` are by compass |
| other turns | `NBU` is the U-turn, and `NBL2` and `NBR2` are second, sharper turns |
| by approach | `{outbound: …, cross_inbound: …}`, or by compass `{NB: …, EB: …}` |
| by phase | `{2: …, 4: …}`; `through`, `left` and `right`, each ⇄; `outbound`, `inbound`, `cross`; `other` |
| null | `null` takes back a value that would come from `defaults` or the base |

A direction left out comes from `defaults` or the base, and otherwise is 0 where 0 makes sense.
`cycle.min` stands for `cycle: {min: …}`. A complete scenario has `maxband`, `cycle` and `arteries`; each of its
signals has `green`, `splits` or `volumes`, and each but an artery's first has `distance` and `speed`.
"""


def reference() -> str:
    """The page, in Markdown."""
    sections = {"Top level": scenario_schema(), "Artery": artery_schema(), "Signal": signal_schema()}
    lines = [_INTRODUCTION]
    for heading, schema in sections.items():
        lines += [
            f"## {heading}",
            "",
            "| key | meaning | value | default |",
            "|---|---|---|---|",
            *_rows(schema),
            "",
        ]
    return "\n".join(lines)


def _rows(schema: Schema, prefix: str = "") -> Iterator[str]:
    for key, child in keys_of(schema).items():
        default = child.get("default")
        default = "" if default is None else f"`{default if isinstance(default, str) else json.dumps(default)}`"
        cells = (
            f"`{prefix}{key}`",
            child["description"],
            expectation(child) if key == "assumed" else _value(child),
            default,
        )
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        if key not in ("defaults", "assumed") and not _shorthand(child):
            yield from _rows(child, f"{prefix}{key}.")


def _shorthand(schema: Schema) -> str:
    """The introduction's name for a mapping whose keys need no rows of their own."""
    keys = keys_of(schema)
    if "cross_outbound" in keys:
        turns = keys_of(keys["outbound"])
        return f"by movement: {_value(turns['through'])}" if turns else f"by approach: {_value(keys['outbound'])}"
    if "other" in keys:
        return "by phase"
    return "⇄" if "outbound" in keys and keys["outbound"].get("format") != "text" else ""


def _value(schema: Schema) -> str:
    phrases = []
    for form in forms(schema):
        if "enum" in form:
            phrases.append(expectation(form))
        elif form["type"] == "null":
            phrases.append("null")
        elif "title" not in form:
            phrases.append(_shorthand(schema) or "the keys below")
        else:
            kind = form["format"] if form.get("format") in ("share", "time") else form["title"]
            phrases.append(kind if form.get("format") == "phase" else f"{kind} {bounds(form)}".strip())
    return "; ".join(phrases)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
