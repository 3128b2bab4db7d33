"""No table is a dead end: the lines that a refusal prints, once completed, read it."""

import json
import re
from pathlib import Path

import pytest

from maxband.read import read_scenario, read_scenario_text
from tests.build.repository import maxband
from tests.counts.test_command import counts
from tests.counts.test_reading import workbook
from tests.paths import ROOT
from tests.read.helpers import only_problem, save
from tests.tables.test_signal_sheets import HEAD, TIMES, street


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def completed(result, *answers):
    """What a refusal prints below its problems, with an answer on each line that is left open."""
    assert result.exit_code == 2, result.output
    rest = iter(answers)
    lines = [line for line in result.stderr.splitlines() if line.startswith(("#", " ", "layouts:"))]
    text = "\n".join(
        re.sub(r"^( {6}(?:\".*\"|\w+):)(?=$|  #)", lambda m: f"{m[1]} {next(rest)}", line) for line in lines
    )
    assert list(rest) == []
    return text + "\n"


def quarters(header, line="{},10,100"):
    return "\n".join([*header.splitlines(), *(line.format(f"07:{m:02}") for m in (0, 15, 30, 45))]) + "\n"


ODD = ['"Ring, ""Nord"" #1: {a}"', "“Süd” \\ *b\x1b[31m\u2028- c"]
COUNTS = {
    "lettered arms": (quarters("Time,A to D,A-C"), ["south", "north", "west"]),
    "arms over arms": (quarters(",Arm A,\nTime,To Arm D,To Arm C"), ["south", "north", "west"]),
    "arms over classes": (
        quarters(",A - D,,,A - C,,\nTime,PCL,Car,Total,PCL,Car,Total", "{},2,10,12,3,100,103"),
        ["south", "north", "west"],
    ),
    "streets": (quarters(",Oak Street,\nTime,Left,Thru"), ["northbound"]),
    "another language": (quarters("Zählung\nUhrzeit,Strom 1,Strom 2"), ["NBL", "NBT"]),
    "odd words": (quarters(f",{ODD[0]},{ODD[1]}\nTime,Left,Thru"), ["NB", "from south"]),
    "no header": (quarters(""), ["NBL", "NBT"]),
    "two lanes": (quarters("Start,D1,D2,D3,D4", "{},10,45,55,7"), ["NBL", "NBT", "NBT", "ignore"]),
    "blocks": (
        "Bank 1\n" + quarters("Time,NBL,NBT", "{},9,90") + "Bank 2\n" + quarters("Time,NBL,NBT", "{},1,10"),
        ["cars", "trucks"],
    ),
    "sheets": (
        workbook(Pkw=quarters("Time,NBL,NBT"), Rad=quarters("Time,NBL,NBT", "{},1,1")),
        ["cars", "bicycles"],
    ),
    "codes of classes": (
        quarters("Time,Class,NBL,NBT", "{0},1,9,90\n{0},2,1,10\n{0},11,5,5"),
        ["cars", "trucks", "ignore"],
    ),
    "a title": (quarters("Count for the bicycle plan\nTime,NBL,NBT"), ["vehicles"]),
    "a turn": (quarters(",Northbound,\nTime,Bear Left,Thru"), ["left"]),
    "a line's words": (
        quarters("Time,Approach,Movement,Count", "{0},Oak,links,10\n{0},Oak,Thru,100"),
        ["left", "NB"],
    ),
}


@pytest.mark.parametrize("form", COUNTS)
def test_a_count(form):
    content, answers = COUNTS[form]
    save(Path(), {"site [1].csv": content})
    Path("own.yaml").write_text(completed(maxband("counts", "site [1].csv"), *answers), encoding="utf-8")
    found = counts("site [1].csv", "--layouts", "own.yaml")
    assert (found["intersections"][0]["volumes"], found["warnings"]) == ({"NBL": 40, "NBT": 400}, [])


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("Name,Abstand,Freigabe\nOak,,55\nElm,900,48", ["distance", "green (s)"]),
        ("Plan 7\nKnoten,Abstand,Freigabe\nOak,0,55\nElm,900,48", ["name", "distance", "green (s)"]),
        ("Oak,0,55\nElm,900,48", ["name", "distance", "green (s)"]),
    ],
)
def test_a_table_of_signals(table, answers):
    path = save(Path(), {"a.yaml": HEAD + "t.csv\n", "t.csv": table})
    path.write_text(path.read_text() + completed(maxband("check", path), *answers), encoding="utf-8")
    assert read_scenario(path) == read_scenario_text(
        HEAD + "[{name: Oak, green: 55 s}, {name: Elm, distance: 900, green: 48 s}]"
    )


def test_a_signals_sheet():
    sheet = "Phase,2,4,6,8\nAnteil,60,40,60,40\nGelb,4,3,4,3\nRuf,1,1,1,1\nVersatz,30"
    path = save(Path(), {"a.yaml": street("timing_sheet: t.csv"), "t.csv": sheet})
    lines = completed(maxband("check", path), "split", "yellow", "ignore", "offset")
    path.write_text(path.read_text() + lines, encoding="utf-8")
    assert read_scenario(path) == read_scenario_text(street(TIMES))


def test_a_track():
    inputs = Path(__file__).parent / "inputs"
    rows = (inputs / "track-hemisphere-letters.csv").read_text().splitlines()[1:]
    path = save(Path(), {"a.yaml": (inputs / "track-street.yaml").read_text(), "t.csv": "\n".join(rows)})
    lines = completed(maxband("runs", path, "t.csv"), "ignore", "ignore", "date", "UTC time", "lat", "lon")
    path.write_text(path.read_text() + lines + "    date_order: year-first", encoding="utf-8")
    (run,) = json.loads(maxband("runs", path, "t.csv", "--json").stdout)["runs"]
    assert run["start"].startswith("2026-03-17T07:15:04") and round(run["travel_time_s"]) == 46


SHARED = (
    HEAD
    + "[{name: Oak, green: 50%, counts: firm/a.csv}, {name: Elm, green: 50%, distance: 900, counts: firm/b.csv}]\n"
)


def test_many_files_share_a_layout_and_a_variant_adds_to_it():
    files = {f"firm/{name}.csv": quarters("Time,A to C,C to A") for name in "ab"}
    base = SHARED + "layouts: {FIRM/*.csv: {arms: {A: west, C: east}}}"
    variant = "extends: a.yaml\nlayouts: {b.csv: {columns: {C: ignore}}, c.csv: {header: 2}}"
    scenario = read_scenario(save(Path(), {"b.yaml": variant, "a.yaml": base, **files}))
    assert [hour.volumes for hour in scenario.counts.hours] == [{"EBT": 40, "WBT": 400}, {"EBT": 40}]
    assert "The layout for “c.csv” fits no file" in " ".join(scenario.notes)


def test_each_refused_file_gets_whole_lines():
    save(Path(), {"a.yaml": SHARED, **{f"firm/{name}.csv": quarters("Time,A to C,C to A") for name in "ab"}})
    assert maxband("check", "a.yaml").stderr.count("      A:\n      C:\n") == 2


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("{columns: {Left turn: NBL}}", "no column's letter"),
        ("{columns: {B: }}", "`layouts.t.csv.columns.B`"),
        ("{arms: {A: northbound}}", "the side on which it lies"),
        ("{header: top}", "lines such as `3-4`"),
        ("{heder: 3}", "did you mean `header`?"),
    ],
)
def test_a_fault_in_a_layout_is_told_once(layout, words):
    assert words in only_problem(street("green: 50%") + f"layouts: {{t.csv: {layout}}}").message


def test_a_meaning_that_is_not_understood_is_not_passed_over():
    save(
        Path(),
        {"a.csv": quarters("Time,NBL,NBT,X", "{},1,2,7"), "own.yaml": "layouts: {a.csv: {columns: {D: lorries}}}"},
    )
    assert "`lorries` is not one left" in maxband("counts", "a.csv", "--layouts", "own.yaml").stderr


def test_how_a_file_is_read_can_be_shown():
    count = quarters("Weather,dry\nTime,EBT Cars,EBT Trucks,WBT,Bikes,Total", "{},9,1,5,2,15") + "PHF,1,1,1"
    table = "Name,Distance (ft),Green (s),Notes,Counts\nOak,,55,old,a.csv\nElm,900,48\nAverage,900,51"
    save(Path(), {"a.yaml": HEAD + "t.csv", "a.csv": count, "t.csv": table})
    shown = maxband("check", "a.yaml", "--explain").stdout
    for line in ("B   `Distance (ft)`: distance ft", "D   `Notes`: passed over", "line 4: Average 900 51"):
        assert line in shown
    for line in (
        "C   `EBT Trucks`: EBT trucks",
        "E   `Bikes`: bicycles, left out",
        "line 1: Weather dry",
        "line 7: PHF",
    ):
        assert line in shown and line in maxband("counts", "a.csv", "--explain").stdout
    (found,) = counts("a.csv", "--explain")["intersections"]
    assert found["columns"][3] == {"sheet": None, "line": 2, "column": "D", "heading": "WBT", "meaning": "WBT"}
    assert "Weather" not in maxband("counts", "a.csv").stdout


def test_the_frozen_keys_keep_their_meaning():
    scenario = read_scenario(ROOT / "tests/read/format-1/tables.yaml")
    assert [hour.volumes for hour in scenario.counts.hours] == [{"EBT": 420, "WBT": 200}] * 2
    controllers = [signal.controller for signal in scenario.arteries[0].signals]
    assert [(own.phase["2"].share, own.current_offset) for own in controllers] == [(0.6, 30), (0.55, 10)]
