"""Example 1 of the HCM's chapter 31, with its saturation flows. Its northbound through is just over capacity."""

from pytest import approx

from tests.traffic.streets import groups_at, street, today

DURATIONS = {2: 34.0, 6: 34.0, 3: 10.2, 4: 57.6, 7: 13.8, 8: 54.0}
VOLUMES = {"EB": (71, 318, 106), "WB": (118, 600, 24), "NB": (133, 1644, 89), "SB": (194, 933, 78)}
THROUGH = {"EBT": 1643 + 1201, "WBT": 1643 + 1398, "NBT": 1683 + 1648, "SBT": 1683 + 1630}


def example(splits, **keys):
    signal = {
        "splits": {name: f"{seconds} s" for name, seconds in splits.items()},
        "rings": ["2 | 3 4", "6 | 7 8"],
        "phases": {"EBT": 2, "WBT": 6, "NBL": 3, "SBT": 4, "SBL": 7, "NBT": 8},
        "permitted": {"EBL": 2, "WBL": 6, "NBL": 8, "SBL": 4},
        "volumes": {name + turn: v for name, own in VOLUMES.items() for turn, v in zip("LTR", own, strict=True)},
        "lanes": {name + turn: lanes for name in VOLUMES for turn, lanes in (("L", 1), ("T", 2))},
        "capacities": THROUGH | {name + "L": 1603 for name in VOLUMES},
        "conflicting_peds": {"EBL": 120, "WBL": 120, "NBL": 40, "SBL": 40},
    }
    return today(street(signal | keys, {"green": 1}, cycle=101.8, resolution=0.1, units="us"))


def test_at_the_published_durations():
    estimate = example(DURATIONS)
    groups = groups_at(estimate, 0)
    assert (groups["EBL"].capacity, groups["WBL"].capacity) == approx((149, 208), rel=0.05)
    assert estimate.delay_per_vehicle == approx(45.9, rel=0.05)


def test_actuated():
    """The book's controller runs free. Here its main street is coordinated, and the arrows may take 20 s."""
    estimate = example(
        {2: 34, 6: 34, 3: 20, 4: 47.8, 7: 20, 8: 47.8},
        control="actuated",
        offset_phases=[4, 8],
        speed=35,
        min_green=5,
        walk=5,
        ped_clearance={2: 14, 6: 14, 4: 16, 8: 16},
        ped_calls={2: 120, 6: 120, 4: 40, 8: 40},
    )
    assert {int(name): own.green + 4 for name, own in estimate.phases[0].items()} == approx(DURATIONS, abs=3)
    groups = groups_at(estimate, 0)
    assert (groups["EBL"].delay, groups["WBL"].delay) == approx((45.5, 43.5), rel=0.1)
    assert estimate.delay_per_vehicle == approx(45.9, rel=0.05)
