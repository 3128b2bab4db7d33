"""How much a plan changes of today's timing, and the ladder that says so."""

import random
import threading
import time
from functools import cache, partial

import pytest

from maxband.errors import InputError
from maxband.model.runner import Runner
from maxband.plan.least_delay import search_workers
from maxband.workers import Crashed
from tests.traffic.streets import street, two_phases
from tests.tune.test_plans import ARROWS, BUSY, RANGE, random_signal, solve, splits_of

RUNGS = ["offsets", "splits", "cycle", "orders"]
FRACTIONAL = two_phases(60.5, 39.5, volumes=BUSY)


def signals():
    chance = random.Random(1)
    return [random_signal(chance) for _ in range(3)]


@cache
def planned(change="orders", **options):
    return solve(*signals(), effort=1.5, traffic={"change": change, **options})


def kinds(plan):
    return {finding.kind: finding for finding in plan.findings}


def changes(plan):
    """From the JSON: for each controller, whether its offset, splits, cycle and order differ from today's."""
    return [
        (
            own["offset_s"] != own["current_offset_s"],
            any(phase["split_s"] != phase["current_split_s"] for phase in own["phases"]),
            own["cycle_s"] != own["current_cycle_s"],
            own["ring_groups"] != own["current_ring_groups"],
        )
        for own in plan.to_dict()["settings"]["controllers"]
    ]


def arrow_greens(plan):
    return [
        splits_of(plan, c)[str(phase)] - 4
        for c, signal in enumerate(signals())
        for way, phase in ARROWS.items()
        if signal["volumes"][f"{way}L"] >= 60
    ]


@pytest.mark.parametrize("rung", range(4))
def test_a_plan_changes_what_its_rung_allows_and_is_the_last_row_of_the_ladder(rung):
    plan = planned(RUNGS[rung], order_gain=0)
    changed, document = changes(plan), plan.to_dict()
    assert [any(kind) for kind in zip(*changed, strict=True)] == [own <= rung for own in range(4)]
    assert [row["change"] for row in document["ladder"]] == RUNGS[: rung + 1]
    assert document["ladder"][-1] == {
        "change": RUNGS[rung],
        "cycle_s": document["settings"]["cycle_s"],
        "delay_per_vehicle_s": document["settings"]["traffic"]["delay_per_vehicle_s"],
        "through_stops_per_vehicle": document["settings"]["traffic"]["through_stops_per_vehicle"],
        "controllers_changed": sum(map(any, changed)),
        "controllers_reordered": sum(own[3] for own in changed),
    }


def test_a_lower_row_is_the_plan_that_its_key_gives():
    rows = planned(order_gain=0).to_dict()["ladder"]
    assert rows[:2] == planned("splits", order_gain=0).to_dict()["ladder"]


def test_orders_that_do_not_earn_their_price_stay_and_get_no_credit():
    plan = planned(order_gain=1000)
    *_, cycle, orders = plan.to_dict()["ladder"]
    assert not any(own[3] for own in changes(plan))
    assert orders == cycle | {"change": "orders"}


@pytest.mark.parametrize("offset", [30, None])
@pytest.mark.parametrize("min_band", [0, 1])
def test_offsets_alone_keep_fractional_splits(offset, min_band):
    signal = FRACTIONAL | {"current": {"offset": offset}}
    plan = solve(signal, signal, signal, traffic={"change": "offsets", "min_band": min_band})
    assert plan.settings.timing.cycle == 100
    assert all(splits_of(plan, c) == {"2": 60.5, "6": 60.5, "4": 39.5, "8": 39.5} for c in range(3))
    assert not {"fractional-splits", "fractional-offset", "splits-had-to-change"} & set(kinds(plan))


def test_splits_that_break_a_minimum_change_even_with_offsets_alone_and_that_is_said():
    short = two_phases(80, 20, volumes=BUSY, min_split={4: 30, 8: 30}, scaling="above-minimums")
    plan = solve(FRACTIONAL, short, traffic={"change": "offsets"})
    assert splits_of(plan, 1)["4"] == 30
    assert [f.place for f in plan.findings if f.kind == "splits-had-to-change"] == ["S1 on Main"]


@pytest.mark.parametrize("change", RUNGS[:2])
def test_a_cycle_that_is_to_stay_is_not_rounded(change):
    with pytest.raises(InputError, match=r"today's cycle of 100 s, which cannot be set in whole steps of 3 s"):
        solve(FRACTIONAL, FRACTIONAL, resolution=3, traffic={"change": change})


@pytest.mark.parametrize(("top", "first"), [({}, 5), ({"master": "S0"}, 0)])
def test_only_the_controller_that_is_out_of_step_is_touched_unless_a_master_sets_the_clock(top, first):
    def plan_from(*offsets, **top):
        one_way = {"NBT": 900, "EBT": 150, "WBT": 100}
        own = (two_phases(60, 40, volumes=one_way, current={"offset": offset}) for offset in offsets)
        return solve(*own, effort=1, traffic={"change": "offsets"}, **top)

    best = [own.offset for own in plan_from(0, 70, 30, master="S0").settings.timing.controllers]
    plan = plan_from(55, (best[1] + 5) % 100, (best[2] + 5) % 100, **top)
    found = [own.offset for own in plan.settings.timing.controllers]
    assert found[0] == pytest.approx(first, abs=2)
    assert plan.ladder[-1].touched == (3 if top else 1)


def test_todays_cycle_outside_the_range_is_on_the_ladder_but_not_in_the_plan():
    plan = solve(*signals(), cycle={"min": 110, "max": 130, "current": 100}, effort=1)
    cycles = [row["cycle_s"] for row in plan.to_dict()["ladder"]]
    assert cycles[:2] == [100, 100]
    assert 110 <= cycles[-1] == plan.settings.timing.cycle


def test_a_low_rung_still_chooses_splits_where_today_misses_min_band():
    assert any(own[1] for own in changes(planned("splits", min_band=0.9)))


@pytest.mark.parametrize(("options", "least"), [({}, 7), ({"min_arrow_green": 15}, 15)])
def test_a_busy_arrow_gets_its_floor(options, least):
    plan = planned(**options)
    assert min(arrow_greens(plan)) >= least
    assert "short-arrow" not in kinds(plan)


def test_a_floor_that_does_not_fit_is_lowered_no_more_than_it_must_be_and_warned_of():
    # The throughs need 40 s and 30 s, which leaves an arrow 26 s of green.
    splits = {1: 15, 2: 50, 4: 35, 5: 15, 6: 50, 8: 35}
    signal = {
        "splits": splits,
        "volumes": BUSY | {"NBL": 99, "SBL": 99},
        "min_split": {2: 40, 6: 40, 4: 30, 8: 30},
    }
    plan = solve(signal, signal, cycle=100, traffic={"min_arrow_green": 40})
    assert splits_of(plan, 0)["1"] == 26 + 4
    assert "should have 40 s of green, but phase 1 has 26 s and" in kinds(plan)["short-arrow"].detail


def halving(today=115, **keys):
    major, minor = two_phases(today - 45, 45, volumes=BUSY), two_phases(today - 45, 45, min_green=10)
    minor |= {"volumes": {"NBT": 200, "SBT": 200, "EBT": 300, "WBT": 300}, "half_cycle": "allowed"} | keys
    return major, minor, major


LONG = {"min": 110, "max": 130, "current": 115}


def test_a_minor_signal_takes_a_half_cycle_in_whole_seconds():
    plan = solve(*halving(), cycle=LONG, effort=1, traffic={"through_stop_penalty": 0})
    timing, splits = plan.settings.timing, splits_of(plan, 1)
    assert [own.period / timing.cycle for own in timing.controllers] == [1, 0.5, 1]
    assert all(split.is_integer() and split >= 14 for split in splits.values())
    assert plan.current.timing.controllers[1].period == 115


@pytest.mark.parametrize(
    ("keys", "change"),
    [({}, "splits"), ({"locked": True}, "orders"), ({"min_split": {2: 40, 6: 40, 4: 30, 8: 30}}, "orders")],
)
def test_no_half_cycle_against_the_rung_a_lock_or_the_minimums(keys, change):
    plan = solve(*halving(**keys), cycle=LONG, effort=1, traffic={"through_stop_penalty": 0, "change": change})
    assert plan.settings.timing.controllers[1].period == plan.settings.timing.cycle


def test_allowing_a_half_cycle_leaves_todays_odd_cycle_open():
    plan = solve(*halving(), cycle=LONG | {"min": 114, "max": 117})
    assert plan.tuning.open_cycles == (114, 115, 116)


def test_an_interrupt_ends_the_worker_that_the_search_waits_for():
    scenario, runner = street(*[FRACTIONAL] * 5, cycle=RANGE, objective="traffic"), Runner(threads=2)
    threading.Timer(0.3, setattr, (runner, "_cancelled", True)).start()
    with search_workers(scenario, runner) as workers:
        ((_, result),) = workers.results([partial(time.sleep, 30)])
    assert isinstance(result, Crashed)
