import pytest

from tests.making import data, pair, solved

CLEARANCES = {"yellow": 3, "all_red": 1}
LAGGING = {"green": pair("30 s", "20 s"), "left": pair("10 s", 0), "patterns": ["lag-lag"]}


def warnings(second=(), defaults=CLEARANCES, **top):
    signals = [{"green": "30 s"}, {"green": "30 s", "distance": 450, **dict(second)}]
    return "\n".join(solved(data(signals, defaults=dict(defaults), **top)).warnings)


def flows(through):
    return {"volumes": {"outbound": {"through": through}}, "capacities": {"outbound": {"through": 1800}}}


def test_a_sound_plan_has_none():
    assert warnings() == ""


def test_a_lagging_left_that_faces_a_permissive_one_is_a_yellow_trap():
    assert "yellow trap at A2. The inbound permissive left" in warnings(LAGGING)


@pytest.mark.parametrize("change", [{"patterns": ["lead-lead"]}, {"permissive_left": False}])
def test_a_leading_left_or_a_protected_one_is_no_trap(change):
    assert "trap" not in warnings(LAGGING | change)


def test_lead_lag_traps_the_leading_left_if_that_is_also_permitted():
    lefts = {"green": "20 s", "left": "10 s", "patterns": ["lead-lag"]}
    assert "trap" not in warnings(lefts)
    assert "The outbound permissive left" in warnings(lefts | {"permissive_left": True})


def test_volume_over_capacity():
    # 26 s of green in 60 s carries 780 veh/h.
    assert warnings(flows(780)) == ""
    assert "A2 on Street A: volume is over capacity for the outbound through (v/c 1.10)" in warnings(flows(858))


def test_a_progression_above_the_design_speed():
    assert "56.7 km/h against 54.0" in warnings({"distance": 500}, tolerance=0.05)
    assert "above the design speed" not in warnings({"distance": 400}, tolerance=0.05)


def test_clearances_not_given():
    assert "clearances are not given for A1, so" in warnings(CLEARANCES, defaults={})


def test_a_one_way_band_wider_than_both_two_way_bands():
    assert "a one-way band of 26.0 s, outbound, would be wider" in warnings({"distance": 225})


def test_a_left_with_no_green():
    assert "shows no green" in warnings({"green": "29 s", "left": "1 s"})


def test_a_left_that_the_settings_lengthen_to_give_it_a_green():
    assert "the outbound left split has only 1 s of green" in warnings({"green": "26 s", "left": "4 s"})


def test_todays_timing_with_a_signal_missing():
    assert "has no offset at A1 on Street A" in warnings({"current": {"offset": 5}})


def test_greens_of_meeting_streets_at_one_time():
    main = [{"green": 0.5, "id": "X"}, {"green": 0.5, "distance": 450}]
    side = [{"green": 0.5, "id": "X", "block_start": "25 s"}, {"green": 0.5, "distance": 450}]
    assert "green for 5.0 s at the same time as Street B" in "\n".join(solved(data(main, side)).warnings)
