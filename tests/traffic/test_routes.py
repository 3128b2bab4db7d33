"""What feeds a link, and the vehicles that drive an artery from end to end."""

import pytest
from pytest import approx

from maxband.traffic.streets import streets_of
from tests.traffic.streets import groups_at, street, today, two_phases


def test_a_link_is_fed_by_the_movements_that_turn_into_it_and_by_no_others():
    entering, others = (
        {"NBT": 300, "EBL": 400, "WBR": 200},
        {"NBL": 70, "SBT": 500, "SBL": 90, "EBT": 60, "WBT": 80},
    )
    second = two_phases(50, 50, volumes={"NBT": 900, "NBL": 300})
    streets = streets_of(street(two_phases(50, 50, volumes=entering | others), second))
    feed = streets.feeds[0]
    shares = {streets.groups[row].main.name: share for row, share in feed.sources.items()}
    # The rights share the lane of the westbound through.
    assert (shares, feed.fed) == (approx({"NBT": 3 / 9, "EBL": 4 / 9, "WBT": 2 / 9}), approx(900 / 1200))


def test_each_direction_has_its_own_links_in_its_own_order():
    signal = two_phases(50, 50, volumes={"NBT": 500, "SBT": 400})
    uneven = signal | {"distance": {"outbound": 600, "inbound": 800}}
    scenario = street(signal, signal, uneven)
    assert [(feed.length, feed.running_time) for feed in streets_of(scenario).feeds] == [
        approx((length, length / 20)) for length in (400, 600, 800, 400)
    ]
    estimate = today(scenario)
    # Lanes of 250 and 200 veh/h slow their platoons by 2.5% and 2% more.
    for route, name, seconds in zip(estimate.arteries[0], ("NBT", "SBT"), (1.085 * 50, 1.08 * 60), strict=True):
        assert route.running_time == approx(seconds + 2 * 2)
        assert route.lane_groups == tuple(groups_at(estimate, i)[name] for i in range(3))


@pytest.mark.parametrize(("least", "end_to_end"), [(100, 50), (600, 120)])
def test_half_the_least_through_volume_drives_from_end_to_end_up_to_a_limit(least, end_to_end):
    signals = (two_phases(50, 50, volumes={"NBT": volume}) for volume in (800, least))
    assert today(street(*signals)).arteries[0].outbound.volume == end_to_end


@pytest.mark.parametrize("cycle", [100, 20.5])
def test_at_the_first_signal_they_fare_as_all_its_traffic_does(cycle):
    signal = two_phases(cycle / 2, cycle / 2, volumes={"NBT": 500, "SBT": 300})
    estimate = today(street(signal, signal, cycle=cycle))
    firsts = groups_at(estimate, 0)["NBT"], groups_at(estimate, 1)["SBT"]
    for route, first in zip(estimate.arteries[0], firsts, strict=True):
        assert (route.first_delay, route.first_stops) == approx((first.delay, first.stops))


def test_a_through_that_was_not_counted_adds_nothing_to_the_turns_that_were():
    turns = two_phases(50, 50, volumes={"NBR": 100})
    estimate = today(street(two_phases(50, 50, volumes={"NBT": 600}), turns))
    assert estimate.intersections[1].volume == approx(100, abs=0.01)


def test_a_half_cycle_shows_its_green_twice():
    green = groups_at(today(street(two_phases(30, 20, volumes={"NBT": 300}, half_cycle=True), {"green": 1})), 0)
    assert green["NBT"].green == ((1,) * 26 + (0,) * 24) * 2
