"""The keys `imported` and `accept`: findings that the scenario brings along, and those that it accepts."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from maxband.findings.accepting import Acceptance, place_key
from maxband.findings.kinds import KINDS
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields, Unusable, attempt
from maxband.scenario.types import Scenario
from maxband.wording import shown, suggestion


def note_imported(top: Fields) -> None:
    for _, kind, place, detail in _entries(top, "imported", "detail"):
        top.faults.note(Finding(kind, place, detail))


def acceptances_of(top: Fields, scenario: Scenario) -> tuple[Acceptance, ...]:
    entries = list(_entries(top, "accept", "reason"))
    names = (*map(scenario.label, scenario.places()), *(artery.name for artery in scenario.arteries))
    counts = Counter(map(place_key, names))
    for entry, _, place, _ in entries:
        if (count := counts[place_key(place)]) > 1:
            fault = f"`{shown(place)}` is the name of {count} places, and would accept the finding at them all"
            entry.fault(entry.mapping.value["place"], f"{fault}; give each its own `name`")
    return tuple(Acceptance(kind, reason, place) for _, kind, place, reason in entries)


def _entries(top: Fields, key: str, words: str) -> Iterator[tuple[Fields, str, str, str]]:
    """Each sound entry of the list, with its kind, its place and the text under `words`."""
    for node in attempt(top.value, key) or ():
        entry = top.about(node, f"`{key}`: ")
        with suppress(Unusable):
            kind, text = _required(entry, "kind"), _required(entry, words)
            name = "-".join(kind.casefold().replace("_", " ").split())
            if name not in KINDS:
                message = f"`{shown(kind)}` is no kind of finding; {suggestion(name, [*KINDS])}"
                raise entry.fault(node.value["kind"], message)
            yield entry, name, _required(entry, "place") if "place" in node.value else "", text


def _required(entry: Fields, key: str) -> str:
    if text := " ".join(entry.value(key, default="").split()):
        return text
    raise entry.fault(entry.mapping, f"`{key}` is missing or blank; give it in words")
