"""The one place that opens and decodes users' files."""

import codecs
import os
import re
import stat
from dataclasses import dataclass
from pathlib import Path

from maxband.errors import InputError, Location, Problem, refusal

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-8": codecs.BOM_UTF8,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook, a Word document or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel or Word document",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text (RTF)",
}
_NOT_WESTERN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{3}"  # three signs beyond ASCII in a row, as in Cyrillic or Chinese
    rb"|[\xc2\xc3][\x80-\xbf]"  # an accented letter in UTF-8
    rb"|\x83|[a-z][\xb3\xb9\xbf][a-z]"  # Japanese kana, and Central European letters
)
_SAVE_AS_UTF8 = "save it again as UTF-8"


@dataclass(frozen=True)
class DecodedText:
    text: str
    """Without its byte order mark. Line ends are as they were saved."""
    encoding: str
    """The name of a Python codec that writes no mark of its own."""
    bom: bytes = b""
    """The byte order mark that the file began with, if any."""
    ambiguous: bool = False
    """Read as cp1252, but it looks like another code page, so letters beyond ASCII may be wrong."""

    def encode(self, text: str) -> bytes:
        """`text` as this file would hold it."""
        return self.bom + text.encode(self.encoding)


class UnreadableFile(InputError):
    """A file that could not be opened. `reason` lets a caller point to the line that named the file."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__([Problem(Location(name), f"cannot read this file: {reason}")])
        self.name, self.reason = name, reason

    def __reduce__(self) -> tuple[type["UnreadableFile"], tuple[str, str]]:
        return type(self), (self.name, self.reason)


def read_text(path: Path, limit: int) -> DecodedText:
    """Read a regular file of at most `limit` bytes, in UTF-8, UTF-16 or cp1252. Raises `InputError`."""
    return decode(read_bytes(path, limit), str(path))


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a regular file of at most `limit` bytes. Raises `UnreadableFile`."""
    try:
        # Checked before opening, which can block on a pipe or act on a device.
        status = os.stat(path)
        _require_regular(path, status.st_mode)
        with open(path, "rb") as file:
            data = file.read(limit + 1) if status.st_size <= limit else None
    except FileNotFoundError:
        raise UnreadableFile(str(path), f"there is no such file{_similar_name(path)}") from None
    except OSError as error:
        raise UnreadableFile(str(path), (error.strerror or str(error)).lower()) from None
    except ValueError:
        raise UnreadableFile(str(path), "its name has a character that no file name may have") from None
    if data is None or len(data) > limit:
        raise UnreadableFile(str(path), f"it is larger than the limit of {limit / 1e6:.3g} MB")
    return data


def decode(data: bytes, name: str) -> DecodedText:
    """Decode as the byte order mark says; without one as UTF-16 if it looks so, else UTF-8, else cp1252."""
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            message = f"this is {kind}, not plain text; save it as plain text, or a table as CSV"
            raise refusal(Location(name), message)
    encoding = next((codec for codec, mark in _MARKS.items() if data.startswith(mark)), None)
    bom = _MARKS[encoding] if encoding else b""
    body = data[len(bom) :]
    encoding = encoding or _guess_encoding(body)
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        before = body[: error.start].decode(encoding, "replace")
        tried = "UTF-8, UTF-16 or cp1252" if encoding == "cp1252" else encoding.upper()
        message = f"the byte 0x{body[error.start]:02X} is not text in {tried}; {_SAVE_AS_UTF8}"
        raise refusal(location_at(name, before, len(before)), message) from None
    if "\0" in text:
        message = f"this is not a text file (it has a zero byte); {_SAVE_AS_UTF8}"
        raise refusal(location_at(name, text, text.index("\0")), message)
    return DecodedText(text, encoding, bom, ambiguous=encoding == "cp1252" and bool(_NOT_WESTERN.search(body)))


def location_at(name: str, text: str, index: int) -> Location:
    """The line and column of a character."""
    lines = re.split(r"\r\n|\r|\n", text[:index])
    return Location(name, len(lines), len(lines[-1]) + 1)


def _require_regular(path: Path, mode: int) -> None:
    if stat.S_ISDIR(mode):
        raise UnreadableFile(str(path), "it is a folder, not a regular file")
    if not stat.S_ISREG(mode):
        raise UnreadableFile(str(path), "it is a pipe or a device, not a regular file")


def _similar_name(path: Path) -> str:
    from difflib import get_close_matches

    try:
        names = {name.lower(): name for name in sorted(os.listdir(path.parent)) if name != path.name}
    except OSError:
        return ""
    close = get_close_matches(path.name.lower(), names, n=1, cutoff=0.8)
    return f"; did you mean {names[close[0]]}?" if close else ""


def _guess_encoding(data: bytes) -> str:
    sample = data[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
