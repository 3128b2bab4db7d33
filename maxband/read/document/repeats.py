"""A key that is given twice, which often means that a list item has lost its dash."""

from collections.abc import Iterator, Sequence

from maxband.errors import Problem
from maxband.read.document.faults import subject_of
from maxband.read.document.interpret import Repeat
from maxband.read.document.tree import KeyPath, Node
from maxband.wording import shown


def repeated_keys(root: Node, repeats: Sequence[Repeat]) -> Iterator[Problem]:
    run_together: set[KeyPath] = set()
    for path, first, again in repeats:
        if path[:-1] in run_together:
            continue
        (subject, key), at, first_at = subject_of(root, path), again.key_at or again.at, first.key_at or first.at
        message = f"duplicate key `{key}`, already given on line {first_at.line}"
        in_list = len(path) > 2 and path[-3] in ("signals", "arteries") and at.line != first_at.line
        item = "signal" if in_list and path[-3] == "signals" else "artery"
        if in_list and key == "name":
            run_together.add(path[:-1])
            way_out = (
                f"if `{shown(again.text)}` is the next {item}, a dash is missing: put `- ` before its first key"
            )
        elif in_list:
            way_out = f"if the next {item} starts here, put the missing dash, `- `, before it; if not, keep one"
        else:
            way_out = "keep one"
        yield Problem(at, f"{subject}{message}; {way_out}")
