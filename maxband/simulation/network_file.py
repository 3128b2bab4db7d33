"""The roads as a SUMO network, built by SUMO's netconvert."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from maxband.simulation.markup import element, write_xml
from maxband.simulation.programs import Program, program_element
from maxband.simulation.roads import TAPER, Edge, Roads, lane_pairs, taper_pairs
from maxband.simulation.tools import run

_KERB_RADIUS = 8


def network_xml(roads: Roads, programs: Sequence[Program]) -> bytes:
    """netconvert works out from the programs where a left turn waits, and for whom."""
    edges = [*roads.approaches.values(), *roads.exits.values()]
    controlled = [
        element("connection", **ends, tl=junction.id, linkIndex=index)
        for junction in roads.junctions
        for index, movement in enumerate(junction.movements)
        for pair in lane_pairs(movement, roads.exits[movement.onto].lanes)
        for ends in [_ends(roads.approaches[movement.way], roads.exits[movement.onto], pair)]
    ]
    with tempfile.TemporaryDirectory(prefix="maxband-") as name:
        folder = Path(name)
        write_xml(folder / "nodes.xml", "nodes", _nodes(roads, edges))
        write_xml(folder / "edges.xml", "edges", map(_edge, edges))
        write_xml(folder / "connections.xml", "connections", _connections(roads))
        write_xml(folder / "signals.xml", "tlLogics", [*(program_element(p, "0") for p in programs), *controlled])
        options = (
            "--node-files nodes.xml --edge-files edges.xml --connection-files connections.xml "
            "--tllogic-files signals.xml --no-turnarounds --precision 3 --output-file network.xml "
            # Otherwise a left caught in the junction and the next phase's left wait for each other.
            "--tls.ignore-internal-junction-jam"
        )
        run("netconvert", options.split(), folder)
        # The opening comment has the time of day, which would make every export differ.
        return re.sub(rb"<!--.*?-->\s*", b"", (folder / "network.xml").read_bytes(), count=1, flags=re.DOTALL)


def _nodes(roads: Roads, edges: Sequence[Edge]) -> Iterator[Element]:
    points = {node: point for e in edges for node, point in ((e.start, e.shape[0]), (e.end, e.shape[-1]))}
    for junction in roads.junctions:
        x, y = junction.centre.real, junction.centre.imag
        yield element(
            "node", id=junction.id, x=x, y=y, type="traffic_light", name=junction.name, radius=_KERB_RADIUS
        )
        del points[junction.id]
    for node, point in points.items():
        yield element("node", id=node, x=point.real, y=point.imag, type="priority", radius=0)


def _edge(edge: Edge) -> Element:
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
    upstream = {onward: way for way, onward in roads.onward.items()}
    for junction in roads.junctions:
        for movement in junction.movements:
            way, approach, onto = movement.way, roads.approaches[movement.way], roads.exits[movement.onto]
            along_artery = movement.turn == "through" and not way.cross
            exact = {"length": roads.across[way], "speed": onto.speed} if along_artery else {}
            for pair in lane_pairs(movement, onto.lanes):
                yield element("connection", **_ends(approach, onto, pair), **exact)
            if along_artery and way in upstream:
                road = roads.exits[upstream[way]]
                for pair in taper_pairs(movement, road, approach):
                    yield element("connection", **_ends(road, approach, pair), length=TAPER, speed=road.speed)


def _ends(start: Edge, end: Edge, lanes: tuple[int, int]) -> dict[str, str]:
    return {"from": start.id, "to": end.id, "fromLane": str(lanes[0]), "toLane": str(lanes[1])}
