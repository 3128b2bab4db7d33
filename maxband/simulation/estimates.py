"""From runs to estimates, and from paired differences to a verdict."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean, stdev

from maxband.simulation.runs import Run
from maxband.simulation.types import Estimate, Measures, Outcome, Trajectory, Verdict

_FIGURES: tuple[Callable[[Run], float | None], ...] = (
    lambda run: run.through_stops,
    lambda run: run.through_time,
    lambda run: run.delay,
)
_WORDING = (
    ("stops per through vehicle", "{:.2f}"),
    ("through travel time", "{:.1f} s"),
    ("delay per vehicle", "{:.1f} s"),
)


def outcome_of(cycle: float, runs: Sequence[Run], trajectories: tuple[Trajectory, ...] = ()) -> Outcome:
    return Outcome(
        cycle=cycle,
        measures=Measures(
            *(estimate([x for run in runs if (x := figure(run)) is not None]) for figure in _FIGURES)
        ),
        vehicles=sum(run.vehicles for run in runs),
        through_vehicles=sum(run.through_vehicles for run in runs),
        unfinished=sum(run.unfinished for run in runs),
        waiting_to_enter=sum(run.waiting_to_enter for run in runs),
        teleports=sum(run.teleports for run in runs),
        gridlocked_runs=sum(run.gridlocked for run in runs),
        trajectories=trajectories,
    )


def change_between(new: Sequence[Run], old: Sequence[Run]) -> Measures:
    """New less old, seed by seed, which takes out the luck of the arrivals that both had."""

    def differences(figure: Callable[[Run], float | None]) -> list[float]:
        pairs = zip(map(figure, new), map(figure, old), strict=True)
        return [after - before for after, before in pairs if after is not None and before is not None]

    return Measures(*(estimate(differences(figure)) for figure in _FIGURES))


def estimate(values: Sequence[float]) -> Estimate | None:
    if len(values) < 2:
        return Estimate(values[0], None) if values else None
    return Estimate(fmean(values), student_t(len(values) - 1) * stdev(values) / math.sqrt(len(values)))


def student_t(freedom: int) -> float:
    """The t within ± which 95% of Student's distribution lies."""
    # With t = √ν tan θ the density is proportional to cos^(ν−1) θ, whose integral has a recurrence.

    def integral(angle: float) -> float:
        area = angle if freedom % 2 else math.sin(angle)
        for n in range(3 - freedom % 2, freedom, 2):
            area = (math.cos(angle) ** (n - 1) * math.sin(angle) + (n - 1) * area) / n
        return area

    low, high, wanted = 0.0, math.pi / 2, 0.95 * integral(math.pi / 2)
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if integral(middle) < wanted else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def clear_sign(change: Estimate | None) -> int:
    """1 for a rise and -1 for a fall whose interval leaves out zero; otherwise 0."""
    if change is None or change.margin is None or abs(change.mean) <= change.margin:
        return 0
    return 1 if change.mean > 0 else -1


def verdict_of(change: Measures) -> Verdict:
    signs = {clear_sign(figure) for _, figure in change.labelled()}
    if 1 in signs:
        return Verdict.MIXED if -1 in signs else Verdict.WORSE
    return Verdict.BETTER if -1 in signs else Verdict.UNCLEAR


def summary_of(proposed: Measures, current: Measures, change: Measures, other: str, seeds: int) -> str:
    """`other` names what the plan is compared with, as in "today's timing"."""
    opening = {
        Verdict.BETTER: f"In simulation the proposed plan is better than {other}",
        Verdict.WORSE: f"In simulation the proposed plan is worse than {other}",
        Verdict.MIXED: f"In simulation the proposed plan is worse than {other} in one way and better in another",
        Verdict.UNCLEAR: f"The simulation shows no clear difference between the proposed plan and {other}",
    }[verdict_of(change)]
    if seeds == 1:
        opening = f"One seed cannot show whether the proposed plan is better or worse than {other}"
    parts = []
    rows = zip(_WORDING, proposed.labelled(), current.labelled(), change.labelled(), strict=True)
    for (name, form), (_, after), (_, before), (_, difference) in rows:
        if after and before:
            judged = ("within chance", "worse", "better")[clear_sign(difference)]
            # From four decimals, as the report's tables are, so that a figure near a half agrees with them.
            part = f"{name} {form.format(round(after.mean, 4))} against {form.format(round(before.mean, 4))}"
            parts.append(f"{part} ({judged})" if seeds > 1 else part)
    return f"{opening}: {', '.join(parts)}."


def warnings_of(label: str, outcome: Outcome, seeds: int) -> list[str]:
    warnings = []
    if outcome.gridlocked_runs:
        warnings.append(
            f"{label}: gridlock in {outcome.gridlocked_runs} of {seeds} runs (a vehicle was stuck, or the streets "
            "did not empty after demand ended); check the volumes against the lanes and splits"
        )
    if outcome.teleports:
        warnings.append(f"{label}: SUMO teleported stuck vehicles {outcome.teleports} times, which hides delay")
    if outcome.unfinished or outcome.waiting_to_enter:
        warnings.append(
            f"{label}: of {outcome.vehicles} vehicles, {outcome.unfinished} had not finished and "
            f"{outcome.waiting_to_enter} were still waiting to enter at the end; they count with their stops and "
            "delay until then, so the true figures are higher"
        )
    return warnings
