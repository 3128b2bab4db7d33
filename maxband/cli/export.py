"""`maxband export`: a plan for Synchro or for SUMO."""

from pathlib import Path

import click

from maxband.atomic import write_whole
from maxband.cli import options
from maxband.cli.messages import counted, finding_lines
from maxband.cli.solving import solved
from maxband.cli.terminal import say, tell
from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.importing.output import refuse_to_replace
from maxband.plan.types import Plan, Stop
from maxband.read import inspect, read_scenario
from maxband.scenario.types import Scenario
from maxband.utdf import UtdfFile, export_timing, read_utdf
from maxband.utdf.matching import match_signals

_CUT_SHORT = Finding(
    "not-proved",
    "",
    "These settings may differ from a report's, since time ran out.",
    "`solver: {effort: …}` gives the same each time.",
)


@click.command("export")
@click.argument("file", type=options.USER_PATH)
@click.option(
    "--utdf", "source", type=options.USER_PATH, metavar="SOURCE", help="Copy this Synchro file, with the plan."
)
@click.option("--output", "-o", type=options.USER_PATH, metavar="NEW", help="Where the copy of SOURCE goes.")
@click.option(
    "--sumo", "folder", type=options.USER_PATH, metavar="DIR", help="Write a SUMO simulation into this folder."
)
@options.time_limit
@options.effort
@options.jobs
def command(
    file: Path,
    source: Path | None,
    output: Path | None,
    folder: Path | None,
    time_limit: float | None,
    effort: float | None,
    jobs: int | None,
) -> None:
    """Solve the scenario in FILE, and write its controller settings for Synchro or for SUMO.

    With --utdf, only timing rows differ between SOURCE and NEW, and SOURCE is never changed.
    """
    if source is None and folder is None:
        raise click.UsageError("Give --utdf SOURCE -o NEW, or --sumo DIR.")
    if (source is None) != (output is None):
        raise click.UsageError("--utdf SOURCE and -o NEW go together.")
    scenario = read_scenario(file)
    utdf = _checked_source(file, scenario, source, output) if source and output else None
    plan = solved(scenario, time_limit, effort, jobs)
    cut_short = [_CUT_SHORT] if plan.stop == Stop.TIME else []
    tell(*finding_lines(file, reviewed([*plan.findings, *cut_short], scenario.acceptances)))
    if utdf and output:
        _write_utdf(plan, utdf, output)
    if folder:
        from maxband.simulation import export_sumo

        tell(*(f"{file}: assumed: {assumption}" for assumption in export_sumo(plan, folder)))
        say(f"Wrote the SUMO files into {folder}.")


def _checked_source(file: Path, scenario: Scenario, source: Path, output: Path) -> UtdfFile:
    refuse_to_replace(output, source, "the source")
    for own in inspect(file).files:
        refuse_to_replace(output, own, "a part of the scenario")
    utdf = read_utdf(source)
    match_signals(utdf.model, scenario)
    return utdf


def _write_utdf(plan: Plan, source: UtdfFile, output: Path) -> None:
    timing = plan.settings.timing
    exported = export_timing(source, plan.scenario, timing)
    write_whole(output, exported.data)
    # No report lists these, so each has a line of its own.
    tell(*(line for finding in exported.findings for line in finding_lines(output, [finding])))
    say(f"Wrote {output}: {counted(exported.controllers, 'controller')} on a cycle of {timing.cycle:g} s.")
