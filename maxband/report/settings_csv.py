"""The controller settings as spreadsheets: one with a row a signal, and one with a row a phase."""

import csv
import io
import re
import unicodedata
from typing import Any

from maxband.plan.document import controller_documents, timing_document
from maxband.plan.phasing import Control, ring_lines
from maxband.plan.types import Plan
from maxband.report.figures import trimmed
from maxband.report.words import phase_numbers
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.network import network_of

_BY_DIRECTION = ("split", "left_split", "green_start", "green", "yellow", "all_red")
_BY_PHASE = (
    "start_s",
    "split_s",
    "green_s",
    "yellow_s",
    "all_red_s",
    "min_split_s",
    "needed_split_s",
    "min_green_s",
    "walk_s",
    "ped_clearance_s",
)
_ADDED = ("leading_walk_s", "force_off_s")
"""They come last, so that every other column keeps its place."""
_NO_PHASE: dict[str, Any] = dict.fromkeys(("phase", "movements", "lump", *_BY_PHASE, *_ADDED), ())


def settings_csv(plan: Plan) -> str:
    """The figures are the plan document's own."""
    rows = _rows(plan)
    return _spreadsheet(list(rows[0]), rows)


def phases_csv(plan: Plan) -> str:
    controllers = controller_documents(plan.scenario, plan.settings.timing, plan.traffic)
    rows = [_phase_row(own, phase) for own in controllers for phase in own["phases"]]
    # Where no signal is ever red there is no phase, and the table is its headings alone.
    return _spreadsheet(list(_phase_row(controllers[0], _NO_PHASE)), rows)


def _phase_row(controller: dict[str, Any], phase: dict[str, Any]) -> dict[str, object]:
    several = len({m["intersection"] for own in controller["phases"] for m in own["movements"]}) > 1
    row: dict[str, object] = {
        "controller": controller["name"],
        "nodes": "+".join(map(str, controller["nodes"])),
        **{key: controller[key] for key in ("cycle_s", "offset_s", "offset_reference")},
        "offset_phase": phase["phase"] in controller["offset_phases"],
        "phase": phase["phase"],
    }
    for control in Control:
        row[control.replace("-", "_")] = ", ".join(
            f"{m['movement']} at {m['intersection']}" if several else m["movement"]
            for m in phase["movements"]
            if m["control"] == control
        )
    row["overlaps"] = "+".join(own["overlap"] for own in controller["overlaps"] if phase["phase"] in own["phases"])
    row |= {key: phase[key] for key in _BY_PHASE}
    row["order"] = " / ".join(ring_lines(controller["ring_groups"]))
    row |= {key: controller.get(key) for key in ("current_cycle_s", "current_offset_s")}
    row["current_split_s"] = phase.get("current_split_s")
    row["current_order"] = " / ".join(ring_lines(controller.get("current_ring_groups", [])))
    row |= {"lump": phase["lump"], **{key: controller[key] for key in ("assumed_standard", "locked")}}
    return row | {key: phase[key] for key in _ADDED}


def _spreadsheet(headings: list[str], rows: list[dict[str, object]]) -> str:
    """A byte-order mark is added only where a spreadsheet needs it."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows([_cell(value) for value in row.values()] for row in rows)
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _rows(plan: Plan) -> list[dict[str, object]]:
    scenario, network = plan.scenario, network_of(plan.scenario)
    arteries = timing_document(scenario, plan.settings, plan.traffic)["arteries"]
    rows = []
    for place in scenario.places():
        artery, signal = scenario.arteries[place.artery], scenario.signal(place)
        entry, controller = arteries[place.artery]["signals"][place.signal], signal.controller
        lead = network.leads[network.controller_index[place]]
        row: dict[str, object] = {
            "artery": artery.name,
            "signal": signal.name,
            "id": signal.intersection.id,
            "controller": signal.cabinet,
            "node": signal.intersection.node,
            "cycle_s": entry["cycle_s"],
            "offset_s": entry["offset_s"],
            "offset_reference": controller.offset_reference.value,
            "offset_refers_to": scenario.label(lead),
            "coordinated": place == lead,
            "locked": controller.locked,
            "pattern": entry["pattern"],
            "cross_split_s": entry["cross_split_s"],
        }
        for d in DIRECTIONS:
            own: dict[str, object] = {f"{key}_s": entry[f"{key}_s"][d] for key in _BY_DIRECTION}
            own["phases"] = "+".join(phase_numbers(controller, signal.band_phases(d)))
            own["left_phases"] = "+".join(phase_numbers(controller, signal.arrows[d]))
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
