"""Take values out of a validated mapping, and report on them in its name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from maxband.errors import Location
from maxband.read.document.faults import Faults
from maxband.read.document.tree import FAULTY, Node
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.origin import Origin
from maxband.scenario.types import Duration
from maxband.wording import shown

T = TypeVar("T")


class Unusable(Exception):
    """A value is faulty or missing. That is reported already, so what needs the value is simply skipped."""


def attempt(build: Callable[..., T], *arguments: Any) -> T | None:
    try:
        return build(*arguments)
    except Unusable:
        return None


@dataclass(frozen=True)
class Fields:
    """The keys of the scenario, an artery or a signal. A key whose value is null counts as not given."""

    mapping: Node
    subject: str
    """What messages start with: "Elm Street on Main Street: "."""
    faults: Faults
    own: Node | None = None
    """A signal's own keys, without the defaults that `mapping` has under them."""

    @property
    def label(self) -> str:
        """As a finding names its place."""
        return self.subject.removesuffix(": ")

    def node(self, *path: str) -> Node | None:
        node = self.mapping
        for key in path:
            if node.value is FAULTY:
                break
            if not isinstance(node.value, dict) or key not in node.value:
                return None
            node = node.value[key]
        if node.value is FAULTY:
            raise Unusable
        return None if node.value is None else node

    def value(self, *path: str, default: Any = None) -> Any:
        node = self.node(*path)
        return default if node is None else node.value

    def values(self, key: str, *path: str) -> list[Any]:
        """The items of a list, where a single value counts as a list of one."""
        node = self.node(key, *path)
        items = [] if node is None else node.value if isinstance(node.value, list) else [node]
        if any(item.value is FAULTY for item in items):
            raise Unusable
        return [item.value for item in items]

    def options(self, key: str) -> dict[str, Any]:
        """The values of a mapping, by their keys."""
        return {name: self.value(key, name) for name in self.value(key, default={})}

    def way(self, direction: Direction, *path: str) -> Node | None:
        """One direction of a key that takes one value for both, or `{outbound, inbound}`."""
        node = self.node(*path)
        return self.node(*path, direction) if node and node.is_mapping else node

    def both(self, *path: str, default: Any = 0.0) -> Both[Any]:
        return each(lambda d: node.value if (node := self.way(d, *path)) else default)

    def is_own(self, *path: str) -> bool:
        node: Node | None = self.own or self.mapping
        for key in path:
            node = node.get(key) if node and node.is_mapping else node
        return node is not None

    def remoteness(self, *path: str) -> tuple[bool, int]:
        """Of two keys for one thing, the lesser wins: a signal's over a default, a variant's over a base's."""
        return not self.is_own(*path), self.mapping.descend(path).layer

    def fault(self, at: Node, message: str) -> Unusable:
        self.faults.add(at.at, self.subject + message)
        return Unusable()

    def omission(self, at: Node | None, message: str) -> Unusable:
        self.faults.omission((at or self.mapping).at, self.subject + message)
        return Unusable()

    def about(self, mapping: Node, subject: str, own: Node | None = None) -> "Fields":
        return replace(self, mapping=mapping, subject=subject, own=own)

    def origin(self) -> Origin:
        children: dict[str, Node] = self.mapping.value if self.mapping.is_mapping else {}
        keys: dict[str, Location] = {key: child.at for key, child in children.items() if child.value is not None}
        return Origin(self.mapping.at, keys, self.subject)


def written(node: Node) -> str:
    return f"`{shown(node.text.strip())}`"


def duration(node: Node | None) -> Duration:
    """Interpreting leaves a time as a share, or as text such as `36 s`."""
    if node is None:
        return Duration()
    return Duration(seconds=float(node.value[:-1])) if isinstance(node.value, str) else Duration(share=node.value)
