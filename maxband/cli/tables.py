"""Tables as plain text or Markdown. Every cell is text, whatever it holds."""

import re
from collections.abc import Sequence

from rich.cells import cell_len

from maxband.cli.terminal import plain

Rows = Sequence[Sequence[str]]
"""The header, then the rows."""

_MARKUP = re.compile(r"[\\`*_\[\]|~#$@]|:(?=//|[a-z0-9_+-]+:)|(?<=www)\.")


def without_empty_columns(rows: Rows) -> Rows:
    kept = [column for column in zip(*rows, strict=True) if any(column[1:])]
    return list(zip(*kept, strict=True))


def text_table(rows: Rows, indent: str = "  ") -> list[str]:
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    padded = ([c + " " * (width - cell_len(c)) for c, width in zip(row, widths, strict=True)] for row in cells)
    return [f"{indent}{'  '.join(row)}".rstrip() for row in padded]


def markdown_table(rows: Rows) -> list[str]:
    header, *body = ([markdown_text(cell) for cell in row] for row in rows)
    return [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *body)]


def markdown_text(text: str) -> str:
    """Escaped to stand within a line of Markdown, or in a cell."""
    escaped = _MARKUP.sub(r"\\\g<0>", plain(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;")
