import csv
import io

import pytest

from maxband.report.settings_csv import settings_csv
from tests.paths import CASES
from tests.report.reports import FEATURES, NAMES, TWO, plan_of, street


def rows(source):
    return list(csv.DictReader(io.StringIO(settings_csv(plan_of(source)).removeprefix("\ufeff"))))


def test_the_street_worked_by_hand():
    second = rows(TWO)[1]
    keys = ["signal", "cycle_s", "offset_s", "outbound_split_s", "outbound_green_s", "cross_split_s"]
    assert [second[key] for key in keys] == ["Second Street", "60", "20", "30", "26", "30"]
    assert second["inbound_split_s"] == ""


def test_every_figure_is_the_plans():
    signals = plan_of(FEATURES).to_dict()["settings"]["arteries"][0]["signals"]
    for row, signal in zip(rows(FEATURES), signals, strict=True):
        for column in (column for column in row if column.endswith("_s")):
            direction, _, key = column.partition("_")
            assert float(row[column]) == (signal[column] if column in signal else signal[key][direction])


def test_a_controller_has_one_coordinated_row_and_the_others_name_it():
    corner = [row for row in rows(CASES / "triangle.yaml") if row["id"] == "B"]
    assert [row["coordinated"] for row in corner] == ["yes", "no"]
    assert {row["offset_refers_to"] for row in corner} == {"Corner B on Union"}
    assert corner[0]["offset_s"] == corner[1]["offset_s"]


def test_a_shared_controller_has_its_coordinated_signals_reference():
    assert [row["offset_reference"] for row in rows(FEATURES)[1:4]] == ["first-green", "yellow", "yellow"]


@pytest.mark.parametrize("name", ["=1+1", "+1 Road", "-2+3", "@SUM(A1)", "＝1+1"])
def test_a_formula_is_marked_as_text(name):
    first = rows(street([200], [name, "Plain"]))[0]
    assert first["signal"] == "'" + name
    assert first["offset_refers_to"].startswith("'")


def test_other_text_is_unchanged_and_marked_as_utf8_only_where_needed():
    names = [row["signal"] for row in rows(NAMES)]
    assert names[1] == "'@cmd;'+1"
    assert names[2:] == [signal.name for signal in plan_of(NAMES).scenario.arteries[0].signals[2:]]
    assert settings_csv(plan_of(NAMES)).startswith("\ufeffartery,")
    assert settings_csv(plan_of(TWO)).startswith("artery,")
