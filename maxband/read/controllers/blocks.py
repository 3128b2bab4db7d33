"""One artery's `green`, `left` and `inbound_lag`, or its volumes, as phases."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from maxband.read.controllers.by_phase import Role, idle, with_times
from maxband.read.controllers.patterns import pattern_names
from maxband.read.controllers.splits import EXACT, GivenSplits
from maxband.read.controllers.webster import Demand
from maxband.read.streets.approaches import Frame
from maxband.read.streets.geometry import clearings_of
from maxband.read.streets.movements import Service, phase_names
from maxband.scenario.controllers import Barrier, Order, Phase, PhaseKind, Ring, Segment
from maxband.scenario.directions import DIRECTIONS, Both, Direction, each, opposite
from maxband.scenario.intersections import Turn, Way
from maxband.scenario.types import Pattern

CROSS_SIDES = ("cross_outbound", "cross_inbound")


@dataclass
class PhaseMaker:
    """Makes one signal's phases, and records whom they serve."""

    frame: Frame
    prefix: str
    """What tells its unnumbered phases from those of the controller's other signals."""
    phases: dict[str, Phase]
    """All the controller's, so far."""
    service: Service
    frames: Sequence[Frame]
    """All those of its intersection."""

    def serving(self, side: str, turn: Turn, share: float | None, flow_ratio: float = 0.0) -> str:
        way, words = Way(self.frame.sides[side], turn), f"{side.replace('_', ' ')} {turn}"
        phase = Phase("", share, flow_ratio, numbers=self._numbers([way]), subject=f"the {words} split")
        name = self._add(phase, words, Role(turn, side if side in DIRECTIONS else None), [way])
        self.service.protected[way] = (name,)
        return name

    def lump(self, share: float | None, flow_ratio: float = 0.0, suffix: str = "") -> str:
        ways = [Way(self.frame.sides[side], turn) for side in CROSS_SIDES for turn in Turn]
        phase = Phase("", share, flow_ratio, kind=PhaseKind.LUMP, subject="the cross street's time")
        phase, throughs = replace(phase, numbers=self._numbers(ways)), [w for w in ways if w.turn is Turn.THROUGH]
        name = self._add(phase, f"cross street{suffix}", Role(Turn.THROUGH), throughs)
        for way in throughs:
            self.service.protected[way] = (*self.service.protected.get(way, ()), name)
        return name

    def idle(self, share: float | None, flow_ratio: float = 0.0) -> str:
        name = self._unused(f"{self.prefix}other time")
        self.phases[name] = replace(idle(name, share, flow_ratio), origin=self.frame.entry.fields.origin())
        return name

    def _numbers(self, ways: list[Way]) -> tuple[str, ...]:
        stated = self.frame.stated("phases")
        return tuple(dict.fromkeys(name for way in ways if way in stated for name in phase_names(stated[way])))

    def _add(self, phase: Phase, words: str, role: Role, ways: list[Way]) -> str:
        name = "+".join(phase.numbers) if phase.kind is PhaseKind.DESCRIBED else ""
        if not name or name in self.phases:
            name = self._unused(f"{name} ({self.prefix}{words})" if name else self.prefix + words)
        sharing = (
            way for way, node in self.frame.stated("phases").items() if set(phase_names(node)) & set(phase.numbers)
        )
        clearings = clearings_of(self.frames, [*ways, *sharing], self.service)
        outbound = [self.frame.route.outbound] * (phase.kind is PhaseKind.LUMP)
        artery = clearings_of(self.frames, outbound, self.service)
        view = (role, self.frame.entry)
        self.phases[name] = with_times(replace(phase, name=name), clearings, view, stand_in=artery)
        return name

    def _unused(self, name: str) -> str:
        numbered = (f"{name} {count}" for count in range(2, len(self.phases) + 3))
        return next(option for option in (name, *numbered) if option not in self.phases)


@dataclass
class Block:
    """An artery's share of the cycle."""

    maker: PhaseMaker
    orders: list[Order]
    today: Order
    share: float
    """Of the cycle. From volumes, it is the paper's MM."""
    own: tuple[str, ...]
    """The phases that are the artery's time."""
    demand: Demand | None = None
    beside: list[Segment] = field(default_factory=list)
    """A group of rings of its own, for a green that runs round the end of the cycle."""
    today_known: bool = True
    fills_cycle: bool = False
    """The cross street's spells are in its orders already."""


def given_block(maker: PhaseMaker, given: GivenSplits, *, alone: bool) -> Block:
    """`alone`: no other artery meets it here, so time between its greens is the cross street's."""
    frame = maker.frame
    stopping = [d for d in frame.entry.setting.directions if given.green[d] < 1]
    maker.service.free |= {frame.route[d] for d in frame.entry.setting.directions if d not in stopping}
    if given.inbound_lags and len(stopping) == 2:
        return _fixed_sequence(maker, given, alone)
    share = max((given.green[d] + given.left[opposite(d)] for d in stopping), default=1.0)
    arrows = each(lambda d: _arrow(maker, d, given.left[d]) if given.left[d] else None)

    def through(d: Direction) -> str | None:
        rest = share - given.left[opposite(d)]
        if d in stopping:
            return maker.serving(d, Turn.THROUGH, rest)
        return maker.idle(rest) if arrows[opposite(d)] or (d == "outbound" and not stopping) else None

    return _dual_ring(maker, _as_one(maker, each(through), arrows), arrows, share)


def volume_block(maker: PhaseMaker, demand: Demand, scale: float) -> Block:
    """`scale` multiplies its flow ratios, to weigh them against another artery's."""
    arrows = each(lambda d: _arrow(maker, d, None, demand.arrow[d] * scale) if demand.arrow[d] else None)

    def through(d: Direction) -> str:
        if d in maker.frame.entry.setting.directions:
            return maker.serving(d, Turn.THROUGH, None, demand.through[d] * scale)
        return maker.idle(None, demand.through[d] * scale)

    share = demand.main / (demand.main + demand.cross) if demand.main else 0.0
    return replace(_dual_ring(maker, each(through), arrows, share), demand=demand)


def volume_cross_street(maker: PhaseMaker, demand: Demand) -> Barrier:
    """A phase for each of its movements that has traffic, the arrows leading."""
    across = maker.frame.entry.setting.across
    # A through's clearances are for its turns too, unless they are known by then to have an arrow.
    maker.service.arrowed |= {Way(maker.frame.sides[side], across) for side in CROSS_SIDES if demand.arrow[side]}
    rings = []
    for side, oncoming in (CROSS_SIDES, CROSS_SIDES[::-1]):
        parts = ((oncoming, across, demand.arrow[oncoming]), (side, Turn.THROUGH, demand.through[side]))
        rings.append(tuple(maker.serving(who, turn, None, ratio) for who, turn, ratio in parts if ratio))
    return tuple(rings) if any(rings) else ((maker.lump(None),),)


def _arrow(maker: PhaseMaker, d: Direction, share: float | None, flow_ratio: float = 0.0) -> str:
    return maker.serving(d, maker.frame.entry.setting.across, share, flow_ratio)


def _as_one(maker: PhaseMaker, throughs: Both[str | None], arrows: Both[str | None]) -> Both[str | None]:
    """One phase that serves both directions is one phase."""
    if throughs.outbound is None or throughs.inbound is None or any(arrows):
        return throughs
    first, second = maker.phases[throughs.outbound], maker.phases[throughs.inbound]
    if not first.numbers or replace(second, name=first.name) != first:
        return throughs
    del maker.phases[second.name]
    maker.service.protected[maker.frame.route.inbound] = (first.name,)
    return Both(first.name, None)


def _dual_ring(maker: PhaseMaker, throughs: Both[str | None], arrows: Both[str | None], share: float) -> Block:
    """Each through shares its ring with the arrow that crosses it."""

    def order(pattern: Pattern) -> Order:
        rings = []
        for d in DIRECTIONS:
            ring = tuple(name for name in (arrows[opposite(d)], throughs[d]) if name)
            rings.append(ring[::-1] if pattern.lags(opposite(d)) else ring)
        return (tuple(ring for ring in rings if ring),)

    allowed, today = pattern_names(maker.frame.entry.fields)
    orders = list(dict.fromkeys(map(order, allowed)))
    own = tuple(name for name in (*throughs, *arrows) if name)
    return Block(
        maker, orders, order(today) if today else orders[0], share, own, today_known=bool(today) or not any(arrows)
    )


def _fixed_sequence(maker: PhaseMaker, given: GivenSplits, alone: bool) -> Block:
    names = each(lambda d: maker.serving(d, Turn.THROUGH, given.green[d]))
    gaps = [lag - given.green.outbound if lag >= 0 else -lag - given.green.inbound for lag in given.inbound_lags]
    if min(gaps) > -EXACT and sum(given.green) + max(gaps) < 1 + EXACT and (alone or len(gaps) == 1):
        return _split_phasing(maker, given, names, [round(max(gap, 0.0), 12) for gap in gaps], alone)
    fields = maker.frame.entry.fields
    if len(gaps) > 1:
        message = "a list in `inbound_lag` is for split phasing on one artery, where the two greens never overlap"
        raise fields.fault(fields.mapping.value["inbound_lag"], f"{message}; give one, or `splits` and `orders`")
    lag = given.inbound_lags[0]
    starts = Both(max(0.0, -lag), max(0.0, lag))
    share = max(starts[d] + given.green[d] for d in DIRECTIONS)

    def ring(d: Direction, start: float, length: float) -> Ring:
        before, after = ((maker.idle(t),) if t > EXACT else () for t in (start, length - start - given.green[d]))
        return (*before, names[d], *after)

    if share > 1 + EXACT:
        first, later = DIRECTIONS if lag > 0 else DIRECTIONS[::-1]
        order, other = ((ring(first, 0.0, 1.0),),), ((ring(later, 0.0, 1.0),),)
        return Block(maker, [order], order, 1.0, order[0][0], beside=[Segment((), other, abs(lag))])
    if not lag and given.green.outbound == given.green.inbound:
        return _dual_ring(maker, _as_one(maker, names, Both(None, None)), Both(None, None), share)
    rings = tuple(ring(d, starts[d], share) for d in DIRECTIONS)
    return Block(maker, [(rings,)], (rings,), share, rings[0] + rings[1])


def _split_phasing(
    maker: PhaseMaker, given: GivenSplits, names: Both[str], gaps: list[float], alone: bool
) -> Block:
    """The cross street's time is cut wherever one of the orders puts the second green."""
    fields, greens = maker.frame.entry.fields, sum(given.green)
    cuts = sorted({0.0, *gaps, *([round(1 - greens, 12)] if alone else [])})
    lengths = [(end, end - start) for start, end in pairwise(cuts) if end - start > EXACT]
    pieces = {
        end: maker.lump(length, suffix=f" {i + 1}" * (len(lengths) > 1)) if alone else maker.idle(length)
        for i, (end, length) in enumerate(lengths)
    }
    orders: list[Order] = []
    for lag, gap in zip(given.inbound_lags, gaps, strict=True):
        first, second = names if lag >= 0 else tuple(names)[::-1]
        between = [name for end, name in pieces.items() if end < gap + EXACT]
        orders.append((((first, *between, second, *list(pieces.values())[len(between) :]),),))
    if not alone:
        return Block(maker, orders, orders[0], greens + gaps[0], orders[0][0][0])
    if least := fields.value("min_split", "cross"):
        if max(gaps) > 1 - greens - EXACT:
            raise no_cross_time(maker)
        last = maker.phases[pieces[max(pieces)]]
        last = replace(last, min_split=least)
        maker.phases[last.name] = replace(last, floor=last.full_floor)
    orders = orders[:1] if fields.value("locked") else list(dict.fromkeys(orders))
    return Block(maker, orders, orders[0], 1.0, tuple(names), fills_cycle=True)


def no_cross_time(maker: PhaseMaker) -> Exception:
    fields = maker.frame.entry.fields
    message = (
        f"`min_split` cannot hold: the cross street gets 0 s, but needs {fields.value('min_split', 'cross'):g} s"
    )
    return fields.fault(fields.mapping.value["min_split"], f"{message}; shorten the greens")
