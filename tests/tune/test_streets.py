"""Invented Synchro models on which a search feeds on its model, with the plans that an engineer would accept."""

import json

import pytest
from click.testing import CliRunner

from maxband.cli import main
from tests.paths import UTDF

MODELS = UTDF.parent / "inputs" / "synchro"
pytestmark = pytest.mark.skipif(not MODELS.is_dir(), reason="the models are not in ../shared/inputs/synchro")


@pytest.fixture
def plan_of(tmp_path):
    def plan(name):
        options = "--street", "Quince", "--objective", "traffic", "--cycle-range", "70-140"
        file = tmp_path / "street.yaml"
        file.write_text(CliRunner().invoke(main, ["import", str(MODELS / f"{name}.csv"), *options]).stdout)
        return json.loads(CliRunner().invoke(main, ["solve", str(file), "--json", "-j", "1"]).stdout)

    return plan


def test_a_busy_arrow_keeps_a_green_that_serves_a_queue(plan_of):
    controllers = plan_of("arrow-to-floor")["settings"]["controllers"]
    assert min(p["green_s"] for own in controllers for p in own["phases"] if p["phase"] in "15") >= 7


def test_no_order_is_flipped_for_nothing(plan_of):
    for own in plan_of("flip-for-nothing")["settings"]["controllers"]:
        assert own["ring_groups"] == own["current_ring_groups"]


def test_a_quiet_street_keeps_a_short_cycle_and_is_told_that_it_is_the_shortest(plan_of):
    plan = plan_of("night-cycle")
    assert plan["settings"]["cycle_s"] == 70
    assert any("70 s is the shortest that was allowed" in warning for warning in plan["warnings"])


def test_a_lost_band_is_a_warning(plan_of):
    plan = plan_of("band-lost")
    lost = plan["settings"]["arteries"][0]["design_band_s"]["inbound"] == 0
    assert lost == any("the westbound band goes from 16.4 s to 0.0 s" in own for own in plan["warnings"])
