"""From a scenario to its plan."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from maxband.model.formulation import formulate
from maxband.model.instance import instance_of
from maxband.model.runner import Runner, solver_name
from maxband.model.search.driver import Found, search
from maxband.model.ties import break_ties, build_seconds
from maxband.plan.least_delay import (
    BAND_TIME,
    SEARCH_EFFORT,
    SEARCH_TIME,
    band_effort,
    least_delay_plan,
    search_workers,
    usual_effort,
)
from maxband.plan.little_change import check_cycle_can_stay
from maxband.plan.types import Plan, Progress, Statistics, Status, Stop
from maxband.plan.verify import verify_settings
from maxband.plan.warnings import plan_findings
from maxband.scenario.loops import cycle_basis
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.settle.keeping import todays_if_as_good
from maxband.settle.settings import Settler
from maxband.timing.assemble import Choices, assemble, with_master_at_zero
from maxband.timing.current import current_timing
from maxband.timing.cycles import cycle_spans
from maxband.timing.measure import measure
from maxband.timing.types import Measured


def make_plan(
    scenario: Scenario,
    *,
    time_limit: float | None = None,
    effort: float | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """`time_limit` and `effort` override the scenario's; an `effort` given alone lifts the time limit."""
    started = time.monotonic()
    if time_limit is None and effort is None:
        time_limit = scenario.solver.time_limit
    runner = Runner(None if time_limit is None else started + time_limit, threads)
    effort = effort or scenario.solver.effort
    latest: list[tuple[float | None, float]] = []

    def tick() -> None:
        if progress and latest:
            progress(Progress(*latest[-1], time.monotonic() - started))

    def note(best: float | None, bound: float = math.inf) -> None:
        latest[:] = [(best, bound)]
        tick()

    def watch(found: Found) -> None:
        usable = found.all_bands_impossible or not found.best.given_up
        note(found.best.measured.objective if usable else None, found.bound)

    def plan() -> Plan:
        if scenario.traffic is None:
            found = _plan(scenario, runner, effort, watch)
            return replace(found, findings=plan_findings(found, cycle_spans(scenario, network_of(scenario))))
        check_cycle_can_stay(scenario)
        total, deadline = effort or usual_effort(scenario, time_limit), runner.deadline
        runner.deadline = started + BAND_TIME * (deadline - started)
        with search_workers(scenario, runner) as workers:
            widest = _plan(scenario, runner, band_effort(scenario) * total, lambda _: note(None))
            runner.deadline = started + SEARCH_TIME * (deadline - started)
            return least_delay_plan(widest, runner, workers, SEARCH_EFFORT * total, note)

    return runner.supervise(plan, tick)


def _plan(scenario: Scenario, runner: Runner, effort: float | None, watch: Callable[[Found], None]) -> Plan:
    network = network_of(scenario)
    basis = cycle_basis(scenario, network)
    spans = cycle_spans(scenario, network)
    instances = [instance_of(scenario, network, span) for span in spans]

    # Each stage leaves time for those after it. Rounding matters more than ties, so it is the last to go.
    deadline, build = runner.deadline, build_seconds(instances[0])
    runner.deadline = deadline - min(0.4 * (deadline - time.monotonic()), 15 * build)
    found = search(runner, instances, basis, gap=scenario.solver.gap, effort=effort, watch=watch)
    runner.deadline = deadline - 6 * build
    optimum = break_ties(runner, basis, found)
    plain = formulate(optimum.instance, basis)
    runner.deadline = deadline - build / 2
    waived = optimum.measured.ratio_waived

    def measured(choices: Choices) -> Measured:
        return measure(
            scenario, assemble(scenario, network, with_master_at_zero(scenario, network, choices)), waived
        )

    exact = measured(optimum.choices)
    settings = measured(Settler(runner, plain, optimum).settings(spans))
    kept = todays_if_as_good(runner, optimum, spans, settings)
    settings = kept or settings
    verify_settings(scenario, settings.timing)
    today, work, program = current_timing(scenario), found.work, plain.program
    return Plan(
        scenario=scenario,
        status=_status(found),
        stop=Stop.TIME if runner.cut_short else found.stop,
        bound=exact.objective if found.stop is Stop.PROVED else max(found.bound, exact.objective),
        findings=(),
        optimum=exact,
        settings=settings,
        current=measure(scenario, today, waived) if today else None,
        given_up=optimum.given_up,
        current_kept=kept is not None and scenario.keeps_intervals,
        statistics=Statistics(
            solver=solver_name(),
            variables=len(program.variables),
            integer_variables=len(program.integers),
            constraints=program.scip.getNConss(),
            subproblems=work.subproblems,
            nodes=work.nodes,
            iterations=work.iterations,
            effort=round(work.effort, 2),
        ),
    )


def _status(found: Found) -> Status:
    if found.best.given_up and found.all_bands_impossible:
        return Status.PARTIAL
    return Status.OPTIMAL if found.stop is Stop.PROVED else Status.FEASIBLE
