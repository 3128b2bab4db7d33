"""What a count's titles and the names of its sheets say of it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from maxband.errors import Location
from maxband.files.dates import WEEKDAYS, split_date, weekdays_in
from maxband.files.sheets import Cell, Row, own_texts
from maxband.read.counts import words
from maxband.read.counts.header import roles_of
from maxband.read.counts.words import BIKES, DERIVED, MIXED, PEOPLE, plain_words
from maxband.tables.layout import Layout, is_ignored
from maxband.tables.table import Table, TableFile
from maxband.wording import shown

_OF_A_PLACE = re.compile(
    r"(intersection|junction|location|site|project|client|city|street|road|weather|comments?|notes?)\b"
)
_OF_THE_STUDY = re.compile(r"(study|file)\b")
_CLASS_LABEL = re.compile(r"^(groups printed|(vehicle )?(class|classification|type)|bank \d+) | class breakdown$")
_PEAK_SHEET = re.compile(r"(\w+ ){1,2}peak class breakdown")
_ENDING = re.compile(r"\b(intervals?|periods?|minutes?|mins?|times?) ending\b")


class Title(NamedTuple):
    cell: Cell
    scope: str | None
    """The class that it names, if it says nothing else. Empty for motor vehicles as such."""
    others: frozenset[str]
    """Who it names that is no motor vehicle."""
    names_vehicles: bool


def title_of(cell: Cell, layout: Layout) -> Title:
    text = layout.word(cell.text)
    first, _, last = text.rpartition(" - ")
    # In `Summary - Trucks` the class is the last part.
    before = plain_words(first)
    is_last = (
        words.only_class(plain_words(last)) and not words.names_vehicles(before) and not words.others_in(before)
    )
    plain = _CLASS_LABEL.sub("", plain_words(last if is_last else text))
    scope: str | None = words.only_class(plain)
    if is_ignored(text) or (scope == BIKES and "crosswalk" in plain):
        scope = DERIVED
    elif scope == MIXED:
        # A counting board keeps pedestrians or bicycles in a column of their own beside each class.
        scope = words.motor_in(plain)
    elif scope == DERIVED and not re.search(r"\b(pc[ue]s?|pct|percent|rolling|cumulative)\b", plain):
        scope = None  # `Peak hour` over a table is no class.
    elif not scope and (words.unknown_in(plain) or not words.names_vehicles(plain)):
        scope = None
    prose = plain
    if scope is None:
        prose = re.sub(r"\b(p|c?cw|crossings?)\b", "", plain)
        # `Bike Path at Oak` is a place, but `Bike path count` is not.
        rest = words.STREET_NAME.sub("", prose)
        prose = rest if words.unknown_in(rest) or not re.search("count|volume", rest) else prose
    return Title(cell, scope, frozenset(words.others_in(prose)), words.names_vehicles(prose))


def day_in(sheet: str) -> str:
    """The date or the weekday that a sheet is called by."""
    return split_date(sheet)[0] or (sheet if len(weekdays_in(sheet) or ()) == 1 else "")


def sheet_title(name: str, file: TableFile) -> Title:
    """A sheet of peak hours or the like is worked out from the others."""
    title = title_of(Cell(name, Location(file.name, sheet=shown(name))), file.layout)
    plain = plain_words(file.layout.word(name))
    return (
        title._replace(scope=DERIVED) if words.only_class(plain) == DERIVED or _PEAK_SHEET.match(plain) else title
    )


def is_approach(cell: Cell, layout: Layout) -> bool:
    """Whether a title or a sheet's name is an approach and no more."""
    bearing = words.bearing_of(words.by_compass(plain_words(layout.word(cell.text)), layout.arms)[0])
    return bearing is not None and not bearing.doubt


def scope_in(titles: list[Title]) -> str | None:
    return next((title.scope for title in titles if title.scope is not None), None)


def titles_of(table: Table) -> list[Title]:
    """The nearest first. What is labelled as a place or a remark is left aside, unless the layout speaks of it."""
    layout = table.file.layout
    titles = []
    lone = [row for row in table.written[: table.key] if sum(map(bool, own_texts(row))) == 1]
    for row in (*table.titles[-30:], *lone):
        cells = [cell for cell in row if cell.text and not cell.is_copy]
        is_summary = any(re.fullmatch(r"[\d.,% ]+", cell.text) for cell in cells)
        is_aside = not cells or len(cells) > 3 or is_summary or _OF_A_PLACE.match(plain_words(cells[0].text))
        own = [title_of(cell, layout) for cell in cells if not is_aside or layout.word(cell.text) != cell.text]
        if is_aside:
            labelled = (cell for label, cell in pairwise(cells) if "class" in roles_of(label.text))
            own += [title for cell in labelled if (title := title_of(cell, layout)).scope in (PEOPLE, BIKES)]
        if cells and _OF_THE_STUDY.match(plain_words(cells[0].text)):
            # A study's name may speak of its purpose, which is worth a warning but no refusal.
            own = [
                o if layout.word(o.cell.text) != o.cell.text else o._replace(scope=None, names_vehicles=True)
                for o in own
            ]
        if sum(title.scope is not None for title in own) > 1:
            own = [title_of(cells[0]._replace(text=" ".join(title.cell.text for title in own)), layout)]
        # A class alone in the header heads only the columns from there on.
        titles += [title for title in own if title.scope is None or not any(row is other for other in lone)]
    return titles[::-1]


def unexplained(titles: list[Title], kinds: set[str]) -> Iterator[Title]:
    """Those that speak of people or bicycles, in a table with no column or line of their own for them."""
    for title in titles:
        is_mixed = title.scope not in (None, PEOPLE, BIKES)
        if (
            title.others
            and (is_mixed or title.scope is None)
            and not (kinds if is_mixed else kinds & title.others)
        ):
            yield title


def date_in(rows: list[Row]) -> str:
    """Or else the weekday. Only if there is just one, since titles also give the day of printing."""
    dates = {split_date(cell.text)[0] for row in rows for cell in row if not cell.is_number} - {""}
    days = (text.rpartition(":")[2].strip() for row in rows for text in own_texts(row))
    dates = dates or {day for day in days if day.lower() in WEEKDAYS}
    return dates.pop() if len(dates) == 1 else ""


def intersection_in(rows: list[Row]) -> str:
    for row in rows:
        label, _, name = ":".join(filter(None, own_texts(row))).partition(":")
        if "intersection" in roles_of(label) and name.strip(": "):
            return name.strip(": ").split(":")[0]
    return ""


def says_ending(rows: list[Row]) -> bool:
    return any(_ENDING.search(plain_words(text)) for row in rows[:30] for text in own_texts(row))
