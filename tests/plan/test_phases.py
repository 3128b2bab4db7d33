"""Traps, offsets and floors of a controller in the full form. 450 m takes 30 s, of a 60 s cycle."""

import pytest

from maxband import InputError
from tests.making import data, pair, solved

EIGHT = {"splits": {1: 10, 2: 20, 3: 12, 4: 18, 5: 10, 6: 20, 7: 12, 8: 18}}
CLEARANCES = {"yellow": 3, "all_red": 1}


def plan(second, distance=450, defaults=CLEARANCES, **top):
    return solved(
        data([{"green": "20 s"}, EIGHT | {"distance": distance, **second}], defaults=dict(defaults), **top)
    )


def wanting_lead_lag(second=(), **top):
    """A round trip of 50 s, which only an inbound green 10 s from the outbound one makes up for."""
    made = plan({"permissive_left": True, **dict(second)}, distance=375, **top)
    return made.optimum.arteries[0].widths.outbound, " ".join(made.warnings)


def test_a_new_trap_buys_band_only_where_it_is_allowed():
    band, warnings = wanting_lead_lag()
    assert band == pytest.approx(16) and "new yellow trap" in warnings
    band, warnings = wanting_lead_lag(allow_yellow_traps=False)
    assert band == pytest.approx(11) and "yellow trap at" not in warnings


def test_an_existing_trap_may_stay_but_not_move_to_the_other_turn():
    # The outbound left leads, so the outbound through ends first and the inbound one starts 10 s after it.
    band, warnings = wanting_lead_lag({"current": {"pattern": "lead-lag"}}, allow_yellow_traps=False)
    assert band == pytest.approx(16) and "existing yellow trap at A2. The outbound" in warnings
    band, warnings = wanting_lead_lag({"current": {"pattern": "lag-lead"}}, allow_yellow_traps=False)
    assert band == pytest.approx(11) and "yellow trap at" not in warnings


@pytest.mark.parametrize(("flashing", "expected"), [(True, 16), (["outbound"], 16), (["inbound"], 11)])
def test_a_flashing_yellow_arrow_makes_no_trap(flashing, expected):
    band, warnings = wanting_lead_lag({"flashing_yellow": flashing}, allow_yellow_traps=False)
    assert band == pytest.approx(expected) and "yellow trap at" not in warnings


def test_through_volumes_alone_do_not_show_that_nobody_turns():
    lagging = {"splits": {2: 30, 5: 10, 6: 20, 4: 30, 1: 0, 3: 0, 7: 0, 8: 30}, "patterns": ["lag-lag"]}
    throughs = pair({"through": 600}, {"through": 500})
    assert "The inbound permissive left" in " ".join(plan(lagging | {"volumes": throughs}).warnings)
    counted = throughs | {"outbound": {"through": 600, "left": 80}}
    assert "trap" not in " ".join(plan(lagging | {"volumes": counted}).warnings)


def test_only_orders_with_a_new_trap_is_an_error():
    with pytest.raises(InputError, match="every allowed order has a yellow trap"):
        wanting_lead_lag({"patterns": ["lead-lag"]}, allow_yellow_traps=False)


@pytest.mark.parametrize(
    ("phases", "reference", "after_phase_1"),
    [
        ([4], "first-green", 42),
        ([3, 8], "first-green", 30),
        ([3, 8], "later-green", 42),
        ([3, 8], "yellow", 38),
        ([1], "split-end", 10),
    ],
)
def test_an_offset_refers_to_any_phases(phases, reference, after_phase_1):
    keys = {"offset_phases": phases, "offset_reference": reference, "patterns": ["lead-lead"]}
    own = plan(keys).to_dict()["settings"]["controllers"][1]
    assert (own["offset_s"] - own["phases"][0]["start_s"]) % 60 == after_phase_1


def test_todays_short_split_is_a_floor_only_when_asked():
    crossing, cycle = {"walk": {4: 7}, "ped_clearance": {4: 13}}, {"min": 40, "max": 90, "current": 60}
    # Phase 4 has 30% of the cycle, and needs 7 + 13 + 4 s.
    assert plan(crossing, distance=300, cycle=cycle).settings.timing.cycle >= 80
    cycle |= {"max": 60}
    kept = plan(crossing | {"keep_short_splits": True}, distance=375, cycle=cycle)
    assert kept.settings.timing.cycle == 60 and "phase 4 has 18 s of 24 s" in " ".join(kept.warnings)
    cycle |= {"max": 50}
    shorter = plan(crossing | {"keep_short_splits": True, "scaling": "above-minimums"}, distance=375, cycle=cycle)
    timing = shorter.settings.timing
    assert timing.controllers[1].phases["4"].length >= 18


def test_a_phase_whose_yellow_is_left_out_draws_a_warning():
    warnings = plan({}, defaults={"yellow": {"through": 4}}).warnings
    assert "A2 on Street A: no yellow is given for phase 1 and phase 5. Give `yellow`." in warnings
    assert plan({}, defaults={"yellow": pair(4, 4)}).warnings == ()


def test_a_trap_counts_as_new_where_todays_order_is_not_known():
    signal = {"green": "20 s", "left": "10 s", "permissive_left": True, "patterns": ["lead-lag", "lead-lead"]}
    scenario = data([{"green": "20 s"}, signal | {"distance": 375}], defaults=dict(CLEARANCES))
    assert "new yellow trap" in " ".join(solved(scenario).warnings)
    assert "yellow trap at" not in " ".join(solved(scenario | {"allow_yellow_traps": False}).warnings)
