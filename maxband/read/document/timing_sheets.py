"""What a timing sheet gives a signal, once it is read."""

from collections.abc import Collection
from dataclasses import replace

from maxband.files.numbers import phase_named
from maxband.read.document.faults import Faults
from maxband.read.document.fields import Fields
from maxband.read.document.interpret import Repeat
from maxband.read.document.tree import Node
from maxband.read.document.validate import validated
from maxband.scenario.schema import BY_PHASE_KEYS


def validated_sheet(sheet: Node, signal: Node, artery: Node, repeats: list[Repeat], faults: Faults) -> Node:
    """It is checked as a scenario of that one signal, so that a fault is told in its name. Empties `repeats`."""
    while repeats:
        path, first, _ = repeats.pop()
        faults.add(first.at, f"the sheet gives `{'.'.join(map(str, path[4:]))}` twice; keep one")

    def names(node: Node) -> dict[str, Node]:
        return {key: node.value[key] for key in ("name", "id") if node.text_of(key)}

    street = artery.holding(
        {**names(artery), "signals": artery.holding([sheet.holding(sheet.value | names(signal))])}
    )
    root = artery.holding({"arteries": artery.holding([street])})
    return validated(root, faults).descend(("arteries", 0, "signals", 0))


def without_idle_times(fields: Fields, tables: Collection[str]) -> Fields:
    """A sheet has times for phases that a plan does not run. Only in `tables`: in YAML they are likelier slips."""
    mapping = fields.mapping
    splits = mapping.get("splits")
    if not splits or not splits.is_mapping:
        return fields
    if (
        (green := mapping.get("green"))
        and green.value
        and fields.remoteness("green") < fields.remoteness("splits")
    ):
        return fields
    running = {phase_named(word) for word, split in splits.value.items() if split.value}
    for key in BY_PHASE_KEYS:
        if (times := mapping.get(key)) and times.is_mapping:
            idle = {
                word for word, node in times.value.items() if word.isdigit() and node.at.file in tables
            } - running
            mapping = mapping.with_key(key, times.holding({w: n for w, n in times.value.items() if w not in idle}))
    return replace(fields, mapping=mapping)
