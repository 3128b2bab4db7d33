"""What is given replaces what is assumed, and no phase loses a time on the way."""

import copy
import random
from pathlib import Path

import pytest
import yaml

from maxband import InputError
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


def with_a_stem():
    town = Map().way("Main Street", -200, 0, 800, lanes=4).way("Oak Street", 0, (0, 200))
    return town.cross("Pine Street", 800).mark(0, 800)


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


def todays(scenario, key):
    return [getattr(p.today, key) for p in scenario.controllers[0].phases]


def test_a_time_that_is_calculated_for_one_phase_has_no_assumed_today():
    scenario = edited(**TIMES | {"yellow": {2: "calculated"}, "speed_limit": 70})
    assert times(scenario, "yellow") == {"2": 4.7, "4": 3.8, "6": 3.8, "8": 3.8}  # 1 + 50.5 mph × 1.47 ÷ 20
    assert todays(scenario, "yellow") == [None] * 4


CALCULATED = {"walk": "calculated", "ped_clearance": "calculated"}


@pytest.mark.parametrize("where", ["signal", "defaults"])
def test_a_phase_with_no_crosswalk_keeps_its_assumed_crossing(where):
    """21 m take 19.7 s at 3.5 ft/s."""
    imported = Imported(street(lanes=4))
    keys = TIMES | CALCULATED | {"crosswalk": {2: 21, 6: 21}, "leading_walk": 3}
    (imported.signals[0] if where == "signal" else imported.tree["defaults"]).update(keys)
    scenario = read(imported.tree)
    assert times(scenario, "ped_clearance") == {"2": 20, "4": 17, "6": 20, "8": 17}
    assert (set(times(scenario, "walk").values()), set(times(scenario, "leading_walk").values())) == ({7}, {3})
    assert left(scenario) == "its walk (phases 4 and 8) and pedestrian clearance (phases 4 and 8) are assumed."
    assert todays(scenario, "ped_clearance") == [None] * 4


@pytest.mark.parametrize("phasing", [{"splits": SPLITS}, {"green": "60%"}])
def test_it_keeps_that_crossing_under_the_real_phasing(phasing):
    scenario = edited(**TIMES | CALCULATED | phasing | {"crosswalk": {"outbound": 21, "inbound": 21}})
    assert sorted(set(times(scenario, "ped_clearance").values())) == [17, 20]
    assert "pedestrian clearance" in left(scenario)


def test_a_zero_says_that_it_has_none():
    none = {"other": "calculated", 4: 0, 8: 0}
    scenario = edited(**TIMES | {"crosswalk": {2: 21, 6: 21}, "walk": none, "ped_clearance": none})
    assert times(scenario, "ped_clearance") == {"2": 20, "4": 0, "6": 20, "8": 0}
    assert not left(scenario)


def test_todays_times_replace_the_assumed_ones():
    scenario = edited(min_green=8, current={key: TIMES[key] for key in TIMES.keys() - {"min_green"}})
    for key, time in TIMES.items():
        assert set(times(scenario, key).values()) == {time}
    assert scenario.controllers[0].keeps_intervals
    assert not left(scenario)


def test_todays_times_for_some_phases_leave_the_others_assumed():
    keys = {key: TIMES[key] for key in ("all_red", "min_green", "walk")}
    scenario = edited(**keys, current={"yellow": {2: 5, 6: 5}, "ped_clearance": {4: 26}})
    assert list(times(scenario, "yellow").values()) == [5, 3.8, 5, 3.8]
    assert list(times(scenario, "ped_clearance").values()) == [10, 26, 10, 17]
    assert (
        left(scenario) == "its yellow (phases 4 and 8) and pedestrian clearance (phases 2, 6 and 8) are assumed."
    )


@pytest.mark.parametrize(
    ("written", "stem_crosswalk", "clearance", "is_assumed"),
    [
        ({}, {4: 30}, 29, False),
        ({4: 18}, {4: 30}, 29, False),
        ({4: 18}, {"cross": 30}, 29, False),
        ({4: 18}, {}, 18, False),
        ({}, {}, 17, True),
    ],
)
def test_calculated_times_at_a_stem(written, stem_crosswalk, clearance, is_assumed):
    """30 m take 28.1 s at 3.5 ft/s, and 12 m take 11.2 s."""
    imported = Imported(with_a_stem())
    imported.signals[0].update(TIMES | {"walk": {"other": 7, 4: 7}, "ped_clearance": {"other": 9} | written})
    Path("first.yaml").write_text(yaml.safe_dump(imported.tree))
    keys = CALCULATED | {"crosswalk": {2: 12, 6: 12} | stem_crosswalk}
    scenario = read({"extends": "first.yaml", "arteries": [{"signals": [{"name": "Oak Street", **keys}]}]})
    assert times(scenario, "ped_clearance") == {"2": 12, "4": clearance, "6": 12}
    assert times(scenario, "walk")["4"] == 7
    assert todays(scenario, "ped_clearance") == [9, written.get(4, 9 if stem_crosswalk else None), 9]
    assert left(scenario) == "its pedestrian clearance (phase 4) is assumed." * is_assumed


def test_one_leading_walk_is_for_a_stem_that_has_pedestrian_times():
    keys = TIMES | {"walk": {"other": 7, 4: 7}, "ped_clearance": {"other": 9, 4: 18}, "leading_walk": 3}
    assert times(edited(with_a_stem(), **keys), "leading_walk") == dict.fromkeys("246", 3)


@pytest.mark.parametrize("number", [4, 3])
def test_the_stem_of_a_t_keeps_its_crossing(number):
    keys = TIMES | {"splits": {2: "60%", number: "40%", 6: "60%"}}
    keys["phases"] = {"EBT": 2, "WBT": 6, "SBL": number, "SBR": number}
    scenario = edited(with_a_stem(), **keys)
    assert times(scenario, "ped_clearance") == {"2": 12, str(number): 17, "6": 12}
    assert f"pedestrian clearance (phase {number})" in left(scenario)
    assert times(edited(with_a_stem(), green="60%"), "ped_clearance")["cross street"] == 17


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


def test_the_intervals_command_says_which_times_are_assumed():
    Imported(street())
    assert "[assumed-clearances]" in run("intervals", "first.yaml").stderr


def test_check_names_every_place():
    Imported(street(200, 400, 600).mark(200, 400, 600, tags=CROSSING))
    assert run("check", "first.yaml").stderr.count("[assumed-clearances]") == 5


@pytest.mark.parametrize("legs", [3, 4])
def test_however_times_are_given_no_crossing_is_lost_and_nothing_stays_assumed_in_silence(legs):
    fresh = Imported(with_a_stem() if legs == 3 else street(lanes=4)).tree
    guesses = {"yellow": 3.33, "walk": 7.77, "ped_clearance": 11.11}
    assumed = fresh["arteries"][0]["signals"][0]["assumed"]
    assumed |= {key: dict.fromkeys(assumed["walk"], guess) for key, guess in guesses.items()}
    chance, read_well = random.Random(legs), 0

    def some(*values):
        words = chance.sample([2, 4, 6, "through", "cross", "left", "outbound", "other"], chance.randint(0, 3))
        return {word: chance.choice(values) for word in words} or chance.choice(values)

    def keys(*values):
        return {key: some(*values) for key in guesses if chance.random() < 0.4}

    for _ in range(150):
        tree = copy.deepcopy(fresh)
        tree["defaults"] |= keys(5, "calculated") | {"cross_speed_limit": 40}
        tree["arteries"][0]["signals"][0] |= keys(5, "calculated")
        tree["arteries"][0]["signals"][1] |= TIMES
        Path("first.yaml").write_text(yaml.safe_dump(tree))
        oak = {"name": "Oak Street", "current": keys(6), **keys(5, "calculated")}
        oak |= chance.choice([{}, {"green": "60%"}, {"splits": assumed["splits"]}, {"phases": assumed["phases"]}])
        oak |= {"crosswalk": some(12)} if chance.random() < 0.7 else {}
        try:
            scenario = read({"extends": "first.yaml", "arteries": [{"signals": [oak]}]})
        except InputError:
            continue
        read_well += 1
        for key, words in zip(guesses, ("yellow", "walk", "pedestrian clearance"), strict=True):
            planned = times(scenario, key).values()
            assert all(planned), (key, tree, oak)
            assert (guesses[key] in planned) <= (words in left(scenario)), (key, tree, oak)
            assert guesses[key] not in todays(scenario, key), (key, tree, oak)
    assert read_well > 75
