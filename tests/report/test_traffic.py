"""Delay and level of service in the report, the plan, `evaluate`, `diff` and the index."""

import json
import re
from dataclasses import replace
from functools import cache

import pytest
from click.testing import CliRunner

from maxband.analysis.analyse import analyse
from maxband.cli import main
from maxband.diff.changes import compare
from maxband.diff.plans import plan_facts
from maxband.plan.make import make_plan
from maxband.plan.traffic_warnings import predicted_worse
from maxband.read import read_scenario_text
from maxband.report.index import index_entry, render_index
from maxband.report.pages.context import report_context
from maxband.report.templating import Templates

STREET = """
maxband: 1
name: Test
units: metric
cycle: 60
defaults:
  speed: 36
  speed_tolerance: 0%
  yellow: 3
  all_red: 1
  min_green: 5
  splits: {2: 36, 4: 24, 6: 36, 8: 24}
  lanes: {NBL: 1, NBT: 1, SBT: 1, EBT: 1}
  capacities: {NBT: 1800, SBT: 1800, EBT: 1800}
  volumes: {NBL: 60, NBT: 600, SBT: 500, EBT: 300}
arteries:
- name: Main
  directions: northbound
  signals:
  - {name: "Oak <b>", current: {offset: 0}}
  - {name: Elm, distance: 300, current: {offset: 0}}
"""
# By hand for the eastbound lane: g = 20 s and c = 600 veh/h, so v/c = 0.5, d1 = 16.0 s and d2 = 2.96 s.
SIDE_DELAY = 18.96


@cache
def plan_of(text=STREET):
    return make_plan(read_scenario_text(text), effort=1)


def html_of(plan):
    return Templates(None).render("report.html", **report_context(plan, analyse(plan), None))


def words_of(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]+>|&nbsp;", " ", html, flags=re.DOTALL).split())


def test_the_plan_and_the_report_have_a_side_street_worked_out_by_hand():
    plan = plan_of()
    groups = plan.to_dict()["settings"]["traffic"]["intersections"][0]["lane_groups"]
    side = next(group for group in groups if group["name"] == "EBT")
    assert [side[key] for key in ("volume", "capacity", "v_c")] == pytest.approx([300, 600, 0.5])
    assert (side["delay_s"], side["los"]) == (pytest.approx(SIDE_DELAY, abs=0.1), "B")
    html = html_of(plan)
    assert re.search(r"T 300 (18\.9|19\.0) B (18\.9|19\.0) B 0\.50 0\.50", words_of(html))
    assert "Oak <b>" not in html
    assert "Highway Capacity Manual" in html


def test_page_one_says_whether_the_plan_is_better_and_a_worse_one_names_who_loses():
    better = plan_of()
    worse = replace(better, settings=better.current, current=better.settings)
    assert "predicted to be better than today" in html_of(better).partition("<h2")[0]
    assert not list(predicted_worse(better.traffic_change))
    page_one, _, rest = html_of(worse).partition("<h2")
    assert "predicted to be worse than today:" in page_one
    assert "Elm northbound through 600" in words_of(rest.partition("Who loses")[2])
    assert [finding.kind for finding in predicted_worse(worse.traffic_change)] == ["predicted-worse"]


def test_evaluate_diff_and_the_index_give_the_reports_figures(tmp_path):
    plan, file = plan_of().to_dict(), tmp_path / "street.yaml"
    old, new = (f"{plan[key]['traffic']['delay_per_vehicle_s']:.1f}" for key in ("current", "settings"))
    file.write_text(STREET)
    today = json.loads(CliRunner().invoke(main, ["evaluate", str(file), "--json"]).stdout)
    assert today["current"]["traffic"] == plan["current"]["traffic"]
    assert re.search(rf"each vehicle +{old} s", CliRunner().invoke(main, ["evaluate", str(file)]).stdout)
    changes = compare(plan_facts(today, "old"), plan_facts(plan, "new"))
    assert f"Delay at a signal: {old} s → {new} s" in changes.traffic.facts
    assert f"{old} → {new}" in render_index([index_entry("street.yaml", plan, [])])
    assert f"from {old} to {new} s a vehicle" in html_of(plan_of())


def test_without_volumes_there_are_no_figures():
    plan = plan_of(re.sub(r"  (volumes|capacities): .*\n", "", STREET))
    assert "traffic" not in plan.to_dict()["settings"]
    assert "level of service" not in html_of(plan)


@pytest.mark.parametrize(
    ("old", "new", "kind", "words"),
    [
        ("EBT: 300}", "EBT: 720}", "over-capacity", "eastbound through (v/c 1.20)"),
        ("distance: 300,", "distance: 300, storage: {NBL: 2},", "queue-outgrows-bay", "northbound left"),
        ("distance: 300,", "distance: 10,", "queue-outgrows-link", " in 10 m)"),
    ],
)
def test_overloads_and_long_queues_are_findings(old, new, kind, words):
    assert kind not in [finding.kind for finding in plan_of().findings]
    assert any(f.kind == kind and words in f.detail for f in plan_of(STREET.replace(old, new)).findings)


@pytest.mark.parametrize("today", [True, False])
def test_a_plan_for_traffic_leads_with_delay_and_claims_no_proof(today):
    text = STREET.replace("cycle: 60", "objective: traffic\ncycle: {min: 50, max: 70, step: 10, current: 60}")
    words = words_of(html_of(plan_of(text if today else text.replace(", current: {offset: 0}", ""))))
    assert words.index("Delay at a signal") < words.index("Cycle")
    assert not re.search(r"(?i)proved|proof|optimal|exact optimum|Why this band", words)
    assert "Band traded for delay" in words
    assert "Delay against cycle length" in words


@pytest.mark.parametrize("objective", ["maxband", "traffic"])
def test_a_timing_that_is_kept_is_not_compared_with_itself(objective):
    text = STREET.replace("cycle: 60", f"objective: {objective}\ncycle: 60")
    plan = plan_of(text.replace("current: {offset: 0}", "current: {offset: 0}, locked: true"))
    page_one = words_of(html_of(plan).partition("<h2")[0]).replace("&#39;", "'")
    assert "Today's timing is kept" in page_one
    assert "differ little" not in html_of(plan)
