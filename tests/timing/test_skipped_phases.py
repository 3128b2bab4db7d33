"""Yellow traps and lost bands that only an actuated controller has. NBL is phase 5, and SBL phase 1."""

import pytest

from maxband.plan.actuation_warnings import actuation_warnings
from maxband.timing.current import current_timing
from maxband.timing.traps import Occasion, yellow_traps
from tests.traffic.streets import street, two_phases

LEADING, LAGGING = ["1 2 | 4", "5 6 | 8"], ["2 1 | 4", "6 5 | 8"]
STAGES = {
    "splits": {1: 15, 2: 50, 4: 35},
    "phases": {"NBT": 2, "SBT": [1, 2], "SBL": 1, "EBT": 4},
    "permitted": {"NBL": 2},
    "offset_phases": [2],
}


def arrows(rings, **keys):
    splits = {1: 20, 2: 45, 5: 20, 6: 45, 4: 35, 8: 35}
    return {"splits": splits, "rings": rings, "permitted": {"NBL": 2, "SBL": 6}, "min_green": 6} | keys


def timed(signal):
    scenario = street({"control": "actuated"} | signal, {"green": 1})
    return scenario, current_timing(scenario)


def traps(signal):
    return {trap.turn.name: trap.occasion for trap in yellow_traps(*timed(signal))}


def found(kind, signal):
    return " ".join(finding.detail for finding in actuation_warnings(*timed(signal)) if finding.kind == kind)


@pytest.mark.parametrize(
    ("signal", "trapped"),
    [
        (arrows(LEADING), []),
        (arrows(LAGGING), ["NBL", "SBL"]),
        (arrows(LAGGING, control="fixed"), []),
        (arrows(LAGGING, recall="min"), []),
        (arrows(LAGGING, recall={1: "min"}), ["NBL"]),
        (arrows(LAGGING, flashing_yellow=True, permitted={}), []),
        (STAGES | {"rings": ["1 2 4"]}, ["NBL"]),
    ],
)
def test_a_skipped_arrow_traps_its_own_turn(signal, trapped):
    """With no call for 5, phase 6 stays green while 2 ends for 1."""
    assert traps(signal) == dict.fromkeys(trapped, Occasion.PHASE_CUT)


def test_a_through_that_gaps_out_before_the_oncoming_one_traps_its_turn():
    signal = {
        "splits": {2: 50, 6: 50, 4: 35, 3: 15, 8: 30, 7: 20},
        "rings": ["2 | 4 3", "6 | 8 7"],
        "permitted": {"EBL": 4, "WBL": 8},
        "recall": "min",
    }
    assert traps(signal) == {"EBL": Occasion.PHASE_CUT, "WBL": Occasion.EVERY_CYCLE}
    assert traps(signal | {"recall": "max"}) == {"WBL": Occasion.EVERY_CYCLE}


@pytest.mark.parametrize(
    ("signal", "turns"),
    [
        (arrows(LEADING), ["northbound", "southbound"]),
        (arrows(LEADING, recall={5: "min"}), ["southbound"]),
        (arrows(LEADING, recall={8: "min"}), []),
        (arrows(LEADING, control="fixed"), []),
        (arrows(LEADING, permitted={}), []),
        (two_phases(60, 40), []),
        (STAGES | {"rings": ["1 | 2 | 4"]}, ["northbound"]),
        (STAGES | {"rings": ["1 | 2 | 4"], "recall": {4: "min"}}, []),
    ],
)
def test_backing_up_to_an_arrow(signal, turns):
    detail = found("backup-yellow-trap", signal)
    assert [name for name in ("northbound", "southbound") if name in detail] == turns


@pytest.mark.parametrize(
    ("signal", "green", "seconds"),
    [
        # Its split is 60 s, of which it needs 6 and the clearance.
        (two_phases(60, 40, offset_phases=[4, 8], min_green=6), "northbound and southbound", 50),
        # After an early return, phase 6 can give way to the lagging arrow before its 41 s of green are due.
        (arrows(LAGGING, offset_phases=[2]), "southbound", 41),
        # With both arrows skipped, the throughs start and end 20 s early.
        (
            arrows(LEADING, offset_phases=[4, 8], recall={2: "max", 6: "max"}, force_off="floating"),
            "northbound and southbound",
            20,
        ),
    ],
)
def test_a_band_that_is_not_held(signal, green, seconds):
    expected = f"the {green} green of Main is not held, and can end up to {seconds} s early."
    assert found("band-not-held", signal) == expected


@pytest.mark.parametrize(
    "signal",
    [
        arrows(LAGGING),
        arrows(LEADING, offset_phases=[2]),
        arrows(LEADING, offset_phases=[4, 8], recall={2: "max", 6: "max"}),
        two_phases(60, 40, offset_phases=[4, 8], control="fixed"),
        {"splits": {2: 60, 4: 40}, "rings": ["2 | 4"], "phases": {"NBT": [2, 4], "SBT": 2}, "offset_phases": [2]},
    ],
)
def test_a_band_that_is_held(signal):
    assert not found("band-not-held", signal)
