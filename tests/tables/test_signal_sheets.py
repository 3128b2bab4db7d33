"""A sheet for each signal, and tables with several plans."""

import pytest

from maxband.read import inspect, read_scenario, read_scenario_text
from tests.read.helpers import only_problem, problems, save
from tests.workbooks import xlsx

HEAD = (
    "maxband: 1\nunits: us\ncycle: 100\ndefaults: {speed: 35}\n"
    "arteries:\n- name: Main\n  directions: eastbound\n  signals: "
)
TIMES = "splits: {2: 60, 4: 40, 6: 60, 8: 40}, yellow: {2: 4, 4: 3, 6: 4, 8: 3}, current: {offset: 30}"
SERVED = TIMES + ", phases: {WBT: 2, SBT: 4, EBT: 6, NBT: 8}"
ACROSS = "Phase,Plan,2,4,6,8,Offset\n,AM,55,45,55,45,10\n,PM,60,40,60,40,30\nYellow Change,,4,3,4,3,"
DOWN = "Phase,Yellow,AM,PM\n2,4,55,60\n4,3,45,40\n6,4,55,60\n8,3,45,40\nOffset,,10,30\nCycle,,90,100"
SHEETS = {
    "a row a plan": (TIMES, ACROSS),
    "a column a plan": (TIMES, DOWN),
    "splits over plans": (TIMES, DOWN.replace("Phase,Yellow,AM,PM", "Phase,Yellow,Split,\n,(s),AM,PM")),
    "one plan": (
        TIMES,
        "Oak Street\nPhase,2,4,6,8\nMax Green,50,30,50,30\nYellow,4,3,4,3\nSplit,60,40,60,40\nOffset,30",
    ),
    "plans in the labels": (
        TIMES,
        ",Ø2,Ø4,Ø6,Ø8\nYellow,4,3,4,3\nAM Peak Split,55,45,55,45\nAM Offset,10\n"
        "PM Peak Split,60,40,60,40\nPM Offset,30",
    ),
    "rows under each plan": (
        TIMES,
        "Plan,Interval,Ø2,Ø4,Ø6,Ø8\nAM,Split,55,45,55,45\n,Yellow,5,5,5,5\n,Offset,10\nPM,Split,60,40,60,40\n,Yellow,4,3,4,3\n,Offset,30",
    ),
    "a table for each plan": (
        TIMES,
        "Phase,2,4,6,8\nYellow,4,3,4,3\nOak Street - Plan AM\nCycle,90\nOffset,10\n"
        "Phase,Split\n2,55\n4,45\n6,55\n8,45\n"
        "Oak Street - Plan PM\nCycle,100\nOffset:,30\nPhase,Split\n2,60\n4,40\n6,60\n8,40",
    ),
    "an empty row at a table's end": (
        TIMES,
        "Phase,2,4,6,8\nYellow,4,3,4,3\nPed Clr,,,,\nPlan,Ø2,Ø4,Ø6,Ø8,Offset\nPM,60,40,60,40,30",
    ),
    "a street for a title": (TIMES, "School Road - Timing Plan Sheet\n" + ACROSS),
    "maximums under a title": (TIMES, ACROSS + "\nMax Green\nPlan,Ø2,Ø4,Ø6,Ø8\nAM,9,9,9,9\nPM,9,9,9,9"),
    "seconds beside shares": (
        TIMES,
        "Phase,Split (s),Split (%),Yellow\n2,60,60,4\n4,40,40,3\n6,60,60,4\n8,40,40,3\nOffset,30",
    ),
    "one crossing, at a table's end": (
        TIMES + ", walk: {4: 7}, ped_clearance: {4: 25}",
        "Phase,2,4,6,8\nYellow,4,3,4,3\nPed Walk,,7\nPed Clr,,25\nCoordination\n"
        "Plan,Ø2,Ø4,Ø6,Ø8,Offset\nPM,60,40,60,40,30",
    ),
    "times beside the first plan alone": (
        TIMES + ", walk: {4: 7}, ped_clearance: {4: 25}",
        "Plan,Phase,Split,Yellow,Walk,FDW,Offset\nAM,2,55,4,,,10\n,4,45,3,7,25\n,6,55,4\n,8,45,3\n"
        "PM,2,60,,,,30\n,4,40\n,6,60\n,8,40",
    ),
    "a row for each recall": (
        TIMES + ", recall: {2: max, 4: ped, 6: min}, passage: {2: 3, 4: 2.5}",
        ACROSS + "\nVeh Ext,,3,2.5\nMin Recall,,X,x,6,.\nMax Recall,,Yes,No\nPed Recall,,,✓\nForce Off,,0,40,0,40",
    ),
    "recalls in words": (
        TIMES + ", recall: {2: max, 4: ped, 6: min}, force_off: {4: floating}",
        ACROSS + "\nRecall Mode,,C-Max,Min + Ped,Min Recall,Soft\nForce Off,,,Float",
    ),
    "another plan's recall": (TIMES, ACROSS.replace("\n,PM", "\nRecall,,Max,Max,Max,Max\n,PM")),
    "columns of recalls": (
        TIMES + ", recall: {2: min, 4: ped}",
        "Phase,Split,Yellow,veh_recall_type,ped_recall\n2,60,4,Min,false\n4,40,3,None,true\n6,60,4\n8,40,3\nOffset,30",
    ),
    "two tables": (
        TIMES + ", passage: {2: 3, 4: 2, 6: 3, 8: 2}, recall: {2: max, 6: max}",
        "Basic timing\nPhase,2,4,6,8\nYellow,4,3,4,3\nPassage,3,2,3,2\nRecall,max,none,max,none\n\nCoordination\n"
        "Pattern,Cycle,Offset,Ø2,Ø4,Ø6,Ø8\n1 (AM),90,10,50,40,50,40\n2 (PM),100,30,60,40,60,40",
    ),
    "offsets apart": (
        TIMES,
        "Phase,2,4,6,8\nYellow,4,3,4,3\nAM,55,45,55,45\nPM,60,40,60,40\nPlan,Cycle,Offset\nAM,90,10\nPM,100,30",
    ),
    "a row a plan and phase": (
        TIMES,
        "Plan,Phase,Split,Yellow,Offset\nAM,2,55,4,10\n,4,45,3\nPM,2,60,4,30\n,4,40,3\n,6,60,4\n,8,40,3",
    ),
    "a phase that this plan skips": (
        TIMES,
        "Plan,Ø1 EBL,Ø2,Ø4,Ø6,Ø8,Offset\nAM,10,45,45,55,45,10\nPM,0,60,40,60,40,30\nYellow,3,4,3,4,3",
    ),
    "movements in the headings": (SERVED, ",Plan\n" + ACROSS.replace("Plan,2,4,6,8", ",2WB,4SB,6 EB,8NB")),
    "a row of movements": (SERVED, ACROSS + "\nMovement,,WBT,SBT,EB,NB"),
    "movements below the phases": (SERVED, ACROSS.replace("\n", "\nDirection,,WB,SB,EB,NB,\n", 1)),
    "movements above the phases": (SERVED, "Movement,,WBT,SBT,EBT,NBT,\n" + ACROSS),
    "a column of movements": (
        SERVED,
        "Phase,Movement,Yellow (s),AM Split,PM Split\nØ2,WBT,4,55,60\nØ4,SBT,3,45,40\n"
        "Ø6,EBT,4,55,60\nØ8,NBT,3,45,40\nOffset,,,10,30",
    ),
}


def street(oak):
    return f"{HEAD}[{{name: Oak, {oak}}}, {{name: Elm, distance: 900, green: 50%, current: {{offset: 0}}}}]\n"


def with_sheet(folder, sheet, more="timing_plan: PM", oak="timing_sheet: oak"):
    return save(folder, {"main.yaml": street(oak) + more, "oak": sheet})


@pytest.mark.parametrize("form", SHEETS)
def test_a_sheet_gives_what_typing_gives(tmp_path, form):
    typed, sheet = SHEETS[form]
    assert read_scenario(with_sheet(tmp_path, sheet, "timing_plan: PM" * ("PM" in sheet))) == read_scenario_text(
        street(typed)
    )


@pytest.mark.parametrize(
    "heading", ["Phase,Yellow,Plan 1,Plan 2", "Phase,Yellow,Split 1,Split 2", "Ø,Yellow,Dial 01,Dial 02"]
)
def test_plans_by_number(tmp_path, heading):
    sheet = DOWN.replace("Phase,Yellow,AM,PM", heading)
    assert read_scenario(with_sheet(tmp_path, sheet, "timing_plan: 2")) == read_scenario_text(street(TIMES))


def test_a_plan_may_be_called_as_a_phase_could_be(tmp_path):
    sheet = ACROSS.replace("AM", "P1").replace("PM", "P2")
    assert read_scenario(with_sheet(tmp_path, sheet, "timing_plan: P2")) == read_scenario_text(street(TIMES))


def test_a_variant_names_its_plan(tmp_path):
    base = with_sheet(
        tmp_path,
        xlsx(Oak=[line.split(",") for line in DOWN.splitlines()], Elm=[[1]]),
        "",
        "timing_sheet: {file: oak, sheet: Oak}",
    )
    assert (
        inspect(base).incomplete
        and "the plans `AM` and `PM`; name one in `timing_plan`" in problems(base)[0].message
    )
    variant = save(tmp_path, {"pm.yaml": "extends: main.yaml\ntiming_plan: pm peak"})
    assert read_scenario(variant) == read_scenario_text(street(TIMES))
    variant.write_text(
        "extends: main.yaml\ntiming_plan: 7\narteries: [{signals: [{name: Oak, timing_sheet: {plan: PM}}]}]"
    )
    assert read_scenario(variant) == read_scenario_text(street(TIMES))
    variant.write_text("extends: main.yaml\ntiming_plan: AM")
    assert any("for a cycle of `90`" in problem.message for problem in problems(variant))


def test_what_is_written_wins_over_the_sheet_and_the_sheet_over_defaults(tmp_path):
    path = with_sheet(tmp_path, ACROSS, oak="timing_sheet: oak, yellow: {4: 5}")
    path.write_text(path.read_text().replace("speed: 35", "speed: 35, yellow: 3.3"))
    phases = read_scenario(path).arteries[0].signals[0].controller.phase
    assert [phases[name].yellow for name in "248"] == [4, 5, 3]


@pytest.mark.parametrize(
    ("sheet", "line", "words"),
    [
        (ACROSS.replace("PM", "Night"), 2, "`PM` is not one of the sheet's, which has `AM` and `Night`"),
        (ACROSS + "\nRd Clr,,1,1,1,1", 5, "unknown row `Rd Clr`"),
        (DOWN.replace("Yellow", "Yelow"), 1, "unknown column `Yelow`"),
        (ACROSS + "\nCoord Offset,,9", 5, "unknown row `Coord Offset`"),
        (ACROSS + "\nGreen,,1,1,1,1", 5, "includes its yellow and all-red"),
        (ACROSS + "\n,PM,50,50,50,50", 5, "already `60` on line 3"),
        (ACROSS.replace("4,3,4,3", "4,long,4,3"), 4, "Oak on Main: `yellow.4` is `long`"),
        (ACROSS.replace(",2,", ",2 WBLT,"), 1, "unknown column `2 WBLT`"),
        (ACROSS + "\nRecall,,X,,X,", 5, "`X` does not say which recall"),
        (ACROSS + "\nMin Recall,,2,6", 5, "`6` does not say which recall"),
        ("Walk,,7,7,7,7\n" + ACROSS, 1, "`Walk` stands above the phases' headings"),
        ("Green Times\nPlan,Ø2,Ø4\nPM,55,35", 1, "may leave out yellow and all-red"),
        ("Oak Street (AM Peak)\nPhase,Split\n2,60\n4,40", 3, "`PM` is not one of the sheet's"),
        ("Plan,Phase,Split,FDW\nAM,2,60,20\nMD,2,60,25\nPM,2,60\nPM,4,40", 3, "differs between plans"),
        ("Phase,Plan Type,Yellow\n2,1,4\n4,1,4", 1, "unknown column `Plan Type`"),
        ("Fase,uno,due\nVerde,50,50", 1, "no phases are found"),
    ],
)
def test_a_sheet_in_doubt_is_refused(tmp_path, sheet, line, words):
    problem = only_problem(with_sheet(tmp_path, sheet))
    assert words in problem.message and problem.location.line == line


PLANS = "Name,Distance,Plan,Green (s),Offset\nOak,,AM,50,0\n,,PM,55,5\nElm,900,AM,40,10\n,,PM,45,15"


@pytest.mark.parametrize(
    "table",
    [PLANS, "Plan,Name,Distance,Green (s),Offset\nAM,Oak,,50,0\n,Elm,900,40,10\nPM,Oak,,55,5\n,Elm,900,45,15"],
)
def test_a_table_of_signals_with_a_column_of_plans(tmp_path, table):
    typed = "[{name: Oak, green: 55 s, current: {offset: 5}}, "
    typed += "{name: Elm, distance: 900, green: 45 s, current: {offset: 15}}]"
    path = save(tmp_path, {"a.yaml": f"{HEAD}t\ntiming_plan: PM", "t": table})
    assert read_scenario(path) == read_scenario_text(HEAD + typed)


def test_a_plan_that_no_sheet_names_is_a_warning(tmp_path):
    assert (
        "no timing sheet or table names any plan"
        in read_scenario(with_sheet(tmp_path, SHEETS["one plan"][1])).notes[0]
    )


def test_a_signal_without_the_plan_is_not_dropped(tmp_path):
    path = save(tmp_path, {"a.yaml": f"{HEAD}t\ntiming_plan: PM", "t": PLANS + "\nAsh,900,AM,50,0"})
    assert "`Ash` has no row of the plan `PM`" in only_problem(path).message


def test_a_variant_may_run_a_phase_that_its_base_skips(tmp_path):
    table = "Name,Distance,Ø2,Ø3,Ø4,Ø3 Yellow\nOak,,50,0,50,3.5\nElm,900,50,,50,3.5"
    variant = "extends: a.yaml\narteries: [{signals: [{name: Oak, splits: {3: 15, 4: 35}}]}]"
    path = save(tmp_path, {"b.yaml": variant, "a.yaml": HEAD + "t", "t": table})
    assert read_scenario(path).arteries[0].signals[0].controller.phase["3"].yellow == 3.5


def test_a_rows_total_is_compared_with_its_splits(tmp_path):
    table = "Name,Distance,Ø2,Ø4,Ø6,Ø8,Total\nOak,,55,45,55,45,100\nElm,900,55,45,55,45,110"
    (note,) = read_scenario(save(tmp_path, {"a.yaml": HEAD + "t", "t": table})).notes
    assert "line 3 gives a total of 110" in note


def test_uncalculated_formulas_at_a_tables_end_are_refused(tmp_path):
    rows = [["Phase", 2, 4], ["Walk", 7, 7], ["FDW", "=70/3.5", "=70/3.5"], ["Plan", "Ø2", "Ø4"], ["PM", 60, 40]]
    assert "formula with no stored value" in only_problem(with_sheet(tmp_path, xlsx(Oak=rows))).message


def test_a_sheet_that_is_called_by_another_plan_is_refused(tmp_path):
    sheet = xlsx(AM=[line.split(",") for line in SHEETS["one plan"][1].splitlines()])
    assert "which has `AM`" in only_problem(with_sheet(tmp_path, sheet)).message


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (ACROSS + "\nWalk,,7,7\nFDW,,20,", "phase 4 has a walk but no pedestrian clearance"),
        ("Phase,Walk,FDW\n9,7,25\n" + ACROSS, "phase 9 has pedestrian times but no split"),
    ],
)
def test_a_blank_that_shortens_a_crossing_is_a_warning(tmp_path, sheet, words):
    assert any(words in note for note in read_scenario(with_sheet(tmp_path, sheet)).notes)


def test_a_sheet_without_plans_among_others_is_a_warning(tmp_path):
    text = street("timing_sheet: oak").replace("green: 50%", "timing_sheet: elm") + "timing_plan: PM"
    path = save(tmp_path, {"a.yaml": text, "oak": ACROSS, "elm": SHEETS["one plan"][1]})
    assert any("No plan is named in “elm”" in note for note in read_scenario(path).notes)


def test_a_blank_recall_is_none_whatever_the_defaults(tmp_path):
    path = with_sheet(tmp_path, ACROSS + "\nMin Recall,,X")
    path.write_text(path.read_text().replace("speed: 35", "speed: 35, recall: max"))
    phases = read_scenario(path).arteries[0].signals[0].controller.phase
    assert [phases[name].actuation.recall for name in "248"] == ["min", "none", "none"]


def test_a_movement_that_is_ignored_keeps_its_phase(tmp_path):
    sheet = "Phase,Movement,Split,Yellow\n2,Main,60,4\n4,Side,40,3\n6,Main,60,4\n8,Side,40,3\nOffset,,30"
    path = with_sheet(tmp_path, sheet, "layouts: {oak: {words: {Main: ignore, Side: ignore}}}")
    assert read_scenario(path) == read_scenario_text(street(TIMES))
