"""What a timing sheet gives a signal, once it is read."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from maxband.files.numbers import phase_named
from maxband.findings.types import Finding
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
    for detail in _lost_crossings(mapping, running, tables):
        fields.faults.note(Finding("doubtful-table", fields.label, detail, "Check its sheet."))
    for key in BY_PHASE_KEYS:
        if (times := mapping.get(key)) and times.is_mapping:
            idle = {
                word for word, node in times.value.items() if word.isdigit() and node.at.file in tables
            } - running
            mapping = mapping.with_key(key, times.holding({w: n for w, n in times.value.items() if w not in idle}))
    return replace(fields, mapping=mapping)


def _lost_crossings(signal: Node, running: Collection[str | None], tables: Collection[str]) -> Iterator[str]:
    """Blanks that leave a crossing with less time than the sheet seems to give it."""

    def from_tables(key: str) -> list[str]:
        times = own.value if (own := signal.get(key)) and own.is_mapping else {}
        return [word for word, node in times.items() if word.isdigit() and node.value and node.at.file in tables]

    clearances = signal.get("ped_clearance")
    if clearances and clearances.is_mapping and all(map(str.isdigit, clearances.value)):
        for phase in from_tables("walk"):
            if phase in running and phase not in clearances.value:
                yield f"phase {phase} has a walk but no pedestrian clearance, so its minimum leaves none."
    for phase in from_tables("ped_clearance"):
        if phase not in map(phase_named, signal.value["splits"].value):
            yield f"phase {phase} has pedestrian times but no split, so no time is kept for its crossing."
