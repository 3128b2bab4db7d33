"""The room on a page, in points. These sizes go with those in `report.css`."""

from collections.abc import Sequence

from maxband.plan.types import Plan, Status, Stop
from maxband.report.drawing.labels import line_count

WIDTH = 510.0
HEIGHTS = {"A4": 742.0, "Letter": 692.0}


def warnings_on_page_one(plan: Plan) -> int:
    """As many as leave room for the drawing. The rest follow it."""
    warnings, lines, most = plan.warnings, 0, 11 if len(plan.scenario.arteries) == 1 else 16
    for count, warning in enumerate(warnings):
        lines += _warning_lines(warning)
        if lines > most:
            return max(1, count)
    return len(warnings)


def left_on_page_one(plan: Plan, band_rows: int, alerts: Sequence[str]) -> float:
    """The height that the title, the figures and the warnings leave, whatever the font."""
    scenario, options, warnings = plan.scenario, plan.scenario.report, plan.warnings
    fields = [text for text in (options.project, options.agency, options.prepared_by, options.date) if text]
    title = 21 * line_count(scenario.name, 19, WIDTH)
    title += 10 * max((line_count(text, 8, WIDTH / (len(fields) + 1) - 8) for text in fields), default=1)
    shown = warnings[: warnings_on_page_one(plan)]
    lines = sum(map(_warning_lines, shown)) + (len(shown) < len(warnings))
    notices = (26 + 10.8 * lines if shown else 0) + sum(20 + 10.8 * _warning_lines(alert) for alert in alerts)
    verdict = 11.1 * (2 + (plan.status == Status.PARTIAL) + (plan.stop != Stop.PROVED))
    return HEIGHTS[options.paper] - 146 - verdict - title - notices - 13.5 * band_rows


def _warning_lines(warning: str) -> int:
    return line_count(warning, 7.3, WIDTH - 24)
