"""The plan of `objective: traffic`, from the plan with the widest bands."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from maxband.model.runner import Runner
from maxband.plan.types import Plan, Status, Stop
from maxband.plan.verify import verify_settings
from maxband.plan.warnings import plan_findings
from maxband.scenario.network import Network
from maxband.scenario.types import Scenario
from maxband.settle.keeping import is_allowed
from maxband.timing.assemble import Choices, assemble, choices_behind, with_master_at_zero
from maxband.timing.current import current_timing
from maxband.timing.cycles import CycleSpan, cycle_spans, is_whole
from maxband.timing.measure import measure
from maxband.timing.types import Timing
from maxband.tune.types import LadderStep, Tuning
from maxband.workers import Workers

SEARCH_EFFORT = 0.75
"""The share of the effort that goes to the search."""
BAND_TIME, SEARCH_TIME = 0.5, 0.92
"""The shares of the time limit by which those, and then the search, must end."""
_EFFORT_A_CONTROLLER, _EFFORT_A_SECOND = 1.25, 0.6
_FEWEST_FOR_WORKER = 5


def usual_effort(scenario: Scenario, time_limit: float | None) -> float:
    """Enough for the street, and little enough to end before the clock does, so that the plan repeats."""
    wanted = _EFFORT_A_CONTROLLER * max(len(scenario.controllers), 5)
    return wanted if time_limit is None else min(wanted, _EFFORT_A_SECOND * time_limit)


def band_effort(scenario: Scenario) -> float:
    """The share for the widest bands. It is small where they are only a comparison, no start or floor."""
    only_compared = scenario.traffic and not scenario.traffic.min_band and current_timing(scenario)
    return 0.05 if only_compared else 1 - SEARCH_EFFORT


def search_workers(scenario: Scenario, runner: Runner) -> Workers:
    """A second process, where the street is large enough to repay its start. It gets ready meanwhile."""
    workers = Workers(runner.threads > 1 and len(scenario.controllers) >= _FEWEST_FOR_WORKER)
    workers.stand_by(partial(__import__, "maxband.tune.search"))
    return workers


def least_delay_plan(
    widest: Plan, runner: Runner, workers: Workers, effort: float, watch: Callable[[float], None]
) -> Plan:
    # NumPy is loaded only for this objective.
    from maxband.tune.search import TrafficSearch

    scenario = widest.scenario
    search = TrafficSearch(scenario, widest.settings, effort, runner.has_time, watch)
    network = search.space.network
    assert scenario.traffic is not None

    def timed(choices: Choices) -> Timing:
        return assemble(scenario, network, with_master_at_zero(scenario, network, choices))

    choices = search.run(workers, runner.deadline)
    runner.has_time()  # The clock may have stopped a worker.
    timing = timed(choices)
    today = widest.current.timing if widest.current else None
    kept = today is not None and _may_be_kept(scenario, network, today, timing)
    if today and kept:
        timing = assemble(scenario, network, replace(choices_behind(today), travel_times=choices.travel_times))
    verify_settings(scenario, timing)
    settings = measure(scenario, timing)
    held = tuple(
        f"{cabinet.controller.name} keeps its splits, since {cabinet.held_since}."
        for cabinet in search.space.cabinets
        if cabinet.held_since
    )
    timings = {id(own): timed(search.choices(own)) for own in search.ladder.values()}
    timings[id(search.ladder[scenario.traffic.change])] = timing
    ladder = tuple(
        LadderStep(rung, timings[id(own)]) for rung, own in search.ladder.items() if today and not own.shortfall
    )
    plan = replace(
        widest,
        status=Status.FEASIBLE,
        stop=Stop.TIME if runner.cut_short else Stop.EFFORT,
        bound=sum(artery.weight * (1 + artery.ratio * (not artery.one_way)) for artery in scenario.arteries),
        optimum=settings,
        settings=settings,
        current=widest.current and measure(scenario, widest.current.timing),
        given_up=(),
        current_kept=kept,
        statistics=replace(widest.statistics, effort=round(widest.statistics.effort + search.spent, 2)),
        tuning=Tuning(
            widest.settings, search.trials(), held, ladder, search.space.performance_index.through_stop_penalties
        ),
    )
    chosen = [CycleSpan(timing.cycle, timing.cycle)] if timing.cycle in search.asked else []
    return replace(plan, findings=plan_findings(plan, tuple(sorted([*cycle_spans(scenario, network), *chosen]))))


def _may_be_kept(scenario: Scenario, network: Network, today: Timing, found: Timing) -> bool:
    """Whether the search found today's timing on a turned clock, so that no offset need be keyed in again."""
    turned = assemble(scenario, network, with_master_at_zero(scenario, network, choices_behind(today)))
    same = (
        is_whole(window.start - new.phases[name].start, old.period)
        and abs(window.length - new.phases[name].length) < 1e-5
        for old, new in zip(turned.controllers, found.controllers, strict=True)
        for name, window in old.phases.items()
    )
    return all(same) and is_allowed(scenario, [CycleSpan(found.cycle, found.cycle)], today)
