"""Timing sheets as engineers lay them out, in CSV and in workbooks."""

import io

import pytest
from openpyxl import load_workbook

from maxband.read import inspect, read_scenario, read_scenario_text
from tests.paths import ROOT
from tests.read.helpers import greens, only_problem, problems, save
from tests.workbooks import xls, xlsx

HEAD = (
    "maxband: 1\nunits: us\ncycle: 100\ndefaults: {speed: 35}\n"
    "arteries:\n- name: Main\n  directions: southbound\n  signals: "
)
PLAIN = "[{name: Oak, green: 55 s}, {name: Elm, distance: 1250, green: 48 s}]"
BY_WAY = (
    "[{name: Oak, green: 55 s, yellow: 4}, "
    "{name: Elm, distance: 1250, green: {outbound: 44 s, inbound: 56 s}, left: {inbound: 12 s}, yellow: 4}]"
)
BY_PHASE = (
    "[{name: Oak, splits: {2: 55, 4: 45}, yellow: {2: 4, 4: 3}}, "
    "{name: Elm, distance: 1250, splits: {2: 48, 4: 52}, yellow: {2: 4, 4: 3}}]"
)
REVERSED = (
    "[{name: Oak, splits: {2: 55, 4: 45, 6: 55}, phases: {NBT: 2, EBT: 4, SBT: 6}}, {name: Elm, distance: 1250, "
    "splits: {1: 12, 2: 44, 4: 44, 6: 56}, phases: {SBL: 1, NBT: 2, EBT: 4, SBT: 6}}]"
)
REVERSED_ROWS = "\nOak,,0,55,45,55\nElm,1250,12,44,44,56"
CLEARED = BY_PHASE.replace("yellow:", "all_red: {2: 1, 4: 2}, walk: {4: 7}, current: {offset: 9}, yellow:")
STACKED = (
    "Intersection,Spacing,Interval,Ø2,Ø4\n"
    "Oak,,Split,55,45\n,,Yellow,4,3\n,,Red,1,2\n,,Walk,-,7\n,,Offset,9\n,,# Recall,max,none\n"
    "Elm,1250,Yellow,4,3\nElm,1250,SPLITS,48,52\nElm,,All Red,1,2\nElm,,Walk,,7\nElm,,Offset,9,9"
)
TWO = "Name,Distance,Green (s)\nOak,,55\nElm,1250,48\n"
COUNTED = PLAIN.replace("48 s", "48 s, volumes: {NBL: 50, NBT: 1100, EBR: 40}")
SHEETS = [
    (PLAIN, "Main Street,,,,\n" + TWO),
    (CLEARED, STACKED),
    (CLEARED.replace("name: Oak,", "name: Oak, recall: {2: max},"), STACKED.replace("# Recall", "Recall")),
    (CLEARED, STACKED.replace("Interval,Ø2,Ø4", "Phase,2,4") + "\nTotal,1250"),
    (REVERSED, "Name,Distance,Ø1 (SBL),Ø2 (NB),Ø4 EB Thru,SBT Ø6" + REVERSED_ROWS),
    (REVERSED, ",,SBL,NBT,EBT,SBT\nName,Distance,1,2,4,6" + REVERSED_ROWS),
    (REVERSED, "Name,Distance,Ø1,Ø2,Ø4,Ø6\n,,SBL,NB,EB,SB" + REVERSED_ROWS),
    (PLAIN, TWO + 'Corridor total,"1,250",103\nAverage,1250,51.5\nCycle length,100'),
    (PLAIN, "Name,Distance,Green (s),Total (s)\nOak,,55,100\nElm,1250,48,100"),
    (PLAIN, "No.,Cross Street,Station,Cycle,Split sec\n1,Oak,10+00,100,55\n2,Elm,22+50,100,48"),
    (PLAIN, "Location,Position (ft),Spacing,Split (s)\nOak,0,–,55\nElm,1250,1250,48"),
    (PLAIN, "Name,Distance,Green\n-,(ft),s\nOak,,55\nElm,1250,48"),
    (PLAIN, "Name,Distance,Green (s)*\nOak,,55¹\nElm,1250†,48*\n\n* With yellow, and all-red\nChecked in May"),
    (PLAIN, "Name,Distance,Green (s)\nOak,,55 (1)\nElm,1250,48\n(1) School days"),
    (
        BY_WAY,
        "Name,Distance,Northbound Split (s),S/B Green (s),NBL (s),Amber\nOak,,55,55,n/a,4\nElm,1250,56,44,12,4",
    ),
    (BY_WAY, "Name,Distance,Green (s),,Left (s),\n,,NB,SB,NB,Yellow\nOak,,55,55,-,4\nElm,1250,56,44,12,4"),
    (BY_WAY, ",,SB,NB,NB,Yellow\nName,Distance,Green (s),Green (s),Left (s),\nOak,,55,55,,4\nElm,1250,44,56,12,4"),
    (BY_PHASE, "Name,Distance,Phase 2,P4 split,Ø2 Yellow,Yellow 4\nOak,,55,45,4,3\nElm,1250,48,52,4,3"),
    (BY_PHASE, "Name,Distance,2,4,Yellow Ph2,Yellow Ph4\nOak,,55,45,4,3\nElm,1250,48,52,4,3"),
    (BY_PHASE, "AM peak\nName,Distance,Split,,Yellow,\n,,2,4,2,4\nOak,,55,45,4,3\nElm,1250,48,52,4,3"),
    (COUNTED, 'Name,Distance,Green (s),NB Left,NB Thru,EB Right\nOak,,55\nElm,1250,48,50,"1,100",40'),
    (COUNTED, ",,,Northbound,,Eastbound\nName,Distance,Green (s),L,T,R\nOak,,55\nElm,1250,48,50,1100,40"),
]


def with_table(folder, table, more=""):
    return save(folder, {"main.yaml": HEAD + "table" + more, "table": table})


@pytest.mark.parametrize(("clean", "table"), SHEETS)
def test_a_sheet_gives_the_scenario_of_its_clean_twin(tmp_path, clean, table):
    assert read_scenario(with_table(tmp_path, table)) == read_scenario_text(HEAD + clean)


@pytest.mark.parametrize(
    ("table", "line", "said"),
    [
        (STACKED.replace("# Recall,max", "Recall,3"), 7, "`3` does not say which recall"),
        (STACKED.replace("# Recall", "Detector"), 7, "unknown row `Detector`"),
        (STACKED.replace("Walk", "Green", 1), 5, "includes its yellow and all-red"),
        (STACKED.replace(",,Red", ",,"), 4, "does not say what its figures are"),
        (STACKED.replace("Elm", ""), 9, "already `55` on line 2"),
        (",,Max Green\nName,Distance,Ø2,Ø4\nOak,,55,45\nElm,900,50,50", 1, "no maximum"),
        (",,Green (s)\nName,Distance,Ø2,Ø4\nOak,,50,40\nElm,900,45,45", 1, "with its yellow and all-red"),
        (TWO + "Total,900,50", 4, "add up to 1250"),
    ],
)
def test_a_layout_in_doubt_is_refused(tmp_path, table, line, said):
    problem = problems(with_table(tmp_path, table))[0]
    assert said in problem.message and problem.location.line == line


@pytest.mark.parametrize(
    ("closing", "signals"), [("Ash,900,50\nPark,700,50\n,2850,203", 4), ("*Ash,0.25 miles,50 seconds", 3)]
)
def test_a_closing_row_is_told_from_a_signal(tmp_path, closing, signals):
    assert len(read_scenario(with_table(tmp_path, TWO + closing)).arteries[0].signals) == signals


OFFSETS = "Name,Distance,Green (s),Offset\nOak,,55,0\nElm,1250,48,20\nNote: offsets are to the start of yellow"


@pytest.mark.parametrize(
    ("table", "more", "said"),
    [
        ("Cycle length: 120 s\nMain Street\n\n" + TWO, "", "cycle of 120 s"),
        (TWO + "Cycle,120", "", "cycle of 120 s"),
        ("Cycle,100\n" + TWO, "", None),
        ("Cycle,120\n" + TWO.replace("(s)", "(%)"), "", None),
        (OFFSETS, "", "`offset_reference`"),
        (OFFSETS, "\noffset_reference: yellow", None),
        ("Name,Distance,Green (s)\nOak,0,55\nElm,1250,48\nAsh,2950,50\nPark,4100,50", "", "as `station`"),
        ("Name,Distance,Green (s)\nOak,0,55\nElm,1250,48\nAsh,1300,50\nPark,1700,50", "", None),
    ],
)
def test_what_speaks_against_the_reading_is_a_warning(tmp_path, table, more, said):
    notes = read_scenario(with_table(tmp_path, table, more)).notes
    assert [said in note for note in notes] == ([True] if said else [])


@pytest.mark.parametrize(("hidden", "first"), [(3, "Elm"), ("B", "1250")])
def test_hidden_cells_are_read_with_a_warning(tmp_path, hidden, first):
    rows = [["Name", "Distance", "Green (s)"], ["Oak", None, 55], ["Elm", 1250, 48]]
    book, file = load_workbook(io.BytesIO(xlsx(AM=rows))), io.BytesIO()
    (book["AM"].column_dimensions if hidden == "B" else book["AM"].row_dimensions)[hidden].hidden = True
    book.save(file)
    scenario = read_scenario(with_table(tmp_path, file.getvalue()))
    assert len(scenario.arteries[0].signals) == 2 and f"from “{first}”" in scenario.notes[0]


def test_a_first_row_of_small_numbers_is_no_part_of_the_header(tmp_path):
    path = save(
        tmp_path,
        {"a.yaml": HEAD.replace("35}", "35, green: 50%}") + "t", "t": "distance,yellow,all_red\n,4,1\n900,4,1"},
    )
    assert len(read_scenario(path).arteries[0].signals) == 2


@pytest.mark.parametrize(
    ("heading", "said"),
    [
        ("Distance to next", "previous signal"),
        ("Max Green", "no maximum"),
        ("Green time", "add yellow and all-red"),
        ("Ø2 Green", "with its yellow and all-red"),
        ("Green sothbound", "by compass"),
        ("NB Volume", "`NBT` for a volume"),
        ("Pattern", "`current.pattern`"),
        ("Spacing", "duplicate column"),
    ],
)
def test_a_heading_in_doubt_gets_no_hint_that_misleads(tmp_path, heading, said):
    assert said in only_problem(with_table(tmp_path, f"Name,Distance,{heading}\nOak,,5\nElm,900,5")).message


def test_a_direction_in_the_upper_row_reaches_no_further_than_is_clear(tmp_path):
    table = ",,SB,NB,\nName,Distance,Green (s),Green (s),Speed\nOak,,55,55,30\nElm,900,50,50,30"
    assert "or for both directions" in only_problem(with_table(tmp_path, table)).message


def test_two_values_in_a_cell_are_no_footnote(tmp_path):
    assert (
        "`48 (5)`"
        in only_problem(with_table(tmp_path, "Name,Distance,Green (s)\nOak,,55\nElm,900,48 (5)")).message
    )


@pytest.mark.parametrize("book", [xlsx, xls])
def test_a_workbook_with_merged_and_per_cent_cells(tmp_path, book):
    rows = [["Name", "Distance", "Green"], [None, None, "NB", "SB"], ["Oak", None, (0.55, "0%")]]
    rows += [["Elm", 1250, (0.48, "0%"), (0.48, "0%")], ["Note: from the cabinet"]]
    data = book([(0, 1, 0, 0), (0, 0, 2, 3), (2, 2, 2, 3), (4, 4, 0, 3)], AM=rows)
    assert read_scenario(with_table(tmp_path, data)) == read_scenario_text(HEAD + PLAIN)


def test_a_fault_names_the_sheet_and_the_cell(tmp_path):
    rows = [["Name", "Distance", "Green (s)", "Notes"], ["Oak", None, 55, "=A1"], ["Elm", "=1250", 48]]
    assert "sheet AM, cell B3: the cell has a formula" in str(only_problem(with_table(tmp_path, xlsx(AM=rows))))
    rows[2][1] = "far"
    assert "sheet AM, cell B3: Elm on Main" in str(only_problem(with_table(tmp_path, xlsx(AM=rows))))


def test_a_second_value_under_a_merged_heading_is_not_lost(tmp_path):
    data = xlsx([(0, 0, 2, 3)], AM=[["Name", "Distance", "Green (s)"], ["Oak", None, 55], ["Elm", 900, 56, 44]])
    assert "`44` stands under no heading" in only_problem(with_table(tmp_path, data)).message


def test_a_variant_chooses_the_sheet_of_its_bases_workbook(tmp_path):
    base = with_table(tmp_path, (ROOT / "tests/read/format-1/timing.xlsx").read_bytes())
    assert inspect(base).incomplete and "`AM`, `PM`" in problems(base)[0].message
    morning = save(tmp_path, {"am.yaml": "extends: main.yaml\ncycle: 90\narteries: [{name: Main, sheet: AM}]"})
    scenario = read_scenario(morning)
    assert (greens(scenario.arteries[0].signals[1]).outbound, scenario.notes) == (0.5, ())
    morning.write_text(morning.read_text().replace("AM", "PM"))
    assert "for a cycle of `100`" in problems(morning)[0].message


def test_a_sheet_without_a_workbook_is_refused(tmp_path):
    assert "no workbook" in only_problem(HEAD + PLAIN + "\n  sheet: AM").message
    assert "no workbook" in only_problem(with_table(tmp_path, "name\nOak", "\n  sheet: AM")).message


def test_the_frozen_workbook_and_stations():
    main, high = read_scenario(ROOT / "tests/read/format-1/workbook.yaml").arteries
    assert [greens(signal).inbound for signal in main.signals] == [0.6, 0.54]
    assert high.links[0].distance.outbound == pytest.approx(381)
    assert [signal.controller.current_offset for signal in high.signals] == [25, 90]
