"""What is given replaces what is assumed, and no phase loses a time on the way."""

from pathlib import Path

import pytest
import yaml

from maxband.read import read_scenario
from tests.osm.maps import CROSSING, Imported, Map, run, said, street

TIMES = {"yellow": 5, "all_red": 1, "min_green": 8, "walk": 5, "ped_clearance": 12}
SPLITS = {2: "60%", 4: "40%", 6: "60%", 8: "40%"}
OAK = "Oak Street on Main Street: "


def read(tree):
    Path("edited.yaml").write_text(yaml.safe_dump(tree))
    return read_scenario(Path("edited.yaml"))


def edited(town=None, signal=0, **keys):
    """At Oak Street the yellow is assumed as 3.8 s, and the pedestrian clearance as 10 s along and 17 s across."""
    imported = Imported(town or street(lanes=4))
    imported.signals[signal].update(keys)
    return read(imported.tree)


def times(scenario, key, signal=0):
    return {p.name: getattr(p, key) for p in scenario.arteries[0].signals[signal].intersection.controller.phases}


def left(scenario, kind="assumed-clearances", place=OAK):
    return "".join(
        line.removeprefix(place) for line in said(scenario, kind).splitlines() if line.startswith(place)
    )


def test_all_is_assumed_at_first():
    scenario = edited()
    assert times(scenario, "ped_clearance") == {"2": 10, "4": 17, "6": 10, "8": 17}
    assert left(scenario) == "its yellow, all-red, minimum green, walk and pedestrian clearance are assumed."
    assert left(scenario, "assumed-phasing")


@pytest.mark.parametrize("where", ["signal", "artery", "defaults", "variant"])
@pytest.mark.parametrize("phasing", [{"splits": SPLITS}, {"green": "60%"}])
def test_what_is_given_anywhere_replaces_it(where, phasing):
    imported, keys = Imported(street()), TIMES | phasing
    places = {"signal": imported.signals[0], "defaults": imported.tree["defaults"]}
    places |= {"artery": imported.artery.setdefault("defaults", {}), "variant": {}}
    places[where].update(keys)
    variant = {"maxband": 1, "extends": "first.yaml", "arteries": [{"signals": [{"name": "Oak Street", **keys}]}]}
    scenario = read(variant if where == "variant" else imported.tree)
    for key, time in TIMES.items():
        assert set(times(scenario, key).values()) == {time}
    assert left(scenario) == left(scenario, "assumed-phasing") == ""


@pytest.mark.parametrize(
    ("key", "given", "expected", "words"),
    [
        ("yellow", {2: 5, 6: 5}, [5, 3.8, 5, 3.8], "yellow (phases 4 and 8)"),
        ("yellow", {"left": 3}, [3.8] * 4, "yellow (phases 2, 4, 6 and 8)"),
        ("ped_clearance", {"cross": 12}, [10, 12, 10, 12], "pedestrian clearance (phases 2 and 6)"),
        (
            "ped_clearance",
            {"through": {"outbound": 12}},
            [12, 17, 10, 17],
            "pedestrian clearance (phases 4, 6 and 8)",
        ),
        ("walk", {2: 0, 4: 5, 6: 0}, [0, 5, 0, 7], "walk (phase 8)"),
    ],
)
def test_a_time_for_some_phases_leaves_the_others_assumed(key, given, expected, words):
    scenario = edited(**TIMES | {key: given})
    assert list(times(scenario, key).values()) == expected
    assert left(scenario) == f"its {words} is assumed."


def test_with_other_phase_numbers_every_crossing_takes_the_longest_time():
    scenario = edited(splits=SPLITS, phases={"NBT": 2, "SBT": 6, "EBT": 4, "WBT": 8})
    assert times(scenario, "ped_clearance") == dict.fromkeys("2468", 17)
    assert (bool(left(scenario)), left(scenario, "assumed-phasing")) == (True, "")


def test_a_sheet_with_blanks():
    rows = ["Phase,1,2,4,5,6,8", "Split,15,45,40,15,45,40", "Yellow,3,4,4,3,4,4", "Red,1,1,1,1,1,1"]
    Path("oak.csv").write_text("\n".join([*rows, "Min Green,5,9,9,5,9,9", "Walk,,5,5,,5,", "FDW,,9,12,,9,"]))
    scenario = edited(timing_sheet="oak.csv")
    assert times(scenario, "ped_clearance") == {"1": 0, "2": 9, "4": 12, "5": 0, "6": 9, "8": 17}
    assert left(scenario) == "its walk (phase 8) and pedestrian clearance (phase 8) are assumed."
    assert not left(edited(timing_sheet="oak.csv", walk={8: 0}, ped_clearance={8: 0}))


def test_calculated_times_do_not_take_the_assumed_ones_for_todays():
    scenario = edited(**TIMES | {"yellow": "calculated", "speed_limit": 70, "cross_speed_limit": 30})
    assert not any(p.today.known for p in scenario.controllers[0].phases)
    assert not left(scenario)


@pytest.mark.parametrize("number", [4, 3])
def test_the_stem_of_a_t_keeps_its_crossing(number):
    town = Map().way("Main Street", -200, 0, 800, lanes=4).way("Oak Street", 0, (0, 200)).cross("Pine Street", 800)
    keys = TIMES | {"splits": {2: "60%", number: "40%", 6: "60%"}}
    keys["phases"] = {"EBT": 2, "WBT": 6, "SBL": number, "SBR": number}
    scenario = edited(town.mark(0, 800), **keys)
    assert times(scenario, "ped_clearance") == {"2": 12, str(number): 17, "6": 12}
    assert f"pedestrian clearance (phase {number})" in left(scenario)
    assert times(edited(town, green="60%"), "ped_clearance")["cross street"] == 17


def test_a_phase_for_pedestrians_alone_is_no_through():
    scenario = edited(street(300).mark(300, tags=CROSSING), 1, walk={"through": 0})
    assert times(scenario, "walk", 1) == {"2": 0, "4": 7, "6": 0}


def meeting():
    town = street(lanes=4).way("Oak Street", (0, 200), (0, 500), (0, 700)).mark((0, 500), tags=CROSSING)
    imported = Imported(town, "--network")
    return imported.tree, *imported.tree["arteries"]


def test_either_artery_may_describe_a_meeting():
    tree, _, oak = meeting()
    oak["signals"][0]["splits"] = SPLITS
    scenario = read(tree)
    assert times(scenario, "yellow") == dict.fromkeys("2468", 3.8)
    assert times(scenario, "ped_clearance") == dict.fromkeys("2468", 17)
    assert not left(scenario, "assumed-phasing")
    oak["signals"][0] |= TIMES
    assert (times(read(tree), "yellow"), left(read(tree))) == (dict.fromkeys("2468", 5), "")


def test_one_arterys_defaults_leave_the_others_phases_assumed():
    tree, _, oak = meeting()
    oak["defaults"] = TIMES
    scenario = read(tree)
    assert times(scenario, "ped_clearance") == {"2": 10, "4": 12, "6": 10, "8": 12}
    assert "pedestrian clearance (phases 2 and 6)" in left(scenario)


def test_one_controller_for_two_signals():
    imported = Imported(street())
    imported.signals[0] |= {"controller": "A", "splits": SPLITS, **TIMES}
    imported.signals[1] |= {"controller": "A", "phases": {"EBT": 2, "WBT": 6, "SBT": 4, "NBT": 8}}
    scenario = read(imported.tree)
    assert len(scenario.controllers) == 1
    assert said(scenario, "assumed-phasing") == said(scenario, "assumed-clearances") == ""


@pytest.mark.parametrize(
    "keys", [{"lane_use": {"NB": "L TR"}}, {"lane_use": {"northbound": "L TR"}}, {"lanes": {"NBT": 2}}]
)
def test_lanes_are_replaced_approach_by_approach(keys):
    assert left(edited(**keys), "assumed-lanes") == "the EB, SB and WB lanes are assumed."


@pytest.mark.parametrize("keys", [{"speed": 40}, {"travel_time": 72}])
def test_a_speed_is_replaced(keys):
    assert said(edited(street(maxspeed=None), 1), "assumed-speed")
    assert not said(edited(street(maxspeed=None), 1, **keys), "assumed-speed")


def test_check_names_every_place():
    Imported(street(200, 400, 600).mark(200, 400, 600, tags=CROSSING))
    assert run("check", "first.yaml").stderr.count("[assumed-clearances]") == 5
