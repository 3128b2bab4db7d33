"""Adds the live diagram to a finished page. The PDF is made from the page without it."""

import json
import re

from markupsafe import Markup

from maxband.plan.types import Plan
from maxband.plan.wording import listed
from maxband.report.live.data import live_data
from maxband.report.pdf.pieces import REPORT_ENDS
from maxband.report.templating import Templates
from maxband.timing.types import is_half

MODULES = ("dom", "bands", "drives", "variant", "drawing", "plot", "panel", "report", "main")
"""Each comes after those that it imports."""
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./\w+\.js";\n', re.MULTILINE)


def with_live_diagram(html: str, plan: Plan, pages: Templates) -> str:
    # A page on the disk may not import files, so the modules are joined into one.
    script = "\n".join(_IMPORT.sub("", pages.verbatim(f"live/{name}.js")) for name in MODULES)
    data = json.dumps(live_data(plan), separators=(",", ":")).replace("<", "\\u003c")
    given = {"plan": plan, "data": Markup(data), "script": Markup(script), "halved": _newly_halved(plan)}
    live = REPORT_ENDS + pages.render("live/live.html", **given)
    before, end, after = html.rpartition("</body>")
    return before + live + end + after if end else html + live


def _newly_halved(plan: Plan) -> str:
    timing = plan.settings.timing
    names = [
        c.controller.name for c in timing.controllers if c.controller.may_halve and is_half(c.period, timing.cycle)
    ]
    return listed(names) if names else ""
