"""What any of a scenario's files may state, and the reading of the others depends on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from maxband.files.compass import compass_heading
from maxband.files.numbers import in_ascii
from maxband.files.spelling import folded, squashed
from maxband.read.document.tree import Entries, Node
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.units import UNITS, Units


class Bearing(NamedTuple):
    """What an artery's `directions` say."""

    heading: int | None = None
    """Of the outbound way, where they are by compass."""
    names: tuple[tuple[str, str], ...] = ()
    """Each folded name with its direction."""


class Survey:
    """Of the files as they are written, the variant first."""

    def __init__(self, layers: Sequence[Node]) -> None:
        stated = (entry.text for root in layers if (entry := written_entry(root, "units")))
        named = (UNITS.get(squashed(in_ascii(text))) for text in stated)
        self.units: Units | None = next(named, None)
        arteries = [artery for root in layers for artery in _arteries(root)]
        names = {_name(artery) for artery in arteries} - {""}
        self._only_name = names.pop() if len(names) == 1 and all(len(_arteries(r)) < 2 for r in layers) else ""
        self._bearings: dict[str, Bearing] = {}
        for artery in arteries:
            if written_entry(artery, "directions"):
                self._bearings.setdefault(self.artery_key(_name(artery)), _bearing(artery))
        every = {self.bearing(artery) for artery in arteries}
        self.common_bearing = every.pop() if len(every) == 1 else Bearing()
        """For the scenario's `defaults`."""
        self.phase_words = {word for root in layers for word in _phase_words(root)}
        """Squashed. A phase may be called `E` or `NB`."""

    def artery_key(self, name: str) -> str:
        """The same in every file. A variant need not name its base's only artery."""
        return folded(name) or self._only_name

    def bearing(self, artery: Node) -> Bearing:
        """By its own `directions`, or else by those of the same artery in another file."""
        if written_entry(artery, "directions"):
            return _bearing(artery)
        key = self.artery_key(_name(artery))
        return self._bearings.get(key, Bearing()) if key or len(self._bearings) == 1 else Bearing()


def written_entry(mapping: Node, key: str) -> Node | None:
    if not isinstance(mapping.value, Entries):
        return None
    for entry in mapping.value:
        if squashed(entry.key) == key:
            return entry
    merged = (entry for entry in mapping.value if entry.key == "<<")
    sources = (
        source for entry in merged for source in (entry.value if isinstance(entry.value, list) else [entry])
    )
    return next(filter(None, (written_entry(source, key) for source in sources)), None)


def _arteries(root: Node) -> list[Node]:
    entry = written_entry(root, "arteries")
    return entry.value if entry and isinstance(entry.value, list) else []


def _name(artery: Node) -> str:
    entry = written_entry(artery, "name")
    return folded(entry.text) if entry else ""


def _bearing(artery: Node) -> Bearing:
    given = written_entry(artery, "directions")
    if given is None or not isinstance(given.value, Entries):
        return Bearing(compass_heading(given.text.strip()) if given else None)
    words = {d: entry.text.strip() for d in DIRECTIONS if (entry := written_entry(given, d))}
    outbound, inbound = (compass_heading(words.get(d, "")) for d in DIRECTIONS)
    ahead = None if inbound is None else (inbound + 180) % 360
    heading = ahead if "outbound" not in words else outbound if ahead in (None, outbound) else None
    return Bearing(heading, tuple((folded(word), d) for d, word in words.items()))


def _phase_words(node: Node, naming: bool = False) -> Iterator[str]:
    if isinstance(node.value, str):
        yield from node.text.casefold().replace("|", " ").replace(",", " ").split() if naming else ()
        return
    key = squashed(node.key)
    for child in node.value:
        yield from [squashed(child.key)] if key == "splits" else ()
        yield from _phase_words(
            child, naming or key in ("rings", "phases", "permitted") or squashed(child.key) == "rings"
        )
