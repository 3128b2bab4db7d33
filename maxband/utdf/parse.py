"""From a UTDF file's rows to a `Model`: its units, nodes, links and lanes."""

import math
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from maxband.errors import InputError, Location, refusal
from maxband.files.text import DecodedText, read_text
from maxband.files.utdf import HOW_TO_SAVE, Sheet, SheetSection, read_sheet
from maxband.scenario.units import METRIC, US, Units
from maxband.utdf.lane_columns import LANE_ROWS, LANE_STRUCTURE, lane_column
from maxband.utdf.records import Flaw, Records
from maxband.utdf.timeplans import read_timeplans
from maxband.utdf.types import FREE, HEADINGS, TURNS, ArrivingLink, Model, ModelNode, NodeType, Note
from maxband.wording import one_line

SIZE_LIMIT = 50_000_000
"""Bytes. A city of 243 signals takes 2 MB."""

_NEEDED = {
    "Links": ("RECORDNAME", "INTID"),
    "Lanes": ("RECORDNAME", "INTID"),
    "Timeplans": ("RECORDNAME", "INTID", "DATA"),
    "Phases": ("RECORDNAME", "INTID"),
}
_LINK_ROWS = ("Up ID", "Lanes", "Name", "Distance", "Speed", "Time")
_STRUCTURE = ("Up ID", *LANE_STRUCTURE)
"""A flaw in one of these rows makes the whole node doubtful. Any other value is just left out."""


@dataclass(frozen=True)
class UtdfFile:
    """A model, with what it takes to write a copy of its file."""

    model: Model
    sheet: Sheet
    decoded: DecodedText


def read_utdf(path: Path) -> UtdfFile:
    """Raises `InputError` if the file cannot be read, is not UTDF, or lacks a part that every street needs."""
    return parse_utdf(read_text(path, SIZE_LIMIT), str(path))


def parse_utdf(decoded: DecodedText, name: str) -> UtdfFile:
    sheet = read_sheet(decoded.text, name)
    _require_sections(sheet)
    controllers, flaws = read_timeplans(sheet)
    nodes, notes = _nodes(sheet, controllers.keys(), flaws)
    stated = _stated_units(sheet, flaws)
    units, assumed = _units(sheet, stated, nodes)
    notes += (*assumed, *_flaw_notes([*flaws, *_gaps(nodes)]))
    if decoded.ambiguous:
        text = "the file was read as cp1252, but may be in another code page; check the names"
        notes.append(Note(None, "doubtful-encoding", text))
    return UtdfFile(Model(name, units, nodes, controllers, tuple(notes)), sheet, decoded)


def _require_sections(sheet: Sheet) -> None:
    problems = []
    for name, columns in _NEEDED.items():
        section = sheet.sections.get(name)
        if section is None:
            problems.append(sheet.lack(name, f"the file has no [{name}] section"))
        elif not section.columns.keys() >= set(columns):
            problems.append(sheet.lack(name, f"[{name}] has no header with the columns {', '.join(columns)}"))
        elif not section.rows:
            problems.append(sheet.lack(name, f"[{name}] has no rows"))
    if problems:
        raise InputError(problems)


def _flaw_notes(flaws: Iterable[Flaw]) -> Iterator[Note]:
    by_node: dict[int | None, list[str]] = defaultdict(list)
    for flaw in flaws:
        by_node[flaw.node].append(flaw.text)
    for node, texts in by_node.items():
        more = [f"and {len(texts) - 3} more"] * (len(texts) > 3)
        yield Note(node, "flaw-in-model", "; ".join(texts[:3] + more))


def _nodes(sheet: Sheet, timed: Container[int], flaws: list[Flaw]) -> tuple[dict[int, ModelNode], list[Note]]:
    """Adds to `flaws`. A node has the type that its other rows show, where [Nodes] gives it none."""
    table = Records(replace(sheet, sections={"Nodes": SheetSection("Nodes", 1), **sheet.sections}), "Nodes", ("",))
    links, lanes = Records(sheet, "Links", _LINK_ROWS), Records(sheet, "Lanes", LANE_ROWS)
    links.require("Up ID", "Distance", "Speed")
    lanes.require("Dest Node", "Lanes")
    nodes, inferred = {}, []
    for number in dict.fromkeys([*table.nodes, *(n for n in links.nodes if links.rows(n, "Up ID"))]):
        approaches: dict[int, ArrivingLink] = {}
        for link in filter(None, (_approach(links, lanes, number, h) for h in links.columns if h in HEADINGS)):
            if table.nodes and link.upstream not in table.nodes and link.upstream not in links.nodes:
                flaws.append(
                    Flaw(number, "Up ID", f"a link comes from node {link.upstream}, which the file lacks")
                )
            elif approaches.setdefault(link.upstream, link) is not link:
                flaws.append(Flaw(number, "Up ID", f"two links come from node {link.upstream}"))
        kind = table.whole(number, "", "TYPE")
        belied = kind in (NodeType.EXTERNAL, NodeType.BEND) and number in timed and number in lanes.nodes
        if kind is None or kind > max(NodeType) or belied:
            kind = _type_shown(approaches.values(), timed=number in timed)
            inferred.append(number)
        x, y = (table.number(number, "", axis, least=-math.inf) for axis in "XY")
        position = None if x is None or y is None else (x, y)
        description = one_line(table.text(number, "", "DESCRIPTION"))
        location = (table if table.rows(number, "") else links).location(number)
        nodes[number] = ModelNode(number, NodeType(kind), position, description, approaches, location)
    flaws += (*table.flaws, *links.flaws, *lanes.flaws)
    faults = {flaw.node: flaw.text for flaw in reversed(flaws) if flaw.row in _STRUCTURE}
    nodes = {number: replace(node, fault=faults.get(number)) for number, node in nodes.items()}
    if len(inferred) == len(nodes):
        text = "the file gives no node types, so they are inferred from its other sections"
        return nodes, [Note(None, "assumed", text)]
    taken = ((number, nodes[number].type.name.lower()) for number in inferred)
    flaws += (Flaw(n, "", f"[Nodes] gives it no usable TYPE, which is inferred: {kind}") for n, kind in taken)
    return nodes, []


def _type_shown(links: Collection[ArrivingLink], *, timed: bool) -> NodeType:
    """Phases without a controller still make a signal, so that no band runs through it unawares."""
    movements = [movement for link in links for movement in link.movements.values()]
    if timed or (any(set(m.phases) - {FREE} for m in movements) and not any(link.signed for link in links)):
        return NodeType.SIGNAL
    if len(links) < 2:
        return NodeType.EXTERNAL
    return NodeType.UNSIGNALISED if movements or len(links) > 2 else NodeType.BEND


def _approach(links: Records, lanes: Records, node: int, heading: str) -> ArrivingLink | None:
    upstream = links.whole(node, "Up ID", heading)
    if not upstream:
        return None
    found = (lane_column(lanes, node, heading, turn) for turn in TURNS if node in lanes.nodes)
    movements = {movement.turn: movement for movement in found if movement}
    return ArrivingLink(
        node=node,
        heading=heading,
        upstream=upstream,
        street=one_line(links.text(node, "Name", heading)),
        open=any(m.lanes for m in movements.values()) if movements else links.whole(node, "Lanes", heading) != 0,
        distance=links.number(node, "Distance", heading) or 0.0,
        speed=links.number(node, "Speed", heading) or 0.0,
        stated_time=links.number(node, "Time", heading),
        time_overridden=links.text(node, "Time", heading).startswith("*"),
        signed=any(lanes.whole(node, "SignControl", m.name) for m in movements.values()),
        movements=movements,
    )


def _gaps(nodes: dict[int, ModelNode]) -> Iterator[Flaw]:
    """Missing rows, which would otherwise just make a street look shorter than it is."""
    neighbours = {upstream for node in nodes.values() for upstream in node.approaches}
    for node in nodes.values():
        links = [link for link in node.approaches.values() if link.open]
        if node.type == NodeType.EXTERNAL:
            continue
        if not node.approaches and node.number in neighbours:
            yield Flaw(node.number, "", "[Links] has no link into it, so no street is followed through it")
        elif len(node.approaches) > 2 and links and not any(link.movements for link in links):
            yield Flaw(node.number, "", "[Lanes] has no movements for it, so no street is followed through it")


def _stated_units(sheet: Sheet, flaws: list[Flaw]) -> Units | None:
    if "Network" not in sheet.sections:
        return None
    network = Records(sheet, "Network", ("Metric",))
    flag = network.whole(0, "Metric")
    flaws += (flaw._replace(node=None) for flaw in network.flaws)
    return METRIC if flag == 1 else US if flag == 0 else None


def _units(sheet: Sheet, stated: Units | None, nodes: dict[int, ModelNode]) -> tuple[Units, list[Note]]:
    """Distance ÷ (speed × time) is 1.467 in feet and mph, and 0.278 in metres and km/h."""
    ratios = [
        link.distance / link.speed / link.stated_time
        for node in nodes.values()
        for link in node.approaches.values()
        if link.speed and link.stated_time and not link.time_overridden
    ]
    ratio = median(ratios) if ratios else 0.0
    shown = next(
        (u for u in (US, METRIC) if math.isclose(ratio, u.metres_per_second / u.metres, rel_tol=0.1)), None
    )
    if stated and shown in (None, stated):
        return stated, []
    if shown and not stated:
        text = f"the file states no units; its link times fit {shown.distance} and {shown.speed}"
        return shown, [Note(None, "assumed", text)]
    if stated and shown:
        fault = f"Metric says {stated.distance} and {stated.speed}, but the link times fit {shown.distance}"
        message = f"{fault} and {shown.speed}; correct Metric in [Network]"
    else:
        message = f"the file has no Metric of 0 or 1, and its link times do not tell the units; {HOW_TO_SAVE}"
    line = sheet.sections["Network"].line if "Network" in sheet.sections else 1
    raise refusal(Location(sheet.name, line), message)
