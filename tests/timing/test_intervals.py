"""The formulas against published tables and hand calculations, through scenarios as people write them."""

import pytest

from maxband.read import read_scenario_text
from tests.intervals import EIGHT_PHASE, FOUR_PHASE, details, main_street, phases_of, times

SPEEDS = range(25, 60, 5)
AS_GIVEN = "through_speed_margin: 0"


def yellow(limit, method, keys="grade: null"):
    elm = f"{FOUR_PHASE}, yellow: calculated, {keys}"
    return phases_of(main_street(elm, f"intervals: {{{method}}}", limit=limit))["2"].yellow


@pytest.mark.parametrize(
    ("method", "published"),
    [
        pytest.param(AS_GIVEN, [3.0, 3.2, 3.6, 3.9, 4.3, 4.7, 5.0], id="Signal Timing Manual 2, exhibit 6-2"),
        pytest.param("method: florida", [3.4, 3.7, 4.0, 4.4, 4.8, 5.1, 5.5], id="FDOT table 3.6-1"),
    ],
)
def test_published_yellows(method, published):
    assert [yellow(limit, method) for limit in SPEEDS] == published


def test_the_passer_guides_yellows_down_a_grade():
    found = [yellow(limit, f"{AS_GIVEN}, step: 0.01", "grade: {NB: -4%}") for limit in SPEEDS[::2]]
    assert found == [3.11, 3.95, 4.80, 5.64]


@pytest.mark.parametrize(("feet", "mph", "published"), [(30, 25, 0.4), (50, 30, 0.6), (70, 30, 1.0)])
def test_the_signal_timing_manuals_all_reds(feet, mph, published):
    elm = f"{FOUR_PHASE}, all_red: {{2: calculated}}, clearing_distance: {{NBT: {feet}}}"
    text = main_street(elm, f"intervals: {{{AS_GIVEN}, min_all_red: 0}}", limit=mph)
    assert phases_of(text)["2"].all_red == published


AT_130 = "splits: {1: 15, 2: 55, 4: 60, 5: 15, 6: 55, 8: 60}"
GEOMETRY = (
    "yellow: calculated, all_red: {2: calculated, 5: calculated}, walk: calculated, ped_clearance: calculated, "
    "grade: {NB: -4%, SB: 4%}, clearing_distance: {NBT: 130 ft, NBL: 110 ft}, crosswalk: {2: 70 ft, 4: 150 ft}"
)


@pytest.mark.parametrize("units", ["us", "metric"])
def test_nchrp_731_by_hand_in_either_system(units):
    found = times(main_street(f"{AT_130}, {GEOMETRY}", units=units, limit="45 mph", cycle=130))
    # 1 + 1.47 × 52 ÷ (20 − 2.576) = 5.39, and 150 ÷ 76.44 − 1 = 0.96.
    assert found["2"] == (5.4, 1.0, 7, 20, 0)
    # The left: 1 + 1.47 × 40 ÷ 17.424 = 4.37, and 130 ÷ 29.4 − 1 = 3.42.
    assert found["5"] == (4.4, 3.4, 0, 0, 0)
    # Uphill, 1 + 76.44 ÷ 22.576 = 4.39. It has no crosswalk, and its all-red is written.
    assert found["6"] == (4.4, 1.5, 0, 0, 0)
    # 150 ÷ 3.5 = 42.9, and the slow walker needs 156 ÷ 3 = 52 s in all.
    assert found["4"] == (3.4, 1.5, 9, 43, 0)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("reaction_time: 1.5", (4.6, 1.4, 7, 20)),
        ("deceleration: 3.6576 m/s2", (3.6, 1.4, 7, 20)),
        ("through_speed_margin: 0", (3.6, 1.9, 7, 20)),
        ("vehicle_length: 55", (4.1, 2.0, 7, 20)),
        ("start_up_delay: 0", (4.1, 2.4, 7, 20)),
        ("step: 0.5", (4.0, 1.5, 7, 20)),
        ("step: 0.5, rounding: up", (4.5, 1.5, 7, 20)),
        ("min_yellow: 5, min_all_red: 2", (5.0, 2.0, 7, 20)),
        ("walking_speed: 4", (4.1, 1.4, 8, 18)),
        ("slow_walking_speed: 2.5, button_distance: 10", (4.1, 1.4, 12, 20)),
        ("min_walk: 4, ped_step: 0.5", (4.1, 1.4, 5.5, 20)),
        ("ped_clearance_includes: yellow", (4.1, 1.4, 7, 16)),
        ("ped_clearance_includes: yellow-and-all-red", (4.1, 1.4, 7, 15)),
    ],
)
def test_each_constant_can_be_set(method, expected):
    """As it comes: 1 + 61.74 ÷ 20 = 4.09; 150 ÷ 61.74 − 1 = 1.43; 70 ÷ 3.5 = 20; 76 ÷ 3 − 20 = 5.3."""
    keys = ", ".join(f"{key}: {{2: calculated}}" for key in ("yellow", "all_red", "walk", "ped_clearance"))
    elm = f"{FOUR_PHASE}, {keys}, clearing_distance: {{NBT: 130}}, crosswalk: {{2: 70}}"
    assert times(main_street(elm, f"intervals: {{{method}}}"))["2"][:4] == expected


def test_a_measured_speed_is_for_the_through_and_a_turn_keeps_to_the_limit():
    found = times(main_street(f"{EIGHT_PHASE}, yellow: calculated, approach_speed: {{NB: 50}}"))
    assert [found[name][0] for name in "256"] == [4.7, 3.2, 4.1]


def test_opposing_throughs_can_be_made_to_clear_together():
    assert yellow(35, "match_opposing: true", "grade: {NB: 4%, SB: -4%}") == 4.5
    assert yellow(35, "match_opposing: false", "grade: {NB: 4%, SB: -4%}") == 3.7


def test_a_time_past_its_bound_is_cut_to_it_with_a_safety_finding():
    """1 + 1.47 × 62 ÷ (20 − 3.864) = 6.65."""
    text = main_street(f"{FOUR_PHASE}, yellow: calculated, grade: {{NB: -6%}}", limit=55)
    assert phases_of(text)["2"].yellow == 6
    (detail,) = details(read_scenario_text(text), "interval-at-limit")
    assert "gives phase 2 more" in detail
