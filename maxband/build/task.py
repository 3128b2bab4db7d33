"""The work for one scenario: solve it and render it. It writes nothing, so it can be killed at any moment."""

from __future__ import annotations

import gc
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from maxband.build.outputs import contents_of
from maxband.failures import Failure, failure_of
from maxband.findings.groups import warnings_by_kind

if TYPE_CHECKING:
    from maxband.plan.types import Plan, Progress
    from maxband.scenario.types import Scenario

Watch = Callable[[], AbstractContextManager["Callable[[Progress], None] | None"]]
"""Opens a display of a search's progress."""


@dataclass(frozen=True)
class Task:
    scenario: Scenario
    time_limit: float | None
    templates: Path | None
    threads: int


@dataclass(frozen=True)
class Made:
    contents: dict[str, bytes]
    """The reports, by suffix."""
    summary: str
    warnings: tuple[str, ...]
    """A line for each kind, for the terminal."""
    headlines: tuple[str, ...]
    """The same for the index."""
    timed_out: bool
    pdf_missing: str | None
    set_part: dict[str, Any] = field(default_factory=dict)


def perform(task: Task, watch: Watch = nullcontext) -> Made | Failure:
    from maxband.report.pdf.typesetters import typesetters

    # Loading the PDF engine takes as long as solving an artery, so a spare core does it meanwhile.
    try:
        with typesetters(task.threads, standing_by=True) as typeset:
            from maxband.plan.make import make_plan
            from maxband.plan.types import Stop
            from maxband.report import render_report

            with watch() as progress:
                plan = make_plan(
                    task.scenario, time_limit=task.time_limit, threads=task.threads, progress=progress
                )
            rendered = render_report(plan, templates=task.templates, threads=task.threads, typeset=typeset)
        summary = f"{plan.status.value}, cycle {plan.settings.timing.cycle:g} s"
        groups = warnings_by_kind((*plan.findings, *rendered.findings))
        warnings, headlines = tuple(g.line for g in groups), tuple(g.headline for g in groups)
        timed_out, part = plan.stop is Stop.TIME, _set_part(plan) if task.scenario.report.set else {}
        return Made(contents_of(rendered), summary, warnings, headlines, timed_out, rendered.pdf_missing, part)
    except Exception as error:
        return failure_of(error)


def _set_part(plan: Plan) -> dict[str, Any]:
    from maxband.report.sets.part import set_part

    return dict(set_part(plan))


def perform_one_of_many(task: Task) -> Made | Failure:
    """The collector seldom runs by itself, and the worker goes on to other scenarios."""
    gc.collect()
    return perform(task)
