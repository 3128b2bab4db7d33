"""The steps from a plan to its four documents."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from maxband.plan.types import Plan
    from maxband.simulation.types import Simulation


@dataclass(frozen=True)
class Rendered:
    html: str
    csv: str
    json: str
    pdf: bytes | None
    pdf_missing: str | None
    """Where there is no PDF: why, and what to install."""
    warnings: tuple[str, ...] = ()
    """What came to light in making the report, beyond the plan's own warnings."""


def preload() -> None:
    """Start loading the PDF engine in the background, so that it is ready when a plan is. Do not fork after."""
    from maxband.report import pdf

    pdf.start_loading()


def render_report(plan: Plan, *, templates: Path | None = None, threads: int | None = None) -> Rendered:
    """Analyse the plan, simulate it if the scenario asks, and typeset it. `templates` overrides shipped files."""
    preload()
    from maxband.analysis.analyse import analyse
    from maxband.report import pdf
    from maxband.report.context import report_context
    from maxband.report.settings_csv import settings_csv
    from maxband.report.templating import Templates

    pages = Templates(templates)
    simulation = _simulation(plan, threads)
    html = pages.render("report.html", **report_context(plan, analyse(plan, threads=threads), simulation))
    missing = pdf.why_missing()
    typeset = None if missing else pdf.typeset(html, pages.refuse)
    return Rendered(
        html=html,
        csv=settings_csv(plan),
        json=json.dumps(plan.to_dict(), indent=2, ensure_ascii=False) + "\n",
        pdf=typeset.content if typeset else None,
        pdf_missing=missing,
        warnings=tuple(_warnings(simulation, typeset.missing_letters if typeset else "")),
    )


def _simulation(plan: Plan, threads: int | None) -> Simulation | None:
    if not plan.scenario.report.simulation_seeds:
        return None
    from maxband.simulation import simulate

    return simulate(plan, seeds=plan.scenario.report.simulation_seeds, jobs=threads, trajectories=True)


def _warnings(simulation: Simulation | None, missing_letters: str) -> Iterator[str]:
    if simulation:
        yield from [simulation.summary] if simulation.worse else []
        yield from simulation.warnings
    if missing_letters:
        yield (
            f"No installed font has the letters {' '.join(missing_letters[:10])}, so the PDF shows them as boxes; "
            "install one (on Debian, fonts-noto-core and fonts-noto-cjk), and build with --force."
        )
