"""Bands at the design speeds, speed limits, and keeping today's timing. 54 km/h is 15 m/s."""

import random

import pytest

from maxband.analysis.analyse import analyse
from maxband.errors import InputError
from maxband.plan.make import make_plan
from maxband.report.pages.summary import band_figures
from maxband.settle import losses, rounding
from maxband.utdf import import_streets, read_utdf
from tests.making import data, loaded, pair, random_signals, solved
from tests.paths import ROOT


def quince(name):
    source = read_utdf(ROOT / "tests" / "release" / "imported" / f"{name}.csv")
    return make_plan(import_streets(source.model, ["Quince"]).scenario, threads=1)


def street(distance=450, offsets=(7, 37), second=None, **options):
    """With 30 s greens in 60 s, a link of 30 s and offsets 30 s apart give the whole green both ways."""
    signals = [{"green": "30 s", "current": {"offset": offset}} for offset in offsets]
    signals[1] |= {"distance": distance, **(second or {})}
    return data(signals, **options)


def kinds(plan):
    return {finding.kind: finding for finding in plan.findings}


def bands(plan, timing="settings", key="band_s"):
    return plan.to_dict()[timing]["arteries"][0][key]


def test_a_slow_band_is_no_gain_and_names_its_speed():
    plan = quince("slow-band")
    assert plan.to_dict()["current_kept"]
    assert (bands(plan), bands(plan, key="design_band_s")) == (pair(25, 25), pair(0, 0))
    assert band_figures(plan, analyse(plan), 0, "outbound").gain == "0.0\u00a0s"
    assert "needs 27 mph on a 30 mph street" in kinds(plan)["band-needs-speed"].detail


def test_a_diamond_keeps_its_half_seconds():
    plan = quince("diamond-worse")
    assert plan.current_kept
    assert bands(plan) == bands(plan, "current") == pytest.approx(pair(25.68, 21.5), abs=0.01)
    assert plan.settings.timing.controllers[0].offset == 16
    assert "fractional-splits" not in kinds(plan)


def test_the_best_timing_keeps_its_own_offsets():
    plan = solved(street())
    assert plan.current_kept
    assert [own.offset for own in plan.settings.timing.controllers] == [7, 37]


@pytest.mark.parametrize(
    "scenario",
    [
        street(offsets=(7, 36)),
        street(offsets=(7.5, 37.5)),
        street(resolution=5),
        street(cycle={"min": 70, "max": 80, "current": 60}),
        street(second={"pinned": {"offset": 40}}),
        street(master="A1"),
        street(offsets=(7, 36), tolerance=0.1),
    ],
    ids=["worse", "half seconds", "coarse steps", "cycle", "pin", "master", "as good only at other speeds"],
)
def test_a_timing_that_is_worse_or_not_allowed_is_not_kept(scenario):
    assert not solved(scenario).current_kept


def test_the_gain_between_cycles_is_a_share():
    # Today 20 s of 60; at 120 s the greens are 60 s and the best band is 30 s each way.
    plan = solved(street(offsets=(0, 20), cycle={"min": 120, "max": 120, "current": 60}))
    assert band_figures(plan, analyse(plan), 0, "outbound").gain == "−8.3\u00a0pts"


@pytest.mark.parametrize(("limit", "band"), [(None, 30), (60, 30), (57, 60 - 495 / (57 / 3.6)), (54, 27)])
def test_no_progression_exceeds_the_limit(limit, band):
    plan = solved(street(495, tolerance=0.1, second={"speed_limit": limit} if limit else None))
    assert bands(plan) == pytest.approx(pair(band, band), abs=1e-3)
    assert bands(plan, key="design_band_s") == pair(27, 27)
    assert ("fast-progression" in kinds(plan)) == (limit is None)


def test_a_trifle_over_the_design_speed_is_no_warning():
    plan = solved(street(453, tolerance=0.1))
    assert plan.to_dict()["settings"]["arteries"][0]["links"][0]["speed"]["outbound"] == pytest.approx(54.36)
    assert "fast-progression" not in kinds(plan)


def test_a_limit_below_the_design_speed_stands_for_it():
    plan = solved(street(second={"speed_limit": 45}))
    assert bands(plan, key="design_band_s") == pair(24, 24)
    assert "design-speed-above-limit" in kinds(plan)


def test_a_pinned_speed_above_the_limit_is_refused():
    with pytest.raises(InputError, match="is above `speed_limit`"):
        loaded(street(second={"speed_limit": 54, "pinned": {"speed": 60}}))


def test_rounding_takes_the_band_at_design_speeds_that_costs_nothing(monkeypatch):
    draw = random.Random(13)
    scenario = data(random_signals(draw, draw.randint(4, 7)), cycle=80, tolerance=0.1)
    plan = solved(scenario)
    for module in (losses, rounding):
        monkeypatch.setattr(module, "DESIGN_WORTH", 0)
    blind = solved(scenario)
    assert plan.settings.objective >= blind.settings.objective
    assert sum(bands(plan, key="design_band_s").values()) > sum(bands(blind, key="design_band_s").values()) + 0.5


@pytest.mark.parametrize("first", [0, 11])
def test_todays_variable_bands_are_measured_about_their_best_lines(first):
    # Each link takes 32 s of a 60 s cycle, so by symmetry alternate offsets are the best there are.
    signals = [{"green": "30 s", "distance": 480, "current": {"offset": first + 30 * (i % 2)}} for i in range(3)]
    del signals[0]["distance"]
    plan = solved(data(signals, objective="multiband"))
    assert plan.current_kept
    assert plan.settings.objective == pytest.approx(plan.objective, abs=1e-5)
