"""The range of a gain, and the warnings on what a plan trades for it. Each timing is pinned."""

from types import SimpleNamespace

import pytest

from maxband.plan.make import make_plan
from maxband.plan.traffic_change import TrafficChange
from tests.traffic.streets import street, two_phases

VOLUMES = {"NBT": 600, "SBT": 600, "EBT": 100, "WBT": 100}


def retimed(mains, offsets, *, today=60, volumes=(VOLUMES,) * 3, **keys):
    """The warnings when signals go from `today` s on the artery, and offsets of 0, to these."""
    signals = (
        two_phases(today, 100 - today, volumes=own, **keys)
        | {"pinned": {"offset": offset, "splits": {2: main, 6: main, 4: 100 - main, 8: 100 - main}}}
        for main, offset, own in zip(mains, offsets, volumes, strict=True)
    )
    plan = make_plan(street(*signals, objective="traffic"), effort=0.2, threads=1)
    return lambda kind: [(own.place, own.detail) for own in plan.findings if own.kind == kind]


@pytest.mark.parametrize(
    ("new", "others", "limits", "words"),
    [
        (16, (9, 30), (-0.28, -0.07), "On the street, expect 7% to 28% less delay than today."),
        (19, (9.9, 36), (-0.13, 0.02), "no clear gain in delay: on the street, expect from 13% less to 2% more."),
        (20.6, (10.3, 41.2), (0, 0.06), "on the street, expect from no change to 6% more."),
        (19.4, (9.7, 38.8), (-0.06, 0), "on the street, expect from 6% less to no change."),
        (22, (11, 48), (0.07, 0.23), "no gain in delay: on the street, expect 7% to 23% more than today."),
    ],
)
def test_the_range_spans_the_days_in_doubt_and_three_points_more(new, others, limits, words):
    today = SimpleNamespace(delay_per_vehicle=20, delays_if=(10, 40))
    change = TrafficChange(today, SimpleNamespace(delay_per_vehicle=new, delays_if=others))
    assert change.delay_range == pytest.approx(limits)
    assert change.clear_gain == (limits[1] < 0)
    assert change.outlook.endswith(words)


@pytest.mark.parametrize(("delay", "words"), [(13.6, "better than today"), (14.1, "save stops, but not delay")])
def test_fewer_stops_are_called_better_only_without_more_delay(delay, words):
    today, new = (
        SimpleNamespace(delay_per_vehicle=own, through_stops_per_vehicle=stops)
        for own, stops in ((13.7, 2), (delay, 1))
    )
    assert TrafficChange(today, new).verdict.endswith(words)


def test_a_wave_one_way_loses_the_band_of_the_other():
    # Today 56 s of green less 40 s of driving. With the wave, southbound meets greens 40 s and 80 s early.
    found = retimed([60] * 3, [0, 20, 40])
    assert found("band-lost") == [("Main", "the southbound band goes from 16.0 s to 0.0 s.")]
    assert not found("level-of-service-falls")


def test_a_side_street_that_falls_to_e_is_named():
    # With g = 8 s, c = 152 veh/h: d1 = 44.7 s and d2 = 20 s. Today d1 = 21.6 s.
    ((place, detail),) = retimed([60, 88, 60], [0] * 3)("level-of-service-falls")
    assert place == "S1 on Main"
    assert "eastbound through (C to E)" in detail


def test_a_gain_that_comes_of_one_overloaded_movement_is_doubted():
    # 900 veh/h in one lane with 36 s of green in 100 is v/c 1.32.
    found = retimed([60, 45, 60], [0] * 3, volumes=(VOLUMES, VOLUMES | {"EBT": 900}, VOLUMES), lanes={"EBT": 1})
    ((place, detail),) = found("gain-from-one-movement")
    assert place == "S1 on Main"
    assert "eastbound through" in detail
    assert "900 veh/h, at a v/c of 1.32 today" in detail
    assert not retimed([70] * 3, [0] * 3)("gain-from-one-movement")


@pytest.mark.parametrize(("main", "places"), [(16, ["S1 on Main"]), (25, [])])
def test_a_coordinated_split_that_needs_the_side_streets_time_is_a_warning(main, places):
    # 600 veh/h in two lanes need 15.8 s of green in 100.
    found = retimed([60, main, 60], [0] * 3, control="actuated", min_green=5)
    assert [place for place, _ in found("relies-on-early-green")] == places


@pytest.mark.parametrize(("cycle", "end"), [({"min": 30, "max": 36}, "the longest that was allowed"), (36, None)])
def test_a_cycle_at_the_end_of_its_range(cycle, end):
    # Critical flow ratios of 0.39 and 0.42, with 8 s lost, need more than 42 s.
    signal = {"splits": dict.fromkeys((2, 4, 6, 8), "50%"), "volumes": {"NBT": 1500, "EBT": 800}, "min_green": 5}
    signal |= {"current": {"offset": None}, "lanes": {"NBT": 2, "EBT": 1}}
    plan = make_plan(street(signal, signal, cycle=cycle, objective="traffic"), effort=0.5, threads=1)
    details = [own.detail for own in plan.findings if own.kind == "cycle-at-range-end"]
    assert [end in detail for detail in details] == [True] * bool(end)
