"""What SUMO itself shows, second by second, beside a leading walk."""

from xml.etree.ElementTree import parse

import pytest

from maxband.plan.make import make_plan
from maxband.read import read_scenario_text
from maxband.simulation import export_sumo
from maxband.simulation.markup import element, write_xml
from maxband.simulation.study import study_of
from maxband.simulation.tools import run
from tests.intervals import FOUR_PHASE, main_street
from tests.simulation.installed import needs_sumo

pytestmark = needs_sumo


def green_seconds(keys, folder):
    """For each through at Elm, the seconds of the third cycle in which it has green today."""
    elm = f"{FOUR_PHASE}, all_red: 1, {keys}, current: {{offset: 10}}"
    plan = make_plan(read_scenario_text(main_street(elm, oak="green: 55%, current: {offset: 0}")))
    export_sumo(plan, folder)
    junction = study_of(plan.scenario, {}).roads.junctions[0]
    saving = element("timedEvent", type="SaveTLSStates", source=junction.id, dest="states.xml")
    write_xml(folder / "saving.xml", "additional", [saving])
    run("sumo", ["-c", "current.sumocfg", "-a", "current.add.xml,saving.xml", "--end", "300"], folder)
    states = [own.get("state") for own in parse(folder / "states.xml").iter("tlsState")][200:]
    throughs = {s.movement.name: i for i, s in enumerate(junction.streams) if s.movement.name.endswith("T")}
    return {name: [t for t, state in enumerate(states) if state[i] == "G"] for name, i in throughs.items()}


def test_at_fixed_times_its_vehicles_have_red(tmp_path):
    """The artery's splits run from 10 to 70, and each ends with 5 s of clearance."""
    assert green_seconds("leading_walk: {2: 3, 4: 5, 8: 5}", tmp_path) == {
        "NBT": [*range(13, 65)],
        "SBT": [*range(10, 65)],
        **{name: [*range(5), *range(75, 100)] for name in ("EBT", "WBT")},
    }


@pytest.mark.parametrize(("artery", "cross"), [(0, 5), (3, 5), (3, 0)])
def test_under_actuation_the_artery_has_its_green_on_time_and_the_cross_street_its_length(tmp_path, artery, cross):
    keys = f"control: actuated, recall: max, leading_walk: {{2: {artery}, 6: {artery}, 4: {cross}, 8: {cross}}}"
    greens = green_seconds(keys, tmp_path)
    assert greens["NBT"] == greens["SBT"] == [*range(10 + artery, 65)]
    assert len(greens["EBT"]) == 35 - cross
