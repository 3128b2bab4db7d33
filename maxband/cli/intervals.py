"""`maxband intervals`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from maxband.cli import options
from maxband.cli.messages import finding_lines
from maxband.cli.terminal import emit_json, say, tell
from maxband.findings.accepting import reviewed
from maxband.findings.types import sentences
from maxband.scenario.intervals import CALCULABLE, INTERVAL_WORDS, NCHRP_731

if TYPE_CHECKING:
    from maxband.plan.worksheet import IntervalCheck, PhaseWorksheet

_KEY = "Seconds as calculated, with today's in brackets. ! marks a plan's that is shorter, and - a missing input."


@click.command("intervals")
@click.argument("file", type=options.USER_PATH)
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
def command(file: Path, as_json: bool) -> None:
    """Calculate each phase's yellow, all-red, walk and pedestrian clearance in the scenario FILE.

    They come from its speed limits, grades, clearing distances and crosswalks, by the method under `intervals`.
    """
    from maxband.plan.worksheet import worksheet_of
    from maxband.read import read_scenario
    from maxband.timing.interval_findings import interval_findings

    scenario = read_scenario(file)
    method = scenario.intervals or NCHRP_731
    unchecked = () if scenario.intervals else interval_findings(replace(scenario, intervals=method))
    findings = reviewed((*scenario.findings, *unchecked), scenario.acceptances)
    sheets = [(controller.name, worksheet_of(method, controller)) for controller in scenario.controllers]
    if as_json:
        controllers = [{"name": name, "phases": list(map(_phase, phases))} for name, phases in sheets]
        found = {"warnings": sentences(findings), "findings": [finding.to_dict() for finding in findings]}
        emit_json({"name": scenario.name, "method": method.method, "controllers": controllers, **found})
    else:
        say(f"{scenario.name}, by {method.method}", _KEY, *(line for own in sheets for line in _lines(*own)))
    tell(*finding_lines(file, findings))


def _phase(own: PhaseWorksheet) -> dict[str, Any]:
    return {
        "phase": own.phase.name,
        **{f"{key}_s": check.calculated for key, check in own.checks.items()},
        **{f"current_{key}_s": check.today for key, check in own.checks.items()},
    }


def _lines(name: str, phases: list[PhaseWorksheet]) -> Iterator[str]:
    from maxband.cli.tables import text_table

    rows = [("Phase", "Movements", *(INTERVAL_WORDS[key].capitalize() for key in CALCULABLE))]
    for own in phases:
        movements = ", ".join(line.clearing.movement for line in own.movements)
        rows.append((own.phase.name, movements, *map(_cell, own.checks.values())))
    yield from ("", name, *text_table(rows))


def _cell(check: IntervalCheck) -> str:
    calculated = "-" if check.calculated is None else f"{check.calculated:g}"
    return calculated + (f" ({check.today:g})" if check.today else "") + " !" * check.is_short
