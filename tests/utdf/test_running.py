"""What import writes of actuation, shared lanes and further turns, against the files' own figures."""

import pytest

from maxband.timing.current import current_timing
from maxband.traffic.estimate import estimate_traffic
from maxband.utdf import export_timing, import_network, import_streets, read_utdf
from tests.paths import UTDF, needs_utdf
from tests.utdf.town import main_street, parsed

INPUTS = UTDF.parent / "inputs" / "synchro"
needs_inputs = pytest.mark.skipif(not INPUTS.is_dir(), reason="the files are not in ../shared/inputs/synchro")
USUAL = {"Recall": 0, "VehExt": 3, "PedCalls": 0, "DualEntry": 0, "InhibitMax": 1}


def town_with(lanes=None, phases=None, usual=USUAL, control=3):
    """With these cells at every node, by column or by phase."""
    town = main_street()
    town.plans[1].control = control
    for name, changed, common in (("_lane_cells", lanes or {}, {}), ("_phase_cells", phases or {}, usual)):

        def cells(node, plain=getattr(town, name), changed=changed, common=common):  # noqa: B008
            return ((column, own | common | changed.get(column, {})) for column, own in plain(node))

        setattr(town, name, cells)
    return parsed(town)


def oak(source):
    scenario = import_streets(source.model, ["Main Street"]).scenario
    return scenario.intersections[0], [f"{own.kind}: {own.detail}" for own in scenario.findings]


def test_each_phase_has_the_files_settings():
    phases = {1: {"Recall": 1, "VehExt": 1.5}, 2: {"Recall": 4}, 3: {"InhibitMax": 0}, 7: {"Recall": 2}}
    phases |= {4: {"Recall": 3, "DualEntry": 1}, 8: {"PedCalls": 12, "Walk": 7}}
    intersection, _ = oak(town_with({"NBL": {"FirstDetect": 60, "LastDetect": 10}}, phases))
    own = [phase.actuation for phase in intersection.controller.phases]
    assert intersection.controller.actuated
    assert [a.recall for a in own] == ["min", "ped", "none", "max", "none", "none", "ped", "none"]
    assert [a.passage for a in own] == [1.5] + 7 * [3]
    assert [a.ped_calls for a in own] == 7 * [0] + [12]
    assert [n for n, a in enumerate(own, 1) if a.floating_force_off] == [3]
    assert [n for n, a in enumerate(own, 1) if a.dual_entry] == [4]
    assert own[2].detector_length == pytest.approx(50 * 0.3048)


@pytest.mark.parametrize("options", [{"control": 0}, {"usual": {}}])
def test_times_stay_fixed_if_it_is_pretimed_or_the_file_has_no_recalls(options):
    assert not oak(town_with(**options))[0].controller.actuated


def test_what_the_file_does_not_say_is_not_made_up():
    intersection, said = oak(town_with(phases={4: {"Recall": 9, "Walk": 7}}, usual={"Recall": 0}))
    own = intersection.controller.phase["4"].actuation
    assert (own.recall, own.ped_calls) == ("none", None)
    assert "model-disagrees: the Recall of phase 4 is no known code, and is taken as none." in said


def test_a_lane_that_lefts_share_beside_their_own_is_described():
    intersection, _ = oak(town_with({"NBT": {"Shared": 3}, "SBT": {"Shared": 2}}))
    lanes = {m.name: m.open_lanes for m in intersection.movements}
    assert [lanes[name] for name in ("NBL", "NBT", "NBR", "SBL")] == [(0, 1), (1, 2), (2,), None]


def test_trucks_count_only_where_no_saturation_flow_has_them_and_the_rest_is_a_finding():
    rated, _ = oak(town_with({"NBT": {"HeavyVehicles": 10, "Grade": 4}}))
    unrated, said = oak(town_with({"NBT": {"HeavyVehicles": 10, "Grade": 4, "SatFlow": ""}}))
    assert [max(m.heavy_share for m in own.movements) for own in (rated, unrated)] == [0, 0.1]
    assert "capacity-left-out: nothing is allowed for the grade of NBT." in said


def test_lost_time_is_taken_beyond_the_five_seconds_of_clearance():
    intersection, _ = oak(town_with({"NBT": {"LostTime": 4}, "SBT": {"LostTime": 7, "Lost Time Adjust": 2}}))
    assert {m.name: m.lost_time_adjust for m in intersection.movements if m.lost_time_adjust} == {
        "NBT": -1,
        "SBT": 2,
    }


def test_an_export_leaves_the_settings_as_they_are():
    source = town_with(phases={4: {"Recall": 3, "PedCalls": 5}})
    scenario = import_streets(source.model, ["Main Street"]).scenario
    again = parsed(export_timing(source, scenario, current_timing(scenario)).data)
    assert import_streets(again.model, ["Main Street"]).scenario.digest == scenario.digest


def birch(name):
    scenario = import_streets(read_utdf(INPUTS / f"{name}.csv").model, ["Quince"]).scenario
    return {
        own.name: own for own in estimate_traffic(scenario, current_timing(scenario)).intersections[1].lane_groups
    }


@needs_inputs
def test_lefts_spread_into_the_shared_lane():
    assert birch("shared-lane")["NBL"].v_c == pytest.approx(700 / (2 * 1681 * 25 / 90), abs=0.005)


@needs_inputs
def test_a_frontage_road_does_not_go_on_red_with_the_second_right():
    group = birch("second-right")["NBR"]
    assert (group.volume, group.capacity) == pytest.approx((650, 2787 * 25 / 90), abs=1)


@needs_inputs
def test_lost_time_and_pedestrians_give_the_files_capacities():
    groups = birch("lost-time")
    assert (groups["NBT"].capacity, groups["EBR"].capacity) == pytest.approx((683, 517), abs=1)


@needs_utdf
@pytest.mark.parametrize("name", ["grand-ave", "more/apache-trail", "more/i17-peoria", "more/i19-ruby-120"])
def test_every_vehicle_of_a_real_file_is_in_a_lane_group(name):
    assert_none_is_lost(read_utdf(UTDF / f"{name}.csv").model)


@needs_inputs
def test_a_second_turn_is_in_a_lane_group():
    assert_none_is_lost(read_utdf(INPUTS / "second-right.csv").model)


def assert_none_is_lost(model):
    scenario = import_network(model).scenario
    for own in estimate_traffic(scenario, current_timing(scenario)).intersections:
        flow = sum(column.volume / column.phf for column in model.nodes[own.intersection.node].columns)
        assert sum(group.volume for group in own.lane_groups) == pytest.approx(flow, abs=1)
