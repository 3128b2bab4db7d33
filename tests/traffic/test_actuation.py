"""Greens as they run, in a cycle of 100 s. Each phase has 4 s of clearance."""

import math
import random
from statistics import mean

import pytest
from pytest import approx

from tests.traffic.streets import groups_at, lone, street, today, two_phases

BUSY = 3000
"""Veh/h that keep a phase to its force-off."""


def actuated(signal):
    return today(street({"control": "actuated", "min_green": 6} | signal, {"green": 1}))


def greens(signal):
    """Of the phases that ever run."""
    return {int(name): own.green for name, own in actuated(signal).phases[0].items() if own.served_share}


def side_street(volume, **keys):
    return two_phases(60, 40, volumes={"NBT": 600, "EBT": volume}, lanes={"NBT": 2, "EBT": 1}, **keys)


def stepped(volume, cycles=2000):
    """The side street's mean green, share of cycles served and delay. It may run from 0 to 36 s."""
    chance, headway, allowable = random.Random(1), 3600 / 1900, 2 + (12.2 + 5.2) / 15.6
    arrival, shown, delays = chance.expovariate(volume / 3600), [], []
    for start in range(0, 100 * cycles, 100):
        if arrival > start:
            continue
        end, last = start + 6, start + 2
        while arrival < max(end, last + allowable) and max(arrival, last + headway) < start + 38:
            last = max(arrival, last + headway)
            delays.append(last - arrival)
            end = min(max(end, last + 2), start + 36)
            arrival += chance.expovariate(volume / 3600)
        shown.append(end - start)
    return mean(shown), len(shown) / cycles, mean(delays)


@pytest.mark.parametrize("volume", [20, 100, 300, 500])
def test_against_a_controller_stepped_through_vehicle_by_vehicle(volume):
    estimate, (green, served, delay) = actuated(side_street(volume)), stepped(volume)
    assert estimate.phases[0]["4"].green == approx(green, abs=2)
    assert estimate.phases[0]["4"].served_share == approx(served, abs=0.1)
    assert groups_at(estimate, 0)["EBT"].delay == approx(delay, rel=0.2)


@pytest.mark.parametrize(("recall", "green"), [("min", 6), ("ped", 22), ("max", 36)])
def test_a_recall_runs_a_phase_with_next_to_no_traffic(recall, green):
    phases = actuated(side_street(0.1, recall={4: recall}, walk=7, ped_clearance=15)).phases[0]
    assert (phases["4"].green, phases["4"].served_share) == approx((green, 1), abs=0.01)
    assert (phases["2"].green, phases["2"].early) == approx((92 - green, 36 - green), abs=0.01)


def test_with_no_call_the_artery_is_never_red():
    estimate = actuated(side_street(0.1))
    assert (estimate.phases[0]["4"].served_share, estimate.phases[0]["2"].green) == (0, 100)
    assert groups_at(estimate, 0)["NBT"].capacity == approx(3800)


def test_pedestrians_get_their_time_in_the_cycles_in_which_they_call():
    signal = side_street(0.1, recall={4: "min"}, walk=7, ped_clearance=15, ped_calls={4: 25})
    called = 1 - math.exp(-25 / 36)
    assert greens(signal)[4] == approx(called * 22 + (1 - called) * 6, abs=0.1)


def test_dual_entry_runs_a_phase_with_no_call():
    assert greens(side_street(BUSY)) == approx({2: 56, 4: 36, 6: 56, 8: 36})
    assert greens(side_street(BUSY, dual_entry=[2, 6])) == approx({2: 56, 4: 36, 6: 56})


@pytest.mark.parametrize(("force_off", "side", "main"), [("fixed", 36, 46), ("floating", 26, 56)])
def test_the_force_off_says_who_gets_the_time_that_an_arrow_leaves(force_off, side, main):
    signal = {
        "splits": {2: 50, 3: 20, 4: 30},
        "rings": ["2 | 3 4"],
        "phases": {"NBT": 2, "SBT": 2, "WBL": 3, "EBT": 4},
        "volumes": {"NBT": 600, "WBL": 0.1, "EBT": BUSY},
        "lanes": {"EBT": 1},
        "recall": {3: "min"},
        "min_green": {3: 6},
        "force_off": force_off,
    }
    assert greens(signal | {"passage": 1}) == approx({2: main, 3: 6, 4: side})


def test_a_lagging_arrow_leaves_its_time_to_the_side_street():
    signal = {
        "splits": {2: 40, 1: 20, 6: 40, 5: 20, 4: 40, 8: 40},
        "rings": ["2 1 | 4", "6 5 | 8"],
        "volumes": {"NBT": 600, "NBL": 0.1, "SBL": 0.1, "EBT": BUSY},
        "lanes": {"EBT": 1},
    }
    assert greens(signal) == approx({2: 36, 6: 36, 4: 56, 8: 56})


def test_v_c_goes_by_the_green_that_a_phase_could_take():
    assert groups_at(actuated(side_street(100)), 0)["EBT"].capacity == approx(19 * 36)


def test_with_maximum_recall_the_figures_are_those_of_fixed_times():
    signal = two_phases(60, 40, volumes={"NBT": 900, "NBL": 80, "SBT": 700, "EBT": 300, "WBT": 200})
    fixed, held = lone(signal), groups_at(actuated(signal | {"recall": "max"}), 0)
    for name, group in fixed.items():
        assert (held[name].capacity, held[name].delay) == approx((group.capacity, group.delay), rel=0.01)


def test_with_no_yellow_given_a_phase_still_serves_its_queue():
    given, bare = (groups_at(actuated(side_street(100, **keys)), 0) for keys in ({}, {"yellow": 0, "all_red": 0}))
    assert [own.delay for own in bare.values()] == approx([own.delay for own in given.values()])


def test_a_half_cycle_runs_as_a_cycle_of_half_the_length():
    signal = two_phases(30, 20, control="actuated", volumes={"NBT": 600, "EBT": 100})
    half, short = lone(signal | {"half_cycle": True}), lone(signal, 50)
    assert [own.delay for own in half.values()] == approx([own.delay for own in short.values()])


def test_a_side_street_that_was_not_counted_keeps_its_split():
    estimate = actuated(two_phases(60, 40, volumes={"NBT": 600}))
    assert estimate.phases[0]["4"].green == approx(36)
    assert any("not counted runs its whole split" in sentence for sentence in estimate.assumptions)


def test_a_diamond_returns_early_to_both_its_signals():
    south = {
        "splits": {1: 20, 2: 45, 4: 35, 5: 25, 6: 40, 8: 35},
        "rings": ["2 1 | 4", "6 5 | 8"],
        "overlaps": {"A": [1, 2], "B": [5, 6]},
        "phases": {"NBT": 2, "SBT": "A", "SBL": 1, "EBL": 4},
        "offset_phases": [2, 6],
        "volumes": {"NBT": 600, "SBT": 600, "SBL": 100, "EBL": 0.1},
        "recall": {1: "max", 5: "max", 4: "min", 8: "min"},
        "min_green": 6,
    }
    north = {"phases": {"NBT": "B", "NBL": 5, "SBT": 6, "WBL": 8}, "volumes": {"NBT": 600, "WBL": 0.1}}
    both = {"controller": "ramps", "control": "actuated", "permitted": {}}
    estimate = today(street(south | both, north | both | {"current": None}))
    # The ramps take 10 s, and an overlap loses 4 s of the rest, once.
    assert [groups_at(estimate, i)[name].capacity for i, name in enumerate(("SBT", "NBT"))] == approx(
        [38 * 86] * 2, abs=5
    )


def test_a_group_of_rings_with_no_coordinated_phase_runs_fixed_times_and_says_so():
    def second(control):
        keys = {"controller": "one", "control": control, "volumes": {"EBT": 300}, "green": 0.6}
        return today(street(keys | {"block_start": 0}, keys | {"block_start": 0.2, "current": None}))

    assert groups_at(second("actuated"), 1)["EBT"].delay == approx(groups_at(second("fixed"), 1)["EBT"].delay)
    assert any("no coordinated phase" in sentence for sentence in second("actuated").assumptions)


@pytest.mark.parametrize("volume", [50, 200, 350])
def test_a_phase_that_gaps_out_has_about_the_uniform_delay_of_its_mean_green(volume):
    """After an arrow of varying length, no second is green in every cycle. That is where the model is lowest."""
    signal = {
        "splits": {2: 30, 3: 35, 4: 35},
        "rings": ["2 | 3 4"],
        "phases": {"NBT": 2, "SBT": 2, "WBL": 3, "EBT": 4},
        "volumes": {"NBT": 300, "WBL": 250, "EBT": volume},
        "lanes": {"EBT": 1},
    }
    estimate = actuated(signal)
    uniform = 50 * (1 - estimate.phases[0]["4"].green / 100) ** 2 / (1 - volume / 1900)
    assert 0.8 * uniform < groups_at(estimate, 0)["EBT"].delay < 1.1 * uniform
