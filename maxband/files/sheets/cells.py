"""What every kind of sheet is made of."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import repeat
from typing import NamedTuple, Protocol, overload

from maxband.errors import InputError, Location, refusal
from maxband.files.limits import MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_TABLE_LINES, MAX_VALUE_LENGTH
from maxband.files.numbers import unit_named
from maxband.wording import shown

UNCALCULATED = "=…"
_LITERAL = r'(?:"[^"]*"|\\.|[^0#?,.\\"@Ee/Gg])'


class Cell(NamedTuple):
    text: str
    """Trimmed. From a workbook: `55`, `12.5`, `45%`, `07:15`, `2024-05-14`, `2024-05-14 07:15`."""
    at: Location
    is_number: bool = False
    """A workbook stores it as a number, so a point in it is the decimal mark."""
    is_copy: bool = False
    """It is merged with a cell above or to the left, and repeats that cell's text."""
    fault: str = ""
    """Why it has no value, as for a formula that was never worked out. Its text is then not empty."""
    is_hidden: bool = False
    """Its row or its column is."""

    def checked(self) -> "Cell":
        """For a cell whose value is needed. A fault in a cell that nobody reads does no harm."""
        if self.fault:
            raise refusal(self.at, self.fault)
        return self


Row = Sequence[Cell]
"""From the first column on. Rows may differ in length."""


class TextRow(Sequence[Cell]):
    """A line with no merged cell. It places a cell only on demand, since a long table has a million."""

    __slots__ = ("at", "stored", "texts")

    def __init__(self, texts: list[str], at: Location, stored: list[Cell] | None = None) -> None:
        """`stored` are a workbook's cells, which may be shared among places."""
        self.texts, self.at, self.stored = texts, at, stored

    def __len__(self) -> int:
        return len(self.texts)

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> Row: ...
    def __getitem__(self, index: int | slice) -> Cell | Row:
        if isinstance(index, slice):
            return [self[own] for own in range(len(self))[index]]
        text, at = self.texts[index], Location(self.at.file, self.at.line, index % len(self) + 1, self.at.sheet)
        return self.stored[index]._replace(at=at) if self.stored else Cell(text, at)


def texts_of(row: Row) -> list[str]:
    return row.texts if isinstance(row, TextRow) else [cell.text for cell in row]


def own_texts(row: Row) -> list[str]:
    """A merged cell's text stands only in its first place."""
    return row.texts if isinstance(row, TextRow) else ["" if cell.is_copy else cell.text for cell in row]


Lines = dict[int, dict[int, Cell]]
"""A sheet's filled cells by line and column, from 1. Their own places do not count."""
Merge = tuple[range, range]
"""Lines and columns, from 1."""


class Hidden(NamedTuple):
    lines: set[int]
    columns: set[int]


class Workbook(Protocol):
    titles: list[str]
    visible: list[str]

    def rows(self, title: str) -> list[Row]: ...


@contextmanager
def opening(name: str) -> Iterator[None]:
    """The libraries meet a damaged file with almost any exception, and warn of features that are not read here."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception:
        message = "this is no Excel workbook, or it is damaged or has a password; save it again as .xlsx or CSV"
        raise refusal(Location(name), message) from None


def stored_cell(value: object, number_format: str, at: Location) -> Cell:
    """A number keeps all its digits, with the per-cent sign or the unit that its format shows."""
    if isinstance(value, bool):
        return Cell(str(value).upper(), at)
    if isinstance(value, int | float):
        section = re.sub(r"\[\$([^]-]+)[^]]*\]", r'"\1"', number_format.partition(";")[0])
        section = re.sub(r"[_*].|\[[^\]]*\]", "", section)
        if "%" in re.sub(r'"[^"]*"|\\.', "", section):
            return Cell(f"{value * 100:.12g}%", at, is_number=True)
        # A comma after the digits shows thousands.
        digits = r"(?:(?i:general)|[0#?,.+]*[0#?](,*))"
        parts = re.fullmatch(rf"({_LITERAL}*){digits}({_LITERAL}*)", section)
        before, commas, after = (
            (re.sub(r'["\\]', "", part) for part in parts.groups("")) if parts else ("", "", "")
        )
        unit = after.rstrip() or (f" {before.strip()}" if unit_named(before) else "")
        return Cell(f"{value / 1000 ** len(commas) if unit else value:.15g}{unit}", at, is_number=True)
    style = number_format.lower()
    # What is finer than a hundredth of a second is the noise of days as fractions, unless it is shown.
    grain = timedelta(milliseconds=1 if ".000" in style else 10)
    if isinstance(value, datetime):
        moment = datetime.min + round((value - datetime.min) / grain) * grain
        clock = _clock(moment - datetime.combine(moment.date(), time()))
        return Cell(f"{moment.date()} {clock}" if clock != "00:00" or "h" in style else str(moment.date()), at)
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        return Cell(_clock(round(value / grain) * grain, "h" not in style and "s" in style), at)
    text = "" if value is None else str(value).strip()
    if len(text) > MAX_VALUE_LENGTH:
        return Cell(shown(text), at, fault=f"the cell is over the limit of {MAX_VALUE_LENGTH:,} characters")
    return Cell(text, at)


def error_cell(text: str, at: Location) -> Cell:
    return Cell(text, at, fault=f"the cell shows the error `{shown(text)}`; mend its formula, or type the value")


def uncalculated_cell(at: Location) -> Cell:
    fault = (
        "the cell has a formula with no stored value; open the workbook in a spreadsheet program, have it "
        "calculate and save it, or type the value"
    )
    return Cell(UNCALCULATED, at, fault=fault)


def arranged(lines: Lines, merges: Iterable[Merge], hidden: Hidden, sheet: Location) -> list[Row]:
    """With each merged cell repeated over its range."""

    def place(line: int, column: int) -> Location:
        return Location(sheet.file, line, column, sheet.sheet)

    for line, row in lines.items():
        require_within_limits(place(line, max(row)), 0)
        for column in row.keys() if line in hidden.lines else row.keys() & hidden.columns:
            row[column] = row[column]._replace(is_hidden=True)
    count, merged = 0, set()
    for down, across in merges:
        if first := lines.get(down.start, {}).get(across.start):
            across = range(across.start, min(across.stop, MAX_TABLE_COLUMNS + 1))
            require_within_limits(place(down.start, across.start), count := count + len(down) * len(across))
            for line in filter(lines.__contains__, down):
                lines[line].update(dict.fromkeys(across, first._replace(is_copy=True)))
                merged.add(line)
            lines[down.start][across.start] = first
    require_within_limits(sheet, sum(map(max, lines.values())))
    rows: list[Row] = []
    for line, row in sorted(lines.items()):
        cells = list(map(row.get, range(1, max(row) + 1), repeat(Cell("", sheet))))
        own = TextRow([cell.text for cell in cells], place(line, 1), cells)
        rows.append(list(own) if line in merged else own)
    return rows


def require_within_limits(at: Location, cells: int) -> None:
    for size, limit, what in (
        (at.line, MAX_TABLE_LINES, "lines"),
        (at.column, MAX_TABLE_COLUMNS, "columns"),
        (cells, MAX_TABLE_CELLS, "cells"),
    ):
        if size > limit:
            raise refusal(at, f"the table is over the limit of {limit:,} {what}; delete the unused ones")


def _clock(span: timedelta, with_seconds: bool = False) -> str:
    minutes, seconds = divmod(int(span.total_seconds()), 60)
    fraction = f".{span.microseconds:06}".rstrip(".0") if span.microseconds else ""
    shows_seconds = seconds or fraction or with_seconds
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}{fraction}" if shows_seconds else "")
