"""The steps from a plan to its documents."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from maxband.findings.types import Finding, sentences
from maxband.report.pages.findings import report_findings
from maxband.report.pdf import engine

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
    findings: tuple[Finding, ...] = ()
    """What came to light in making the report, beyond the plan's own findings."""
    phases_csv: str = ""

    @property
    def warnings(self) -> tuple[str, ...]:
        return sentences(self.findings)


def render_report(
    plan: Plan,
    *,
    templates: Path | None = None,
    threads: int | None = None,
    typeset: Callable[[str], engine.Pdf] | None = None,
) -> Rendered:
    """Analyse the plan, simulate it if the scenario asks, and typeset it. `templates` overrides shipped files."""
    from maxband.analysis.analyse import analyse
    from maxband.report.live.page import with_live_diagram
    from maxband.report.pages.contents import with_anchors, with_contents
    from maxband.report.pages.context import report_context
    from maxband.report.pages.sizes import is_large_network
    from maxband.report.pdf.pieces import without_detail
    from maxband.report.pdf.typesetters import typesetters
    from maxband.report.settings_csv import phases_csv, settings_csv
    from maxband.report.templating import Templates

    pages = Templates(templates)
    simulation = _simulation(plan, threads)
    html = pages.render("report.html", **report_context(plan, analyse(plan, threads=threads), simulation))
    html = with_anchors(html)
    for_print = without_detail(html) if is_large_network(plan.scenario) else html
    _give_back_freed_memory()
    with nullcontext(typeset) if typeset else typesetters(threads) as typesetter:
        printed = typesetter(with_contents(for_print, pages))
    if printed.refused:
        raise pages.refuse(list(printed.refused))
    return Rendered(
        html=with_live_diagram(with_contents(html, pages), plan, pages),
        csv=settings_csv(plan),
        phases_csv=phases_csv(plan),
        json=json.dumps(plan.to_dict(), indent=2, ensure_ascii=False) + "\n",
        pdf=printed.content,
        pdf_missing=printed.why_missing,
        findings=report_findings(plan, simulation, printed.missing_letters),
    )


def _give_back_freed_memory() -> None:
    """glibc keeps what the solver's threads have freed, where the layout of a large network cannot use it."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)


def _simulation(plan: Plan, threads: int | None) -> Simulation | None:
    if not plan.scenario.report.simulation_seeds:
        return None
    from maxband.simulation import simulate

    return simulate(plan, seeds=plan.scenario.report.simulation_seeds, jobs=threads, trajectories=True)
