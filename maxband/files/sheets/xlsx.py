"""Rows of an .xlsx workbook. Only stored values are read: no formula, macro or link is followed."""

import io
import re
import zipfile
from functools import cache
from typing import Any, Literal
from xml.etree.ElementTree import Element, iterparse

from defusedxml import ElementTree as defused
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format, is_timedelta_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.worksheet.cell_range import CellRange

from maxband.errors import Location, refusal
from maxband.files.limits import MAX_TABLE_COLUMNS, MAX_UNPACKED_BYTES
from maxband.files.sheets.cells import (
    Cell,
    Hidden,
    Lines,
    Merge,
    Row,
    arranged,
    error_cell,
    opening,
    require_within_limits,
    stored_cell,
    uncalculated_cell,
)
from maxband.wording import shown

_TRUE = ("1", "true")
_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ROW, _COLUMN, _MERGE, _FORMULA, _VALUE = (_MAIN + tag for tag in ("row", "col", "mergeCell", "f", "v"))
_INLINE, _RUN, _TEXT = (_MAIN + tag for tag in ("is", "r", "t"))
_Trust = Literal["calculated", "unknown", "not calculated", "stale"]


class Xlsx:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        with opening(name):
            _require_modest(data, name)
            # `load_workbook` would parse each sheet that does not declare its size, only to find that.
            book = self._book = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            book.read_manifest()
            book.read_strings()
            book.read_workbook()
            apply_stylesheet(book.archive, book.wb)
            found = book.parser.find_sheets()
            sheets = [
                (own, at.target) for own, at in found if at.target in book.valid_files and "chart" not in at.Type
            ]
            self._trust = _trust(data)
        self._parts = {sheet.name: part for sheet, part in sheets}
        self.titles = list(self._parts)
        self.visible = [sheet.name for sheet, _ in sheets if sheet.state in ("visible", None)]

    def rows(self, title: str) -> list[Row]:
        with opening(self._name):
            return _Sheet(self._book, Location(self._name, sheet=shown(title))).rows(
                self._parts[title], self._trust
            )


def _require_modest(data: bytes, name: str) -> None:
    """Unpacks in small pieces, since the sizes that an archive declares may be false."""
    size = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            part.file_size = MAX_UNPACKED_BYTES * 2
            with archive.open(part) as content:
                while piece := content.read(1 << 16):
                    if (size := size + len(piece)) > MAX_UNPACKED_BYTES:
                        limit = f"the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB"
                        message = f"the workbook unpacks to more than {limit}; copy the sheet to a new workbook"
                        raise refusal(Location(name), message)


def _trust(data: bytes) -> _Trust:
    """What the workbook says of its formulas' values. A library that calculates nothing stores 0 for each."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        book = b"".join(archive.read(part) for part in parts if part.endswith("workbook.xml"))
    if re.search(rb"calcMode=.manual", book) and re.search(rb"calcOnSave=.(0|false)", book):
        return "stale"
    if re.search(rb"(fullCalcOnLoad|forceFullCalc)=.(1|true)", book):
        return "not calculated"
    return "calculated" if "xl/calcChain.xml" in parts or b'appName="Calc"' in book else "unknown"


class _Sheet:
    """Read in one pass. openpyxl takes several times as long, and tells of merges and formulas only when it
    loads a whole sheet, which one large merged range makes endless."""

    def __init__(self, book: Any, at: Location) -> None:
        self._book, self._at = book, at
        self._lines: Lines = {}
        self._formulas: list[tuple[int, int, bool, bool]] = []
        """Line and column, whether a value is stored, and whether that is nothing."""
        self._cell = cache(self._stored)

    def rows(self, part: str, trust: _Trust) -> list[Row]:
        merges, hidden = list[Merge](), Hidden(set(), set())
        line = count = 0
        with self._book.archive.open(part) as source:
            # Entities can be declared only before the first element, so the fast parser is safe after that.
            next(defused.iterparse(source, events=("start",)))
        with self._book.archive.open(part) as source:
            for _, element in iterparse(source):
                if (tag := element.tag) == _ROW:
                    line = int(float(element.get("r", line + 1)))
                    # Rows that are only formatted may run to the sheet's end.
                    require_within_limits(self._at, count := count + max(len(element), line % 2))
                    if element.get("hidden") in _TRUE:
                        hidden.lines.add(line)
                    self._read(element, line)
                    element.clear()
                elif tag == _COLUMN and element.get("hidden") in _TRUE:
                    first, last = int(element.attrib["min"]), int(element.attrib["max"])
                    hidden.columns.update(range(max(first, 1), min(last, MAX_TABLE_COLUMNS) + 1))
                elif tag == _MERGE:
                    area = CellRange(element.attrib["ref"])
                    merges.append((range(area.min_row, area.max_row + 1), range(area.min_col, area.max_col + 1)))
        has_figures = not all(is_nil for *_, is_nil in self._formulas)
        nothing_is_true = trust == "calculated" or (trust == "unknown" and has_figures)
        for line, column, is_stored, is_nil in self._formulas:
            if trust == "stale" or not is_stored or (is_nil and not nothing_is_true):
                self._lines.setdefault(line, {})[column] = uncalculated_cell(self._at)
        return arranged(self._lines, merges, hidden, self._at)

    def _read(self, row: Element, line: int) -> None:
        cells, column = {}, 0
        for element in row:
            name, kind = element.get("r"), element.get("t")
            column = column_index_from_string(name.rstrip("0123456789")) if name else column + 1
            value = _inline(element) if kind == "inlineStr" else element.findtext(_VALUE, "")
            if element.find(_FORMULA) is not None:
                is_stored = bool(value) or kind in ("str", "inlineStr")
                self._formulas.append((line, column, is_stored, value in ("", "0", "0.0")))
            if value and (cell := self._cell(value, kind, element.get("s"))).text:
                cells[column] = cell
        if cells:
            self._lines.setdefault(line, {}).update(cells)

    def _stored(self, text: str, kind: str | None, style: str | None) -> Cell:
        book = self._book.wb
        number = book._cell_styles[int(style or 0)].numFmtId
        own = number - BUILTIN_FORMATS_MAX_SIZE
        shown_as = (book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(number)) or ""
        value: object = text
        match kind or "n":
            case "e":
                return error_cell(text, self._at)
            case "s":
                value = self._book.shared_strings[int(text)]
            case "b":
                value = text in _TRUE
            case "d":
                value = from_ISO8601(text)
            case "n" if is_date_format(shown_as):
                try:
                    value = from_excel(float(text), book.epoch, is_timedelta_format(shown_as))
                except (OverflowError, ValueError):
                    return error_cell("#VALUE!", self._at)
            case "n":
                value = float(text)
        return stored_cell(value, shown_as, self._at)


def _inline(cell: Element) -> str:
    """Its text, which may be in runs of different fonts."""
    runs = (run for text in cell.findall(_INLINE) for run in (text, *text.findall(_RUN)))
    return "".join(run.findtext(_TEXT, "") for run in runs)
