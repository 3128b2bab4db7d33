"""Guarding users' files from what import and export write."""

import os
from pathlib import Path

from maxband.errors import Location, refusal


def refuse_to_replace(output: Path, kept: Path, what: str) -> None:
    """Raise `InputError` if `output` is the file `kept`, by any name or link."""
    try:
        same = os.path.realpath(output) == os.path.realpath(kept) or os.path.samefile(output, kept)
    except (OSError, ValueError):
        same = False
    if same:
        message = f"this is {what}, which is never written over; give `-o` another name"
        raise refusal(Location(str(output)), message)
