"""Lanes, turns, pedestrians, trucks and bays at a lone signal, by hand. Each street has 46 s of green in 100."""

import pytest
from pytest import approx

from tests.traffic.streets import groups_at, lone, street, today, two_phases

LANE = 1900 * 0.46


def groups(volumes, **keys):
    return lone(two_phases(50, 50, volumes=volumes, **keys))


def carried(volumes, **keys):
    return {name: (group.lanes, approx(group.volume)) for name, group in groups(volumes, **keys).items()}


def test_drivers_even_out_the_lanes_that_are_open_to_them():
    # 400 lefts and 100 throughs are 520 through cars, so 260 a lane.
    found = carried({"EBL": 400, "EBT": 100}, lane_use={"EB": "L LT"})
    assert found == {"EBL": (1, 260 / 1.05), "EBT": (1, 500 - 260 / 1.05)}


def test_a_shared_lane_becomes_a_turn_lane():
    volumes, keys = {"EBL": 600, "EBT": 100}, {"lane_use": {"EB": "L LT T"}}
    assert carried(volumes, **keys) == {"EBL": (2, 600), "EBT": (1, 100)}
    assert groups(volumes, **keys)["EBL"].taken_over


def test_a_few_lefts_leave_the_shared_lane_to_the_through():
    assert carried({"EBL": 50, "EBT": 800}, lane_use={"EB": "L LT T"}) == {"EBL": (1, 50), "EBT": (2, 800)}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, {"EBL": (1, 130)}),
        ({"lane_use": {"EB": "UL T"}}, {"EBL": (1, 130)}),
        ({"lane_use": {"EB": "U L T"}}, {"EBU": (1, 30), "EBL": (1, 100)}),
    ],
)
def test_u_turns_queue_with_the_lefts_unless_they_have_a_lane(keys, expected):
    assert carried({"EBU": 30, "EBL": 100}, **keys) == expected


def test_second_turns_are_movements_of_their_own():
    found = carried({"EBL2": 40, "EBT": 200, "EBR": 60, "EBR2": 70}, lane_use={"EB": "L2 T R R2"})
    assert found == {"EBL2": (1, 40), "EBT": (1, 200), "EBR": (1, 60), "EBR2": (1, 70)}


def test_a_u_turn_holds_up_a_shared_lane_as_a_left_does():
    def capacity(**turns):
        return groups({"EBT": 300, "WBT": 600, **turns}, lane_use={"EB": "ULT"})["EBT"].capacity

    assert capacity(EBL=50, EBU=50) == approx(capacity(EBL=100))


def test_a_truck_counts_as_two_cars_unless_the_saturation_flow_is_given():
    assert groups({"EBT": 300}, heavy_vehicles="25%")["EBT"].capacity == approx(LANE / 1.25)
    assert groups({"EBT": 300}, heavy_vehicles="25%", capacities={"EBT": 1900})["EBT"].capacity == approx(LANE)


def test_lost_time_comes_off_the_green():
    assert groups({"EBT": 300}, lost_time_adjust=3)["EBT"].capacity == approx(19 * 43)


@pytest.mark.parametrize(("receiving", "weight"), [(1, 1.0), (2, 0.6)])
def test_pedestrians_hold_up_a_right_turn(receiving, weight):
    # 230 an hour are 500 an hour of green, who fill the crosswalk for a quarter of it.
    keys = {"lanes": {"EBT": 1, "EBR": 1, "SBT": receiving}, "conflicting_peds": {"EBR": 230}}
    assert groups({"EBR": 100}, **keys)["EBR"].capacity == approx(LANE / 1.18 * (1 - weight * 0.25))


def test_a_full_bay_delays_the_through_and_a_long_one_does_not():
    def through(**keys):
        volumes = {"EBL": 250, "EBT": 700, "WBT": 600}
        return groups(volumes, lanes={"EBL": 1, "EBT": 2, "WBT": 1}, **keys)["EBT"].delay

    assert through(storage={"EBL": 2000}) == approx(through())
    assert through(storage={"EBL": 15}) > through(storage={"EBL": 60}) > through()


def test_a_bay_is_entered_from_the_side_of_the_through():
    def u_turn(**keys):
        volumes = {"EBU": 100, "EBL": 250, "EBT": 700, "WBT": 600}
        return groups(volumes, lane_use={"EB": "U L T T"}, **keys)["EBU"].delay

    assert u_turn(storage={"EBL": 15}) == approx(u_turn())


def test_a_left_that_finds_many_gaps_still_queues_on_red():
    keys = {"volumes": {"EBL": 150, "WBT": 300}, "lanes": {"EBL": 1, "WBT": 2}}
    # Those who come in the first 24 - 10 s of its red make a full stop.
    assert lone(two_phases(20, 80, **keys))["EBL"].queue_95 >= 7.62 * 1.8 * 14 * 150 / 3600


def test_driving_on_the_left_is_the_mirror_image():
    def figures(side, swap):
        volumes = {"NBU": 20, "NBL": 120, "NBT": 700, "NBR": 150, "SBT": 600, "EBT": 200, "EBR": 90, "WBL": 60}
        keys = {
            "volumes": {name.translate(swap): volume for name, volume in volumes.items()},
            "lane_use": {"NB": "UL T TR R" if side == "right" else "L LT T RU"},
            "storage": {"NBL".translate(swap): 20},
            "conflicting_peds": {"NBR".translate(swap): 200},
        }
        signal = two_phases(50, 50, control="actuated", turn_on_red=True, **keys)
        found = groups_at(today(street(signal, {"green": 1}, driving_side=side)), 0)
        return {name.translate(swap): approx((own.capacity, own.delay)) for name, own in found.items()}

    right = {name: own.expected for name, own in figures("right", {}).items()}
    assert right == figures("left", str.maketrans("LREW", "RLWE"))
