"""The controller settings as a spreadsheet, a row a signal."""

import csv
import io
import re
import unicodedata

from maxband.plan.document import timing_document
from maxband.plan.types import Plan
from maxband.report.figures import trimmed
from maxband.report.words import phase_numbers
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.network import network_of

_BY_DIRECTION = ("split", "left_split", "green_start", "green", "yellow", "all_red")


def settings_csv(plan: Plan) -> str:
    """The figures are the plan document's own. A byte-order mark is added only where a spreadsheet needs it."""
    rows = _rows(plan)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows([_cell(value) for value in row.values()] for row in rows)
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _rows(plan: Plan) -> list[dict[str, object]]:
    scenario, network = plan.scenario, network_of(plan.scenario)
    arteries = timing_document(scenario, plan.settings)["arteries"]
    rows = []
    for place in scenario.places():
        artery, signal = scenario.arteries[place.artery], scenario.signal(place)
        entry, controller = arteries[place.artery]["signals"][place.signal], network.controller(place)
        row: dict[str, object] = {
            "artery": artery.name,
            "signal": signal.name,
            "id": signal.id,
            "controller": signal.controller,
            "node": signal.node,
            "cycle_s": entry["cycle_s"],
            "offset_s": entry["offset_s"],
            "offset_reference": scenario.signal(controller.coordinated).offset_reference.value,
            "offset_refers_to": scenario.label(controller.coordinated),
            "coordinated": place == controller.coordinated,
            "locked": controller.locked,
            "pattern": entry["pattern"],
            "cross_split_s": entry["cross_split_s"],
        }
        for d in DIRECTIONS:
            own: dict[str, object] = {f"{key}_s": entry[f"{key}_s"][d] for key in _BY_DIRECTION}
            own["phases"] = "+".join(map(str, phase_numbers(signal, d, "through")))
            own["left_phases"] = "+".join(map(str, phase_numbers(signal, d, "left")))
            row[f"{d}_direction"] = artery.direction_name(d) if d in artery.directions else None
            row |= {f"{d}_{key}": value if d in artery.directions else None for key, value in own.items()}
            row[f"{d}_left_split_s"] = entry["left_split_s"][d]
        rows.append(row)
    return rows


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return trimmed(value)
    return "" if value is None else _inert(str(value))


def _inert(text: str) -> str:
    """An apostrophe before whatever a spreadsheet would run, also one that splits cells at semicolons."""

    def guarded(part: str) -> str:
        start = unicodedata.normalize("NFKC", part).lstrip(' "\ufeff\u200b')
        return "'" + part if start.startswith(("=", "+", "-", "@")) else part

    return ";".join(map(guarded, re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]", " ", text).split(";")))
