"""The plan of `objective: traffic`, from the plan with the widest bands."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from maxband.model.runner import Runner
from maxband.plan.little_change import on_given_splits, on_todays_clock
from maxband.plan.types import Plan, Status, Stop
from maxband.plan.verify import verify_settings
from maxband.plan.warnings import plan_findings
from maxband.scenario.network import Network
from maxband.scenario.types import Rung, Scenario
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
"""The shares of the time limit by which the widest bands, and then the search, must end."""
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


@contextmanager
def search_workers(scenario: Scenario, runner: Runner) -> Iterator[Workers]:
    """A second process, where there are rungs to share, on a street large enough to repay its start."""
    rungs = scenario.traffic and scenario.traffic.change is not Rung.OFFSETS and current_timing(scenario)
    wanted = bool(rungs) and runner.threads > 1 and len(scenario.controllers) >= _FEWEST_FOR_WORKER
    done = threading.Event()

    def end_at_interrupt() -> None:
        """The search cannot see Ctrl-C while it waits for the worker."""
        try:
            while not done.wait(0.1):
                runner.has_time(-math.inf)
        except KeyboardInterrupt:
            workers.__exit__()

    with Workers(wanted) as workers:
        workers.stand_by(partial(__import__, "maxband.tune.search"))
        if wanted:
            threading.Thread(target=end_at_interrupt, daemon=True).start()
        try:
            yield workers
        finally:
            done.set()


def least_delay_plan(
    widest: Plan, runner: Runner, workers: Workers, effort: float, watch: Callable[[float], None]
) -> Plan:
    # NumPy is loaded only for this objective.
    from maxband.tune.search import TrafficSearch

    scenario = widest.scenario
    assert scenario.traffic is not None
    start = widest.settings
    if scenario.traffic.change is Rung.OFFSETS:
        start = measure(scenario, on_given_splits(scenario, start.timing))
    search = TrafficSearch(scenario, start, effort, runner.has_time, watch)
    network, today = search.space.network, search.today

    def timed(choices: Choices) -> Timing:
        return assemble(scenario, network, with_master_at_zero(scenario, network, choices))

    choices = search.run(workers, runner.deadline)
    runner.has_time()  # The clock may have stopped a worker.
    timing = timed(choices)
    kept = today is not None and _may_be_kept(scenario, network, today, timing)
    if today and kept:
        timing = assemble(scenario, network, replace(choices_behind(today), travel_times=choices.travel_times))
    else:
        timing = on_todays_clock(scenario, timing, today)
    verify_settings(scenario, timing)
    settings = measure(scenario, timing)
    held = tuple(
        f"{cabinet.controller.name} keeps its splits, since {cabinet.held_since}."
        for cabinet in search.space.cabinets
        if cabinet.held_since
    )
    timings = {id(search.ladder[scenario.traffic.change]): timing}
    for own in search.ladder.values():
        if id(own) not in timings:
            timings[id(own)] = on_todays_clock(scenario, timed(search.choices(own)), today)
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
        current_kept=kept and scenario.keeps_intervals,
        statistics=replace(widest.statistics, effort=round(widest.statistics.effort + search.spent, 2)),
        tuning=Tuning(
            widest=start,
            cycles=search.trials(),
            held=held,
            ladder=ladder,
            through_stop_penalties=search.space.performance_index.through_stop_penalties,
            open_cycles=tuple(search.asked),
            busy_arrows=tuple(cabinet.busy_arrows for cabinet in search.space.cabinets),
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
