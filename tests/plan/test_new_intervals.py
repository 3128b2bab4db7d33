"""A scenario with new intervals, against two that have only today's or only the new ones written."""

import json

import pytest

from maxband.plan.make import make_plan
from maxband.read import read_scenario_text
from maxband.report.live.data import live_data
from maxband.simulation.baseline import compared_timings
from maxband.simulation.study import study_of
from tests.build.repository import maxband
from tests.intervals import FOUR_PHASE, details, main_street
from tests.read.helpers import save

TODAY = "yellow: 3, all_red: 0.5, walk: {cross: 5}, ped_clearance: {cross: 9}, leading_walk: 0"
NEW = (
    "yellow: {through: 4.1, cross: 3.4}, all_red: 2, walk: {cross: 7}, ped_clearance: {cross: 20}, "
    "leading_walk: {outbound: 3, inbound: 3, cross: 5}"
)
CALCULATED = (
    "yellow: calculated, all_red: 2, walk: {cross: calculated}, ped_clearance: {cross: calculated}, "
    "crosswalk: {cross: 70}, leading_walk: {outbound: 3, inbound: 3, cross: 5}"
)
TRAFFIC = (
    "volumes: {NBT: 900, SBT: 800, EBT: 90, WBT: 80}, capacities: {NBT: 3400, SBT: 3400, EBT: 1700, WBT: 1700}"
)
FORMS = {
    "full": FOUR_PHASE,
    "actuated": f"{FOUR_PHASE}, control: actuated, ped_calls: {{cross: 30}}",
    "short": "green: 60%",
    "from volumes": "min_green: 5",
    "referred to yellow": f"{FOUR_PHASE}, offset_reference: yellow",
    "locked": f"{FOUR_PHASE}, locked: true",
}


def street(form, times, today="", top=""):
    elm = f"{FORMS[form]}, {times}, current: {{offset: 10, {today}}}"
    defaults = f"yellow: 4.1, all_red: 1, {TRAFFIC}"
    return main_street(elm, top, defaults=defaults, oak="green: 55%, current: {offset: 70}")


def plan_of(text):
    return make_plan(read_scenario_text(text), threads=1, effort=1)


def without_today(document):
    if isinstance(document, dict):
        return {key: without_today(own) for key, own in document.items() if not key.startswith("current_")}
    return list(map(without_today, document)) if isinstance(document, list) else document


@pytest.mark.parametrize(
    ("form", "top"),
    [*((form, "") for form in FORMS), ("actuated", "objective: traffic"), ("full", "objective: multiband")],
)
def test_each_timing_has_its_own_intervals(form, top):
    both, old, new = (plan_of(street(form, *times, top=top)) for times in ((CALCULATED, TODAY), (TODAY,), (NEW,)))
    assert both.to_dict()["current"] == old.to_dict()["current"] != new.to_dict()["current"]
    assert without_today(both.to_dict()["settings"]) == without_today(new.to_dict()["settings"])
    assert live_data(both)["today"] == live_data(old)["today"]
    studies = [study_of(own.scenario, compared_timings(own)) for own in (both, old, new)]
    for name, written in (("current", studies[1]), ("proposed", studies[2])):
        assert studies[0].programs[name] == written.programs[name]
        assert studies[0].actuated[name] == written.actuated[name]


def test_evaluate_knows_nothing_of_the_new_intervals(tmp_path):
    def evaluated(*times):
        result = maxband("evaluate", save(tmp_path, {"a.yaml": street("actuated", *times)}), "--json")
        document = json.loads(result.stdout)
        return document["current"], [own for own in document["findings"] if own["kind"] != "short-interval"]

    today = TODAY.replace("yellow: 3", "yellow: {through: 3, cross: 0}")
    current, findings = evaluated(CALCULATED, today)
    assert (current, findings) == evaluated(today)
    assert "no-yellow" in [own["kind"] for own in findings]


@pytest.mark.parametrize(("today", "kept"), [("yellow: 4", True), ("yellow: 3.5", False)])
def test_a_plan_with_an_interval_to_key_in_is_not_todays_timing_kept(today, kept):
    elm, oak = f"green: 50%, current: {{offset: 0, {today}}}", "green: 50%, current: {offset: 25}"
    plan = plan_of(main_street(elm, cycle=50, oak=oak))
    assert [own.offset for own in plan.settings.timing.controllers] == [0, 25]
    assert plan.current_kept is kept


def test_where_todays_is_unknown_a_note_says_so():
    elm = f"{FOUR_PHASE}, yellow: calculated, current: {{offset: 0}}"
    assert details(read_scenario_text(main_street(elm, defaults="all_red: 1")), "assumed") == [
        "what is calculated stands for today's too, where that is not given: the yellow of every phase."
    ]


def test_the_command_gives_each_phase_as_calculated_and_null_for_a_missing_input(tmp_path):
    elm = f"{FOUR_PHASE}, grade: {{NB: -4%}}, clearing_distance: {{NBT: 130}}, crosswalk: {{4: 70}}"
    file = save(tmp_path, {"a.yaml": main_street(elm)})
    result = maxband("intervals", file, "--json")
    controller = json.loads(result.stdout)["controllers"][0]
    keys = ("phase", "yellow_s", "all_red_s", "walk_s", "ped_clearance_s", "current_yellow_s")
    assert (result.exit_code, controller["name"]) == (0, "Elm")
    assert [[phase[key] for key in keys] for phase in controller["phases"]] == [
        ["2", 4.5, 1.4, None, None, 4],
        ["4", 3.4, None, 7, 20, 4],
        ["6", 4.1, None, None, None, 4],
        ["8", 3.4, None, None, None, 4],
    ]
    assert "[short-interval]" in result.stderr
    rows = [" ".join(line.split()) for line in maxband("intervals", file).stdout.splitlines()]
    assert "2 NBT 4.5 (4) ! 1.4 (1.5) - -" in rows
