"""One table of a count as timed lines of figures, each with what it counts."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from math import inf, nan
from typing import NamedTuple

from maxband.errors import InputError, refusal
from maxband.files.count_times import Stamp
from maxband.files.sheets import Cell, Row, own_texts, texts_of
from maxband.files.sheets.cells import UNCALCULATED
from maxband.read.counts.claims import peaks_named
from maxband.read.counts.columns import CountColumns
from maxband.read.counts.header import TIME_ROLES, roles_in
from maxband.read.counts.tallies import SUM, Tally
from maxband.read.counts.times import SortedRows, number_in, sorted_rows
from maxband.read.counts.titles import titles_of
from maxband.tables.questions import unanswered
from maxband.tables.table import Table

GAP, UNREAD = inf, nan
"""In place of a figure: `*`, and any other text."""
_NOTHING = re.compile(r"[-‐-―−.]*")
_MOST_SERIES = 20_000
"""Columns times different labels, in one table. Every class of every movement is some hundreds."""


class TimedLine(NamedTuple):
    row: Row
    stamp: Stamp
    date: str
    sites: tuple[str, ...]
    in_summary: bool
    block: "CountTable"
    tallies: tuple[Tally, ...]
    figures: tuple[float, ...]
    """Both are by the indices of the block's columns."""

    @property
    def cell(self) -> Cell:
        """Its time."""
        return self.row[min(self.block.time_column, len(self.row) - 1)]

    def cell_of(self, tally: Tally) -> Cell:
        index = self.block.columns.indices[self.tallies.index(tally)]
        return self.row[index] if index < len(self.row) else Cell("", self.row[-1].at)


class _Shape(NamedTuple):
    tallies: tuple[Tally, ...]
    telling: list[int]
    """The columns of which one has a figure, if the line was counted."""
    totals: set[int]


class CountTable:
    def __init__(self, table: Table) -> None:
        self.table, self.roles = table, roles_in(table)
        self.marks = next((role for role in TIME_ROLES if role in self.roles.values()), "")
        """`start` or `end` of the interval, or `time` where the heading does not say."""
        self.time_column = next((i for i, role in self.roles.items() if role == self.marks), 0)
        self.rows = sorted_rows(table, self.roles) if self.marks else SortedRows([], [], table.body)
        self.columns = CountColumns(table, self.roles, [own.row for own in self.rows.timed] or table.body)
        self.titles = titles_of(table)
        self.scope = self.date = self.site = ""
        """From its titles, its sheet or the table before."""

    @cached_property
    def above(self) -> list[Row]:
        return [*self.table.titles, *self.table.written[: self.table.key]]

    @cached_property
    def peaks(self) -> list[list[int]]:
        """The starts of the peak hours that it names, if it is of one day and one intersection."""
        rows = (*self.above, *self.rows.others, *(row for row, _ in self.rows.totals))
        peaks = [own for row in rows for own in peaks_named(" ".join(filter(None, own_texts(row))))]
        return peaks if peaks and len({(own.date, own.sites) for own in self.rows.timed}) == 1 else []

    def lines(self, *, repeated: bool) -> Iterator[TimedLine]:
        """`repeated`: the table may say again what an earlier one has. Raises `InputError`."""
        shapes: dict[tuple[str, ...], _Shape] = {}
        roles, indices = self.columns.labels, self.columns.indices
        labels = ("",) * len(roles)
        for row, stamp, date, sites, in_summary in self.rows.timed:
            texts = texts_of(row) + [""] * (self.table.width - len(row))
            # An approach may stand on the first of its lines alone.
            above = zip(roles.items(), labels, strict=True)
            labels = tuple(texts[i] or (old if role in ("from", "approach") else "") for (i, role), old in above)
            if labels not in shapes:
                if len(shapes) * len(indices) > _MOST_SERIES:
                    raise refusal(row[0].at, "the lines have too many different labels; check their headings")
                shapes[labels] = self._shape(row, labels)
            tallies, telling, totals = shapes[labels]
            figures = tuple(map(_figure_in, map(texts.__getitem__, indices)))
            if totals or UNREAD in figures:
                both = zip(indices, figures, strict=True)
                figures = tuple(
                    UNREAD if i in totals and not texts[i] else _stored(row, i, own) for i, own in both
                )
            # A line with no figure at all was not counted, and is a gap.
            if any(number_in(texts[i]) is not None or texts[i] in ("*", UNCALCULATED) for i in telling):
                sites = sites or ((self.site,) if self.site else ())
                yield TimedLine(
                    row, stamp, date or self.date, sites, in_summary or repeated, self, tallies, figures
                )
        if self.columns.questions:
            raise unanswered(self.table, self.columns.questions)

    def lacking(self) -> InputError:
        """The refusal of a table that gives no vehicles."""
        if self.rows.timed:
            return self.columns.lacking("no column is known to count a movement of motor vehicles")
        self.columns.tallies([], "")
        return self.columns.lacking("no line has a time" if self.marks else "no column of times is found")

    def _shape(self, row: Row, labels: tuple[str, ...]) -> _Shape:
        places = (row[min(index, len(row) - 1)].at for index in self.columns.labels)
        tallies = self.columns.tallies(list(map(Cell, labels, places)), self.scope)
        own = dict(zip(self.columns.indices, tallies, strict=True))
        totals = {index for index, tally in own.items() if tally.kind == SUM}
        return _Shape(tallies, [index for index, tally in own.items() if tally.is_motor] or list(own), totals)


def tallies_in(lines: Iterable[TimedLine]) -> list[Tally]:
    shapes = {id(line.tallies): line.tallies for line in lines}
    return list(dict.fromkeys(tally for own in shapes.values() for tally in own))


@lru_cache(maxsize=16384)
def _figure_in(text: str) -> float:
    if (number := number_in(text)) is not None:
        return number
    return 0.0 if _NOTHING.fullmatch(text) else UNREAD if text.strip("*") else GAP


def _stored(row: Row, index: int, figure: float) -> float:
    """A workbook's 1.234 is no thousand."""
    is_stored = figure is UNREAD and row[index].is_number and re.fullmatch(r"\d+\.\d+", row[index].text)
    return float(row[index].text) if is_stored else figure
