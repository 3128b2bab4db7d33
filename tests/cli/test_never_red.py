"""A signal that is never red either way has a controller with no phase."""

import csv
import json
from pathlib import Path

import pytest

from tests.build.repository import maxband
from tests.paths import ROOT
from tests.report.reports import parsed, text_of, with_class

TEXT = (ROOT / "tests/plan/inputs/never-red-both-ways.yaml").read_text(encoding="utf-8")
TIMED = TEXT.replace("all_red: 1}", "all_red: 1, current: {offset: 0}}")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("command", "text"), [("solve", TEXT), ("evaluate", TIMED)], ids=["solve", "evaluate"])
def test_the_bands_are_the_other_signals_green(command, text):
    Path("street.yaml").write_text(text)
    result = maxband(command, "street.yaml")
    assert result.exit_code == 0 and "50.0 s (50%)  50.0 s (50%)" in result.stdout


@pytest.mark.parametrize(("green", "band", "phases"), [("55%", 50, 3), ("1", 100, 0)])
def test_its_sheet_says_that_there_is_nothing_to_enter(green, band, phases):
    Path("street.yaml").write_text(TIMED.replace("55%", green))
    assert maxband("build", "street.yaml", "--jobs", 1).exit_code == 0
    plan = json.loads(Path("reports/street.json").read_text())
    assert plan["settings"]["arteries"][0]["band_s"] == {"outbound": band, "inbound": band}
    sheet = with_class(parsed(Path("reports/street.html").read_text(encoding="utf-8")), "controller")[1]
    assert "nothing to enter" in text_of(sheet) and "diagram" not in text_of(sheet)
    assert sheet.find("table") is None
    table = csv.DictReader(Path("reports/street.phases.csv").read_text().splitlines())
    assert "split_s" in table.fieldnames and len(list(table)) == phases
