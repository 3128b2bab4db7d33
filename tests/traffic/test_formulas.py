"""Each formula against figures worked out by hand, alone and as the whole model uses it."""

import math

import numpy as np
import pytest
from pytest import approx

from maxband.traffic import hcm
from maxband.traffic.flow import platoon_time
from maxband.traffic.profiles import dispersed, dispersion
from tests.traffic.streets import groups_at, lone, street, today, two_phases


def incremental(v_c, capacity, filtering=1.0):
    return 225 * (v_c - 1 + math.sqrt((v_c - 1) ** 2 + 16 * filtering * v_c / capacity))


@pytest.mark.parametrize(
    ("v_c", "metered", "filtering"),
    [(0.4, 1, 0.922), (0.8, 1, 0.5), (1, 1, 0.09), (1.3, 1, 0.09), (0.8, 0.5, 0.75)],
)
def test_upstream_filtering(v_c, metered, filtering):
    assert hcm.upstream_filtering(v_c, metered) == approx(filtering, abs=0.001)


def test_a_busy_signal_upstream_lowers_the_incremental_delay():
    # The second signal is never red, so all its delay is incremental. The first has a v/c of 720 ÷ 900.
    first = two_phases(54, 46, volumes={"NBT": 720}, capacities={"NBT": 1800})
    second = {"green": 1, "volumes": {"NBT": 720}, "capacities": {"NBT": 1800}}
    group = groups_at(today(street(first, second)), 1)["NBT"]
    assert group.delay == approx(incremental(0.4, 1800, 0.5), abs=0.005)
    mean = 1800 * group.delay / 3600
    assert group.queue_95 == approx(7.62 * 1.8 * mean, rel=1e-3)


@pytest.mark.parametrize(("mean", "filtering", "most"), [(1, 1, 1.8), (9, 1, 13.92), (16, 0.25, 19.28)])
def test_the_95th_percentile_queue(mean, filtering, most):
    assert hcm.queue_95(mean, filtering) == approx(most)


@pytest.mark.parametrize(("yellow", "all_red", "green"), [(3, 1, 36), (4.5, 2.5, 33), (1.5, 0, 38), (0, 0, 36)])
def test_a_phase_loses_its_start_up_and_all_but_two_seconds_of_its_clearance(yellow, all_red, green):
    keys = {"volumes": {"EBT": 300}, "capacities": {"EBT": 1800}, "yellow": yellow, "all_red": all_red}
    assert lone(two_phases(60, 40, **keys))["EBT"].capacity == approx(18 * green)


@pytest.mark.parametrize(("running_time", "factor"), [(10, 1 / 2.695), (40, 1 / 6.835)])
def test_the_tail_of_a_platoon_dies_away_by_the_hcms_factor(running_time, factor):
    arrivals = dispersed(np.eye(400)[0], dispersion(running_time, 400, 400))
    assert arrivals[running_time + 3] / arrivals[running_time + 2] == approx(1 - factor)


@pytest.mark.parametrize(("design_time", "time"), [(20, 23.2), (4, 5.24)])
def test_a_platoon_is_slower_than_one_vehicle_at_the_design_speed(design_time, time):
    assert platoon_time(design_time) == approx(time)
