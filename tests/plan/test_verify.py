"""The last check catches each kind of damage to a sound timing."""

from dataclasses import replace

import pytest

from maxband.errors import InternalError
from maxband.plan.verify import _conflicts, verify_settings
from maxband.timing.current import current_timing
from maxband.timing.windows import Window
from tests.making import data, loaded

EIGHT = {
    "splits": {1: 10, 2: 20, 3: 10, 4: 20, 5: 10, 6: 20, 7: 10, 8: 20},
    "yellow": 4,
    "min_split": {1: 9, "cross": 28},
    "min_green": {2: 14},
    "walk": {4: 5},
    "ped_clearance": {4: 9},
    "current": {"offset": 10},
}
"""Phases 1 and 5 start at 0."""


def sound(**more):
    scenario = loaded(data([EIGHT | more, {"green": 0.5, "distance": 300, "current": {"offset": 0}}]))
    timing = current_timing(scenario)
    verify_settings(scenario, timing)
    return scenario, timing


def verify_with(scenario, timing, windows=(), **changes):
    first, second = timing.controllers
    phases = {**first.phases, **{str(name): Window(*window) for name, window in dict(windows).items()}}
    damaged = replace(first, **{"phases": phases, **changes})
    verify_settings(scenario, replace(timing, controllers=(damaged, second)))


@pytest.mark.parametrize(
    ("windows", "fault"),
    [
        ({2: (9, 21)}, "phase 2 does not start as the one before it ends"),
        ({6: (10, 19)}, "rings do not reach a barrier together"),
        ({4: (40, 21), 8: (40, 21)}, "splits do not total the cycle"),
        ({1: (0, 8), 2: (8, 22)}, "phase 1 is below its minimum"),
        ({1: (0, 13), 2: (13, 17)}, "phase 2 is below its minimum"),
        ({3: (30, 13), 4: (43, 17)}, "phase 4 is below its minimum"),
        ({5: (0, 4), 6: (4, 26)}, "phase 5 is below its minimum"),
        ({2: (10, 23), 6: (10, 23), 3: (33, 7), 7: (33, 7)}, "cross street is below its minimum"),
    ],
)
def test_damaged_phases(windows, fault):
    with pytest.raises(InternalError, match=fault):
        verify_with(*sound(), windows)


def test_other_sound_splits_pass():
    verify_with(*sound(), {1: (0, 12), 2: (12, 18)})


@pytest.mark.parametrize("change", [{"period": 30}, {"phases": {}}])
def test_another_cycle_or_a_lost_phase(change):
    with pytest.raises(InternalError, match="not on the plan's cycle, or lacks a phase"):
        verify_with(*sound(), **change)


def test_an_order_that_is_not_allowed():
    lagging = {
        "windows": {2: (0, 20), 1: (20, 10)},
        "orders": (((("2", "1"), ("5", "6")), (("3", "4"), ("7", "8"))),),
    }
    verify_with(*sound(), **lagging)
    with pytest.raises(InternalError, match="order is not allowed"):
        verify_with(*sound(patterns=["lead-lead"]), **lagging)
    with pytest.raises(InternalError, match="order is not allowed"):
        verify_with(*with_traps_forbidden(*sound(permissive_left=True)), **lagging)


def with_traps_forbidden(scenario, timing):
    return replace(scenario, allow_yellow_traps=False), timing


def test_crossing_movements_that_are_protected_together():
    scenario, timing = sound()
    with pytest.raises(
        InternalError, match=r"outbound left and the inbound through .* protected at the same time"
    ):
        verify_settings(protected_in(scenario, {"outbound left": ("6",)}), timing)


@pytest.mark.parametrize(
    ("times", "least"),
    [
        ({"walk": {4: 5}, "ped_clearance": {4: 9}, "all_red": 1}, 19),
        ({"walk": {4: 5}, "ped_clearance": {4: 6}, "min_green": {4: 13}}, 17),
        ({"walk": {4: 5}, "ped_clearance": {4: 6}, "min_split": {4: 16}}, 16),
    ],
)
def test_the_minimums_are_worked_out_afresh_whatever_floor_the_reader_gave(times, least):
    scenario, timing = sound(**times)
    scenario = with_first(scenario, without_floors)
    verify_with(scenario, timing, {3: (30, 30 - least), 4: (60 - least, least)})
    with pytest.raises(InternalError, match="phase 4 is below its minimum"):
        verify_with(scenario, timing, {3: (30, 30.1 - least), 4: (60.1 - least, least - 0.1)})


def with_first(scenario, change):
    return scenario.with_controllers(lambda own: change(own) if own == scenario.controllers[0] else own)


def without_floors(controller):
    return replace(controller, phases=tuple(replace(phase, floor=0.0) for phase in controller.phases))


def test_a_phase_of_negative_length():
    with pytest.raises(InternalError, match="phase 5 does not start as the one before it ends"):
        verify_with(*sound(), {5: (0, -1), 6: (59, 31)})


def test_a_pin_that_is_not_kept():
    scenario, timing = sound(pinned={"offset": 10})
    with pytest.raises(InternalError, match="do not keep the offset of A1"):
        verify_with(scenario, timing, offset=11)


def test_a_half_cycles_minimums_are_those_of_its_own_cycle():
    # Today's 20 s of phase 4 are under the 24 s that it needs, so they stand as its floor.
    keys = EIGHT | {"half_cycle": True, "keep_short_splits": True, "walk": {4: 11}}
    scenario = loaded(data([keys, {"green": 0.5, "distance": 300, "current": {"offset": 0}}], cycle=120))
    timing, scenario = current_timing(scenario), with_first(scenario, without_floors)
    verify_settings(scenario, timing)
    with pytest.raises(InternalError, match="phase 4 is below its minimum"):
        verify_with(scenario, timing, {3: (30, 11), 4: (41, 19)})


@pytest.mark.parametrize("slack", [0, 1])
def test_a_floor_may_be_missed_by_its_slack_and_no_more(slack):
    def floored(own):
        return replace(own, phases=tuple(replace(p, floor=8, slack=slack) for p in own.phases))

    scenario, timing = sound()
    scenario = with_first(scenario, floored)
    verify_with(scenario, timing, {5: (0, 8 - slack), 6: (8 - slack, 22 + slack)})
    with pytest.raises(InternalError, match="phase 5 is below its minimum"):
        verify_with(scenario, timing, {5: (0, 7.5 - slack), 6: (7.5 - slack, 22.5 + slack)})


def protected_in(scenario, phases):
    """With some movements, by their names, on other phases."""
    (artery,) = scenario.arteries
    first, second = artery.signals
    movements = tuple(replace(m, protected=phases.get(m.name, m.protected)) for m in first.intersection.movements)
    first = replace(first, intersection=replace(first.intersection, movements=movements))
    return replace(scenario, arteries=(replace(artery, signals=(first, second)),))


@pytest.mark.parametrize(("left", "through"), [("1", "6"), ("6", "1")])
def test_a_conflict_is_found_whichever_of_the_two_starts_first(left, through):
    scenario, timing = sound()
    apart = {"inbound left": (), "outbound through": ()}
    scenario = protected_in(scenario, apart | {"outbound left": (left,), "inbound through": (through,)})
    verify_settings(scenario, timing)
    with pytest.raises(InternalError, match="protected at the same time"):
        verify_with(scenario, timing, {1: (0, 11), 2: (11, 19)})


def two_greens(*, lag):
    """In the short form the artery's time and the cross street's are two segments. A green that runs round the
    end of the cycle is in a group of rings of its own."""
    first = {"green": 0.6, "inbound_lag": lag, "current": {"offset": 0}}
    scenario = loaded(data([first, {"green": 0.5, "distance": 300, "current": {"offset": 0}}]))
    return scenario, current_timing(scenario)


def test_conflicts_are_sought_across_the_segments_of_a_group_of_rings():
    scenario, timing = two_greens(lag=0)
    own, cross = timing.controllers[0], "cross street"
    overlapping = replace(own, phases=own.phases | {cross: Window(30, 24)})
    assert len(own.orders) == 2 and not list(_conflicts(scenario.intersections[0], own))
    assert list(_conflicts(scenario.intersections[0], overlapping))


def test_groups_of_rings_that_are_timed_apart_may_overlap():
    scenario, timing = two_greens(lag=0.5)
    assert len(scenario.controllers[0].ring_groups) == 2
    verify_settings(protected_in(scenario, {"outbound left": ("outbound through",)}), timing)
