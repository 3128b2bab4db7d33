"""The key `layouts`: what the columns and the words of some files mean."""

import os
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import reduce
from pathlib import PurePath

from maxband.files.compass import compass_heading
from maxband.findings.types import Finding
from maxband.read.document.faults import Faults
from maxband.read.document.merge import overlay
from maxband.read.document.tree import Node
from maxband.tables.layout import Layout, word_key
from maxband.wording import shown

_SIDES = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


class Layouts:
    def __init__(self, given: Node | None = None, faults: Faults | None = None) -> None:
        """`given` meets the schema, or is `FAULTY` where it does not."""
        self._faults = faults or Faults()
        entries = given.value.items() if given and given.is_mapping else ()
        self._entries: dict[str, Node] = {pattern: node for pattern, node in entries if node.is_mapping}
        self._used: set[str] = set()
        for node in self._entries.values():
            self._layout(node)

    def of(self, file: str) -> Layout:
        """Where several patterns fit, the later is laid over the earlier."""
        fitting = [pattern for pattern in self._entries if _fits(file, pattern)]
        self._used.update(fitting)
        return self._layout(reduce(overlay, map(self._entries.__getitem__, fitting))) if fitting else Layout()

    def findings(self) -> Iterator[Finding]:
        for pattern in (pattern for pattern in self._entries if pattern not in self._used):
            detail = f"The layout for “{shown(PurePath(pattern).name)}” fits no file that is read."
            yield Finding("doubtful-table", "", detail, "Check its name in `layouts`.")

    def _layout(self, node: Node) -> Layout:
        def texts(key: str) -> dict[str, Node]:
            given = node.get(key)
            children = given.value.items() if given and given.is_mapping else ()
            return {name: child for name, child in children if isinstance(child.value, str)}

        columns, arms = {}, {}
        for letters, child in texts("columns").items():
            if re.fullmatch("[A-Za-z]{1,3}", letters):
                columns[reduce(lambda n, letter: 26 * n + ord(letter) - 64, letters.upper(), 0) - 1] = child.value
            else:
                message = f"`{shown(letters)}` in `columns` is no column's letter; write `A` for the first"
                self._faults.add(child.key_at or child.at, f"{message}, or give a heading's meaning in `words`")
        for arm, child in texts("arms").items():
            if (heading := compass_heading(child.value)) is None or re.search("bound|b$", child.value.lower()):
                message = f"arm {shown(arm)} is `{shown(child.value)}`; give the side on which it lies, as `north`"
                self._faults.add(child.at, message)
            else:
                arms[arm.lower().removeprefix("arm").strip()] = _SIDES[heading // 45]
        given = node.text_of("header") or ""
        lines = re.fullmatch(r"([1-9]\d{0,4})(?: ?(?:[-–,]|to) ?([1-9]\d{0,4}))?", given)
        header = range(int(lines[1]), int(lines[2] or lines[1]) + 1) if lines else range(0) if given else None
        if given and not header and given.lower() != "none":
            message = f"`header` is `{shown(given)}`; give a line such as `3`, lines such as `3-4`, or `none`"
            self._faults.add(node.value["header"].at, message)
        words = {word_key(text): child.value for text, child in texts("words").items()}
        return Layout(header, columns, words, arms, node.text_of("date_order") or "")


def _fits(file: str, pattern: str) -> bool:
    """From the right, so that a name alone fits in any folder."""
    wanted = [part for part in word_key(pattern).replace("\\", "/").split("/") if part not in (".", "..")]
    parts = [word_key(part) for part in PurePath(os.path.abspath(file)).parts]
    return len(parts) >= len(wanted) and all(
        part == own or fnmatchcase(part, own) for part, own in zip(parts[::-1], wanted[::-1], strict=False)
    )
