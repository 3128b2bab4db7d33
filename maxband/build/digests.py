"""Fingerprints of content. Times of modification are never used, since git does not keep them."""

import hashlib
import json
import os
from collections.abc import Iterator
from pathlib import Path

from maxband import resources
from maxband.version import __version__

ABSENT = "absent"
_LARGEST_BYTES = 1 << 28


def of_bytes(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def of_data(data: object) -> str:
    """Of anything that JSON can hold."""
    return of_bytes(json.dumps(data, sort_keys=True).encode())


def of_file(path: Path) -> str:
    """`ABSENT` for anything but a readable regular file."""
    try:
        if not path.is_file():
            return ABSENT
        if path.stat().st_size > _LARGEST_BYTES:
            return "too large"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return ABSENT


def of_recipe(templates: Path | None, out: Path) -> str:
    """Of all that shapes a report besides its scenario: the templates, and maxband itself.

    The code counts as well as its version number, which stays the same between installs from git.
    """
    package = Path(resources.__file__).parent
    folders = [package, resources.SCHEMAS, resources.TEMPLATES, *([templates] if templates else [])]
    contents = [
        {path.relative_to(folder).as_posix(): of_file(path) for path in _files_below(folder, out)}
        for folder in folders
    ]
    return of_data([__version__, contents])


def _files_below(folder: Path, out: Path) -> Iterator[Path]:
    """All but hidden files, compiled code and the output folder. Links are followed, but not in a circle."""
    seen = {os.path.realpath(out)}
    for parent, folders, files in os.walk(folder, followlinks=True):
        seen.add(os.path.realpath(parent))
        folders[:] = [
            name
            for name in sorted(folders)
            if not name.startswith((".", "__pycache__")) and os.path.realpath(Path(parent, name)) not in seen
        ]
        yield from (Path(parent, name) for name in files if not name.startswith("."))
