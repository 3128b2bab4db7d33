"""A table's footnotes, and the marks that point to them."""

import re
from collections.abc import Collection

from maxband.files.numbers import parse_quantity
from maxband.files.sheets import Row

_SIGNS = "*†‡§¹²³⁴⁵⁶⁷⁸⁹"
_FOOTNOTE = re.compile(rf"[{_SIGNS}]|(?:(?:foot)?notes?|sources?|legend|key)\b *\d* *(?::|$)", re.IGNORECASE)
_NUMBERED = re.compile(r"[(\[]?(\d|[a-z])[)\].] ")
_NUMBER_MARK = re.compile(r"(?<=\S) ?[(\[](\d|[a-z])[)\]]$")


def without_mark(text: str, numbers: Collection[str] = ()) -> str:
    """`48 (1)` loses its mark only if there is a footnote 1, since it could be two values."""
    mark = _NUMBER_MARK.search(text)
    return text[: mark.start()] if mark and mark[1] in numbers else text.rstrip(_SIGNS + " ") or text


def footnote_numbers(body: list[Row]) -> set[str]:
    """Those that have both a note and a mark."""
    marks = {mark[1] for row in body for cell in row if (mark := _NUMBER_MARK.search(cell.text))}
    return marks & {number[1] for row in body[1:] if (number := _NUMBERED.match(_lone_text(row)))}


def without_footnotes(body: list[Row]) -> list[Row]:
    """From the first footnote on, the closing rows that hold only a text."""
    end, numbers = len(body), footnote_numbers(body)
    while end and _lone_text(body[end - 1]):
        end -= 1
    for i in range(end, len(body)):
        text = _lone_text(body[i])
        if _FOOTNOTE.match(text) or ((number := _NUMBERED.match(text)) and number[1] in numbers):
            return body[:i]
    return body


def _lone_text(row: Row) -> str:
    """A note's text, which its mark's own cell or an unquoted comma may have split."""
    filled = [cell.text for cell in row if cell.text and not cell.is_copy]
    is_prose = not any(re.fullmatch(r"[\d.,+ ]+\D{0,4}", text) or parse_quantity(text) for text in filled[1:])
    is_note = filled and is_prose and (_FOOTNOTE.match(filled[0]) or _NUMBERED.match(filled[0] + " "))
    return " ".join(filled) if len(filled) == 1 or is_note else ""
