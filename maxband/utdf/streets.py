"""Finding corridors and signals by the names that users type."""

from collections.abc import Sequence
from difflib import get_close_matches

from maxband.importing.names import plain_name
from maxband.utdf.corridors import Corridor, corridor_along
from maxband.utdf.types import Model


def corridors_named(model: Model, corridors: Sequence[Corridor], street: str) -> list[Corridor]:
    """Those listed under the name; failing that, those that carry it on some link."""
    for without_kind in (False, True):
        wanted = plain_name(street, without_kind=without_kind)
        for names_of in (lambda c: (c.name,), lambda c: c.streets):
            found = [
                c for c in corridors if wanted in (plain_name(n, without_kind=without_kind) for n in names_of(c))
            ]
            if found:
                return found
    names = {plain_name(name): name for corridor in corridors for name in corridor.streets}
    close = get_close_matches(plain_name(street), names, n=1)
    hint = f"did you mean {names[close[0]]!r}? " if close else ""
    raise model.refusal(f"no corridor is called {street!r}; {hint}`--list` shows those that there are")


def stretch(model: Model, corridors: Sequence[Corridor], start: str | None, end: str | None) -> Corridor:
    """The part of one of the corridors between two signals, each given by node number or cross street."""
    ends = {text: _signals_called(model, corridors, text) for text in (start, end) if text is not None}
    having = [c for c in corridors if all(node in c.nodes for node in ends.values())]
    if not having:
        message = f"keeping straight on does not lead from {start} to {end}; list the signals with `--nodes`"
        raise model.refusal(message)
    route = having[0].route
    first = 0 if start is None else route.nodes.index(ends[start])
    last = len(route.nodes) - 1 if end is None else route.nodes.index(ends[end])
    if first == last and not route.one_way and None in (start, end):
        first, last = (len(route.nodes) - 1, last) if start is None else (first, 0)
    if first == last:
        raise model.refusal(f"that is only node {route.nodes[first]}; an artery needs two signals or more")
    if first > last and route.one_way:
        raise model.refusal(f"{having[0].name} is one-way from {end} to {start}; exchange `--from` and `--to`")
    return corridor_along(route.part(first, last) if first < last else route.part(last, first).reversed())


def _signals_called(model: Model, corridors: Sequence[Corridor], text: str) -> int:
    nodes = list(dict.fromkeys(node for corridor in corridors for node in corridor.nodes))
    found = [node for node in nodes if str(node) == text.strip()]
    for without_kind in (False, True):
        if not found and (wanted := plain_name(text, without_kind=without_kind)):
            links = (link for node in nodes for link in model.nodes[node].approaches.values())
            found = [
                *dict.fromkeys(k.node for k in links if plain_name(k.street, without_kind=without_kind) == wanted)
            ]
    if len(found) == 1:
        return found[0]
    fault = "is more than one signal" if found else "is not a signal"
    choices = ", ".join(map(str, found or nodes))
    raise model.refusal(f"{text!r} {fault} on {corridors[0].name}; give one of these nodes: {choices}")
