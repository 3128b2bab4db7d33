"""The keys that say how a controller runs, and how much of today's timing may change."""

import pytest

from maxband.read import read_scenario_text
from tests.read.helpers import elm, only_problem, pointed_at, street

EIGHT = "splits: {1: 12, 2: 48, 3: 15, 4: 25, 5: 12, 6: 48, 7: 15, 8: 25}"


def setting(keys, name):
    """Of phases 1 to 8."""
    return [getattr(phase.actuation, name) for phase in elm(f"{EIGHT}, {keys}").controller.phases]


def test_times_are_fixed_unless_the_scenario_says_otherwise():
    assert [elm(EIGHT + keys).controller.actuated for keys in ("", ", control: Actuated")] == [False, True]


@pytest.mark.parametrize(
    ("keys", "name", "expected"),
    [
        (
            "recall: {cross: max, 3: none, 2: Ped}",
            "recall",
            ["none", "ped", "none", "max", "none", "none", "max", "max"],
        ),
        ("recall: {left: {inbound: min}}", "recall", ["min"] + 7 * ["none"]),
        ("passage: {left: 1 s, 4: 3}", "passage", [1, 2, 1, 3, 1, 2, 1, 2]),
        ("detector_length: {left: 50 ft, other: 6}", "detector_length", 4 * [15.24, 6]),
        ("force_off: {cross: floating, 8: fixed}", "floating_force_off", [0, 0, 1, 1, 0, 0, 1, 0]),
        ("control: actuated", "dual_entry", 4 * [False, True]),
        ("dual_entry: 4+8", "dual_entry", [0, 0, 0, 1, 0, 0, 0, 1]),
        ("dual_entry: []", "dual_entry", 8 * [False]),
        ("control: actuated", "ped_calls", 8 * [None]),
        ("ped_calls: 10", "ped_calls", 4 * [0, 10]),
        ("ped_calls: {4: 12}", "ped_calls", [0, 0, 0, 12, 0, 0, 0, 0]),
    ],
)
def test_settings_find_their_phases(keys, name, expected):
    assert setting(keys, name) == expected


@pytest.mark.parametrize("units", ["us", "U.S.", "\uff55\uff53"])
def test_metres_are_converted_however_the_units_are_spelt(units):
    scenario = read_scenario_text(street(f"{EIGHT}, detector_length: 6 m").replace("metric", units))
    assert scenario.controllers[1].phase["4"].actuation.detector_length == pytest.approx(6)


@pytest.mark.parametrize(
    ("keys", "at", "words"),
    [
        ("control: pretimed", "pretimed", "give `fixed` or `actuated`"),
        ("recall: {4: always}", "always", "give `none`, `min`, `ped` or `max`"),
        ("recall: {9: max}", "9: max", "which is no phase"),
        ("passage: -1", "-1", "from 0 to 30 s"),
        ("force_off: float", "float", "did you mean `floating`?"),
        ("dual_entry: true", "true", "list the phases that have it"),
        ("half_cycle: maybe", "maybe", "or `allowed`"),
    ],
)
def test_bad_settings_are_refused_where_they_stand(keys, at, words):
    text = street(f"{EIGHT}, {keys}")
    problem = only_problem(text)
    assert words in problem.message and pointed_at(problem, text).startswith(at)


@pytest.mark.parametrize(("control", "warned"), [("", 1), (", control: fixed", 0), (", control: actuated", 0)])
def test_settings_without_control_draw_a_warning(control, warned):
    findings = read_scenario_text(street(f"{EIGHT}, recall: {{4: max}}, passage: 3{control}")).findings
    said = [(own.place, own.detail) for own in findings if own.kind == "unused-options"]
    assert said == warned * [
        ("Elm on Main", "settings for actuation are given, which can have no effect at fixed times.")
    ]


def test_a_signal_that_may_be_halved_has_the_full_cycle_today():
    controller = elm("green: 40 s, half_cycle: allowed").controller
    assert (controller.may_halve, controller.half_cycle, controller.phases[0].share) == (True, False, 0.4)


def changing(rung, cycle="{min: 80, max: 120, current: 100}"):
    top = f"cycle: {cycle}\nobjective: traffic\ntraffic: {{change: {rung}}}"
    return street(f"{EIGHT}, volumes: {{outbound: {{through: 500}}}}", top=top)


@pytest.mark.parametrize(
    ("rung", "held", "cycles", "orders"),
    [
        ("offsets", True, (100, 100), 1),
        ("splits", False, (100, 100), 1),
        ("cycle", False, (80, 120), 1),
        ("orders", False, (80, 120), 4),
    ],
)
def test_each_rung_frees_one_thing_more(rung, held, cycles, orders):
    scenario = read_scenario_text(changing(rung))
    assert (scenario.traffic.hold_splits, (scenario.cycle.min, scenario.cycle.max)) == (held, cycles)
    assert max(len(segment.options) for segment in scenario.controllers[1].segments) == orders


def test_todays_cycle_cannot_be_kept_unless_it_is_known():
    assert "`change: splits` keeps today's cycle" in only_problem(changing("splits", "80-120")).message
