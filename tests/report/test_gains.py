"""The range, the ladder, usual greens and half cycles, in the report and the terminal."""

import json

import jsonschema
import pytest

from maxband.cli.summary import plan_summary
from maxband.report.live.page import with_live_diagram
from maxband.report.templating import Templates
from tests.paths import ROOT
from tests.report.reports import html_of, parsed, pdf_pages, plan_of, rendered, rows_of, text_of, with_class

FIXED = """
maxband: 1
units: metric
objective: traffic
cycle: {min: 110, max: 130, current: 115}
traffic: {through_stop_penalty: 0}
solver: {effort: 1}
defaults:
  speed: 50
  yellow: 3
  all_red: 1
  min_green: 10
  splits: {2: 70, 6: 70, 4: 45, 8: 45}
  volumes: {NBT: 900, SBT: 700, EBT: 150, WBT: 100}
  current: {offset: 0}
arteries:
- name: Main
  directions: northbound
  signals:
  - {name: Ash}
  - {name: Birch, distance: 400, half_cycle: allowed, volumes: {NBT: 200, SBT: 200, EBT: 300, WBT: 300}}
  - {name: Cedar, distance: 400}
"""
ACTUATED = FIXED.replace("  speed: 50\n", "  speed: 50\n  control: actuated\n")


def test_page_one_has_the_range_of_the_json_and_still_holds_the_diagram():
    plan = plan_of(ACTUATED).to_dict()
    jsonschema.validate(plan, json.loads((ROOT / "schemas" / "plan.schema.json").read_text()))
    low, high = (round(-100 * plan["delay_change"][end]) for end in ("low", "high"))
    page = pdf_pages(rendered(ACTUATED).pdf)[0]
    assert f"expect {high}% to {low}% less delay" in page
    assert "Space-time diagram of the controller settings" in page


def test_the_ladder_is_the_same_in_the_report_the_terminal_and_the_json():
    plan = plan_of(FIXED)
    document = plan.to_dict()
    today, *rows = rows_of(with_class(parsed(html_of(FIXED)), "ladder")[0])
    lines = [line.split() for line in plan_summary(plan.scenario, document)]
    assert today[:2] == ["Today", "115"]
    assert rows[-1][0] == "And new phase orders (none): this plan"
    for row, own in zip(rows, document["ladder"], strict=True):
        delay, counts = f"{own['delay_per_vehicle_s']:.1f}", [str(own["controllers_changed"]), "0"]
        line = next(line for line in lines if line[:1] == [own["change"]])
        assert (row[2].split()[0], row[4:]) == (line[3], line[6:]) == (delay, counts)


@pytest.mark.parametrize("source", [FIXED, ACTUATED], ids=["fixed", "actuated"])
def test_usual_and_early_greens_are_shown_where_signals_are_actuated(source):
    root, actuated = parsed(html_of(source)), source == ACTUATED
    text = text_of(root)
    assert ("Usual green" in text, "usual early green" in text, "fixed times" not in text) == (actuated,) * 3
    assert bool(with_class(root, "early-return")) == actuated
    phases = [phase for own in plan_of(source).to_dict()["settings"]["controllers"] for phase in own["phases"]]
    shown = [float(text_of(cell).split()[0]) for cell in with_class(root, "estimate")]
    assert shown == pytest.approx([phase["mean_green_s"] for phase in phases if actuated], abs=0.51)


def test_a_new_half_cycle_is_named_wherever_the_signal_is_set_and_no_variant_is_offered():
    plan, html = plan_of(FIXED), html_of(FIXED)
    text, half = text_of(parsed(html)), f"{plan.settings.timing.cycle / 2:g}"
    for words in ("Birch (half cycle)", "Birch (now a half cycle)", f"Cycle {half} (today 115)"):
        assert words in text
    assert ["Birch", half] in [line.split()[:2] for line in plan_summary(plan.scenario, plan.to_dict())]
    live = with_live_diagram(html, plan, Templates())
    assert "cannot be copied as a variant: the plan gives Birch a half cycle" in live
    assert '<p hidden><button class="main" data-live="copy">' in live
