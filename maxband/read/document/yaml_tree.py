"""Parse YAML into a tree of text.

No value is given a type here, so a street named `No` or an id of `010` stays what the user wrote. The tree is
built from the parser's events, which lets the limits stop an outsize file before it costs time or memory.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_NESTING, MAX_VALUE_LENGTH, MAX_VALUES, values_in
from maxband.files.spelling import unquoted
from maxband.read.document.tree import Entries, Node
from maxband.read.document.yaml_text import syntax_error, tidied
from maxband.wording import shown

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_HARMLESS_TAGS = {None, *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "map", "seq"))}
_NUMBER_SIGN = re.compile(r" #[0-9]\w*(?= *(?:$|[,}]))", re.MULTILINE)
_CURLY_OPEN, _CURLY_CLOSE = re.compile("[“„][^”“]*"), re.compile("[^\n]{0,300}[”“]")
_STARTS_WITH_DIGIT = re.compile("[0-9]")


def parse_yaml(text: str, name: str, *, layer: int = 0, room: int = MAX_VALUES) -> tuple[Node, int]:
    """The file's one document, and how many values it has, which may not be more than `room`."""
    text = tidied(text, name)
    builder = _Builder(text, name, layer, room)
    try:
        return builder.document(), builder.count
    except yaml.MarkedYAMLError as error:
        raise syntax_error(error, text, name) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise refusal(Location(name), "this is not valid YAML; look for a stray \\ or % in it") from None


class _Builder:
    def __init__(self, text: str, name: str, layer: int, room: int) -> None:
        self.events: Iterator[Any] = yaml.parse(text, LOADER)
        self.text, self.name, self.layer, self.room = text, name, layer, room
        self.count = 0
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        """Each with its number of values and its height."""
        self.deepest = 0

    def document(self) -> Node:
        found = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self._node(next(self.events), 0)
                if node.value != "" and found:
                    raise refusal(node.at, "a second document starts here; keep one scenario in a file")
                found = found if node.value == "" else node
        if found is None:
            raise refusal(Location(self.name), "the file is empty; a scenario starts with `maxband: 1`")
        return found

    def _at(self, event: Any) -> Location:
        return Location(self.name, event.start_mark.line + 1, event.start_mark.column + 1)

    def _node(self, event: Any, depth: int) -> Node:
        at = self._at(event)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), at, depth)
        if event.tag not in _HARMLESS_TAGS:
            raise refusal(at, f"`{shown(event.tag)}` is a YAML tag; remove it, or put the text in quotes")
        count, deepest, self.deepest = self.count, self.deepest, depth
        if isinstance(event, yaml.ScalarEvent):
            text = self._text(event)
            self._spend(values_in(text), depth, at)
            self._refuse_lost_number(event)
            node = Node(text, at, text, layer=self.layer, quoted=bool(event.style))
        else:
            self._spend(1, depth, at)
            is_list = isinstance(event, yaml.SequenceStartEvent)
            node = Node(self._items(depth + 1) if is_list else self._entries(depth + 1), at, layer=self.layer)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.count - count, self.deepest - depth)
        self.deepest = max(deepest, self.deepest)
        return node

    def _text(self, event: Any) -> str:
        if len(event.value) > MAX_VALUE_LENGTH:
            message = f"`{shown(event.value)}` is longer than the limit of {MAX_VALUE_LENGTH:,} characters"
            raise refusal(self._at(event), f"{message}; look for a missing quote or colon")
        if event.style:
            return str(event.value)
        if _CURLY_OPEN.fullmatch(event.value) and _CURLY_CLOSE.match(self.text, event.end_mark.index):
            message = f"curly quotes protect no comma or #, so YAML ends the text at `{shown(event.value)}`"
            raise refusal(self._at(event), f'{message}; retype them as straight ones, `"`')
        return unquoted(str(event.value))

    def _refuse_lost_number(self, event: Any) -> None:
        """YAML reads `name: Signal #5` as Signal and a comment."""
        lost = _NUMBER_SIGN.match(self.text, event.end_mark.index)
        if lost and not event.style and event.value[:1].isalpha():
            message = f"YAML takes the # in `{shown(event.value + lost[0])}` for the start of a comment"
            raise refusal(self._at(event), f"{message}; put the text in quotes, or a space after the #")

    def _alias(self, anchor: str, at: Location, depth: int) -> Node:
        if anchor not in self.anchors:
            message = f"the alias `*{shown(anchor)}` has no complete `&{shown(anchor)}` before it"
            raise refusal(at, f"{message}; add the anchor, or put the text in quotes")
        node, size, height = self.anchors[anchor]
        self._spend(size, depth + height, at)
        return node

    def _spend(self, values: int, depth: int, at: Location) -> None:
        self.count += values
        self.deepest = max(self.deepest, depth)
        if depth > MAX_NESTING:
            raise refusal(at, f"the nesting is deeper than the limit of {MAX_NESTING} levels; check the brackets")
        if self.count > self.room:
            message = f"with its aliases expanded, the scenario is over the limit of {MAX_VALUES:,} values"
            raise refusal(at, f"{message}; use `defaults`, or split it")

    def _items(self, depth: int) -> list[Node]:
        items = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth))
        return items

    def _entries(self, depth: int) -> Entries:
        entries: list[Node] = []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key_at = self._at(event)
            if not isinstance(event, yaml.ScalarEvent):
                raise refusal(key_at, "a key must be a plain word; look for doubled braces or a stray colon")
            key, node = self._text(event), self._node(next(self.events), depth)
            self.count += values_in(key) - 1
            if entries and node.value == "" and _continues_number(entries[-1], key, key_at):
                joined = f"{entries[-1].text},{key}"
                entries[-1] = entries[-1]._replace(value=joined, text=joined)
            else:
                at = node.at if node.text else key_at
                entries.append(Node(node.value, at, node.text, key, key_at, node.layer, node.quoted))
        return Entries(entries)


def _continues_number(before: Node, key: str, key_at: Location) -> bool:
    """YAML reads `{green: 0,55}` as a green of 0 and a key `55`."""
    adjacent = (key_at.line, key_at.column) == (before.at.line, before.at.column + len(before.text) + 1)
    short = len(before.text) < MAX_VALUE_LENGTH
    return adjacent and short and before.text[-1:].isdigit() and _STARTS_WITH_DIGIT.match(key) is not None
