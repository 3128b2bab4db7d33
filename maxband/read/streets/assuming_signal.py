"""A signal's keys while those under `assumed` are laid under them."""

from dataclasses import dataclass, replace

from maxband.files.compass import compass_heading
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields
from maxband.read.document.tree import Node
from maxband.scenario.intersections import COMPASS

_SIDES = {"outbound": 0, "cross_inbound": 90, "inbound": 180, "cross_outbound": 270}


@dataclass(eq=False)
class AssumingSignal:
    fields: Fields
    directions: Node | None

    def given(self, key: str) -> Node | None:
        node = self.fields.mapping.get(key)
        return None if node is None or node.value is None else node

    def heading(self, word: str) -> int | None:
        """Of the approach that a word such as `NBL` or `inbound` names."""
        if word not in _SIDES:
            return COMPASS.get(word[:2])
        route = given_words(self.given("movements"))
        if word in route:
            return COMPASS.get(str(route[word].value)[:2])
        named = given_words(self.directions).get("outbound", self.directions)
        ahead = self.heading("outbound") if "outbound" in route else named and compass_heading(str(named.value))
        return ((ahead or 0) + _SIDES[word]) % 360

    def take(self, key: str, node: Node, *, as_own: bool = True) -> None:
        own = self.fields.own.with_key(key, node) if self.fields.own and as_own else self.fields.own
        self.fields = replace(self.fields, mapping=self.fields.mapping.with_key(key, node), own=own)

    @property
    def assumed(self) -> dict[str, Node]:
        return given_words(self.given("assumed"))

    def note(self, kind: str, detail: str, advice: str) -> None:
        self.fields.faults.note(Finding(kind, self.fields.label, detail, advice))


def given_words(node: Node | None) -> dict[str, Node]:
    return {w: own for w, own in node.value.items() if own.value is not None} if node and node.is_mapping else {}
