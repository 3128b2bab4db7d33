"""What the report shows of GPS runs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from maxband.findings.types import Finding
from maxband.plan.predictions import RunPrediction, predicted_run
from maxband.plan.types import Plan
from maxband.report.drawing.space_time import Panel, SpaceTime
from maxband.report.pages import sizes
from maxband.runs.figures import RunGroup, groups_of
from maxband.scenario.directions import Direction
from maxband.scenario.runs import WHENS, GpsRun, When
from maxband.timing.types import Measured, SignalTiming

_MOST_CYCLES = 5
"""Across a drawing. A longer run goes on from its left edge."""
_MOST_ON_RED, _CLOCK_LEEWAY = 0.2, 3.0


@dataclass(frozen=True)
class RunDiagram:
    key: str
    when: When
    measured: Measured
    panels: list[Panel]
    no_greens: str
    """Why they are not drawn, if they are not."""


@dataclass(frozen=True)
class RunsPart:
    index: int
    runs: list[GpsRun]
    groups: list[tuple[RunGroup, RunPrediction]]
    changes: list[tuple[RunGroup, RunGroup]]
    """Before and after, for each direction that has runs from end to end under both."""
    diagrams: list[RunDiagram]

    def predicted(self, group: RunGroup) -> RunPrediction:
        return next(prediction for own, prediction in self.groups if own is group)


def runs_parts(plan: Plan) -> list[RunsPart]:
    scenario = plan.scenario
    return [_part(plan, a) for a in sorted({run.artery for run in scenario.runs})]


def crossings_on_red(plan: Plan) -> Iterator[Finding]:
    """A wrong clock gives a drawing that looks as good as a right one, but for this."""
    scenario, clock = plan.scenario, plan.scenario.clock
    for a, when in dict.fromkeys((run.artery, run.when) for run in scenario.runs):
        if clock and (in_force := _in_force(plan, when)):
            signals = in_force.timing.arteries[a].signals
            on_red = [
                _is_red(signals[index], run.direction, clock.reading(run.start) + time)
                for run in scenario.runs
                if (run.artery, run.when) == (a, when) and run.start
                for index, time in zip(
                    run.signals, [0, *accumulate(own.seconds for own in run.links)], strict=True
                )
            ]
            if sum(on_red) > _MOST_ON_RED * len(on_red):
                detail = f"the runs {when} cross {sum(on_red)} of {len(on_red)} stop lines on red."
                yield Finding("runs-cross-on-red", scenario.arteries[a].name, detail, "Check `clock` and `when`.")


def _is_red(timing: SignalTiming, direction: Direction, time: float) -> bool:
    splits = timing.controller.splits(timing.signal.band_phases(direction))
    return bool(splits) and all(
        (time - split.start + _CLOCK_LEEWAY) % timing.period > split.length + _CLOCK_LEEWAY for split in splits
    )


def _in_force(plan: Plan, when: When) -> Measured | None:
    return plan.current if when == "before" else plan.settings


def _part(plan: Plan, a: int) -> RunsPart:
    scenario = plan.scenario
    runs = [run for run in scenario.runs if run.artery == a]
    groups = list(groups_of(scenario.arteries[a], runs))
    traffic = {"before": plan.traffic_change.today if plan.traffic_change else None, "after": plan.traffic}
    whole = {(group.direction, group.when): group for group in groups if group.runs}
    return RunsPart(
        index=a,
        runs=sorted(runs, key=lambda run: WHENS.index(run.when)),
        groups=[(own, predicted_run(scenario, a, own.direction, traffic[own.when])) for own in groups],
        changes=[
            (whole[d, "before"], own) for (d, w), own in whole.items() if w == "after" and (d, "before") in whole
        ],
        diagrams=[_diagram(plan, a, when, runs) for when in WHENS if any(run.when == when for run in runs)],
    )


def _diagram(plan: Plan, a: int, when: When, runs: Sequence[GpsRun]) -> RunDiagram:
    """Without greens, before and after have one scale of time."""
    scenario, artery = plan.scenario, plan.scenario.arteries[a]
    in_force, clock = _in_force(plan, when), scenario.clock
    room, own = sizes.room_in_text(scenario, artery), [run for run in runs if run.when == when]
    if clock and in_force:
        cycle, why = in_force.timing.cycle, ""
        starts = [(run, clock.reading(run.start) % cycle) for run in own if run.start]
        last = max(start + run.travel_time for run, start in starts)
        span = cycle * min(max(2, math.ceil(last / cycle)), _MOST_CYCLES)
    else:
        why = (
            "today's offsets are not given" if clock else "it is not known when the controllers' clock reads zero"
        )
        starts, span = [(run, 0.0) for run in own], 1.03 * max(run.travel_time for run in runs)
    # Importing it loads the whole of the simulation, which a report without runs should not wait for.
    from maxband.simulation.types import Trajectory

    traces = [Trajectory(a, *line) for run, start in starts for line in _wrapped(run, start, span)]
    measured = in_force or plan.settings
    panels = SpaceTime(artery, a, measured, traces).panels(replace(room, wanted=1.2 * room.wanted), span)
    return RunDiagram(f"runs-{when}-{a + 1}", when, measured, list(map(_bare, panels)) if why else panels, why)


def _wrapped(
    run: GpsRun, start: float, span: float
) -> Iterator[tuple[Direction, tuple[tuple[float, float], ...]]]:
    for k in range(math.ceil((start + run.travel_time) / span)):
        yield run.direction, tuple((start + time - k * span, metres) for time, metres in run.points)


def _bare(panel: Panel) -> Panel:
    rows = [replace(row, lanes=[]) for row in panel.rows]
    return replace(panel, rows=rows, bands=[], cycle_starts=[], links=[], link_columns=[])
