"""A report's findings: the plan's, and those that come to light in making it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.report.pages.runs import crossings_on_red

if TYPE_CHECKING:
    from maxband.plan.types import Plan
    from maxband.simulation.types import Simulation


def report_findings(plan: Plan, simulation: Simulation | None, missing_letters: str = "") -> tuple[Finding, ...]:
    """Beyond the plan's own."""
    found = [*crossings_on_red(plan), *(simulation.findings if simulation else ())]
    if missing_letters:
        letters = " ".join(missing_letters[:10])
        detail = f"No installed font has the letters {letters}, so the PDF shows them as boxes"
        advice = "install one (on Debian, fonts-noto-core and fonts-noto-cjk), and build with --force."
        found.append(Finding("missing-letters", "", f"{detail}.", wording=f"{detail}; {advice}"))
    return reviewed(found, plan.scenario.acceptances)
