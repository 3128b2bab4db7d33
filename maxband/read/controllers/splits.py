"""A signal's given splits as shares of its own cycle, with the rings balanced."""

from dataclasses import dataclass, field

from maxband.read.document.fields import Fields, Unusable, attempt, duration, written
from maxband.read.document.tree import Node
from maxband.read.streets.cycle import todays_cycle
from maxband.read.streets.entries import Setting
from maxband.scenario.directions import DIRECTIONS, Both, Direction, both, each, opposite
from maxband.scenario.types import CycleRange

ROUNDING = 0.01
"""The share of the cycle by which the rings may differ."""
EXACT = 1e-9


@dataclass(frozen=True)
class GivenSplits:
    """Shares of the signal's own cycle, clearance included. `left` is the arrow across traffic.

    Without `inbound_lags` the rings balance exactly, leaving aside a direction that is never red (a green of
    1) and the inbound green of a one-way artery, which is ignored. With them there are no lefts.
    """

    green: Both[float]
    left: Both[float] = field(default=both(0.0))
    inbound_lags: tuple[float, ...] = ()


@dataclass(frozen=True)
class SignalClock:
    """Turns the times that scale with the cycle into shares of one signal's own cycle."""

    fields: Fields
    cycle: CycleRange | None

    def period(self) -> float | None:
        """The signal's own cycle today, if that is known."""
        if self.cycle is None or self.cycle.current is None:
            return None
        return self.cycle.current / (2 if self.fields.value("half_cycle") is True else 1)

    def share(self, key: str, node: Node | None) -> float:
        time = duration(node)
        if node is None or not time.seconds:
            return time.share
        why = f"`{key}` is {written(node)}, but seconds need the cycle at which they are meant"
        todays_cycle(self.fields, self.cycle, node, why)
        period = self.period()
        assert period is not None
        share = time.seconds / period
        if abs(share) > (1 + EXACT if key in ("green", "block_start") else 1 - EXACT):
            message = f"`{key}` is {written(node)}, which does not fit the signal's cycle of {period:g} s"
            raise self.fields.fault(node, f"{message}; shorten it, or mend `cycle`")
        return 1.0 if share > 1 - EXACT else share

    def shares(self, key: str) -> Both[float]:
        outbound, inbound = (attempt(self.share, key, self.fields.way(d, key)) for d in DIRECTIONS)
        if outbound is None or inbound is None:
            raise Unusable
        return Both(outbound, inbound)

    def words(self, share: float) -> str:
        period = self.period()
        return f"{share * 100:.4g}%" + (f" ({share * period:.4g} s)" if period else "")


def given_splits(clock: SignalClock, setting: Setting) -> GivenSplits | None:
    """None where there is no `green`."""
    fields, arrow = clock.fields, setting.across.value
    lag, left = fields.node("inbound_lag"), attempt(clock.shares, arrow)
    if fields.node("green") is None:
        if lag or (left and any(left)):
            key = "inbound_lag" if lag else arrow
            message = f"`{key}` is given without `green`; add `green`, or remove `{key}` to use Webster's rule"
            raise fields.omission(fields.node(key), message)
        return None
    outbound = attempt(_green, clock, "outbound")
    inbound = outbound if setting.one_way else attempt(_green, clock, "inbound")
    if left is None or outbound is None or inbound is None:
        raise Unusable
    green = Both(outbound, inbound)
    if lag is None:
        return _with_lefts(clock, green, left, setting.one_way, arrow)
    if any(left):
        message = f"`inbound_lag` of {written(lag)} fixes the sequence, so `{arrow}` cannot be given too"
        raise fields.fault(lag, f"{message}; remove one of them")
    fields.values("inbound_lag")
    lags = lag.value if isinstance(lag.value, list) else [lag]
    return GivenSplits(green, both(0.0), tuple(dict.fromkeys(clock.share("inbound_lag", node) for node in lags)))


def refuse_other_side(fields: Fields, setting: Setting) -> None:
    """The turn at the kerb crosses nothing, so an arrow for it would be put in the wrong ring."""
    kerb, across = setting.driving_side, setting.across
    for key, meant in ((kerb, across), (f"permissive_{kerb}", f"permissive_{across}")):
        if (node := fields.node(key)) and any(fields.both(key)):
            message = f"`{key}` is given, but with `driving_side: {kerb}` the {across} turn crosses the traffic"
            raise fields.fault(
                node, f"{message}; give `{meant}`, or `splits` and `phases` for an arrow at the kerb"
            )


def _green(clock: SignalClock, direction: Direction) -> float:
    node = clock.fields.way(direction, "green")
    if node is None:
        message = f"`green` has no `{direction}`; add it, or give one value for both directions"
        raise clock.fields.omission(clock.fields.node("green"), message)
    share = clock.share("green", node)
    if share == 0:
        message = f"`green` is {written(node)}, and a zero green lets nothing through; give a split above zero"
        raise clock.fields.fault(node, message)
    return share


def _with_lefts(
    clock: SignalClock, green: Both[float], left: Both[float], one_way: bool, arrow: str
) -> GivenSplits:
    fields = clock.fields
    directions = DIRECTIONS[:1] if one_way else DIRECTIONS
    for d in directions:
        if green[d] == 1 and left[opposite(d)]:
            message = (
                f"the {d} green is never red, so the {opposite(d)} `{arrow}` that crosses it can have no phase"
            )
            raise fields.fault(_latest(fields, arrow), f"{message}; shorten the green, or remove that {arrow}")
    rings = each(lambda d: green[d] + left[opposite(d)])
    stopping = [d for d in directions if green[d] < 1]
    if len(stopping) == 2:
        if abs(rings.outbound - rings.inbound) > ROUNDING + EXACT:
            message = (
                f"the rings do not balance: outbound green + inbound {arrow} = {clock.words(rings.outbound)}, but "
                f"inbound green + outbound {arrow} = {clock.words(rings.inbound)}; make the sums equal, or for a "
                f"fixed sequence give `inbound_lag` instead of `{arrow}`"
            )
            raise fields.fault(_latest(fields, arrow), message)
        green, left = _balanced(green, left, rings)
    block = max((green[d] + left[opposite(d)] for d in stopping), default=1.0)
    if block > 1 + EXACT:
        message = f"a green and the opposing {arrow} total {clock.words(block)}, more than the cycle; shorten them"
        raise fields.fault(_latest(fields, arrow), message)
    if one_way and left.outbound > block + EXACT:
        message = f"the outbound `{arrow}` of {clock.words(left.outbound)} outlasts the green; shorten it"
        raise fields.fault(_latest(fields, arrow), message)
    return GivenSplits(green, left)


def _balanced(green: Both[float], left: Both[float], rings: Both[float]) -> tuple[Both[float], Both[float]]:
    """Absorb rounding without ever lengthening a green. A ring is named for its through direction."""
    if abs(rings.outbound - rings.inbound) < 1e-12:
        return green, left
    shorter: Direction = "outbound" if rings.outbound < rings.inbound else "inbound"
    block = max(rings) if left[opposite(shorter)] else min(rings)
    kept = each(lambda d: min(green[d], block))
    return kept, each(lambda d: max(0.0, round(block - kept[opposite(d)], 14)))


def _latest(fields: Fields, arrow: str) -> Node:
    """Of `green` and `left`, the one written nearest the variant, which is the likelier to be at fault."""
    return min(filter(None, (fields.node("green"), fields.node(arrow))), key=lambda node: node.layer)
