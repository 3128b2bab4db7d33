"""Counts in a scenario, its report and its build."""

from pathlib import Path

import pytest

from maxband.plan.make import make_plan
from maxband.read import inspect, read_scenario
from maxband.report import render_report
from maxband.report.drawing.counts import turning_arrows
from maxband.report.pdf import engine
from tests.build.repository import maxband

STREET = """\
maxband: 1
units: metric
cycle: 60
defaults: {{speed: 54, yellow: 4, all_red: 1, green: 50%}}
report: {{cycle_scan: false}}
arteries:
  - name: Main
    directions: eastbound
    ratio: volumes
    signals:
      - {{name: Oak, {oak}}}
      - {{name: Elm, distance: 450, {elm}}}
"""


def count(path, scale=1):
    """Eastbound is 400 veh/h from 07:00 and 200 from 16:00; westbound is the other way round."""
    morning = [f"07:{m:02},{n * scale},50,10,5" for m, n in ((0, 80), (15, 135), (30, 100), (45, 85))]
    evening = [f"16:{m:02},{50 * scale},100,10,5" for m in (0, 15, 30, 45)]
    Path(path).write_text("\n".join(["Start,EBT,WBT,NBT,NBR", *morning, *evening]))


def street(oak="counts: oak.csv", elm="counts: elm.csv", period="07:00-08:00"):
    Path("street/base.yaml").write_text(STREET.format(oak=oak, elm=elm))
    Path("plan.yaml").write_text(f"extends: street/base.yaml\nperiod: {period}\n")
    return Path("plan.yaml")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("street").mkdir()
    count("street/oak.csv")
    count("street/elm.csv")


def volumes(scenario):
    return {m.name: m.volume for m in scenario.intersections[0].movements if m.volume}


def test_a_count_gives_what_typing_gives():
    counted = read_scenario(street())
    typed = f"volumes: {{EBT: 400, WBT: 200, NBT: 40, NBR: 20}}, phf: {660 / 800}"
    assert counted.arteries == read_scenario(street(typed, typed)).arteries
    assert counted.findings == ()
    assert read_scenario(street(period="4-5 PM")).arteries[0].ratio == 2


@pytest.mark.parametrize("written", ["{EBT: 430}", "{outbound: {through: 430}}"])
def test_what_is_written_wins_movement_by_movement(written):
    scenario = read_scenario(street(f"counts: oak.csv, phf: 0.9, volumes: {written}"))
    assert volumes(scenario) == {"EBT": 430, "WBT": 200, "NBT": 40, "NBR": 20}
    assert [signal.route.outbound.phf for signal in scenario.arteries[0].signals] == [0.9, 660 / 800]


def test_an_intersection_of_two_arteries_counts_once():
    path = street("id: A, counts: oak.csv, volumes: {NBR: 25}")
    with open("street/base.yaml", "a") as base:
        base.write(
            "  - name: Cross\n    directions: northbound\n"
            "    signals: [{id: A, counts: oak.csv}, {name: Ash, distance: 300}]\n"
        )
    scenario = read_scenario(path)
    assert scenario.counts.places == ((0, 0), (0, 1))
    assert volumes(scenario) == {"EBT": 400, "WBT": 200, "NBT": 40, "NBR": 25}


def test_neighbours_that_do_not_balance():
    count("street/elm.csv", scale=2)
    (finding,) = read_scenario(street()).findings
    assert str(finding) == "Elm on Main: 800 veh/h arrive eastbound, but 420 leave Oak."


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"oak": "counts: none.csv"}, "base.yaml", "cannot read `none.csv`"),
        ({"oak": "counts: {sheet: A}"}, "base.yaml", "`counts` has no `file`"),
        ({"period": "10:00-12:00"}, "plan.yaml", "Oak on Main, Elm on Main: 07:00–08:00, 16:00–17:00"),
        ({"period": "lunch"}, "plan.yaml", "`period` `lunch` is no period"),
    ],
)
def test_a_fault_is_told_once(change, place, words):
    (problem,) = inspect(street(**change)).problems
    assert problem.location.file.endswith(place) and words in problem.message


def test_the_digest_is_of_the_figures_and_not_the_paths():
    digest = read_scenario(street()).digest
    assert read_scenario(street(oak="counts: elm.csv")).digest == digest
    count("street/elm.csv", scale=2)
    assert read_scenario(street()).digest != digest


def test_the_report_says_where_volumes_came_from():
    count("street/a&b.csv")
    plan = make_plan(read_scenario(street("counts: a&b.csv, volumes: {EBT: 900}")))
    html = render_report(plan, typeset=lambda pages: [engine.Pdf(None)]).html
    assert "a&amp;b.csv" in html and "counted in 07:00–08:00" in html
    assert "uses 900 veh/h for the eastbound through, as the engineer entered, not the 400 counted" in html


@pytest.mark.parametrize(("side", "east"), [("right", True), ("left", False)])
def test_a_northbound_right_turn_comes_from_below_and_points_east(side, east):
    hour = read_scenario(street()).counts.hours[0]
    (arrow,) = (arrow for arrow in turning_arrows(hour, side) if arrow.volume == 20)
    (x, y), tip = arrow.shaft[0], arrow.head[1]
    assert y > tip[1] > 0 and tip[0] > x and (x > 0) == east


def test_a_changed_count_rebuilds_its_report(monkeypatch):
    monkeypatch.setattr(engine, "why_missing", lambda: "no Pango")
    arguments = ("build", street(), "--jobs", "1")
    assert [maxband(*arguments).stdout[:7] for _ in range(2)] == ["1 built", "0 built"]
    count("street/oak.csv", scale=2)
    assert maxband(*arguments).stdout.startswith("1 built")
