"""Floors as the reader sets them, and what it says when they cannot hold."""

import pytest
from pytest import approx

from maxband.timing.splits import splits_at
from tests.read.helpers import elm, only_problem, pointed_at, problems, street

TIMES = "yellow: 4, all_red: 1"
EIGHT = f"splits: {{1: 15, 2: 45, 3: 15, 4: 25, 5: 15, 6: 45, 7: 15, 8: 25}}, {TIMES}"
RANGE = "cycle: {min: 60, max: 120, current: 100}"
CROSSING = "walk: {4: 7}, ped_clearance: {4: 18}"
"""With its clearance, phase 4 then needs 30 s."""


def floors(keys, **options):
    return {phase.name: (phase.floor, phase.slack) for phase in elm(keys, **options).controller.phases}


def test_only_an_arrow_of_the_short_form_may_fall_short_in_the_exact_optimum_and_never_of_a_minimum():
    short = f"green: 45%, left: 10%, {TIMES}"
    assert floors(short)["outbound left"] == approx((5.1, 1.5))
    assert floors(short)["outbound through"] == floors(short)["cross street"] == approx((5.1, 0))
    assert floors(f"{short}, min_green: {{left: 3}}")["outbound left"] == (8, 0)
    assert floors(f"{short}, scaling: above-minimums")["outbound left"] == approx((5.1, 0))
    assert floors(EIGHT)["1"] == approx((5.1, 0))


def test_an_arrow_that_no_cycle_gives_any_green_loses_its_floor_and_no_other_phase_does():
    found = floors(f"green: {{outbound: 45%, inbound: 53%}}, left: {{outbound: 2%, inbound: 10%}}, {TIMES}")
    assert found["outbound left"] == (0, 0)
    assert found["inbound left"][0] == found["cross street"][0] == approx(5.1)


def test_but_a_minimum_is_never_waived():
    keys = f"green: 45%, left: 2%, min_green: {{left: 3}}, {TIMES}"
    assert all("cannot hold" in problem.message for problem in problems(street(keys)))


def test_todays_short_split_stands_as_the_floor_to_the_tenth():
    keys = f"{EIGHT.replace('4: 25', '4: 25.4').replace('3: 15', '3: 14.6')}, {CROSSING}, keep_short_splits: true"
    assert floors(keys, top=RANGE)["4"] == approx((25.4, 0))


@pytest.mark.parametrize(
    ("keys", "top", "own_cycle"),
    [
        (EIGHT, RANGE, 100),
        (f"{EIGHT}, {CROSSING}", RANGE, 120),
        (f"{EIGHT}, half_cycle: true", "cycle: {min: 120, max: 240, current: 200}", 100),
    ],
)
def test_splits_keep_their_shares_down_to_todays_cycle_or_the_shortest_that_holds_them(keys, top, own_cycle):
    controller = elm(f"{keys}, scaling: above-minimums", top=top).controller
    kept, shrunk = (splits_at(controller, controller.repeats * own) for own in (own_cycle, own_cycle - 10))
    assert (kept.seconds["2"], kept.seconds["4"]) == approx((0.45 * own_cycle, 0.25 * own_cycle))
    assert shrunk.seconds["2"] < 0.45 * (own_cycle - 10) - 0.01


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        (CROSSING, "walk", "`walk` and `ped_clearance` cannot hold: phase 4 gets 25 s"),
        ("ped_clearance: {4: 25}", "ped_clearance", "`walk` and `ped_clearance` cannot hold: phase 4"),
        (f"min_green: {{4: 26}}, {CROSSING}", "min_green", "`min_green` cannot hold: phase 4"),
        (f"min_green: {{4: 20}}, {CROSSING}", "walk", "`walk` and `ped_clearance` cannot hold"),
        ("min_split: {4: 30}", "min_split", "`min_split` cannot hold: phase 4"),
        ("min_split: {cross: 45}", "min_split", "`min_split` cannot hold: the cross street gets 40 s"),
    ],
)
def test_a_refusal_points_to_the_minimum_that_cannot_hold(keys, key, words):
    text = street(f"{EIGHT}, {keys}")
    problem = only_problem(text)
    assert words in problem.message and "give `scaling: above-minimums`" in problem.message
    assert pointed_at(problem, text).startswith(key)


def test_scaling_is_not_advised_where_it_is_given():
    problem = only_problem(street(f"{EIGHT}, {CROSSING}, scaling: proportional"))
    assert problem.message.endswith("or change the splits. Elm needs a cycle of at least 120 s")
    assert "scaling" not in problem.message
