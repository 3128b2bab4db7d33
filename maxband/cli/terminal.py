"""Printing. Users' names pass through here, so nothing printed may act on the terminal."""

import json
import re
import sys
from collections.abc import Iterable
from typing import TextIO

# Control codes, line separators, overrides of the writing direction, and the bytes of undecodable file names.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(text: str) -> str:
    """The text on one line, with each control code spelled out, as in `\\x1b`."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    """Print a command's result on standard output, an argument a line."""
    _write(sys.stdout, lines)


def tell(*lines: str) -> None:
    """Print messages on standard error, an argument a line."""
    _write(sys.stderr, lines)


def emit(document: str) -> None:
    """Print a file's worth of text, such as JSON, exactly and in UTF-8, whatever the terminal's encoding."""
    sys.stdout.flush()
    sys.stdout.buffer.write(document.encode())
    sys.stdout.buffer.flush()


def emit_json(document: object) -> None:
    """Print JSON as a build writes it. The control codes that JSON itself lets through are escaped too."""
    text = json.dumps(document, indent=2, ensure_ascii=False)
    emit(re.sub("[\x7f-\x9f\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text) + "\n")


def _write(stream: TextIO, lines: Iterable[str]) -> None:
    text = "".join(f"{plain(line)}\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()
