"""How a file was read: the meaning of each column, and what was passed over."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from maxband.errors import Location, column_letters
from maxband.files.sheets import Row, own_texts
from maxband.wording import shown

UNREAD = "not known, and left out"
_MOST_PASSED = 40


class ColumnRead(NamedTuple):
    table: Location
    """Of its header's first cell."""
    column: str
    heading: str
    meaning: str
    """Empty if it is not understood."""


@dataclass
class Account:
    columns: dict[tuple[Location, int], ColumnRead] = field(default_factory=dict)
    passed: dict[str, None] = field(default_factory=dict)

    def column(self, table: Location, index: int, heading: str, meaning: str) -> None:
        self.columns[table, index] = ColumnRead(table, column_letters(index + 1), heading, meaning)

    def pass_over(self, what: str) -> None:
        self.passed[what] = None

    def pass_rows(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.pass_over(f"{line_of(row[0].at)}: {shown(' '.join(filter(None, own_texts(row))))}")

    def in_order(self) -> list[ColumnRead]:
        return [self.columns[key] for key in sorted(self.columns, key=lambda key: (key[0].sheet, key))]

    def lines(self) -> Iterator[str]:
        for table, columns in groupby(self.in_order(), key=lambda own: own.table):
            yield f"The table at {line_of(table)}"
            yield from (f"  {own.column:2}  `{shown(own.heading)}`: {shown(own.meaning, 200)}" for own in columns)
        if self.passed:
            yield "Passed over"
            yield from (f"  {what}" for what in list(self.passed)[:_MOST_PASSED])
        if len(self.passed) > _MOST_PASSED:
            yield f"  and {len(self.passed) - _MOST_PASSED:,} more"


def line_of(at: Location) -> str:
    return f"line {at.line}" + (f" of sheet {at.sheet}" if at.sheet else "")
