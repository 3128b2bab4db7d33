"""The steps from a plan to its documents."""

from __future__ import annotations

import json
import sys
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from maxband.findings.types import Finding, sentences
from maxband.report.pages.findings import report_findings

if TYPE_CHECKING:
    from maxband.plan.types import Plan
    from maxband.report.pdf.typesetters import Typeset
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
    sheets: Mapping[str, bytes] = field(default_factory=dict)
    """In a large network, the PDF of each artery's controller sheets, by the name of its file."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return sentences(self.findings)


def render_report(
    plan: Plan,
    *,
    templates: Path | None = None,
    threads: int | None = None,
    typeset: Typeset | None = None,
) -> Rendered:
    """Analyse the plan, simulate it if the scenario asks, and typeset it. `templates` overrides shipped files."""
    from maxband.analysis.analyse import analyse
    from maxband.report.live.page import with_live_diagram
    from maxband.report.pages.contents import with_anchors, with_contents
    from maxband.report.pages.context import report_context
    from maxband.report.pdf.typesetters import typesetters
    from maxband.report.printing import printout_of
    from maxband.report.settings_csv import phases_csv, settings_csv
    from maxband.report.templating import Templates

    pages = Templates(templates)
    simulation = _simulation(plan, threads)
    html = pages.render("report.html", **report_context(plan, analyse(plan, threads=threads), simulation))
    html = with_anchors(html)
    printout = printout_of(plan.scenario, html)
    with nullcontext(typeset) if typeset else typesetters(threads) as typesetter:
        printing = typesetter([with_contents(printout.report, pages), *printout.sheets.values()])
        for_browser = with_live_diagram(with_contents(html, pages), plan, pages)
        document = json.dumps(plan.to_dict(), indent=2, ensure_ascii=False) + "\n"
        by_signal, by_phase = settings_csv(plan), phases_csv(plan)
        _give_back_freed_memory()
        printed, *sheets = pdfs = list(printing)
    if refused := [address for own in pdfs for address in own.refused]:
        raise pages.refuse(refused)
    missing_letters = "".join(sorted({letter for own in pdfs for letter in own.missing_letters}))
    return Rendered(
        html=for_browser,
        csv=by_signal,
        phases_csv=by_phase,
        json=document,
        pdf=printed.content,
        pdf_missing=printed.why_missing,
        findings=report_findings(plan, simulation, missing_letters),
        sheets={name: own.content for name, own in zip(printout.sheets, sheets, strict=True) if own.content},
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
