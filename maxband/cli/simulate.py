"""`maxband simulate`."""

import json
import textwrap
from collections.abc import Iterator
from pathlib import Path

import click

from maxband.cli import options
from maxband.cli.messages import finding_lines
from maxband.cli.progress import counting
from maxband.cli.solving import solved
from maxband.cli.terminal import emit, say, tell
from maxband.findings.accepting import reviewed
from maxband.simulation import simulate
from maxband.simulation.document import simulation_document
from maxband.simulation.tools import sumo_version
from maxband.simulation.types import Estimate, Simulation

DEFAULT_SEEDS = 5


@click.command("simulate")
@click.argument("path", metavar="SCENARIO", type=options.USER_PATH)
@click.option(
    "--seeds",
    type=click.IntRange(1, 100),
    metavar="N",
    help=f"Run each timing on N random draws of the traffic. The default is the scenario's "
    f"`report: {{simulation_seeds}}`, or {DEFAULT_SEEDS}.",
)
@click.option(
    "--actuated/--fixed-times",
    default=None,
    help="Run every controller with detectors, or every one on fixed times. The default is each one's `control`.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@options.jobs
@options.time_limit
@options.effort
def command(
    path: Path,
    seeds: int | None,
    actuated: bool | None,
    as_json: bool,
    jobs: int | None,
    time_limit: float | None,
    effort: float | None,
) -> None:
    """Compare a plan with today's timing in SUMO.

    The proposed settings and today's timing (or, with none, all greens starting together) meet the same
    streets and the same vehicles. Needs Eclipse SUMO: python -m pip install eclipse-sumo
    """
    from maxband.read import read_scenario

    scenario = read_scenario(path)
    # Better to hear that SUMO is missing before a long search than after it.
    sumo_version()
    plan = solved(scenario, time_limit, effort, jobs)
    seeds = seeds or scenario.report.simulation_seeds or DEFAULT_SEEDS
    with counting("Simulating") as step:
        simulation = simulate(plan, seeds=seeds, jobs=jobs, progress=step, actuated=actuated)
    if as_json:
        emit(json.dumps(simulation_document(scenario.name, simulation), indent=2, ensure_ascii=False) + "\n")
    else:
        say(scenario.name, *_summary(simulation))
    tell(*finding_lines(path, reviewed([*plan.findings, *simulation.findings], scenario.acceptances)))


def _summary(simulation: Simulation) -> Iterator[str]:
    seeds = "1 seed" if simulation.seeds == 1 else f"{simulation.seeds} seeds"
    yield (
        f"{simulation.simulator}, {'actuated, ' * simulation.actuated}{seeds}, "
        f"{simulation.measured_s / 60:g} min measured after {simulation.warm_up_s / 60:g} min of warm-up"
        + ("; ± is the 95% confidence interval" if simulation.seeds > 1 else "")
    )
    yield ""
    yield from _table(simulation)
    yield ""
    yield from textwrap.wrap(simulation.summary, 100)
    yield from ("", "Assumed:")
    for assumption in simulation.assumptions:
        yield from textwrap.wrap(assumption, 100, initial_indent="- ", subsequent_indent="  ")


def _table(simulation: Simulation) -> Iterator[str]:
    outcomes = simulation.proposed, simulation.current
    rows = [("", "Proposed", simulation.current_label, "Change")]
    rows.append(("Cycle (s)", f"{outcomes[0].cycle:g}", f"{outcomes[1].cycle:g}", ""))
    figures = zip(
        *(outcome.measures.labelled() for outcome in outcomes), simulation.change.labelled(), strict=True
    )
    for digits, ((label, after), (_, before), (_, change)) in zip((2, 1, 1), figures, strict=True):
        rows.append((label, _figure(after, digits), _figure(before, digits), _figure(change, digits, "+")))
    for label, count in (
        ("Vehicles, all seeds", "vehicles"),
        ("  through vehicles", "through_vehicles"),
        ("  unfinished", "unfinished"),
        ("  still waiting to enter", "waiting_to_enter"),
        ("Teleports", "teleports"),
        ("Runs with gridlock", "gridlocked_runs"),
    ):
        rows.append((label, str(getattr(outcomes[0], count)), str(getattr(outcomes[1], count)), ""))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        aligned = (cell.rjust(width + 3) for cell, width in zip(cells, widths[1:], strict=True))
        yield (label.ljust(widths[0]) + "".join(aligned)).rstrip()


def _figure(estimate: Estimate | None, digits: int, sign: str = "") -> str:
    if estimate is None:
        return "none"
    margin = "" if estimate.margin is None else f" ± {estimate.margin:.{digits}f}"
    return f"{estimate.mean:{sign}.{digits}f}{margin}"
