"""Turns that yield, stops and queues at a lone signal, by hand. The cycle is 100 s, and a phase loses 4 s."""

import math

import pytest
from pytest import approx

from tests.traffic.streets import groups_at, lone, street, today, two_phases


def through_gaps(volume, critical, follow_up):
    """Veh/s."""
    rate = volume / 3600
    return rate * math.exp(-critical * rate) / (1 - math.exp(-follow_up * rate))


def test_a_right_on_red_waits_for_the_busiest_movement_that_it_joins():
    def right(**keys):
        volumes = {"EBR": 200, "SBT": 600, "NBT": 900, "WBL": 50}
        lanes = {"EBT": 1, "EBR": 1, "SBT": 1}
        return lone(two_phases(60, 40, volumes=volumes, lanes=lanes, capacities={"SBT": 1800}, **keys))["EBR"]

    # The southbound queue of 44 s takes 22 s of its 56 to clear. In its last 2 s of clearance nothing comes.
    on_red = 34 * through_gaps(600, 6.2, 3.3) + 2 / 3.3
    assert right(turn_on_red=["EBR"]).capacity - right().capacity == approx(36 * on_red, abs=1)


def test_those_behind_a_moving_queue_stop_in_part():
    group = lone(two_phases(46, 54, volumes={"EBT": 600}, capacities={"EBT": 1800}))["EBT"]
    # All stop in 46 s of the red. In its last 4 s the queue ahead needs 16 s, which is 8/12 of a stop. That wait
    # then falls from 16.7 s by 2 s in 3, to 8 s in 13 s. The incremental delay is 3.9 s.
    assert group.stops == approx((46 + 4 * 8 / 12 + 13 * 8.67 / 12 / 2 + 3.9) / 100, abs=0.002)
    assert group.arrivals_on_green == approx(0.5)


def test_a_permitted_left_rolls_on_through_a_gap_and_a_right_on_red_does_not():
    keys = {"volumes": {"EBL": 1, "EBR": 1, "WBT": 600}, "turn_on_red": True}
    keys["lanes"] = {"EBL": 1, "EBT": 1, "EBR": 1}
    groups = lone(two_phases(46, 54, capacities={"WBT": 1800}, **keys))
    # There are gaps for 25 s. Those who come up to 4 s before them, or before a green, only slow down.
    assert groups["EBL"].stops == approx(1 - 0.29 * 2.5 * through_gaps(600, 4.5, 2.5), abs=0.003)
    assert groups["EBR"].stops == approx(0.46, abs=0.003)


def test_the_last_lefts_leave_as_the_green_ends():
    keys = {"volumes": {"EBL": 1, "WBT": 1800}, "capacities": {"WBT": 1800}}
    left = lone(two_phases(60, 40, **keys))["EBL"]
    assert (left.capacity, left.delay) == (approx(2 * 36), approx(50, abs=1))
    # They leave 98 s into the cycle, and take 23 s to the next signal on the street that they turn into.
    arrivals = groups_at(today(street(two_phases(60, 40, **keys), {"green": 1, "volumes": {"NBT": 1}})), 1)
    assert 17 <= arrivals["NBT"].arrivals.index(max(arrivals["NBT"].arrivals)) <= 21


def test_an_arrow_serves_the_lefts_of_a_shared_lane():
    def signal(oncoming):
        return {
            "splits": {2: 46, 6: 46, 4: 54, 7: 20, 8: 34},
            "phases": {"NBT": 2, "SBT": 6, "EBT": 4, "EBL": 7, "WBT": 8},
            "permitted": {"EBL": 4},
            "volumes": {"EBL": 100, "EBT": 300, "WBT": oncoming},
            "lanes": {"EBL": 0, "EBT": 2, "WBT": 1},
            "capacities": {"EBT": 3600, "WBT": 1800},
        }

    # Two lanes take 50 vehicles a cycle. One takes 8 lefts on the arrow and 2 at the end, so a left counts for
    # 25 ÷ 10 vehicles. The next signal's traffic is no part of it.
    estimate = today(street(signal(1800), signal(100)))
    assert groups_at(estimate, 0)["EBT"].capacity == approx(1800 / (0.75 + 0.25 * 2.5))


def test_a_phase_that_is_all_lost_time_still_has_figures():
    group = lone(two_phases(98, 2, volumes={"EBT": 50}, yellow=1, all_red=0))
    assert (group["EBT"].capacity, group["EBT"].los) == (approx(1), "F")


def test_a_queue_is_shared_among_its_lanes():
    group = lone(two_phases(56, 44, volumes={"EBT": 720}, capacities={"EBT": 3600}))["EBT"]
    # 60 s of red at 0.2 veh/s, and those who join while it clears: 15. A sixth lose less than the 10 s of a
    # full stop. Overflow adds 1440 × 1.24 ÷ 3600.
    mean = (15 * 5 / 6 + 0.5) / 2
    assert (group.lanes, group.queue_95) == (2, approx(7.62 * (mean + 1.64 * math.sqrt(mean)), rel=0.01))


def test_a_cycle_that_is_no_whole_number_of_seconds_gives_the_same_formulas():
    keys = {"volumes": {"EBL": 100, "WBT": 600}, "capacities": {"WBT": 1800}}
    estimate = today(street(two_phases(20.5, 30, **keys), {"green": 1}, cycle=50.5))
    groups = groups_at(estimate, 0)
    # 24.5 s of red leave a queue that takes half as long to clear, of 26 s of green.
    left = (26 - 12.25) * through_gaps(600, 4.5, 2.5) + 2
    assert (estimate.cycle, groups["EBL"].capacity) == (50.5, approx(left * 3600 / 50.5, abs=1))
    assert groups["WBT"].arrivals_on_green == approx(26 / 50.5)


@pytest.mark.parametrize(
    ("name", "volume", "lanes"),
    [("NBT", 300, 2), ("NBT", 1401, 3), ("EBT", 500, 1), ("EBT", 501, 2), ("EBL", 301, 2)],
)
def test_the_lanes_that_are_assumed(name, volume, lanes):
    assert lone(two_phases(50, 50, volumes={name: volume}))[name].lanes == lanes


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"lanes": {"NBT": 2}}, []),
        ({"capacities": {"NBT": 3600}}, []),
        ({}, ["With no lanes or saturation flows given"]),
        ({"lanes": {"NBT": 2}, "yellow": 0, "all_red": 0}, ["With no yellow or all-red given"]),
    ],
)
def test_what_is_assumed_is_said_and_nothing_else(keys, said):
    signal = two_phases(50, 50, volumes={"NBT": 600}, **keys)
    assumptions = today(street(signal, signal)).assumptions
    assert [sentence.partition(",")[0] for sentence in assumptions] == said
    assert all(sentence.endswith("(S0; S1).") for sentence in assumptions)
