"""The proposed settings against today's timing, in SUMO."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from maxband.errors import MaxbandError
from maxband.plan.types import Plan
from maxband.simulation.baseline import baseline_assumptions, compared_timings
from maxband.simulation.estimates import change_between, outcome_of, summary_of, verdict_of, warnings_of
from maxband.simulation.runs import run_study
from maxband.simulation.study import MEASURED, study_of, write_study
from maxband.simulation.tools import sumo_version
from maxband.simulation.types import Simulation

_NONE_ACTUATED = "No controller could be actuated, so all ran fixed times; the assumptions say why"


def simulate(
    plan: Plan,
    *,
    seeds: int,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    trajectories: bool = False,
    actuated: bool | None = None,
) -> Simulation:
    """Run both timings on seeds 1 to `seeds`, `jobs` at a time (None: one a core).

    `progress` is told how many runs are done, and of how many. The results do not depend on `jobs`.
    `actuated` puts all controllers on detectors or on fixed times, whatever the scenario says.
    """
    if seeds < 1:
        raise MaxbandError(f"A simulation needs at least one seed, not {seeds}")
    simulator = sumo_version()
    study = study_of(plan.scenario, compared_timings(plan), actuated=actuated)
    with tempfile.TemporaryDirectory(prefix="maxband-") as name:
        write_study(study, Path(name))
        runs, paths = run_study(
            study, Path(name), range(1, seeds + 1), jobs=jobs, progress=progress, trajectories=trajectories
        )
    proposed, current = (outcome_of(study.timings[n].cycle, runs[n], paths[n]) for n in ("proposed", "current"))
    change = change_between(runs["proposed"], runs["current"])
    other = "today's timing" if plan.current else "all greens starting together"
    asked = any(own.actuated for own in plan.scenario.controllers) if actuated is None else actuated
    summary = summary_of(proposed.measures, current.measures, change, other, seeds)
    if proposed.gridlocked_runs or current.gridlocked_runs:
        summary += " Some runs had gridlock, so these figures understate the delay."
    return Simulation(
        proposed=proposed,
        current=current,
        current_is_given=plan.current is not None,
        change=change,
        verdict=verdict_of(change),
        summary=summary,
        seeds=seeds,
        warm_up_s=study.schedule.warm_up,
        measured_s=MEASURED,
        simulator=simulator,
        assumptions=(*baseline_assumptions(plan), *study.assumptions),
        warnings=(
            *warnings_of("Proposed plan", proposed, seeds),
            *warnings_of(other.capitalize(), current, seeds),
            *([_NONE_ACTUATED] if asked and not any(study.actuated.values()) else []),
        ),
        actuated=any(study.actuated.values()),
    )
