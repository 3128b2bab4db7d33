"""What SUMO is given of the scenario's own control, lanes and turns."""

from xml.etree.ElementTree import fromstring

import pytest

from maxband.simulation.network_file import network_xml
from maxband.simulation.study import study_of
from maxband.timing.current import current_timing
from tests.simulation.installed import needs_sumo
from tests.simulation.right_of_way import check_right_of_way
from tests.simulation.streets import scenario_from

STREET = """
cycle: 90
defaults:
  speed: 50
  yellow: 4
  all_red: 1
  current: {offset: 0}
  splits: {1: 14, 2: 40, 4: 36, 5: 14, 6: 40, 8: 36}
  volumes: {NBL: 50, NBT: 500, SBL: 50, SBT: 500, EBT: 100, WBT: 100}
arteries:
- name: Main
  directions: northbound
  signals: [{name: Oak, KEYS}, {name: Elm, distance: 400}]
"""


def study(keys, top="", **options):
    scenario = scenario_from(top + STREET.replace("KEYS", keys))
    return study_of(scenario, {"timing": current_timing(scenario)}, **options)


def program(keys):
    return study(f"control: actuated, {keys}").actuated["timing"][0]


def phases(keys):
    return {phase.place: phase for phase in program(keys).phases}


def lanes(keys, approach, top=""):
    """Counted from the kerb."""
    streams = study(keys, top).roads.junctions[0].streams
    return {s.movement.name[2:]: s.lanes for s in streams if s.movement.name.startswith(approach)}


@pytest.mark.parametrize(("asked", "count"), [(None, 1), (True, 2), (False, 0)])
def test_each_controller_runs_as_given_unless_all_are_asked_to_run_one_way(asked, count):
    assert len(study("control: actuated", actuated=asked).actuated["timing"]) == count


def test_recalls_and_passage_times_are_the_scenarios():
    own = phases("recall: {4: max, 1: min}, passage: {left: 1, through: 3}")
    assert [(own[n].recall, own[n].passage) for n in (1, 4, 5, 8)] == [
        ("min", 1),
        ("max", 3),
        ("none", 1),
        ("none", 3),
    ]


@pytest.mark.parametrize(("calls", "expected"), [(27, ("none", 5)), (28, ("ped", 22))])
def test_pedestrians_are_a_recall_if_they_call_in_half_the_cycles(calls, expected):
    """That takes ln 2 ÷ 90 s, or 27.7 calls an hour."""
    own = phases(f"walk: {{4: 7}}, ped_clearance: {{4: 15}}, ped_calls: {{4: {calls}}}")[4]
    assert (own.recall, own.min_green) == expected


def test_force_offs_float_unless_an_arrow_lags():
    assert not program("force_off: floating").fixed_force_offs
    assert program("force_off: floating, current: {pattern: lag-lag}").fixed_force_offs


def test_lanes_are_shared_as_described():
    assert lanes("lane_use: {NB: L LT TR}, volumes: {NBR: 9}", "NB") == {"L": (1, 2), "T": (0, 1), "R": (0,)}
    keeping_left = lanes("lane_use: {NB: LT TR R}, volumes: {NBR: 9}", "NB", "driving_side: left")
    assert keeping_left == {"L": (0,), "T": (0, 1), "R": (1, 2)}


def test_an_approach_that_is_not_described_keeps_the_usual_lanes():
    assert lanes("lane_use: {NB: L LT TR}", "SB") == {"L": (2,), "T": (0, 1)}


@needs_sumo
def test_u_turns_go_back_and_second_turns_take_a_leg_of_their_own():
    own = study("volumes: {NBU: 20, WBR: 30, WBR2: 30}, lane_use: {NB: UL T T, WB: T R RR2}")
    streams = {stream.movement.name: stream for stream in own.roads.junctions[0].streams}
    assert streams["NBU"].end is streams["NBU"].start is streams["SBT"].end
    assert streams["WBR"].end is streams["NBT"].end is not streams["WBR2"].end
    assert check_right_of_way(fromstring(network_xml(own.roads, own.programs["timing"])))
