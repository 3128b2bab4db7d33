"""The roads as a SUMO network, built by SUMO's netconvert."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from maxband.scenario.intersections import Turn
from maxband.simulation.actuated import Sensors
from maxband.simulation.markup import element, write_xml
from maxband.simulation.programs import SignalProgram, program_element
from maxband.simulation.roads import TAPER, Roads, SumoEdge, lane_pairs, main_lanes, taper_pairs
from maxband.simulation.tools import run

_KERB_RADIUS = 8


def network_xml(roads: Roads, programs: Sequence[SignalProgram], sensors: Sensors | None = None) -> bytes:
    """netconvert works out from the programs where a turn across traffic waits, and for whom."""
    sensors = sensors or {}
    edges = [*roads.approaches.values(), *roads.exits.values()]
    controlled = [
        element("connection", **_ends(roads.approaches[s.start], roads.exits[s.end], pair), tl=j.id, linkIndex=i)
        for j in roads.junctions
        for i, s in enumerate(j.streams)
        for pair in lane_pairs(roads, s)
    ]
    closed = []
    for j in roads.junctions:
        for i, (start, lane, end) in enumerate(sensors.get(j.id, ()), len(j.streams)):
            ends = _ends(roads.approaches[start], roads.exits[end], (lane, roads.exits[end].lanes - 1))
            closed.append(element("connection", **ends, allow="authority"))
            controlled.append(element("connection", **ends, tl=j.id, linkIndex=i))
    logics = [program_element(p, "0", len(sensors.get(p.junction, ()))) for p in programs]
    with tempfile.TemporaryDirectory(prefix="maxband-") as name:
        folder = Path(name)
        write_xml(folder / "nodes.xml", "nodes", _nodes(roads, edges))
        write_xml(folder / "edges.xml", "edges", map(_edge, edges))
        write_xml(folder / "connections.xml", "connections", [*_connections(roads), *closed])
        write_xml(folder / "signals.xml", "tlLogics", [*logics, *controlled])
        options = (
            "--node-files nodes.xml --edge-files edges.xml --connection-files connections.xml "
            "--tllogic-files signals.xml --no-turnarounds --precision 3 --output-file network.xml "
            # Otherwise a left caught in the junction and the next phase's left wait for each other.
            "--tls.ignore-internal-junction-jam"
        )
        run("netconvert", options.split() + ["--lefthand"] * (roads.driving_side == "left"), folder)
        # The opening comment has the time of day, which would make every export differ.
        return re.sub(rb"<!--.*?-->\s*", b"", (folder / "network.xml").read_bytes(), count=1, flags=re.DOTALL)


def _nodes(roads: Roads, edges: Sequence[SumoEdge]) -> Iterator[Element]:
    points = {node: point for e in edges for node, point in ((e.start, e.shape[0]), (e.end, e.shape[-1]))}
    for junction in roads.junctions:
        x, y = roads.centres[junction].real, roads.centres[junction].imag
        # Only at this type of node does a turn on red give way to a lesser street that has the green.
        kind = "traffic_light" + "_right_on_red" * any(s.movement.turn_on_red for s in junction.streams)
        yield element("node", id=junction.id, x=x, y=y, type=kind, name=junction.name, radius=_KERB_RADIUS)
        del points[junction.id]
    for node, point in points.items():
        yield element("node", id=node, x=point.real, y=point.imag, type="priority", radius=0)


def _edge(edge: SumoEdge) -> Element:
    return element(
        "edge",
        id=edge.id,
        from_=edge.start,
        to=edge.end,
        name=edge.street,
        numLanes=edge.lanes,
        speed=edge.speed,
        length=edge.length,
        priority=edge.priority,
        shape=" ".join(f"{point.real:.2f},{point.imag:.2f}" for point in edge.shape),
    )


def _connections(roads: Roads) -> Iterator[Element]:
    for junction in roads.junctions:
        for stream in junction.streams:
            approach, onto = roads.approaches[stream.start], roads.exits[stream.end]
            exact = {"length": roads.across[stream.end]} if junction.on_route(stream) else {}
            exact |= {"speed": onto.speed} if exact and stream.movement.turn is Turn.THROUGH else {}
            for pair in lane_pairs(roads, stream):
                yield element("connection", **_ends(approach, onto, pair), **exact)
    home = {leg: junction for junction in roads.junctions for leg in junction.legs}
    for start, end in roads.onward.items():
        road, approach = roads.exits[start], roads.approaches[end]
        for pair in taper_pairs(main_lanes(home[end].coming_from(end)), road, approach):
            yield element("connection", **_ends(road, approach, pair), length=TAPER, speed=road.speed)


def _ends(start: SumoEdge, end: SumoEdge, lanes: tuple[int, int]) -> dict[str, str]:
    return {"from": start.id, "to": end.id, "fromLane": str(lanes[0]), "toLane": str(lanes[1])}
