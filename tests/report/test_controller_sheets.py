"""The sheet of each controller, and the JSON and CSV that carry the same."""

import csv
import io
import re
import subprocess
from dataclasses import replace
from itertools import pairwise

import pytest

import maxband
from maxband.cli.summary import plan_summary
from maxband.report.pages.context import report_context
from maxband.report.pdf.pieces import pieced
from maxband.report.pdf.typesetters import typesetters
from maxband.report.settings_csv import phases_csv
from maxband.report.templating import Templates
from tests.paths import CASES
from tests.report.reports import (
    FEATURES,
    SCENARIOS,
    analysis_of,
    html_of,
    parsed,
    plan_of,
    rows_of,
    street,
    text_of,
    with_class,
    with_poppler,
)
from tests.report.test_space_time import drawn, in_seconds

PHASES = SCENARIOS / "phases.yaml"
# The signals are a quarter of a cycle apart. Greens of 40 s that start together pass 40 - 25 = 15 s each way.
# Lead-lag at both parts each signal's greens by 20 s, and passes 40 - 5 = 35 s.
TRAPS = """
maxband: 1
units: metric
cycle: 100
allow_yellow_traps: false
defaults: {speed: 36, speed_tolerance: 0, yellow: 3, all_red: 2, permissive_left: true, green: 45 s, left: 20 s}
arteries:
- name: Road
  signals: [{name: A, current: {pattern: lead-lead}}, {name: B, distance: 250, current: {pattern: lead-lead}}]
"""


def sheets(source):
    return {text_of(sheet.find("h3")): sheet for sheet in with_class(parsed(html_of(source)), "controller")}


def table(sheet):
    (own,) = with_class(sheet, "phases")
    titles = [text_of(cell) for cell in own.iter("th")]
    return {row[0]: dict(zip(titles, row, strict=True)) for row in rows_of(own)}


def test_a_phase_has_all_that_is_keyed_in():
    oak = sheets(PHASES)["Oak"]
    row = table(oak)["Ø4"]
    assert row.pop("Movements") == "EB through; WB through; pedestrians"
    del row["Start"]
    assert list(row.values()) == ["Ø4", "35", "35", "30", "4", "1", "35*", "5", "7", "30"]
    assert "Ø4 needs 42 s and has 35 s" in text_of(oak)


def test_movements_say_how_they_are_controlled():
    elm, ramp = (table(sheets(PHASES)[name]) for name in ("Elm", "Ramp"))
    assert list(elm) == [f"Ø{number}" for number in range(1, 9)]
    assert elm["Ø2"]["Movements"] == "NB through; NB left (permitted)"
    assert elm["Ø8"]["Movements"] == "WB through; EB left (flashing yellow)"
    assert ramp["Ø1"]["Movements"] == "SB left; SB through (overlap A)"


def test_only_an_assumed_dual_ring_is_called_so():
    said = {name: text_of(sheet) for name, sheet in sheets(PHASES).items()}
    assert [name for name, text in said.items() if "Standard dual ring assumed" in text] == ["Oak", "Elm"]
    assert "Ø1 southbound left; Ø2 northbound through; Ø3 westbound left; Ø4 eastbound through" in said["Elm"]


def test_the_offset_names_its_phase_and_event_and_todays_only_where_given():
    ramp, oak = (text_of(with_class(sheets(PHASES)[name], "entry")[0]) for name in ("Ramp", "Oak"))
    assert ramp.endswith("(today 70), to the start of yellow of Ø4.")
    assert re.search(r"Offset \d+, to the start of green of Ø2\.", oak)
    # 2 and 1 take 65 s, and 4 turns yellow after 30 s more: 95 s at 3.5 points a second.
    assert with_class(sheets(PHASES)["Ramp"], "offset")[0].get("d").startswith("M332.5 ")


def test_the_sheet_explains_each_unusual_controller():
    said = {name: text_of(sheet) for name, sheet in sheets(FEATURES).items()}
    assert "Locked" in said["Station Square"]
    assert "Cross street not described" in said["Station Square"]
    assert "Cycle 50 " in said["Market Street"]
    (shared,) = (name for name in said if name.startswith("C1: "))
    assert "West ramp and East ramp" in shared
    assert "controller interchange" in shared
    assert said[shared].count("Offset") == 1
    assert "Never red: eastbound through" in said["Ferry Lane"]
    assert "Today" not in table(sheets(FEATURES)["Lighthouse Avenue"])["outbound left"]


@pytest.mark.parametrize("source", [PHASES, FEATURES, CASES / "triangle.yaml"], ids=lambda path: path.stem)
def test_sheet_json_and_csv_agree(source):
    phases = [p for own in plan_of(source).to_dict()["settings"]["controllers"] for p in own["phases"]]
    shown = [row for sheet in with_class(parsed(html_of(source)), "controller") for row in table(sheet).values()]
    rows = csv.DictReader(io.StringIO(phases_csv(plan_of(source))))
    for phase, on_sheet, row in zip(phases, shown, rows, strict=True):
        assert phase["phase"] == on_sheet["Phase"].removeprefix("Ø") == row["phase"]
        for key, title in (("split_s", "Split"), ("start_s", "Start")):
            assert phase[key] == float(on_sheet[title]) == float(row[key])


def test_the_json_has_rings_overlaps_and_movements():
    _, elm, ramp, _ = plan_of(PHASES).to_dict()["settings"]["controllers"]
    assert elm["current_ring_groups"] == [[[["1", "2"], ["3", "4"]], [["5", "6"], ["7", "8"]]]]
    assert (ramp["offset_phases"], ramp["overlaps"]) == (["4"], [{"overlap": "A", "phases": ["1", "2"]}])
    through = {"intersection": "Ramp", "movement": "SBT", "control": "protected", "overlap": "A"}
    assert through in ramp["phases"][0]["movements"]


def test_both_greens_of_a_movement_are_drawn():
    diagram = drawn(html_of(PHASES))[0]
    reds = in_seconds(diagram, diagram.reds(3, "outbound"))
    greens = {round(later[0] - earlier[1]) for earlier, later in pairwise(sorted(reds))}
    assert greens == {34, 24}
    assert diagram.overlaps() == []


def test_what_allowing_traps_would_buy():
    text = text_of(with_class(parsed(html_of(TRAPS)), "withheld")[0])
    assert "from 15.0 s (15.0% of the cycle) to 35.0 s (35.0% of a 100 s cycle), with 2 new traps" in text
    assert "at least" not in text
    analysis = analysis_of(TRAPS)
    unproved = replace(analysis, traps_allowed=replace(analysis.traps_allowed, proved=False))
    assert "at least" in Templates().render("report.html", **report_context(plan_of(TRAPS), unproved, None))


def test_new_traps_are_told_from_todays():
    source = TRAPS.replace("allow_yellow_traps: false", "").replace("lead-lead", "lead-lag")
    root = parsed(html_of(source))
    assert [row[2] for row in rows_of(with_class(root, "traps")[0])] == ["new", "exists today"]
    assert with_class(root, "withheld") == []


def test_where_traffic_keeps_left_the_arrow_is_the_right_turn():
    source = TRAPS.replace("left", "right") + "driving_side: left"
    plan, body = plan_of(source), parsed(html_of(source)).find("body")
    for text in (text_of(body).replace("keeps left", ""), " ".join(plan_summary(plan.scenario, plan.to_dict()))):
        assert "Right" in text
        assert "left" not in text.lower()


def test_the_terminal_shows_the_phases_and_what_each_offset_refers_to():
    plan = plan_of(PHASES)
    (line,) = (" ".join(line.split()) for line in plan_summary(plan.scenario, plan.to_dict()) if "2:45" in line)
    assert re.fullmatch(r"Ramp \d+ yellow of 4 2:45 1:20 \| 4:35", line)


def test_render_returns_four_paths_and_writes_the_phases_beside_them(tmp_path):
    paths = maxband.render(plan_of(TRAPS), tmp_path)
    assert [path.name for path in paths] == ["report.pdf", "report.html", "report.csv", "report.json"]
    assert (tmp_path / "report.phases.csv").read_text() == phases_csv(plan_of(TRAPS))


@with_poppler
@pytest.mark.parametrize("css", ["", "table { border-spacing: 4pt 0 }", "td { padding: 2pt 5pt; font-size: 7pt }"])
def test_each_figure_is_printed_under_its_own_heading_whatever_a_firms_css(tmp_path, css):
    times = "splits: {2: 45, 4: 35, 6: 45, 8: 35}, min_green: 11, walk: 9, ped_clearance: 17"
    text = street([300]).replace("green: 55%", times)
    (tmp_path / "firm.css").write_text(css)
    page = Templates(tmp_path).render("report.html", **report_context(plan_of(text), analysis_of(text), None))
    with typesetters(1) as typeset:
        (pdf,) = typeset([pieced(page).about("controller-1").html])
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-", "-"], input=pdf.content, capture_output=True
    ).stdout.decode()
    ends = {word: float(x) for x, word in re.findall(r'xMax="([\d.]+)"[^>]*>([^<]+)<', boxes)}
    assert [ends["11"], ends["9"], ends["17"]] == pytest.approx(
        [ends[w] for w in ("green", "Walk", "clear")], abs=3
    )
