"""A connected part of Tempe with loops, chosen by a rule that looks at no result."""

from itertools import groupby, pairwise

import networkx as nx

from benchmarks.simulation_corridors import UTDF, Corridor
from maxband.importing.scenario_text import Aim
from maxband.scenario.types import Signal
from maxband.utdf import find_corridors, import_corridors, import_network, read_utdf
from maxband.utdf.corridors import corridor_along
from maxband.utdf.types import Model

LEAST_SIGNALS, LEAST_LOOPS = 25, 2


def tempe() -> Model:
    if not UTDF.is_dir():
        raise SystemExit("skipped: the real Synchro files are not in ../shared/utdf")
    return read_utdf(UTDF / "tempe.csv").model


def district_nodes(model: Model) -> frozenset[int]:
    """Of the blocks with only ordinary signals round them, take the one with the fewest. Add the adjoining block
    that brings the fewest more, until there are enough. Ties go to the lowest node numbers."""
    streets: nx.Graph[int] = nx.Graph()
    for artery in import_network(model, aim=Aim("traffic")).scenario.arteries:
        links = (pair for pair in pairwise(artery.signals) if all(map(_is_ordinary, pair)))
        streets.add_edges_from((one.intersection.node or 0, other.intersection.node or 0) for one, other in links)
    blocks = [frozenset(loop) for loop in nx.chordless_cycles(streets, LEAST_SIGNALS)]
    blocks.sort(key=lambda block: (len(block), sorted(block)))
    for nodes in blocks:
        while adjoining := [block for block in blocks if block & nodes and block - nodes]:
            nodes |= min(adjoining, key=lambda block: len(block - nodes))
            if len(nodes) >= LEAST_SIGNALS and len(nx.cycle_basis(streets.subgraph(nodes))) >= LEAST_LOOPS:
                return nodes
    raise SystemExit("no part of the network is large enough")


def district(model: Model, nodes: frozenset[int], aim: Aim) -> Corridor:
    """As `import --network` would write it, if the model had only these signals."""
    parts = []
    for street in find_corridors(model):
        for inside, run in groupby(range(len(street.nodes)), [node in nodes for node in street.nodes].__getitem__):
            first, *rest = run
            parts += [corridor_along(street.route.part(first, rest[-1]))] if inside and rest else []
    return Corridor("Tempe", tuple(sorted(nodes)), import_corridors(model, parts, aim=aim, name="Tempe").text)


def _is_ordinary(signal: Signal) -> bool:
    """Counted, and, for tlsCoordinator, on its own controller and the full cycle."""
    counted = any(movement.volume for movement in signal.intersection.movements)
    return counted and not signal.cabinet and not signal.controller.half_cycle
