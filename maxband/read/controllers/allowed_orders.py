"""The orders that a controller in the full form may run: its `orders`, and its arteries' `patterns`."""

from collections.abc import Sequence
from typing import NamedTuple

from maxband.read.controllers.patterns import pattern_names
from maxband.read.controllers.rings import Swap, all_orders, stated_swaps, swapped
from maxband.read.streets.approaches import Frame
from maxband.read.streets.entries import Entry
from maxband.read.streets.movements import Service
from maxband.scenario.controllers import Order, OrderOption, Segment, phases_in
from maxband.scenario.directions import DIRECTIONS, Direction, opposite
from maxband.scenario.intersections import Way
from maxband.scenario.types import Pattern


class _Arrows(NamedTuple):
    """One signal's arrows, each with the oncoming through, and the patterns that it allows them."""

    pairs: dict[Direction, Swap]
    allowed: tuple[Pattern, ...]

    def rank(self, order: Order) -> int | None:
        """The place among those allowed of the first pattern that fits an order."""
        names = list(phases_in(order))
        lags = {d: names.index(arrow) > names.index(through) for d, (arrow, through) in self.pairs.items()}
        return next((i for i, p in enumerate(self.allowed) if all(p.lags(d) == lags[d] for d in lags)), None)


def segment_of(owner: Entry, views: Sequence[tuple[Frame, Service]], listed_order: Order, order: Order) -> Segment:
    """`views` are those of all the controller's signals, and `order` is that of the phases in use."""
    fields, arrows = owner.fields, []
    for frame, service in views:
        pairs = _arrow_pairs(frame, service, order)
        allowed, today = pattern_names(frame.entry.fields)
        for d, pair in pairs.items():
            order = (today and swapped(order, pair[::-1] if today.lags(d) else pair)) or order
        if frame.entry.fields.node("patterns") or not (fields.node("rings") or fields.node("orders")):
            arrows.append(_Arrows(pairs, allowed))
    swaps = stated_swaps(fields, listed_order, order)
    if any(frame.entry.fields.value("locked") for frame, _ in views):
        return Segment((OrderOption(order),), order, 0.0)
    swaps += [swap for own in arrows for pair in own.pairs.values() for swap in (pair, pair[::-1])]
    orders = all_orders(fields, order, [swap for swap in swaps if swapped(order, swap) != order])
    ranks = {option: [own.rank(option) for own in arrows] for option in orders}
    orders = sorted((o for o in orders if None not in ranks[o]), key=lambda o: (o != order, ranks[o]))
    if not orders:
        message = "no order of its phases fits the `patterns` of all the signals on its controller; allow more"
        raise fields.fault(fields.node("patterns") or fields.mapping, message)
    return Segment(tuple(map(OrderOption, orders)), order, 0.0)


def _arrow_pairs(frame: Frame, service: Service, order: Order) -> dict[Direction, Swap]:
    """Each of the artery's arrows that shares a ring with the oncoming through, and that through."""
    pairs = {}
    for d in DIRECTIONS:
        arrow = service.protected.get(Way(frame.sides[d], frame.entry.setting.across), ())
        pair = (*arrow[:1], *service.protected.get(frame.route[opposite(d)], ())[:1])
        if len(set(pair)) == 2 and any(set(pair) <= set(ring) for barrier in order for ring in barrier):
            pairs[d] = pair
    return pairs
