"""Rows of CSV, with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_VALUE_LENGTH
from maxband.files.sheets.cells import Cell, Row, require_within_limits

DELIMITERS = ",;\t|"


def delimited_rows(text: str, name: str, delimiter: str = "", first_line: int = 1) -> list[Row]:
    """The rows that are not empty, from `first_line` on. A location's column counts cells."""
    text = text.rstrip("\x1a")
    delimiter = delimiter or _likeliest_delimiter(text)
    require_within_limits(Location(name, max(text.count("\n"), text.count("\r"))), 0)
    lines = (re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', line) for line in io.StringIO(text, newline=""))
    reader = csv.reader(
        islice(lines, first_line - 1, None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows, line, count = [], first_line, 0
    try:
        for texts in reader:
            require_within_limits(Location(name, line, max(len(texts) - 1, 1)), 0)
            texts = [text.strip() for text in texts]
            if any(len(text) > MAX_VALUE_LENGTH for text in texts):
                raise csv.Error
            if any(texts):
                require_within_limits(Location(name, line), count := count + len(texts))
                rows.append([Cell(text, Location(name, line, column)) for column, text in enumerate(texts, 1)])
            line = first_line + reader.line_num
    except csv.Error:
        message = f"a cell has unpaired quotes, or is over the limit of {MAX_VALUE_LENGTH:,} characters"
        raise refusal(Location(name, line), f"{message}; mend it, or save the table as CSV again") from None
    return rows


def _likeliest_delimiter(text: str) -> str:
    """The one that most lines have equally often. The comma loses a tie, since it may be a decimal one."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in islice(io.StringIO(text, newline=""), 200)]

    def agreeing_lines(delimiter: str) -> int:
        return max(Counter(filter(None, (line.count(delimiter) for line in lines))).values(), default=0)

    return max(reversed(DELIMITERS), key=agreeing_lines)
