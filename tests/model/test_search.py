"""The search, with its bounds and slices, against SCIP left alone with the plain program."""

import pytest

from maxband.model.formulation import formulate, price_of_giving_up
from maxband.model.instance import instance_of
from maxband.model.search import slices
from maxband.model.variables import Bands
from maxband.plan.make import make_plan
from maxband.scenario.loops import cycle_basis
from maxband.scenario.network import network_of
from maxband.timing.cycles import cycle_spans
from tests.geometry import check_timing
from tests.making import loaded, with_everything


def plain_score(scenario):
    network, scores = network_of(scenario), []
    for span in cycle_spans(scenario, network):
        instance = instance_of(scenario, network, span)
        scip = formulate(instance, cycle_basis(scenario, network), Bands.OPTIONAL).program.scip
        scip.setParam("separating/maxroundsroot", 0)
        scip.setParam("separating/maxrounds", 0)
        scip.optimize()
        scores.append(scip.getObjVal())
    return max(scores)


@pytest.mark.parametrize("seed", range(30))
def test_bounds_never_cut_off_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(slices, "FEW_LINKS", 0)
    scenario = loaded(with_everything(seed))
    plan = make_plan(scenario)
    score = plan.objective - price_of_giving_up(scenario) * len(plan.given_up)
    assert score == pytest.approx(plain_score(scenario), abs=2e-4)
    assert plan.stop == "proved"
    assert plan.status == ("partial" if plan.given_up else "optimal")
    check_timing(scenario, plan.to_dict()["optimum"])
    check_timing(scenario, plan.to_dict()["settings"])
