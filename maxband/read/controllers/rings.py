"""`splits`, `rings` and `orders`: a controller's phases as its timing sheet lists them."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import product

from maxband.files.limits import MAX_ORDERS
from maxband.files.numbers import phase_named
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields, Unusable, written
from maxband.read.document.tree import FAULTY, Node
from maxband.read.streets.cycle import todays_cycle
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import Order, phases_in
from maxband.wording import listed, shown

STANDARD: Order = ((("1", "2"), ("5", "6")), (("3", "4"), ("7", "8")))
_SECONDS_SLACK = 0.11
_SHARE_SLACK = 0.0101

Swap = tuple[str, ...]
"""Phases in the order in which they take one another's places."""


def stated_splits(fields: Fields) -> dict[str, Node]:
    """Those of the phases in use."""
    splits: dict[str, Node] = {}
    for word in fields.value("splits", default={}):
        node = fields.mapping.descend(("splits", word))
        name = phase_named(word)
        if name is None:
            raise fields.fault(node, f"`{shown(word)}` in `splits` is no phase; give its number or letters")
        if name in splits and splits[name].layer == node.layer:
            raise fields.fault(node, f"`splits` has phase {name} twice; keep one")
        if name not in splits or node.layer < splits[name].layer:
            splits[name] = node
    if any(node.value is FAULTY for node in splits.values()):
        raise Unusable
    return {name: node for name, node in splits.items() if node.value}


def stated_rings(fields: Fields) -> Order:
    """With every phase that `rings` lists, in use or not."""
    items = _items(fields, "rings")
    if not items:
        return STANDARD
    texts = [(node, ring) for node in items for ring in node.value.split("/")]
    rings = [[_names(fields, "rings", node, part) for part in ring.split("|")] for node, ring in texts]
    for (node, _), ring in zip(texts, rings, strict=True):
        if len(ring) != len(rings[0]):
            message = f"the ring {written(node)} has {len(ring)} parts, but the first has {len(rings[0])}"
            raise fields.fault(node, f"{message}; put a `|` at every barrier in every ring")
    order = tuple(zip(*rings, strict=True))
    names = list(phases_in(order))
    if not names:
        raise fields.fault(items[0], "`rings` has no phase; list them in order, as in 1 2 | 3 4")
    if twice := next((name for name in names if names.count(name) > 1), None):
        way_out = "for two greens a cycle, give the movement two phases in `phases`"
        raise fields.fault(items[0], f"`rings` has phase {twice} twice; {way_out}")
    return order


def only(order: Order, used: Collection[str]) -> Order:
    """Without the other phases, and the rings and barriers that this leaves empty."""
    kept = [tuple(tuple(name for name in ring if name in used) for ring in barrier) for barrier in order]
    rings = [r for r in range(len(order[0])) if any(barrier[r] for barrier in kept)]
    return tuple(tuple(barrier[r] for r in rings) for barrier in kept if any(barrier))


def shares_of(entry: Entry, splits: dict[str, Node], order: Order) -> dict[str, float]:
    """Each split's share of the cycle, once the rings are seen to meet at every barrier and to fill the cycle."""
    fields, at = entry.fields, min(splits.values(), key=lambda node: node.layer)
    if strays := [name for name in splits if name not in phases_in(order)]:
        where = "`rings`" if fields.node("rings") else "the standard dual ring, 1 2 | 3 4 over 5 6 | 7 8"
        raise fields.omission(splits[strays[0]], f"phase {strays[0]} is not in {where}; give its place in `rings`")
    scale = _bare_scale(entry, splits, order)
    period = ((entry.setting.cycle and entry.setting.cycle.current) or 0.0) / entry.repeats

    def share(node: Node) -> float:
        if node.unit == "s":
            why = f"a split is {written(node)}, but seconds need the cycle at which they are meant"
            return float(node.value) * entry.repeats / todays_cycle(fields, entry.setting.cycle, node, why)
        return float(node.value) if node.unit else node.value * scale

    shares = {name: share(node) for name, node in splits.items()}
    in_seconds = bool(period) and all(
        n.unit == "s" or (not n.unit and scale == 1 / period) for n in splits.values()
    )
    slack = _SECONDS_SLACK / period if in_seconds else _SHARE_SLACK

    def words(part: float) -> str:
        return f"{part * period:.4g} s" if in_seconds else f"{part * 100:.4g}%"

    lengths = []
    for barrier in order:
        rings = {" + ".join(ring): sum(shares[name] for name in ring) for ring in barrier if ring}
        if max(rings.values()) - min(rings.values()) > slack:
            sums = ", but ".join(f"{names} = {words(total)}" for names, total in rings.items())
            raise fields.fault(at, f"the rings do not meet at a barrier: phases {sums}; make the sums equal")
        lengths.append(max(rings.values()))
    if abs(sum(lengths) - 1) > slack:
        message = f"the `splits` total {words(sum(lengths))} round the cycle, not {words(1)}"
        raise fields.fault(at, f"{message}; each includes its yellow and all-red. Mend them, or `cycle`")
    return {
        name: shares[name] / sum(shares[other] for other in ring) * length / sum(lengths)
        for barrier, length in zip(order, lengths, strict=True)
        for ring in barrier
        for name in ring
    }


def _bare_scale(entry: Entry, splits: dict[str, Node], order: Order) -> float:
    """What makes a bare number a share: it is seconds, per cent or a share already, whichever fills the cycle."""
    fields, cycle = entry.fields, entry.setting.cycle
    if cycle is None:
        raise Unusable
    period = cycle.current and cycle.current / entry.repeats
    units = {node.unit for node in splits.values()}
    if units != {""}:
        return 0.01 if units == {"", "%"} or not period else 1 / period
    total = sum(max(sum(splits[name].value for name in ring) for ring in barrier) for barrier in order)
    if period and abs(total - period) <= _SECONDS_SLACK:
        return 1 / period
    if abs(total - 1) <= _SHARE_SLACK:
        return 1.0
    if abs(total - 100) <= 100 * _SHARE_SLACK and period != 100:
        if period:
            detail = f"the splits total 100 and not the cycle of {period:g} s, so they are read as per cent."
            advice = "If that is meant, write them with a % sign."
            fields.faults.note(Finding("splits-as-per-cent", entry.label, detail, advice))
        return 0.01
    why = f"the `splits` total {total:g}, so they are seconds, which need the cycle at which they are meant"
    return entry.repeats / todays_cycle(fields, cycle, fields.mapping.value["splits"], why)


def stated_swaps(fields: Fields, listed_order: Order, order: Order) -> list[Swap]:
    """`listed_order` has the phases that are not in use too, which an item may name."""
    swaps = []
    for node in _items(fields, "orders"):
        names = _names(fields, "orders", node, node.value.replace("|", " "))
        if strays := [name for name in names if name not in phases_in(listed_order)]:
            raise fields.fault(node, f"`orders` names phase {strays[0]}, which is not in the rings; mend it")
        swap = tuple(name for name in names if name in phases_in(order))
        if len(set(names)) < max(2, len(names)) or (len(swap) > 1 and swapped(order, swap) is None):
            way_out = "name two or more phases of one ring between two barriers, or one phase of each barrier"
            raise fields.fault(node, f"the phases of {written(node)} in `orders` cannot change places; {way_out}")
        swaps += [swap] if len(swap) > 1 else []
    return swaps


def swapped(order: Order, swap: Swap) -> Order | None:
    """None unless the phases share a ring between two barriers, or are each in another barrier."""
    homes = {name: (b, r) for b, barrier in enumerate(order) for r, ring in enumerate(barrier) for name in ring}
    barriers = [homes[name][0] for name in swap]
    if len({homes[name] for name in swap}) == 1:
        names = iter(swap)
        return tuple(tuple(tuple(next(names) if n in swap else n for n in ring) for ring in b) for b in order)
    if len(set(barriers)) < len(swap):
        return None
    moved = iter(barriers)
    return tuple(order[next(moved)] if b in barriers else barrier for b, barrier in enumerate(order))


def all_orders(fields: Fields, today: Order, swaps: Sequence[Swap]) -> list[Order]:
    """Today's, and then those with the fewest swaps. Swaps that have a phase in common are alternatives."""
    families: list[list[Swap]] = []
    for swap in dict.fromkeys(swaps):
        akin = [family for family in families if any(_clash(today, swap, other) for other in family)]
        families = [*(f for f in families if f not in akin), [*(other for f in akin for other in f), swap]]
    if math.prod(len(family) + 1 for family in families) > MAX_ORDERS:
        message = f"`orders` combine into more than the limit of {MAX_ORDERS} orders; allow fewer"
        raise fields.fault(fields.node("orders") or fields.mapping, message)
    orders = []
    for picked in sorted(product(*([(), *family] for family in families)), key=lambda p: sum(map(bool, p))):
        order = today
        for swap in filter(None, picked):
            order = swapped(order, swap) or order
        orders.append(order)
    return list(dict.fromkeys(orders))


def _clash(order: Order, one: Swap, other: Swap) -> bool:
    def moved(swap: Swap) -> set[object]:
        barriers = {barrier for barrier in order if set(swap) & set(phases_in((barrier,)))}
        return set(barriers) if len(barriers) > 1 else set(swap)

    return bool(moved(one) & moved(other))


def _items(fields: Fields, key: str) -> list[Node]:
    fields.values(key)
    node = fields.node(key)
    return [] if node is None else node.value if isinstance(node.value, list) else [node]


def _names(fields: Fields, key: str, node: Node, text: str) -> tuple[str, ...]:
    words = [word for word in re.split(r"[\s,;]+", text) if word not in ("", "-")]
    if wrong := list(_no_phases(words)):
        raise fields.fault(
            node, f"{listed(wrong[:3])} in `{key}` is no phase; give numbers or letters, as in 1 2 | 3 4"
        )
    return tuple(phase_named(word) or "" for word in words)


def _no_phases(words: list[str]) -> Iterator[str]:
    return (f"`{shown(word)}`" for word in words if phase_named(word) is None)
