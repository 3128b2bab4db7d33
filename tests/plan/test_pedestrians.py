"""Leading walks under every objective, the pedestrians' wait, and the turns that are warned of."""

import pytest

from maxband.diff.changes import compare
from maxband.diff.plans import plan_facts
from maxband.plan.make import make_plan
from maxband.read import read_scenario, read_scenario_text
from maxband.timing.current import current_timing
from maxband.traffic.estimate import estimate_traffic
from tests.geometry import check_timing
from tests.intervals import FOUR_PHASE, details, main_street
from tests.read.helpers import only_problem, save

RANGE = "{min: 60, max: 120, current: 100}"
CROSSINGS = "walk: {4: 7, 8: 7}, ped_clearance: {4: 18, 8: 18}"
VOLUMES = "volumes: {NBT: 900, SBT: 800, EBT: 100, WBT: 100}"


def plan_of(elm, top="", **options):
    return make_plan(read_scenario_text(main_street(elm, top, **options)), threads=1, effort=1)


def phases(plan, timing="settings"):
    return {phase["phase"]: phase for phase in plan.to_dict()[timing]["controllers"][0]["phases"]}


@pytest.mark.parametrize("top", ["", "objective: multiband", "objective: traffic", "queue_model: strict"])
@pytest.mark.parametrize("cycle", [RANGE, "{min: 76, max: 76, current: 100}"])
def test_it_keeps_its_seconds_and_its_floor_at_every_cycle(top, cycle):
    elm = f"{FOUR_PHASE}, {CROSSINGS}, {VOLUMES}, leading_walk: {{2: 3, 4: 5, 8: 5}}, min_green: {{8: 22}}"
    plan = plan_of(f"{elm}, scaling: above-minimums", top, cycle=cycle)
    own = phases(plan)
    # It is within the walk, and before the minimum green.
    assert (own["4"]["needed_split_s"], own["8"]["needed_split_s"]) == (7 + 18 + 5.5, 5 + 22 + 5.5)
    assert own["8"]["split_s"] >= 32.5
    for name, lead in {"2": 3, "4": 5, "6": 0, "8": 5}.items():
        assert own[name]["leading_walk_s"] == lead
        assert own[name]["green_s"] == own[name]["split_s"] - lead - 5.5
    settings = plan.to_dict()["settings"]
    starts = settings["arteries"][0]["signals"][0]["green_start_s"]
    assert (starts["outbound"] - starts["inbound"]) % settings["cycle_s"] == 3
    check_timing(plan.scenario, settings)


def test_alone_it_is_no_minimum_that_the_search_may_cut_a_phase_to():
    elm = f"{FOUR_PHASE}, volumes: {{NBT: 1700, SBT: 1700, EBT: 5, WBT: 5}}, leading_walk: {{4: %s, 8: %s}}"
    led, plain = (phases(plan_of(elm % (s, s), "objective: traffic"))["4"] for s in (5, 0))
    assert led["green_s"] == plain["green_s"]


@pytest.mark.parametrize("change", ["splits", "cycle", "orders"])
def test_the_search_leaves_todays_splits_where_new_intervals_do_not_fit_them(change):
    today = "current: {offset: 0, ped_clearance: {4: 10, 8: 10}, leading_walk: 0}"
    elm = f"splits: {{2: 75, 4: 25, 6: 75, 8: 25}}, {CROSSINGS}, {VOLUMES}, leading_walk: 5, {today}"
    top = f"objective: traffic\ntraffic: {{change: {change}}}"
    plan = plan_of(elm, top, cycle=RANGE, oak="green: 55%, current: {offset: 0}")
    assert phases(plan)["4"]["split_s"] >= 30.5 > phases(plan, "current")["4"]["split_s"]
    for step in plan.tuning.ladder:
        assert step.timing.controllers[0].phases["4"].length >= 30.5


def test_pinned_splits_must_hold_it():
    elm = (
        f"{FOUR_PHASE}, min_green: 10, leading_walk: {{4: 5}}, pinned: {{splits: {{2: 82, 4: 18, 6: 82, 8: 18}}}}"
    )
    assert "20.5 s" in only_problem(main_street(elm)).message


def test_websters_rule_takes_it_off_before_sharing_the_green():
    """100 − 2 × 5.5 − 5 = 84 s, shared 3 to 1."""
    traffic = (
        "volumes: {NBT: 900, SBT: 900, EBT: 300, WBT: 300}, "
        "capacities: {NBT: 1800, SBT: 1800, EBT: 1800, WBT: 1800}"
    )
    own = phases(plan_of(f"{traffic}, leading_walk: {{cross: 5}}"), "optimum")
    assert sorted({phase["green_s"] for phase in own.values()}) == [21, 63]


def test_a_split_with_no_green_left_is_refused():
    problem = only_problem(main_street("splits: {2: 90, 4: 10}, leading_walk: {4: 5}"))
    assert "no green after 10.5 s of leading walk, yellow and all-red" in problem.message


def cross_street(keys):
    traffic = "volumes: {NBT: 900, SBT: 800, EBT: 300, WBT: 300}, capacities: {EBT: 1800, WBT: 1800}"
    elm = f"{FOUR_PHASE}, {traffic}, {keys}, current: {{offset: 0}}"
    scenario = read_scenario_text(main_street(elm, oak="green: 55%, current: {offset: 0}"))
    return estimate_traffic(scenario, current_timing(scenario))


def test_at_fixed_times_it_costs_its_traffic_what_as_much_red_does():
    def eastbound(keys):
        groups = (g for a in cross_street(keys).intersections[0].approaches for g in a.lane_groups)
        return next(group for group in groups if group.movements[0].name == "EBT")

    plain, led, red = map(eastbound, ("min_green: 5", "leading_walk: {4: 5}", "all_red: {4: 6.5}"))
    assert plain.capacity - led.capacity == pytest.approx(1800 * 5 / 100)
    assert led.delay == pytest.approx(red.delay, rel=0.01)


@pytest.mark.parametrize(("calls", "lost"), [("0", 0), ("25", 2.5), ("3600", 5), (None, 5)])
def test_under_actuation_it_is_timed_in_the_cycles_that_are_called(calls, lost):
    """At 25 calls an hour, 1 − exp(−25 × 100 ÷ 3600) is half the cycles."""
    keys = f"control: actuated, recall: max, leading_walk: {{4: 5}}, ped_calls: {calls or 'null'}"
    green = cross_street(keys).phases[0]["4"].green
    assert green == pytest.approx(40 - 5.5 - lost, abs=0.51 * (calls == "25") + 1e-6)


def test_an_actuated_phase_has_its_minimum_green_after_it():
    """Only the busiest cycles need more."""
    assert 28 <= cross_street("control: actuated, min_green: 28, leading_walk: 5").phases[0]["4"].green < 28.5


def test_a_diff_tells_a_new_leading_walk_against_a_plan_that_has_no_such_key():
    old, new = (plan_of(f"{FOUR_PHASE}, leading_walk: {{4: {s}}}").to_dict() for s in (0, 5))
    for phase in (phase for own in old["settings"]["controllers"] for phase in own["phases"]):
        del phase["leading_walk_s"]
    header, row = compare(plan_facts(old, "old"), plan_facts(new, "new")).phases.table
    assert (row[1], row[header.index("Leading walk")]) == ("4", "none -> 5")


@pytest.mark.parametrize(
    ("cycle", "wait", "warned"), [(100, 39.605, False), (118, 48.5127, False), (130, 54.4654, True)]
)
def test_the_mean_wait_and_its_warning(cycle, wait, warned):
    """(C − 7 − 4)² ÷ 2C."""
    elm, oak = f"{FOUR_PHASE}, {CROSSINGS}, current: {{offset: 0}}", "green: 55%, current: {offset: 0}"
    plan = plan_of(elm, cycle=f"{{min: {cycle}, max: {cycle}, current: 100}}", oak=oak)
    assert (phases(plan)["4"]["ped_wait_s"], phases(plan, "current")["4"]["ped_wait_s"]) == (wait, 39.605)
    assert "ped_wait_s" not in phases(plan)["2"]
    told = ["the mean wait to cross goes from 40 to 54 s with phase 4 and phase 8."]
    assert details(plan, "longer-ped-wait") == told * warned


def test_on_a_half_cycle_the_wait_is_of_that():
    plan = plan_of("splits: {2: 50%, 4: 50%}, half_cycle: true, walk: {4: 7}, ped_clearance: {4: 9}")
    assert phases(plan)["4"]["ped_wait_s"] == 39**2 / 100


@pytest.mark.parametrize(("led", "turns"), [("4: 5, 8: 5", []), ("4: 5", ["westbound left"])])
def test_the_oncoming_left_must_not_go_in_a_leading_walk(led, turns):
    plan = plan_of(f"{FOUR_PHASE}, leading_walk: {{{led}}}")
    told = [f"the {turn} turn has green during the leading walk of phase 4." for turn in turns]
    assert details(plan, "turn-across-leading-walk") == told


def t_junction(kerb="R", across="L", side="WB", overlap="A"):
    """The side street's turn at the kerb leaves northbound, as the southbound U-turns do."""
    movements = f"NBT: 2, SB{across}: 1, SBT: 6, {side}{across}: 8, {side}{kerb}: {overlap}"
    return f"splits: {{1: 20, 2: 50, 6: 70, 8: 30}}, overlaps: {{A: [8, 1]}}, phases: {{{movements}}}"


U_TURNS = "volumes: {NBT: 900, SBT: 800, SBU: 100}"


@pytest.mark.parametrize(
    ("elm", "top", "turn"),
    [
        (f"{t_junction()}, {U_TURNS}", "", "westbound right"),
        (f"{t_junction('L', 'R', 'EB')}, {U_TURNS}", "driving_side: left", "eastbound left"),
        (f"{t_junction(overlap='8')}, {U_TURNS}", "", None),
        (f"{t_junction()}, {U_TURNS.replace('100', '0')}", "", None),
        (t_junction(), "", None),
    ],
)
def test_u_turns_against_an_overlap(elm, top, turn):
    told = f"the southbound U-turns (100 veh/h) have their arrow together with that of the {turn} turn."
    assert details(plan_of(elm, top), "u-turn-against-arrow") == [told] * bool(turn)


def test_u_turns_that_were_counted_are_known(tmp_path):
    counts = "Time,NBT,SBL,SBU,SBT,WBL,WBR\n" + "".join(
        f"7:{m:02},225,10,25,200,60,80\n" for m in range(0, 60, 15)
    )
    path = save(tmp_path, {"a.yaml": main_street(f"{t_junction()}, counts: elm.csv"), "elm.csv": counts})
    (finding,) = (f for f in make_plan(read_scenario(path)).findings if f.kind == "u-turn-against-arrow")
    assert ("100 veh/h" in finding.detail, finding.severity) == (True, "safety")
