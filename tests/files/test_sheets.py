"""CSV files and workbooks give the same text cells."""

import io
import re
import zipfile
from datetime import datetime, time

import pytest

from maxband.errors import InputError
from maxband.files.sheets import sheet_names, sheet_rows
from tests.workbooks import xls, xlsx


def texts(data, sheet=None):
    return [[cell.text for cell in row] for row in sheet_rows(data, "t", sheet)]


both_kinds = pytest.mark.parametrize("book", [xlsx, xls])


@both_kinds
def test_cells_read_as_they_are_seen(book):
    cells = {
        "55": 55.0,
        "0.3": 0.1 + 0.2,
        "57%": (0.57, "0%"),
        "12 s": (12, '0" s"'),
        "12%": (12, '0"%"'),
        "1250": (1250, "#,##0_);(#,##0)"),
        "07:15": (time(7, 15), "h:mm AM/PM"),
        "07:30": (0.31249999, "h:mm"),
        "2024-05-14 00:00": (datetime(2024, 5, 14), "m/d/yy h:mm"),
        "2024-05-14": (datetime(2024, 5, 14), "m/d/yy"),
        "Elm": " Elm ",
    }
    assert texts(book(AM=[list(cells.values())])) == [list(cells)]


@both_kinds
def test_a_merged_cell_fills_its_range_and_a_place_names_sheet_and_cell(book):
    rows = sheet_rows(book([(1, 1, 1, 2)], AM=[[], [None, "NB"], ["a", "L", "T"]]), "t")
    assert [(cell.text, cell.is_copy) for cell in rows[0]] == [("", False), ("NB", False), ("NB", True)]
    assert str(rows[1][2].at) == "t, sheet AM, cell C3"


@both_kinds
def test_a_sheet_is_chosen_by_name_and_never_guessed(book):
    data = book(AM=[[1]], PM=[[2]])
    assert sheet_names(data, "t") == ["AM", "PM"]
    assert texts(data, "pm") == texts(book(Empty=[], PM=[[2]])) == [["2"]]
    assert texts(book(About=[["From the cabinet, 2024"]], PM=[[2]], More=[["Checked"]])) == [["2"]]
    with pytest.raises(InputError, match=r"several sheets.*`AM`, `PM`"):
        texts(data)
    with pytest.raises(InputError, match="no sheet `Night`"):
        texts(data, "Night")


@both_kinds
def test_a_damaged_workbook_is_refused(book):
    with pytest.raises(InputError, match="damaged"):
        texts(book(AM=[[1]])[:700])


@pytest.mark.parametrize(("value", "cause"), [("=1+1", "no stored value"), ("#DIV/0!", "shows the error")])
def test_a_cell_without_a_value_is_no_blank(value, cause):
    [[_, cell]] = sheet_rows(xlsx(AM=[[1, value]]), "t")
    with pytest.raises(InputError, match=f"cell B1: .*{cause}"):
        cell.checked()


@pytest.mark.parametrize(
    ("text", "value", "style"),
    [
        ("1320 ft", 1320, 'General" ft"'),
        ("1320.5 ft", 1320.5, r"#,##0.0\ [$ft]"),
        ("400 m", 400, '"m "0'),
        ("1.25 km", 1250, '0.00," km"'),
        ("07:15:00.2", (7 * 3600 + 900.2) / 86400, "h:mm:ss.0"),
        ("2026-03-17 07:15:01.25", 46098 + (7 * 3600 + 901.25) / 86400, "m/d/yy h:mm"),
    ],
)
@both_kinds
def test_units_and_fractions_of_a_second_stay(book, text, value, style):
    assert texts(book(AM=[[(value, style)]])) == [[text]]


def with_stored(*values, settings=b""):
    """A row of formulas that hold these values."""
    source, file = zipfile.ZipFile(io.BytesIO(xlsx(AM=[["=1-1"] * len(values)]))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for part in source.namelist():
            data = re.sub(rb"<calcPr[^>]*>", b"<calcPr %s/>" % settings, source.read(part))
            for value in values:
                data = re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>%d</v>" % value, data, count=1)
            archive.writestr(part, data)
    return file.getvalue()


def test_a_formulas_zero_counts_only_where_the_workbook_was_calculated():
    assert texts(with_stored(0, 30)) == [["0", "30"]]
    assert texts(with_stored(0, 0)) == [["=…", "=…"]]
    assert texts(with_stored(0, 30, settings=b'fullCalcOnLoad="1"')) == [["=…", "30"]]
    assert texts(with_stored(30, settings=b'calcMode="manual" calcOnSave="0"')) == [["=…"]]


def test_limits_hold_for_what_a_workbook_unpacks_to():
    file = io.BytesIO(xlsx(AM=[[1]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/large.bmp", bytes(21_000_000))
    with pytest.raises(InputError, match="unpacks to more than"):
        texts(file.getvalue())
    with pytest.raises(InputError, match="limit of 1,000,000 cells"):
        texts(xlsx([(0, 1_000_000, 0, 3)], AM=[[1]]))


@pytest.mark.parametrize("delimiter", ";\t|")
def test_decimal_commas_are_not_taken_for_the_delimiter(delimiter):
    text = "Counts, May\na;b\n\n1,5;2,5\n3,5;4,5\n".replace(";", delimiter)
    assert texts(text.encode()) == [["Counts, May"], ["a", "b"], ["1,5", "2,5"], ["3,5", "4,5"]]


def test_a_sheet_that_declares_an_entity_is_refused():
    source, saved = zipfile.ZipFile(io.BytesIO(xlsx(Oak=[[1]]))), io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for part in source.namelist():
            declared = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
            archive.writestr(part, source.read(part).replace(b"<worksheet", declared))
    with pytest.raises(InputError, match="damaged"):
        sheet_rows(saved.getvalue(), "book")
