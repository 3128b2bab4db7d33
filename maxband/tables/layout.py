"""What a user says of a file whose own words are not understood."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from maxband.files.spelling import folded

IGNORE = "ignore"


def word_key(text: str) -> str:
    return folded(unicodedata.normalize("NFC", text)).strip("\u200b\ufeff ")


def is_ignored(text: str) -> bool:
    return text.lower() == IGNORE


@dataclass(frozen=True)
class Layout:
    """A meaning is a heading that would have been understood, so every kind of table takes the same layout."""

    header: range | None = None
    """Its lines. Empty where the table has none."""
    columns: Mapping[int, str] = field(default_factory=dict)
    """By index, what stands in place of a column's whole heading."""
    words: Mapping[str, str] = field(default_factory=dict)
    """By `word_key`, what stands in place of a heading, a label, a title or a sheet's name."""
    arms: Mapping[str, str] = field(default_factory=dict)
    """The side of the intersection, such as `north`, by an arm's letter in lower case."""
    date_order: str = ""

    def word(self, text: str) -> str:
        return self.words.get(word_key(text), text) if self.words else text
