import json
import math
import random

import pytest

from maxband.traffic.types import level_of_service
from tests.traffic.streets import lone, street, today, two_phases

# Volume, saturation flow, effective green and cycle; then capacity, v/c and the two terms of delay, as printed in
# Synchro reports of the City of Eugene and of a West Plains traffic study.
PUBLISHED = [
    (511, 2719, 25, 150, 453, 1.13, 62.5, 81.9),
    (2967, 3454, 117, 150, 2694, 1.10, 16.5, 52.0),
    (1199, 3539, 80, 120, 2359, 0.51, 10.1, 0.8),
    (1067, 3539, 48.7, 120, 1436, 0.74, 30.3, 3.5),
    (192, 1583, 48.7, 120, 642, 0.30, 24.1, 1.2),
]


@pytest.mark.parametrize(("v", "s", "g", "cycle", "capacity", "v_c", "uniform", "overflow"), PUBLISHED)
def test_published_lane_groups(v, s, g, cycle, capacity, v_c, uniform, overflow):
    group = lone(two_phases(cycle - g - 4, g + 4, volumes={"EBT": v}, capacities={"EBT": s}), cycle)["EBT"]
    assert group.capacity == pytest.approx(capacity, abs=0.5)
    assert group.v_c == pytest.approx(v_c, abs=0.005)
    assert group.delay == pytest.approx(uniform + overflow, abs=0.15)
    assert (group.los == "F") == (v_c > 1)


def reference_approach(name, volumes, through, left):
    def phase(number, split):
        return {"phase_no": number, "duration_s": split, "yellow_s": 3.0, "red_clearance_s": 1.0}

    none = (
        "volume_rtor pct_heavy_vehicles_left pct_heavy_vehicles_through initial_queue_through_veh "
        "initial_queue_left_veh ped_flow_ph bike_flow_ph grade_pct parking_maneuvers_h bus_stops_h"
    )
    return {
        **dict.fromkeys(none.split(), 0.0),
        **dict.fromkeys(("platoon_ratio_left", "platoon_ratio_through", "upstream_filtering_i"), 1.0),
        **dict.fromkeys(("shared_left_through_lane", "shared_right_through_lane", "parking_present"), False),
        **{f"volume_{turn}": volumes[name + turn[0].upper()] for turn in ("left", "through", "right")},
        "direction": name,
        "exclusive_left_lanes": 1,
        "through_lanes": 1,
        "exclusive_right_lanes": 1,
        "receiving_lanes": 1,
        "lane_width_ft": 12.0,
        "speed_limit_mph": 35.0,
        "opposing_right_turn_influences_gaps": False,
        "left_turn_mode": "Protected",
        "left_turn_sequence": "LeadLead",
        "left_phase": phase(*left),
        "through_phase": phase(*through),
    }


@pytest.mark.parametrize("seed", range(8))
def test_against_transportations_library(seed):
    """With protected lefts: the library leaves a permitted one no gaps at all, however light the traffic."""
    library = pytest.importorskip("transportations_library")
    chance = random.Random(seed)
    arrow = chance.randint(12, 18)
    main, cross = chance.randint(30, 50), chance.randint(30, 40)
    splits = {1: arrow, 2: main, 3: arrow, 4: cross, 5: arrow, 6: main, 7: arrow, 8: cross}
    phases = {"NB": (2, 5), "SB": (6, 1), "EB": (4, 7), "WB": (8, 3)}
    most = {"L": 130, "T": 450, "R": 200}
    volumes = {name + turn: chance.randint(30, most[turn]) for name in phases for turn in most}
    cycle = main + cross + 2 * arrow
    signal = {"splits": splits, "volumes": volumes, "lanes": dict.fromkeys(volumes, 1)}
    ours = lone(signal, cycle)
    approaches = [
        reference_approach(name, volumes, (through, splits[through]), (left, arrow))
        for name, (through, left) in phases.items()
    ]
    common = {"analysis_period_h": 0.25, "base_saturation_flow": 1900.0, "area_type_cbd": False}
    document = common | {"cycle_length_s": cycle, "control": "PretimedSignal", "sneakers_per_cycle": 2.0}
    reference = library.SignalizedIntersection(json.dumps(document | {"approaches": approaches}))
    reference.analyze()
    theirs = json.loads(reference.lane_groups_json())
    assert len(theirs) == len(ours) == 12
    for group in theirs:
        turn = group["kind"].removeprefix("Exclusive")[0]
        delay = ours[group["direction"] + turn].delay
        assert delay == pytest.approx(group["control_delay_s"], abs=0.5)
    mean = sum(g.volume * g.delay for g in ours.values()) / sum(volumes.values())
    assert mean == pytest.approx(reference.intersection_delay_s, abs=0.5)


def test_a_permitted_left_has_the_gaps_after_the_oncoming_queue_and_two_at_the_end():
    groups = lone(two_phases(46, 54, volumes={"EBL": 100, "WBT": 600}, capacities={"EBL": 1800, "WBT": 1800}))
    # 50 s of red store 8.33 vehicles, which take 25 s to clear at 1200 veh/h net. 25 s are left.
    in_gaps = 600 * math.exp(-4.5 / 6) / (1 - math.exp(-2.5 / 6))
    assert groups["EBL"].capacity == pytest.approx(in_gaps * 0.25 + 2 * 36, abs=1)


def test_a_left_that_waits_in_a_shared_lane_holds_it_up():
    def capacity(oncoming):
        volumes = {"EBL": 100, "EBT": 300, "WBT": oncoming}
        keys = {"lanes": {"EBT": 1, "WBT": 1}, "capacities": {"EBT": 1800, "WBT": 1800}}
        group = lone(two_phases(46, 54, volumes=volumes, **keys))["EBT"]
        assert [movement.name for movement in group.movements] == ["EBT", "EBL"]
        return group.capacity

    # Alone, the lefts would have 279.9 veh/h, as in the test above, and the throughs 900.
    assert capacity(600) == pytest.approx(1 / (0.75 / 900 + 0.25 / 279.9), abs=1)
    assert capacity(0) == pytest.approx(900)


def test_a_right_on_red_adds_the_gaps_of_the_red():
    def right(**keys):
        return lone(two_phases(60, 40, volumes={"EBR": 200}, lanes={"EBT": 1, "EBR": 1}, **keys))["EBR"]

    assert right().capacity == pytest.approx(1900 / 1.18 * 0.36)
    assert right(turn_on_red=True).capacity - right().capacity == pytest.approx(58 / 3.3 * 36)


def test_the_peak_hour_factor_raises_the_flow():
    assert lone(two_phases(60, 40, volumes={"EBT": 400}, phf=0.8))["EBT"].volume == pytest.approx(500)


def test_a_half_cycle_is_a_cycle_of_half_the_length():
    signal = two_phases(30, 20, volumes={"EBT": 400})
    half, short = lone(signal | {"half_cycle": True}, 100)["EBT"], lone(signal, 50)["EBT"]
    assert (half.delay, half.stops, half.queue_95) == pytest.approx((short.delay, short.stops, short.queue_95))


def test_the_queue_is_held_against_its_bay():
    def left(storage):
        keys = {"volumes": {"EBL": 360}, "capacities": {"EBL": 1800}, "storage": {"EBL": storage}}
        return lone(two_phases(56, 44, **keys))["EBL"]

    # 60 s of red at 0.1 veh/s, and those who join while it clears: 7.5. Their waits run from 60 s to 0, and a
    # full stop from 35 mph takes 10 s. Overflow adds 720 × 2.47 ÷ 3600.
    mean = 7.5 * 50 / 60 + 0.494
    assert left(90).queue_95 == pytest.approx(7.62 * (mean + 1.64 * math.sqrt(mean)), rel=0.02)
    assert (left(80).outgrown, left(90).outgrown, left(90).in_bay) == (True, False, True)


def test_without_volumes_there_are_no_figures():
    assert today(street(two_phases(60, 40), two_phases(60, 40))) is None


@pytest.mark.parametrize(("delay", "level"), [(10, "A"), (10.1, "B"), (35, "C"), (55, "D"), (80, "E"), (81, "F")])
def test_levels_of_service(delay, level):
    assert level_of_service(delay) == level


@pytest.mark.parametrize(("volume", "lanes"), [(300, None), (301, 1), (650, 1)])
def test_a_busy_right_turn_is_taken_to_have_one_lane_and_no_more(volume, lanes):
    groups = lone(two_phases(50, 50, volumes={"EBT": 100, "EBR": volume}))
    assert (groups["EBR"].lanes if "EBR" in groups else None) == lanes
