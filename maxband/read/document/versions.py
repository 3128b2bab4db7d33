"""The scenario format's version, and the way from each older one to today's."""

from collections.abc import Callable

from maxband.errors import refusal
from maxband.files.numbers import parse_quantity
from maxband.files.spelling import squashed
from maxband.read.document.tree import Node
from maxband.version import __version__
from maxband.wording import shown

FORMAT = 1

MIGRATIONS: dict[int, Callable[[Node], Node]] = {}
"""For each older format, what rewrites a file's tree, as written, into the next format, `maxband` included."""


def upgraded(root: Node) -> Node:
    """The file in today's format. A later one is refused at once, since its keys would only confuse."""
    stated = next((entry for entry in root.value if squashed(entry.key) == "maxband"), None)
    version = stated and parse_quantity(stated.text)
    if not stated or not version:
        return root
    if version.number > FORMAT:
        message = (
            f"the file is in format version {shown(stated.text)}, newer than the format {FORMAT} that "
            f"maxband {__version__} reads; upgrade maxband"
        )
        raise refusal(stated.at, message)
    for older, migrate in sorted(MIGRATIONS.items()):
        if older >= version.number:
            root = migrate(root)
    return root
