"""Which time a phase gets, which is today's, and what is refused.

At a limit of 35 mph a through's yellow is 4.1 s and a left's 3.2 s. At the cross street's 25 mph it is 3.4 s.
"""

import pytest

from maxband.read import read_scenario, read_scenario_text
from tests.intervals import EIGHT_PHASE, FOUR_PHASE, details, main_street, phases_of, times, todays_times
from tests.read.helpers import only_problem, problems, save

WALKS = "walk: calculated, ped_clearance: calculated"


def column(found, index):
    return {name: own[index] for name, own in found.items()}


def test_a_written_time_stays_and_a_short_one_is_a_safety_finding():
    elm = f"{FOUR_PHASE}, yellow: {{4: 5, other: 3.5}}, crosswalk: {{4: 70}}, walk: {{4: 7}}"
    scenario = read_scenario_text(main_street(elm))
    assert [phase.yellow for phase in scenario.controllers[0].phases] == [3.5, 5, 3.5, 3.5]
    assert details(scenario, "short-interval") == [
        "the yellow of phase 2 and phase 6 is 3.5 s, and is calculated as 4.1 s; "
        "the pedestrian clearance of phase 4 is not given, and is calculated as 20 s."
    ]
    assert scenario.findings[0].to_dict()["severity"] == "safety"


def test_a_speed_limit_alone_asks_for_no_check():
    scenario = read_scenario_text(main_street("green: 50%, yellow: 3").replace("cross_speed_limit: 25 mph, ", ""))
    assert scenario.intervals is None
    assert not details(scenario, "short-interval")


def test_the_short_forms_cross_street_is_checked_too():
    text = main_street("green: 50%, yellow: {through: 4.1, cross: 3}")
    assert details(read_scenario_text(text), "short-interval") == [
        "the yellow of the cross street's time is 3 s, and is calculated as 3.4 s."
    ]


def test_a_lump_with_no_inputs_clears_as_the_artery_does_unless_it_is_named():
    keys = "green: 50%, clearing_distance: {NBT: 130, SBT: 70}, all_red: "
    lump = phases_of(main_street(keys + "calculated"))["cross street"]
    assert (lump.all_red, lump.calculated) == (1.4, ())
    assert (
        "no distance is known for WBT and EBT" in only_problem(main_street(keys + "{cross: calculated}")).message
    )


def test_each_approach_has_the_limit_of_the_link_on_which_it_comes():
    text = main_street(f"{FOUR_PHASE}, yellow: calculated", oak="green: 55%, speed_limit: 45")
    assert column(times(text), 0) == {"2": 4.1, "4": 3.4, "6": 4.8, "8": 3.4}


def test_at_a_meeting_each_artery_gives_its_own_limit():
    text = main_street(f"id: x, {FOUR_PHASE}, yellow: calculated")
    text += (
        "  - {name: Side, directions: eastbound, signals: [{id: x, speed_limit: 45}, {distance: 900, green: 50%}]}"
    )
    assert column(times(text), 0) == {"2": 4.1, "4": 4.8, "6": 4.1, "8": 4.1}


def test_where_traffic_keeps_left_the_right_arrow_is_the_turn():
    found = times(main_street("green: 50%, right: 12%, yellow: calculated", "driving_side: left"))
    assert (found["outbound right"][0], found["outbound through"][0]) == (3.2, 4.1)


@pytest.mark.parametrize(
    ("phasing", "phase", "all_red"),
    [
        (FOUR_PHASE, "2", 3.8),
        (f"{FOUR_PHASE}, permitted: {{NBL: 2}}", "2", 3.8),
        ("green: 50%", "outbound through", 3.8),
        (EIGHT_PHASE, "2", 1),
        (f"{EIGHT_PHASE}, permitted: {{NBL: 2}}", "2", 1),
        ("green: 50%, left: 12%", "outbound through", 1),
    ],
)
def test_a_turn_with_no_arrow_is_cleared_by_its_through(phasing, phase, all_red):
    """The left needs 140 ÷ 29.4 − 1 = 3.76 s, and the through only the least."""
    elm = f"{phasing}, all_red: {{through: {{outbound: calculated}}}}, clearing_distance: {{NBT: 60, NBL: 120}}"
    assert phases_of(main_street(elm))[phase].all_red == all_red


def test_a_cross_streets_arrow_from_volumes_is_no_part_of_its_through():
    elm = (
        "volumes: {NBT: 600, SBT: 600, EBT: 200, WBT: 200, EBL: 90, WBL: 90}, all_red: {cross: calculated}, "
        "capacities: {NBT: 3400, SBT: 3400, EBT: 1700, WBT: 1700, EBL: 1700, WBL: 1700}, "
        "clearing_distance: {EBT: 60, WBT: 60, EBL: 120, WBL: 120}"
    )
    found = {name: own[1] for name, own in times(main_street(elm)).items() if name.startswith("cross")}
    assert found == {name: 3.8 if "left" in name else 1 for name in found}
    assert len(found) == 4


def test_the_floor_follows_calculated_times():
    phase = phases_of(main_street(f"{FOUR_PHASE}, yellow: calculated, {WALKS}, crosswalk: {{4: 70}}"))["4"]
    assert phase.floor == pytest.approx(7 + 20 + 3.4 + 1.5)
    problem = only_problem(main_street(f"{FOUR_PHASE}, {WALKS}, crosswalk: {{4: 110}}"))
    assert "phase 4 gets 40 s" in problem.message
    assert "needs 44.5 s" in problem.message


def test_split_phasing_keeps_the_pedestrians_time_beside_a_shorter_min_split():
    elm = "green: 30%, inbound_lag: 30%, walk: {cross: 7}, ped_clearance: {cross: 20}, min_split: {cross: 15}"
    assert phases_of(main_street(elm))["cross street"].floor == 32.5


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("all_red: calculated, clearing_distance: {NBT: 70, SBT: 70, EBT: 70}", "no distance is known for WBT"),
        ("walk: calculated", "it has no `crosswalk`"),
        ("walk: {2: calculated}, crosswalk: {4: 50}", "the `walk` of phase 2 cannot be calculated"),
        ("walk: 7, ped_clearance: calculated, crosswalk: {4: 50}", "`ped_clearance` of phase 2 cannot"),
        ("walk: {4: 2}, leading_walk: {4: 5}", "give the whole walk"),
        ("crosswalk: {3: 50}", "which is no phase"),
        ("crosswalk: {north: 50}", "and not its leg"),
        ("leading_walk: {South: 5}", "and not its leg"),
        ("current: {yellow: {3: 4}}", "`current.yellow`, which is no phase"),
        ("grade: {NB: -4}", "from -15% to 15%"),
        ("grade: {NE: -4%}", "`NE`, which is no approach here"),
        ("approach_speed: {SW: 50}", "`SW`, which is no approach here"),
        ("min_green: calculated", "`min_green` is `calculated`"),
    ],
)
def test_nothing_is_guessed(keys, told):
    problem = problems(main_street(f"{FOUR_PHASE}, {keys}"))[0]
    assert told in problem.message
    assert problem.location.line == 10


def test_the_design_speed_is_not_taken_for_a_limit():
    text = main_street(f"{FOUR_PHASE}, yellow: calculated").replace("speed_limit: 35, ", "")
    assert "no speed is known for NBT" in problems(text)[0].message


def test_the_arterys_limit_is_not_given_as_the_cross_streets():
    text = main_street(FOUR_PHASE).replace("cross_speed_limit: 25 mph", "cross_speed_limit: {NB: 55}")
    assert "give that a `speed_limit`" in only_problem(text).message


@pytest.mark.parametrize(
    ("method", "told"),
    [
        ("walking_speed: 3.5", "outside 0.5 to 1.8 m/s"),
        ("deceleration: 10", "m/s²"),
        ("min_yellow: 7", "is above"),
    ],
)
def test_a_constant_in_the_wrong_units_or_bounds_is_refused(method, told):
    problem = only_problem(main_street(FOUR_PHASE, f"intervals: {{{method}}}", units="metric"))
    assert told in problem.message
    assert problem.location.line == 4


@pytest.mark.parametrize(
    ("keys", "defaults", "today"),
    [
        ("yellow: calculated", "yellow: {2: 3.5, other: 3}", [3.5, 3, 3, 3]),
        ("yellow: calculated, current: {yellow: {4: 3.2}}", "yellow: 3", [3, 3.2, 3, 3]),
        ("yellow: calculated", "all_red: 1", [4.1, 3.4, 4.1, 3.4]),
        ("yellow: {cross: 3, other: 4.5}, current: {yellow: {NB: 3.5}}", "all_red: 1", [3.5, 3, 4.5, 3]),
        ("yellow: {NB: 4.5, SB: 4.5}, current: {yellow: {NB: 3.5}}", "all_red: 1", [3.5, 3.5, 4.5, 3.5]),
        ("yellow: 5, current: {yellow: {other: 3.5}}", "current: {yellow: {2: 3}}", [3.5] * 4),
    ],
)
def test_todays_yellows(keys, defaults, today):
    assert list(column(todays_times(main_street(f"{FOUR_PHASE}, {keys}", defaults=defaults)), 0).values()) == today


def test_the_plan_keeps_a_time_that_is_given_only_for_today():
    elm = f"{FOUR_PHASE}, current: {{walk: {{4: 7}}, ped_clearance: {{4: 20}}, leading_walk: 3}}"
    found = phases_of(main_street(elm))
    assert (tuple(found["4"].intervals), found["4"].floor) == ((4, 1.5, 7, 20, 3), 32.5)


def test_a_leading_walk_can_be_taken_away():
    text = main_street(f"{FOUR_PHASE}, leading_walk: 0, current: {{leading_walk: 3}}")
    assert (times(text)["4"][4], todays_times(text)["4"][4]) == (0, 3)


@pytest.mark.parametrize(
    ("keys", "led"),
    [("walk: {4: 7}", "4"), ("crosswalk: {8: 40}", "8"), ("min_green: 5", "2468"), ("walk: 7", "2468")],
)
def test_one_leading_walk_is_for_the_phases_with_a_crossing(keys, led):
    found = column(times(main_street(f"{EIGHT_PHASE}, leading_walk: 5, {keys}")), 4)
    assert "".join(name for name, seconds in found.items() if seconds) == led


VARIANT = "maxband: 1\nextends: base.yaml\narteries: [{signals: [{name: Elm, yellow: calculated}]}]\n"


def test_a_variants_calculated_stands_in_place_of_what_its_base_runs(tmp_path):
    base = main_street(f"{FOUR_PHASE}, yellow: {{through: 3.5}}", defaults="yellow: {2: 3}")
    base = base.replace("green: 55%", "splits: {2: 55, 4: 45}")
    path = save(tmp_path, {"new.yaml": VARIANT, "base.yaml": base})
    assert column(times(path), 0) == {"2": 4.1, "4": 3.4, "6": 4.1, "8": 3.4}
    assert todays_times(path) == times(tmp_path / "base.yaml")


def test_the_digest_tells_a_change_in_the_time_that_is_stood_in_for(tmp_path):
    def digest(yellow):
        base = main_street(f"{FOUR_PHASE}, yellow: {yellow}")
        return read_scenario(save(tmp_path, {"new.yaml": VARIANT, "base.yaml": base})).digest

    assert digest(3) != digest(3.5) == digest("3.5 s")


SHEET = "Phase,2,4,6,8\nSplit,60,40,60,40\nYellow,3.5,3,3.5,3\nWalk,,7,,7\nFDW,,12,,12\nLPI,,4,,4\n"


def test_a_timing_sheets_times_are_todays_under_the_signals_calculated_and_win_over_a_default(tmp_path):
    elm = "timing_sheet: elm.csv, ped_clearance: calculated, crosswalk: {4: 70, 8: 70}"
    path = save(tmp_path, {"a.yaml": main_street(elm, defaults="yellow: calculated"), "elm.csv": SHEET})
    assert (times(path)["4"], todays_times(path)["4"]) == ((3, 0, 7, 20, 4), (3, 0, 7, 12, 4))


def test_a_timing_sheet_can_have_a_row_for_todays(tmp_path):
    files = {"a.yaml": main_street("timing_sheet: elm.csv"), "elm.csv": SHEET + "Current walk,,5,,5\n"}
    path = save(tmp_path, files)
    assert (times(path)["4"][2], todays_times(path)["4"][2]) == (7, 5)


TABLE = (
    "Name,Distance (ft),Ø2,Ø4,Cross speed limit (mph),NB Grade (%),Ø4 Crosswalk (m),Ø4 LPI,"
    "Yellow,Ø4 FDW,Current yellow 4\n"
    "Elm,,60,40,25,-4,21.3,5,Calculated,calculated,3.1\n"
    "Oak,1200,60,40,,,,,,,\n"
)


def with_table(tmp_path, table):
    text = main_street("").partition("    signals:")[0] + "    signals: signals.csv\n"
    return save(tmp_path, {"a.yaml": text, "signals.csv": table})


def test_a_table_of_signals_takes_the_inputs(tmp_path):
    path = with_table(tmp_path, TABLE)
    assert times(path) == {"2": (4.5, 1.5, 0, 0, 0), "4": (3.4, 1.5, 0, 20, 5)}
    assert column(todays_times(path), 0) == {"2": 4, "4": 3.1}


def test_a_crosswalk_headed_by_its_leg_is_not_given_to_the_traffic_that_heads_that_way(tmp_path):
    path = with_table(tmp_path, TABLE.replace("Ø4 Crosswalk", "North Crosswalk"))
    assert "the phase that it walks with" in problems(path)[0].message


@pytest.mark.parametrize(("today", "floor"), [(20, 28.5), (25, 25), (30, 25)])
def test_keep_short_splits_excuses_todays_shortfall_and_no_more(today, floor):
    """Phase 4 has 25 s. Its new clearance is 23.5 s."""
    elm = (
        "splits: {2: 75, 4: 25}, keep_short_splits: true, scaling: above-minimums, walk: {4: 7}, "
        f"ped_clearance: {{4: 23.5}}, current: {{ped_clearance: {{4: {today}}}}}"
    )
    assert phases_of(main_street(elm, cycle="{min: 90, max: 150, current: 100}"))["4"].floor == floor
