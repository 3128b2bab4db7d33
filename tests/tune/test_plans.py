import random
from dataclasses import replace

import pytest

from maxband.errors import InputError
from maxband.plan.make import make_plan
from maxband.plan.types import Status, Stop
from maxband.read import read_scenario_text
from maxband.timing.assemble import assemble
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.traps import yellow_traps
from maxband.traffic.estimate import estimate_traffic
from maxband.tune.search import TrafficSearch
from tests.paths import ROOT
from tests.traffic.streets import groups_at, street, two_phases

RANGE = {"min": 60, "max": 120, "current": 100}
THROUGHS = {"NB": 2, "SB": 6, "EB": 4, "WB": 8}
ARROWS = {"NB": 5, "SB": 1, "EB": 7, "WB": 3}
BUSY = {"NBT": 900, "SBT": 700, "EBT": 150, "WBT": 100}


def solve(*signals, cycle=RANGE, effort=0.4, **top):
    return make_plan(street(*signals, cycle=cycle, objective="traffic", **top), effort=effort, threads=1)


def splits_of(plan, controller):
    return {name: window.length for name, window in plan.settings.timing.controllers[controller].phases.items()}


def random_signal(chance):
    lefts, main = [chance.randint(12, 16) for _ in range(4)], chance.randint(50, 58)
    splits = {1: lefts[0], 2: main - lefts[0], 5: lefts[1], 6: main - lefts[1]}
    splits |= {3: lefts[2], 4: 100 - main - lefts[2], 7: lefts[3], 8: 100 - main - lefts[3]}
    most = {"L": 180, "T": 700, "R": 120}
    return {
        "splits": splits,
        "phases": {f"{way}T": THROUGHS[way] for way in THROUGHS} | {f"{way}L": ARROWS[way] for way in ARROWS},
        "permitted": {f"{way}L": THROUGHS[way] for way in THROUGHS if chance.random() < 0.6},
        "volumes": {way + turn: chance.randint(20, most[turn]) for way in THROUGHS for turn in most},
        "orders": ["2 1", "6 5", "4 3", "8 7"],
        "min_green": 5,
        "walk": 5,
        "ped_clearance": chance.randint(8, 16),
        "current": {"offset": chance.randrange(100)},
    }


@pytest.mark.parametrize("seed", range(6))
def test_random_streets_keep_every_rule_and_beat_both_starts(seed):
    chance = random.Random(seed)
    signals = [random_signal(chance) for _ in range(3)]
    signals[1] |= [{}, {"locked": True}, {"pinned": {"offset": 31}}][seed % 3]
    step = (1, 0.5)[seed % 2]
    plan = solve(*signals, allow_yellow_traps=False, resolution=step)
    scenario, timing = plan.scenario, plan.settings.timing
    assert (plan.status, plan.stop) == (Status.FEASIBLE, Stop.EFFORT)
    assert plan.objective <= plan.bound
    assert 60 <= timing.cycle <= 120
    assert not any(trap.new for trap in yellow_traps(scenario, timing))
    for signal, own in zip(signals, timing.controllers, strict=True):
        assert (own.offset / step).is_integer()
        for name, window in own.phases.items():
            assert (window.length / step).is_integer()
            assert window.length >= (9 if int(name) % 2 else 9 + signal["ped_clearance"])
    if seed % 3 == 1:
        assert timing.controllers[1].phases == plan.current.timing.controllers[1].phases
    if seed % 3 == 2:
        assert timing.controllers[1].offset == 31
    cost = TrafficSearch(scenario, plan.tuning.widest, 0, lambda: True, print).cost_of
    assert cost(timing) < min(cost(plan.tuning.widest.timing), cost(plan.current.timing))


def test_the_plan_is_the_same_on_every_run_and_on_any_cores(monkeypatch):
    chance = random.Random(7)
    signals = [random_signal(chance) for _ in range(5)]
    signals[2] |= {"half_cycle": "allowed", "ped_clearance": 3}
    scenario = street(*signals, cycle=RANGE, objective="traffic")
    alone = make_plan(scenario, effort=1.5, threads=1).to_dict()
    fetched, fetch = [], TrafficSearch._at_home
    monkeypatch.setattr(TrafficSearch, "_at_home", lambda own, part: fetched.append(part) or fetch(own, part))
    assert make_plan(scenario, effort=1.5, threads=2).to_dict() == alone
    assert len(fetched) == 3, "the worker died"


def test_it_finds_what_brute_force_finds_on_two_signals():
    def pair(main, offset, **top):
        signal = two_phases(main, 40 - main, volumes=BUSY, min_green=6)
        return street(
            two_phases(24, 16, volumes=BUSY, locked=True),
            signal | {"current": {"offset": offset}},
            cycle=40,
            **top,
        )

    def cost(scenario, timing):
        found = estimate_traffic(scenario, timing)
        return 3600 * found.vehicle_hours + 10 * found.stops_per_hour + 150 * 240 * found.through_stops_per_vehicle

    plan = make_plan(pair(20, 0, objective="traffic"), effort=1)
    scenario, search = plan.scenario, TrafficSearch(plan.scenario, plan.tuning.widest, 0, lambda: True, print)
    locked, own = local_plans_of(plan.settings.timing)
    costs = []
    for main in range(20, 31):
        seconds = {"2": main, "6": main, "4": 40 - main, "8": 40 - main}
        phasing = replace(own.phasing, splits=replace(own.phasing.splits, seconds=seconds))
        for zero in range(0, 40, 2):
            choices = search.bands.choices([locked, LocalPlan(phasing, zero)], 40)
            costs.append(cost(scenario, assemble(scenario, search.space.network, choices)))
    assert cost(scenario, plan.settings.timing) <= 1.002 * min(costs)


def test_a_side_street_is_not_starved():
    def side_v_c(cap):
        signal = two_phases(60, 40, volumes=BUSY | {"EBT": 400}, min_green=5)
        plan = solve(signal, signal, cycle=100, traffic={"max_v_c": cap, "through_stop_penalty": 1000})
        return max(own.v_c for own in estimate_traffic(plan.scenario, plan.settings.timing).intersections)

    assert side_v_c(0.7) <= 0.7 < side_v_c(2)


def test_a_phase_with_no_minimum_keeps_a_usable_green():
    signal = two_phases(60, 40, volumes=BUSY | {"EBT": 5, "WBT": 5})
    assert splits_of(solve(signal, signal, cycle=100), 0)["4"] == 15 + 4


@pytest.mark.parametrize(
    ("unknown", "reason"),
    [
        (two_phases(60, 40), "it has no volumes"),
        (two_phases(60, 40, volumes={"NBT": 900, "SBT": 700}), "one of its streets has no volumes"),
        ({"green": "60%", "volumes": {"NBT": 900, "SBT": 700}}, "one of its streets has no volumes"),
    ],
)
def test_splits_stay_where_the_demand_is_unknown(unknown, reason):
    plan = solve(two_phases(60, 40, volumes=BUSY), unknown, cycle=100)
    assert set(splits_of(plan, 1).values()) == {60, 40}
    assert splits_of(plan, 0)["2"] > 60
    assert plan.tuning.held == (f"S1 keeps its splits, since {reason}.",)


def test_a_stage_without_volumes_is_not_cut_to_its_minimum():
    phases = {"NBT": "A", "SBT": "A", "EBT": "B", "WBT": "B"}
    stages = {"splits": {"A": 60, "B": 40}, "rings": "A B", "phases": phases, "min_green": 5}
    plan = solve(two_phases(60, 40, volumes=BUSY), stages | {"volumes": {"NBT": 900, "SBT": 700}}, cycle=100)
    assert splits_of(plan, 1) == {"A": 60, "B": 40}


def test_a_signal_that_fits_no_whole_splits_does_not_stop_the_search():
    tight = two_phases(59.5, 40.5, volumes=BUSY, min_split={2: 59.5, 6: 59.5, 4: 40.5, 8: 40.5})
    plan = solve(two_phases(40, 60, volumes=BUSY), tight, cycle=100)
    assert splits_of(plan, 1)["2"] == pytest.approx(59.5)
    assert splits_of(plan, 0)["2"] > 55


def test_the_engineer_can_hold_the_splits():
    signal = two_phases(60, 40, volumes=BUSY)
    plan = solve(signal, signal, traffic={"hold_splits": True})
    assert splits_of(plan, 0)["2"] == pytest.approx(0.6 * plan.settings.timing.cycle, abs=0.5)


def test_held_splits_are_not_bent_to_reach_a_shorter_cycle():
    # An arrow needs 11 s. Its 12% is more than 10 s, and so rounds up to that, only from a cycle of 84 s.
    splits = {1: 12, 2: 53, 4: 35, 5: 12, 6: 53, 8: 35}
    volumes = {"NBT": 500, "SBT": 500, "EBT": 200, "WBT": 200, "NBL": 60, "SBL": 60}
    signal = {"splits": splits, "volumes": volumes, "min_green": {1: 7, 5: 7}}
    plan = solve(signal, signal | {"distance": 700}, effort=1, traffic={"hold_splits": True})
    cycle = plan.settings.timing.cycle
    assert 84 <= cycle < 100
    assert all(abs(split - splits[int(name)] * cycle / 100) < 1 for name, split in splits_of(plan, 0).items())


def test_the_engineer_can_ask_for_a_share_of_the_widest_bands():
    def kept(share):
        signal = two_phases(
            70, 30, volumes={"NBT": 300, "SBT": 300, "EBT": 900, "WBT": 900}, lanes={"EBT": 2, "WBT": 2}
        )
        plan = solve(signal, signal, signal, cycle=100, traffic={"min_band": share, "through_stop_penalty": 0})
        widths = zip(plan.settings.arteries[0].widths, plan.tuning.widest.arteries[0].widths, strict=True)
        return min(width / widest for width, widest in widths)

    assert kept(0) < 0.799 < kept(0.8) < 1


def test_a_band_that_must_be_kept_does_not_hold_the_plan_to_todays_cycle():
    """No v/c is over 0.55 at today's 110 s, so Webster's cycle is under the 60 s that the minimums need."""
    text = (ROOT / "scenarios" / "least-delay.yaml").read_text().replace("min: 70", "min: 60")
    plan = make_plan(read_scenario_text(text), threads=1)
    widest = plan.tuning.widest
    assert plan.settings.timing.cycle == 60
    for width, most in zip(plan.settings.arteries[0].widths, widest.arteries[0].widths, strict=True):
        assert width / 60 > 0.499 * most / widest.timing.cycle


def test_a_band_that_the_free_plan_nearly_has_costs_little():
    """At 70 s only other orders have room for it, so the cycle must be chosen with them."""
    text = (ROOT / "scenarios" / "least-delay.yaml").read_text().replace("control: actuated", "control: fixed")
    free, kept = (make_plan(read_scenario_text(text.replace("50%", own)), threads=1) for own in ("0%", "25%"))
    assert kept.traffic.delay_per_vehicle < 1.1 * free.traffic.delay_per_vehicle


def test_every_cycle_is_open_at_which_the_floors_fit():
    signals, cycle = [two_phases(60, 40, volumes=BUSY, min_split={4: 40, 8: 40})] * 2, RANGE | {"max": 90}
    with pytest.raises(InputError, match="cannot hold"):
        street(*signals, cycle=cycle)
    assert splits_of(solve(*signals, cycle=cycle), 0)["4"] == 40


def test_a_half_cycle_stays_one():
    plan = solve(two_phases(60, 40, volumes=BUSY), two_phases(30, 20, volumes=BUSY, half_cycle=True))
    splits = splits_of(plan, 1)
    assert 2 * (splits["2"] + splits["4"]) == plan.settings.timing.cycle
    assert splits["2"].is_integer()


def test_it_reports_its_progress_and_the_cycles_tried():
    seen = []
    scenario = street(*[two_phases(60, 40, volumes=BUSY)] * 2, cycle=RANGE, objective="traffic")
    plan = make_plan(scenario, effort=1, progress=seen.append)
    best = next(trial for trial in plan.tuning.cycles if trial.cycle == plan.settings.timing.cycle)
    assert len(plan.tuning.cycles) > 5
    # Today's cycle stays unless another clearly saves something, and the others are costed roughly.
    assert 0.98 * best.cost_per_vehicle <= min(trial.cost_per_vehicle for trial in plan.tuning.cycles)
    assert best.delay_per_vehicle == pytest.approx(
        estimate_traffic(scenario, plan.settings.timing).delay_per_vehicle
    )
    assert seen[-1].best == pytest.approx(best.cost_per_vehicle, rel=0.05)


def test_with_no_time_there_is_still_a_plan_and_a_warning():
    scenario = street(*[two_phases(60, 40, volumes=BUSY)] * 2, cycle=RANGE, objective="traffic")
    plan = make_plan(scenario, time_limit=1e-3)
    assert (plan.status, plan.stop) == (Status.FEASIBLE, Stop.TIME)
    assert any("time limit" in warning for warning in plan.warnings)


def test_arrows_keep_their_time_where_only_the_throughs_are_counted():
    splits = {1: 15, 2: 45, 3: 15, 4: 25, 5: 15, 6: 45, 7: 15, 8: 25}
    signal = {"splits": splits, "volumes": BUSY, "min_green": 5}
    turns = signal | {"volumes": BUSY | {"NBL": 10}}
    plan = solve(signal, turns, cycle=100)
    assert min(splits_of(plan, 0)[name] for name in "1357") >= 15
    assert 9 <= splits_of(plan, 1)["3"] < 12


def test_an_approach_that_was_not_counted_keeps_its_stage():
    phases = {"NBT": "A", "SBT": "A", "EBT": "B", "WBT": "C"}
    stages = {"splits": {"A": 40, "B": 30, "C": 30}, "rings": "A B C", "phases": phases, "min_green": 5}
    plan = solve(two_phases(60, 40, volumes=BUSY), stages | {"volumes": BUSY | {"WBT": 0}}, cycle=100)
    assert splits_of(plan, 1)["B"] < 30 <= splits_of(plan, 1)["C"]


def test_a_timing_that_nothing_beats_is_kept_with_its_own_offsets():
    def plan_from(*offsets):
        signals = (two_phases(60, 40, volumes=BUSY, current={"offset": offset}) for offset in offsets)
        return solve(*signals, cycle=100, traffic={"hold_splits": True})

    first = plan_from(0, 70)
    assert not first.current_kept
    offsets = [(own.offset + 17) % 100 for own in first.settings.timing.controllers]
    again = plan_from(*offsets)
    assert again.current_kept
    assert [own.offset for own in again.settings.timing.controllers] == offsets


def test_an_arrow_with_no_minimum_keeps_seven_seconds_of_green():
    splits = {1: 15, 2: 45, 4: 40, 5: 15, 6: 45, 8: 40}
    signal = {"splits": splits, "volumes": BUSY | {"NBL": 5, "SBL": 5}}
    found = splits_of(solve(signal, signal, cycle=100), 0)
    assert (found["1"], found["5"]) == (7 + 4, 7 + 4)


def test_a_cross_street_that_is_one_lump_keeps_twenty_five_seconds_of_green():
    signal = {"green": "60%", "volumes": BUSY | {"EBT": 5, "WBT": 5}}
    assert splits_of(solve(signal, signal, cycle=100), 0)["cross street"] == 25 + 4


def test_each_vehicle_that_a_bay_cannot_hold_costs_an_hour_an_hour_and_wins_its_turn_more_green():
    def planned(**bay):
        signal = two_phases(60, 40, volumes=BUSY | {"EBL": 250}, min_green=5, **bay)
        return solve(signal, two_phases(60, 40, volumes=BUSY), cycle=100)

    def cost(plan):
        search = TrafficSearch(plan.scenario, plan.tuning.widest, 0, lambda: True, print)
        return search.cost_of(plan.current.timing) * search.volume

    ample, short = planned(), planned(storage={"EBL": 30})
    queue = groups_at(estimate_traffic(short.scenario, short.current.timing), 0)["EBL"].queue_95
    # The search takes the mean of lighter and heavier days.
    assert cost(short) - cost(ample) == pytest.approx(3600 * (queue - 30) / 7.62, rel=0.05)
    assert splits_of(short, 0)["4"] > splits_of(ample, 0)["4"]


def test_a_signal_whose_only_traffic_crosses_the_artery_does_not_stop_the_search():
    across = two_phases(60, 40, volumes={"EBT": 600, "WBT": 500})
    plan = solve(across, across, cycle=100)
    assert splits_of(plan, 0) == {"2": 60, "6": 60, "4": 40, "8": 40}
    assert estimate_traffic(plan.scenario, plan.settings.timing).through_stops_per_vehicle is None


@pytest.mark.parametrize("step", [0.5, 2])
def test_a_usable_green_is_kept_with_the_phases_own_clearance_in_any_steps(step):
    signal = two_phases(60, 40, volumes=BUSY | {"EBT": 5, "WBT": 5}, yellow=5, all_red=2)
    assert splits_of(solve(signal, signal, cycle=100, resolution=step), 0)["4"] == 15 + 7


@pytest.mark.parametrize(
    ("lag", "reason"),
    [("10%", "the scenario does not say what runs in part of its cycle"), ("50%", "are timed apart")],
)
def test_splits_stay_where_the_rings_are_not_known(lag, reason):
    plan = solve(
        two_phases(60, 40, volumes=BUSY), {"green": "60%", "inbound_lag": lag, "volumes": BUSY}, cycle=100
    )
    assert plan.tuning.held[0].endswith(f"{reason}.")
