"""Find the tables in a grid of cells: each one's titles, header and body."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_TABLES
from maxband.files.sheets import Cell, Row, own_texts, sheet_rows
from maxband.files.sheets.delimited import BROKEN, TITLE_LINES, Score
from maxband.tables.account import Account
from maxband.tables.layout import Layout

HEADER_WITHIN = 100
_FIGURE = re.compile(r"[=\"' ]*[-+]?\d[\d\W_]*(?:[a-z]{1,2}[\d\W]*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Vocabulary:
    """All that a kind of table declares."""

    score: Score
    meanings: str
    """Examples, for a layout that is to be completed."""
    extent: Callable[[Sequence[Row], int], Sequence[int]] = lambda _, key: [key]
    """Of a few rows round the one with the known headings, those that make up the header."""
    repeats: bool = False
    """Every row that scores starts a table. Otherwise only the best does."""
    remarks: tuple[str, ...] = ()
    """Comments above such a layout."""
    body_end: Callable[[Sequence[Row]], int] = lambda rows: figures_end(rows)
    """Of the rows between two headers, how many belong to the first. The rest are titles."""


@dataclass(frozen=True, eq=False)
class TableFile:
    data: bytes
    name: str
    layout: Layout = field(default_factory=Layout)
    account: Account = field(default_factory=Account)

    def rows(
        self, vocabulary: Vocabulary, sheet: str | None = None, chosen_at: Location | None = None
    ) -> list[Row]:
        def score(texts: Sequence[str]) -> int:
            return vocabulary.score(list(map(self.layout.word, texts)))

        return sheet_rows(self.data, self.name, sheet, chosen_at=chosen_at, score=score)


@dataclass(eq=False)
class Table:
    file: TableFile
    vocabulary: Vocabulary
    at: Location
    titles: list[Row]
    written: list[Row]
    """The header's rows, as the file has them."""
    key: int
    """Which of those has the known headings."""
    body: list[Row]
    is_guess: bool = False
    """No row has known headings, so the header is what stands above the first figures."""

    @cached_property
    def header(self) -> list[Row]:
        """In the layout's words. A table with no header has an empty row."""
        return [_worded(row, self.file.layout) for row in self.written] or [[Cell("", self.at)]]

    @cached_property
    def width(self) -> int:
        return max(map(len, (*self.header, *self.body)))

    def place(self, index: int) -> Location:
        row = self.header[self.key]
        at = row[0].at
        return row[index].at if index < len(row) else Location(at.file, at.line, index + 1, at.sheet)

    def stated(self, index: int) -> Cell | None:
        """The meaning that the layout gives a column."""
        text = self.file.layout.columns.get(index)
        return Cell(text, self.place(index)) if text else None

    def named(self, headings: Row) -> list[Cell]:
        """One row of headings, with the layout's columns in their places."""
        width = max([len(headings), *(i + 1 for i in self.file.layout.columns if i < self.width)])
        own = [*headings, *(Cell("", self.place(index)) for index in range(len(headings), width))]
        return [self.stated(index) or cell for index, cell in enumerate(own)]

    def heading(self, index: int) -> str:
        """As it is written."""
        return " ".join(dict.fromkeys(row[index].text for row in self.written if index < len(row))).strip()

    def meaning(self, index: int) -> str:
        read = self.file.account.columns.get((self.at, index))
        return read.meaning if read else ""

    def means(self, index: int, meaning: str) -> None:
        self.file.account.column(self.at, index, self.heading(index), meaning)


def tables_in(file: TableFile, rows: Sequence[Row], vocabulary: Vocabulary) -> list[Table]:
    """At least one, unless there are no rows. A table's body ends with the titles of the next."""
    if not rows:
        return []
    headers = _stated(file.layout, rows, vocabulary) or _known(file.layout, rows, vocabulary)
    is_guess = not headers
    headers = headers or [_above_figures(rows)]
    if len(headers) > MAX_TABLES:
        raise refusal(
            rows[headers[MAX_TABLES][0]][0].at, f"the sheet is over the limit of {MAX_TABLES:,} tables; split it"
        )
    tables, end = [], len(rows)
    for number, (key, own) in reversed(list(enumerate(headers))):
        last = max(own, default=key - 1)
        floor = first = max(headers[number - 1][1]) + 1 if number else 0
        if number:
            first += vocabulary.body_end([_worded(row, file.layout) for row in rows[floor : min([key, *own])]])
        titles = [rows[i] for i in range(first, last + 1) if i not in own]
        at = rows[min(min(own, default=key), len(rows) - 1)][0].at
        header, body = [rows[i] for i in own], list(rows[last + 1 : end])
        for row in body[:TITLE_LINES]:
            if len(row) == 1 and row[0].fault == BROKEN:
                row[0].checked()
        tables.append(Table(file, vocabulary, at, titles, header, own.index(key) if own else 0, body, is_guess))
        end = min([first, *own])
    return tables[::-1]


def figures_end(rows: Sequence[Row]) -> int:
    return next((end for end in range(len(rows), 0, -1) if _has_figures(rows[end - 1])), 0)


def spread(row: Row, width: int) -> list[Cell | None]:
    """A heading holds until the next. One in the first column is a title, or labels the row."""
    cells: list[Cell | None] = [None]
    for index in range(1, width):
        is_new = index < len(row) and row[index].text and not continues(row, index)
        cells.append(row[index] if is_new else cells[-1])
    return cells


def continues(row: Row, index: int) -> bool:
    """Whether a cell is merged with the one to its left."""
    return 0 < index < len(row) and row[index].is_copy and row[index].text == row[index - 1].text


_Header = tuple[int, list[int]]
"""The index of the row with the known headings, and those of all the header's rows."""


def _known(layout: Layout, rows: Sequence[Row], vocabulary: Vocabulary) -> list[_Header]:
    scores = [_score(row, layout, vocabulary) for row in (rows if vocabulary.repeats else rows[:HEADER_WITHIN])]
    keys = [i for i, score in enumerate(scores) if score]
    headers: list[_Header] = []
    for key in keys if vocabulary.repeats else sorted(keys, key=lambda i: -scores[i])[:1]:
        floor = max(headers[-1][1]) + 1 if headers else 0
        if key == floor and 0 < len(headers) <= MAX_TABLES and scores[key] > scores[headers[-1][0]]:
            headers.pop()  # That was the upper row of this header.
            floor = max(headers[-1][1]) + 1 if headers else 0
        if key >= floor and len(headers) <= MAX_TABLES:
            start = max(floor, key - 3)
            near = [_worded(row, layout) for row in rows[start : key + 2]]
            headers.append((key, [start + i for i in vocabulary.extent(near, key - start)]))
    return headers


def _stated(layout: Layout, rows: Sequence[Row], vocabulary: Vocabulary) -> list[_Header]:
    """With each later place where the same row of headings stands again."""
    if layout.header is None:
        return []
    own = [i for i, row in enumerate(rows[: layout.header.stop]) if row[0].at.line in layout.header]
    if not own:
        return [(sum(row[0].at.line < layout.header.stop for row in rows[: layout.header.stop]), [])]
    key = max(reversed(own), key=lambda i: _score(rows[i], layout, vocabulary))
    headers, texts = [(key, own)], own_texts(rows[key])
    for again in range(own[-1] + 1, len(rows) - own[-1] + key) if vocabulary.repeats else ():
        if own_texts(rows[again]) == texts and again - key + own[0] > headers[-1][1][-1]:
            headers.append((again, [i + again - key for i in own]))
    return headers


def _above_figures(rows: Sequence[Row]) -> _Header:
    first = next((i for i, row in enumerate(rows[:HEADER_WITHIN]) if _has_figures(row)), min(1, len(rows) - 1))
    above = [i for i in range(max(first - 3, 0), first) if sum(map(bool, own_texts(rows[i])[1:])) > 1]
    return (first - 1, sorted({*above, first - 1})) if first else (0, [])


def _score(row: Row, layout: Layout, vocabulary: Vocabulary) -> int:
    texts = own_texts(row)
    # The figures of a long table are not to be looked up, nor taken for a heading that is a number.
    return vocabulary.score(
        list(map(layout.word, texts)) if layout.words and not _has_figures(row, 0.8) else texts
    )


def _has_figures(row: Row, share: float = 0.5) -> bool:
    filled = [text for text in own_texts(row) if text]
    figures = sum(map(_is_figure, filled))
    return figures >= share * len(filled) and (figures > 1 or (len(filled) > 1 and row[-1].text.endswith("%")))


@lru_cache(maxsize=4096)
def _is_figure(text: str) -> bool:
    return _FIGURE.fullmatch(text[:40]) is not None


def _worded(row: Row, layout: Layout) -> Row:
    return [cell._replace(text=layout.word(cell.text)) for cell in row] if layout.words else row
