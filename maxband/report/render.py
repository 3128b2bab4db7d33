"""The steps from a plan to its four documents."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from maxband.plan.types import Plan


@dataclass(frozen=True)
class Rendered:
    html: str
    csv: str
    json: str
    pdf: bytes | None
    pdf_missing: str | None
    """Where there is no PDF: why, and what to install."""


def preload() -> None:
    """Start loading the PDF engine in the background, so that it is ready when a plan is. Do not fork after."""
    from maxband.report import pdf

    pdf.start_loading()


def render_report(plan: Plan, *, templates: Path | None = None, threads: int | None = None) -> Rendered:
    """Analyse the plan, simulate it if the scenario asks, and typeset it. `templates` overrides shipped files."""
    from maxband.plan.document import plan_document
    from maxband.report import pdf
    from maxband.report.settings_csv import settings_csv
    from maxband.report.templating import Templates

    preload()
    pages = Templates(templates)
    html = pages.render("report.html", plan=plan)
    missing = pdf.why_missing()
    return Rendered(
        html=html,
        csv=settings_csv(plan),
        json=json.dumps(plan_document(plan), indent=2, ensure_ascii=False) + "\n",
        pdf=None if missing else pdf.typeset(html, pages.refuse),
        pdf_missing=missing,
    )
