"""A plan or a measured timing as text for the terminal, with the figures of the plan format."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from maxband.cli.tables import text_table, without_empty_columns
from maxband.cli.traffic_summary import gain_summary, traffic_summary
from maxband.plan.phasing import is_described_in_full, ring_lines
from maxband.plan.wording import objective_text
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import across_traffic
from maxband.scenario.types import Artery, Scenario
from maxband.timing.types import is_half

Document = Mapping[str, Any]

_KEPT = "Today's timing is kept: the new settings measured no better."
_STOPS = {"gap": "the gap was reached", "effort": "the effort ran out", "time": "the time ran out"}
_EVENTS = {
    "first-green": ("green", "first"),
    "later-green": ("green", "later"),
    "yellow": ("yellow", "first"),
    "split-end": ("split end", "first"),
}


def plan_summary(scenario: Scenario, plan: Document) -> list[str]:
    status = plan["status"]
    if status == "partial":
        status += ", a band was given up"
    if plan["stopped_by"] in _STOPS:
        status += f", not proved: {_STOPS[plan['stopped_by']]}"
    status += f" (objective {objective_text(plan['objective'])}, bound {objective_text(plan['bound'])})"
    others = {"exact optimum": plan["optimum"]} | ({"today": plan["current"]} if "current" in plan else {})
    if scenario.traffic:
        status = "the best found for delay and stops" + ", when the time ran out" * (plan["stopped_by"] == "time")
        del others["exact optimum"]
    return [
        scenario.name,
        f"Status: {status}",
        *([_KEPT] if plan.get("current_kept") else []),
        *_timing(scenario, "controller settings", plan["settings"], others, gain_summary(plan)),
    ]


def current_summary(scenario: Scenario, current: Document) -> list[str]:
    return [scenario.name, "Today's timing, at the design speeds", *_timing(scenario, "today", current, {})]


def _timing(
    scenario: Scenario, title: str, timing: Document, others: Mapping[str, Document], gain: Iterable[str] = ()
) -> Iterator[str]:
    beside = ", ".join(f"{name} {_number(other['cycle_s'])} s" for name, other in others.items())
    yield f"Cycle: {_number(timing['cycle_s'])} s" + (f" ({beside})" if beside else "")
    yield from traffic_summary({title: timing} | ({"today": others["today"]} if "today" in others else {}))
    yield from gain
    for index, artery in enumerate(scenario.arteries):
        yield from ("", artery.name)
        yield from _bands(artery, index, {title: timing, **others})
        yield ""
        yield from _signals(scenario, artery, timing["arteries"][index], timing["cycle_s"])
    yield from ("", "Controllers", *_controllers(scenario, timing["controllers"]), "")
    yield "Times are seconds. Pairs are outbound / inbound. Splits include yellow and all-red."
    yield "An offset marks the start of a green or a yellow, or the end of a split, as named."


def _controllers(scenario: Scenario, timings: Sequence[Document]) -> list[str]:
    """With a line for each ring of a controller that is described in full."""
    rows = [["Controller", "Offset", "Refers to", "Phase:split, in order"]]
    for controller, timing in zip(scenario.controllers, timings, strict=True):
        splits = {phase["phase"]: f"{phase['phase']}:{_number(phase['split_s'])}" for phase in timing["phases"]}
        rings = [
            [[list(map(splits.__getitem__, part)) for part in ring] for ring in g] for g in timing["ring_groups"]
        ]
        first, *rest = ring_lines(rings) if rings and is_described_in_full(controller) else [""]
        rows.append([timing["name"], _number(timing["offset_s"]), _reference(timing), first])
        rows += [["", "", "", line] for line in rest]
    return text_table(without_empty_columns(rows))


def _reference(controller: Document) -> str:
    (event, which), phases = _EVENTS[controller["offset_reference"]], controller["offset_phases"]
    if not phases:
        return "start of the artery's time"
    return f"{which} {event} of {', '.join(phases)}" if phases[1:] else f"{event} of {phases[0]}"


def _bands(artery: Artery, index: int, timings: Mapping[str, Document]) -> list[str]:
    """The settings and today's timing are compared at the design speeds, so those rows stand together."""

    def row(name: str, timing: Document, key: str) -> list[str]:
        widths = (timing["arteries"][index][key][direction] for direction in artery.directions)
        return [name, *(f"{width:.1f} s ({width / timing['cycle_s']:.0%})" for width in widths)]

    rows = [["Band", *map(artery.direction_name, artery.directions)]]
    rows += [row(name, timing, "band_s") for name, timing in timings.items() if name != "today"]
    if settings := timings.get("controller settings"):
        rows += [["At design speeds", *[""] * len(artery.directions)], row("settings", settings, "design_band_s")]
    rows += [row("today", timings["today"], "band_s")] if "today" in timings else []
    return text_table(rows)


def _signals(scenario: Scenario, artery: Artery, timing: Document, cycle: float) -> list[str]:
    def pair(values: Document, places: int = 2) -> str:
        directions = DIRECTIONS if any(values.values()) else ()
        return " / ".join(_number(values[d], places) for d in directions if d in artery.directions)

    speed, arrow = f"Link speed, {scenario.units.speed}", across_traffic(scenario.driving_side).capitalize()
    rows = [["Signal", "Own cycle", "Offset", "Sequence", "Through", arrow, "Cross", speed]]
    for signal, link in zip(timing["signals"], [None, *timing["links"]], strict=True):
        rows.append(
            [
                signal["name"],
                _number(signal["cycle_s"]) if is_half(signal["cycle_s"], cycle) else "",
                _number(signal["offset_s"]),
                signal["pattern"] or "",
                pair(signal["split_s"]),
                pair(signal["left_split_s"]),
                _number(signal["cross_split_s"]),
                pair(link["speed"], 1) if link else "",
            ]
        )
    return text_table(without_empty_columns(rows))


def _number(value: float, places: int = 2) -> str:
    return f"{round(value, places):g}"
