"""Limits on time, effort and gap, and the check of the solver's claims."""

import threading
from dataclasses import replace

import pytest

import maxband
from maxband.errors import InternalError
from maxband.model import artery
from maxband.model.objective import uniform
from maxband.model.search import slices
from maxband.plan.make import make_plan
from maxband.scenario.types import SolverLimits
from tests.geometry import check_timing
from tests.paths import CASES, ROOT

GRID = ROOT / "benchmarks" / "instances" / "grid-7x7.yaml"
BEST_KNOWN = 8.431544


def test_even_no_time_at_all_gives_a_plan_and_a_bound():
    scenario = maxband.load(GRID)
    document = maxband.solve(scenario, time_limit=1e-6).to_dict()
    assert (document["status"], document["stopped_by"]) == ("feasible", "time")
    assert document["objective"] <= BEST_KNOWN <= document["bound"]
    assert any("not proved optimal" in warning for warning in document["warnings"])
    check_timing(scenario, document["settings"])


def test_an_effort_limit_gives_one_plan_on_any_number_of_cores():
    scenario, reports = maxband.load(GRID), []
    one = make_plan(scenario, effort=1.5, threads=1).to_dict()
    assert make_plan(scenario, effort=1.5, threads=2, progress=reports.append).to_dict() == one
    assert (one["status"], one["stopped_by"]) == ("feasible", "effort")
    assert not any("missing" in warning for warning in one["warnings"])
    assert all((report.best or 0) <= BEST_KNOWN + 1e-6 <= report.bound for report in reports)
    assert reports[-1].best
    check_timing(scenario, one["optimum"])


def test_a_plan_within_the_gap_is_not_called_optimal():
    plan = make_plan(replace(maxband.load(GRID), solver=SolverLimits(None, gap=0.25)))
    assert (plan.status, plan.stop) == ("feasible", "gap")
    assert BEST_KNOWN <= plan.bound <= 1.25 * plan.objective


def test_ctrl_c_ends_the_search_and_its_threads():
    def interrupt(progress):
        if progress.elapsed > 0.3 and threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt

    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        make_plan(maxband.load(GRID), progress=interrupt)
    assert threading.active_count() == before


def test_a_wrong_model_is_an_internal_error_and_never_a_plan(monkeypatch):
    link_offset = artery.link_offset
    monkeypatch.setattr("maxband.model.formulation.link_offset", lambda *arguments: link_offset(*arguments) + 0.1)
    with pytest.raises(InternalError, match="the solver claimed"):
        make_plan(maxband.load(CASES / "fixed-sequence.yaml"))


def test_so_is_a_model_that_misses_band(monkeypatch):
    fits = uniform.fits_in_green
    monkeypatch.setattr(uniform, "fits_in_green", lambda *arguments: fits(*arguments[:-1], 1.1 * arguments[-1]))
    with pytest.raises(InternalError, match="above the proved bound"):
        make_plan(maxband.load(CASES / "fixed-sequence.yaml"))


def test_and_a_bound_that_is_too_low(monkeypatch):
    best_value = slices.best_value
    monkeypatch.setattr(slices, "best_value", lambda *arguments: 0.5 * best_value(*arguments))
    with pytest.raises(InternalError, match="above the proved bound"):
        make_plan(maxband.load(CASES / "fixed-sequence.yaml"))
