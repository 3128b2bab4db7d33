"""Values that remember where they were written."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from maxband.errors import Location

KeyPath = tuple[str | int, ...]

FAULTY = object()
"""Stands for a value that could not be read. It is reported once, and what depends on it is skipped."""

COUNTED = 1000
"""The layer of values that come from counts or are assumed, which lies under every file's."""


class Node(NamedTuple):
    """A value and its place.

    As written, a value is text, a list or `Entries`. Once interpreted, it is what JSON can hold, or `FAULTY`.
    Either way the items of a list or mapping are nodes.
    """

    value: Any
    at: Location
    text: str = ""
    """A single value as it was written."""
    key: str = ""
    """The key of this value in its mapping, as it was written."""
    key_at: Location | None = None
    layer: int = 0
    """0 in the scenario's own file and tables, 1 in its base's, and so on."""
    quoted: bool = False
    decimal_mark: str = ""
    """In a table whose other numbers show it."""
    unit: str = ""
    replaced: "Node | None" = None
    """Under `calculated`: the time that a base, a sheet or `defaults` gave, which is today's."""

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.value, dict)

    def get(self, key: str) -> "Node | None":
        return self.value.get(key) if isinstance(self.value, dict) else None

    def items_of(self, key: str) -> "list[Node]":
        """The list under `key`; empty if there is none."""
        child = self.get(key)
        return child.value if child and isinstance(child.value, list) else []

    def text_of(self, key: str) -> str | None:
        child = self.get(key)
        return child.value if child and isinstance(child.value, str) else None

    def holding(self, value: Any) -> "Node":
        return Node(value, *self[1:])

    def with_key(self, key: str, child: "Node") -> "Node":
        return self.holding({**self.value, key: child})

    def descend(self, path: Sequence[str | int]) -> "Node":
        node = self
        for step in path:
            node = node.value[step]
        return node


class Entries(tuple[Node, ...]):
    """A mapping as it was written: in order, with any repeated key."""


def plain(node: Node) -> Any:
    """An interpreted value without its places. `calculated` comes with the time that it stands in place of."""
    if node.replaced:
        return [node.value, plain(node.replaced)]
    if isinstance(node.value, dict):
        return {key: plain(child) for key, child in node.value.items()}
    if isinstance(node.value, list):
        return [plain(child) for child in node.value]
    return node.value


def marked_faulty(node: Node, path: Sequence[str | int]) -> Node:
    """The tree with `FAULTY` at `path`, whose last key need not exist yet."""
    if not path or node.value is FAULTY:
        return node.holding(FAULTY)
    children = node.value.copy()
    child = children.get(path[0], node) if isinstance(children, dict) else children[path[0]]
    children[path[0]] = marked_faulty(child, path[1:])
    return node.holding(children)
