"""Rows of CSV, with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_TABLE_COLUMNS, MAX_VALUE_LENGTH
from maxband.files.sheets.cells import Cell, Row, TextRow, require_within_limits

DELIMITERS = ",;\t|"
TITLE_LINES = 50
"""Among these, a line need not be valid CSV."""
BROKEN = (
    f"a cell has unpaired quotes, or is over the limit of {MAX_VALUE_LENGTH:,} characters; "
    "mend it, or save the table as CSV again"
)

Score = Callable[[Sequence[str]], int]
"""How many of a row's texts are known headings."""


class SheetRow(NamedTuple):
    line: int
    cells: list[str]
    broken: bool = False
    """By a quotation mark that is never closed."""


def split_rows(lines: list[str], delimiter: str, record: re.Pattern[str] | None = None) -> Iterator[SheetRow]:
    """Those that are not empty. No quoted cell runs into a line that starts as `record` does.

    Without `record`, nothing may follow a cell's closing quote.
    """
    start = 0
    while (first := start) < len(lines):
        rest = map(lines.__getitem__, range(first, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=record is None)
        try:
            for cells in reader:
                if record and any(map(record.match, lines[start + 1 : first + reader.line_num])):
                    raise csv.Error
                if "".join(cells).strip():
                    yield SheetRow(start + 1, cells)
                start = first + reader.line_num
        except csv.Error:
            if "".join(cells := lines[start].replace('"', "").split(delimiter)).strip():
                yield SheetRow(start + 1, cells, broken=True)
            start += 1


def delimited_rows(text: str, name: str, score: Score | None = None) -> list[Row]:
    """The rows that are not empty. A location's column counts cells."""
    require_within_limits(Location(name, max(text.count("\n"), text.count("\r"))), 0)
    lines = io.StringIO(re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', text.rstrip("\x1a")), newline="").readlines()
    rows: list[Row] = []
    count = 0
    for line, cells, broken in split_rows(lines, _likeliest_delimiter(lines, score)):
        count += len(cells)
        require_within_limits(Location(name, line, max(len(cells) - 1, 1)), count)
        texts = list(map(str.strip, cells))
        if not broken and max(map(len, texts)) <= MAX_VALUE_LENGTH:
            rows.append(TextRow(texts, Location(name, line)))
        elif line <= TITLE_LINES:
            rows.append([Cell(" ".join(texts)[:200], Location(name, line), fault=BROKEN)])
        else:
            raise refusal(Location(name, line), BROKEN)
    return rows


def _likeliest_delimiter(lines: list[str], score: Score | None) -> str:
    """The one that gives the most known headings, or else that most lines have equally often.

    The comma loses a tie, since it may be a decimal one.
    """
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines[:200]]

    def fitness(delimiter: str) -> tuple[int, int]:
        rows = (line.split(delimiter, MAX_TABLE_COLUMNS) for line in lines[:TITLE_LINES])
        known = (
            max((score([cell.strip('" \r\n')[:200] for cell in row]) for row in rows), default=0) if score else 0
        )
        if known == 1:  # A table of one column has no delimiter.
            return known, delimiter == ","
        return known, max(Counter(filter(None, (line.count(delimiter) for line in bare))).values(), default=0)

    present = [own for own in reversed(DELIMITERS) if any(own in line for line in lines[:200])]
    single = [] if "," in present else [","]
    return max([*single, *present], key=fitness) if present != [","] else ","
