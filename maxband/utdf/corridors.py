"""The corridors of a model: the chains of signals that a driver passes by keeping straight on."""

import math
from collections import Counter
from dataclasses import dataclass

from maxband.utdf.routes import Hop, Route, straight_hop
from maxband.utdf.types import HEADINGS, Model

_Ends = tuple[int, int]
"""A hop's first signal, and the node towards which it leaves."""


@dataclass(frozen=True)
class Corridor:
    route: Route
    streets: tuple[str, ...]
    """The names on its links, the commonest first."""

    @property
    def name(self) -> str:
        return self.streets[0] if self.streets else "Unnamed street"

    @property
    def nodes(self) -> tuple[int, ...]:
        return self.route.nodes


def corridor_along(route: Route) -> Corridor:
    names = Counter(link.street for hop in route.outbound + route.inbound for link in hop.links if link.street)
    return Corridor(route, tuple(name for name, _ in names.most_common()))


def find_corridors(model: Model) -> list[Corridor]:
    """Every chain of two or more signals, the longest first. Two-way chains run east or north."""
    hops = {
        (node.number, neighbour): hop
        for node in model.nodes.values()
        if model.is_signal(node.number)
        for neighbour in node.approaches
        if (hop := straight_hop(model, node.number, neighbour))
    }
    back = _ways_back(hops)
    following = _continuations(hops, back)
    followed = set(following.values())
    taken: set[_Ends] = set()
    routes = []
    # Chains with a beginning go first; what is left after them are rings.
    for first in sorted(hops, key=lambda key: (key in followed, key)):
        chain: list[_Ends] = []
        signals, key = {first[0]}, first if first not in taken else None
        while key and key not in taken and hops[key].end not in signals:
            chain.append(key)
            signals.add(hops[key].end)
            taken.update((key, back.get(key, key)))
            key = following.get(key)
        if chain:
            route = Route(tuple(hops[k] for k in chain), tuple(hops[back[k]] for k in chain if k in back))
            routes.append(route if route.one_way or _heads_east_or_north(route) else route.reversed())
    return sorted(map(corridor_along, routes), key=lambda c: (-len(c.nodes), c.name, c.nodes))


def heading_of(hops: tuple[Hop, ...]) -> str:
    """The commonest direction of travel."""
    return Counter(hop.links[-1].heading for hop in hops).most_common(1)[0][0]


def _heads_east_or_north(route: Route) -> bool:
    return HEADINGS.index(heading_of(route.outbound)) < len(HEADINGS) / 2


def _ends(hop: Hop) -> _Ends:
    return hop.start, hop.links[0].node


def _ways_back(hops: dict[_Ends, Hop]) -> dict[_Ends, _Ends]:
    """The other direction of each two-way hop: over the same nodes, or else on the other carriageway."""
    back = {}
    for key, hop in hops.items():
        other = hops.get((hop.end, hop.links[-1].upstream))
        if other and other.nodes == hop.nodes[::-1]:
            back[key] = _ends(other)
    lone = {(hop.start, hop.end): key for key, hop in hops.items() if key not in back}
    for (start, end), key in lone.items():
        other_key = lone.get((end, start))
        if other_key and math.isclose(hops[key].distance, hops[other_key].distance, rel_tol=0.5):
            back[key] = other_key
    return back


def _continuations(hops: dict[_Ends, Hop], back: dict[_Ends, _Ends]) -> dict[_Ends, _Ends]:
    """The hop straight on from each. A chain is two-way all along, or one-way all along."""
    onward = {}
    for key, hop in hops.items():
        through = hop.links[-1].movements.get("T")
        if through and through.lanes and through.to and (hop.end, through.to) in hops:
            onward[key] = (hop.end, through.to)
    return {
        key: after
        for key, after in onward.items()
        if (after in back and onward.get(back[after]) == back[key] if key in back else after not in back)
    }
