"""Every signal's splits in seconds at a given cycle, on its controller's own clock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from maxband.scenario.directions import DIRECTIONS, Both, Direction, each, opposite
from maxband.scenario.network import Network
from maxband.scenario.types import Artery, GivenSplits, Pattern, Place, Scenario, Signal
from maxband.timing.webster import Webster, webster


@dataclass(frozen=True)
class Splits:
    """Clearance is included. The two rings fill the block, unless the sequence is fixed."""

    period: float
    start: float
    """From the controller's zero to the start of the block."""
    block: float
    through: Both[float]
    left: Both[float]
    fixed_starts: Both[float] | None = None
    """In a fixed sequence: from the start of the block to each through green."""

    def through_start(self, direction: Direction, pattern: Pattern | None) -> float:
        if self.fixed_starts is not None:
            return self.start + self.fixed_starts[direction]
        facing = opposite(direction)
        return self.start + (0.0 if pattern is None or pattern.lags(facing) else self.left[facing])

    def left_start(self, direction: Direction, pattern: Pattern) -> float:
        return self.start + (self.block - self.left[direction] if pattern.lags(direction) else 0.0)


def splits_at(scenario: Scenario, network: Network, cycle: float) -> dict[Place, Splits]:
    return {
        place: splits
        for places in network.intersections
        for place, splits in intersection_splits(scenario, places, cycle).items()
    }


def intersection_splits(scenario: Scenario, places: Sequence[Place], cycle: float) -> dict[Place, Splits]:
    """At a meeting each block follows the one before, unless it gives its own start."""
    result, start = {}, 0.0
    for place in places:
        signal = scenario.signal(place)
        period = cycle / signal.repeats
        if signal.block_start is not None:
            start = signal.block_start * period
        if signal.splits is None:
            result[place] = _from_volumes(webster_at(scenario, places, place), period, start)
        else:
            result[place] = _as_given(scenario.arteries[place.artery], signal.splits, period, start)
        start += result[place].block
    return result


def webster_at(scenario: Scenario, intersection: Sequence[Place], place: Place) -> Webster:
    """Webster's rule for one artery at an intersection, leaving room for the minimums of the others."""
    others = [scenario.signal(other) for other in intersection if other != place]
    own = webster(scenario.signal(place), sum(webster(s).min_block for s in others if s.splits is None))
    return replace(own, min_block=max([own.min_block, *(s.min_split.cross for s in others if len(others) == 1)]))


def pattern_choices(signal: Signal, splits: Splits) -> tuple[Pattern | None, ...]:
    """The allowed patterns that differ at this signal, the most usual first. (None,) if it has no lefts."""
    turning = [d for d in DIRECTIONS if splits.left[d] > 0]
    if not turning:
        return (None,)
    allowed = (signal.current_pattern,) if signal.locked and signal.current_pattern else signal.patterns
    distinct: dict[tuple[bool, ...], Pattern] = {}
    for pattern in (signal.current_pattern, Pattern.LEAD_LEAD, Pattern.LAG_LAG, *Pattern):
        if pattern is not None and pattern in allowed:
            distinct.setdefault(tuple(pattern.lags(d) for d in turning), pattern)
    return tuple(distinct.values())


def _from_volumes(rule: Webster, period: float, start: float) -> Splits:
    block = rule.block(period)
    left = rule.left(block)
    return Splits(period, start, block, each(lambda d: block - left[opposite(d)]), left)


def _as_given(artery: Artery, given: GivenSplits, period: float, start: float) -> Splits:
    green = each(lambda d: given.green[d] * period)
    stopping = [d for d in artery.directions if given.green[d] < 1]
    if given.inbound_lag is not None and len(stopping) == 2:
        lag = given.inbound_lag * period
        starts = Both(max(0.0, -lag), max(0.0, lag))
        block = min(period, max(starts[d] + green[d] for d in DIRECTIONS))
        return Splits(period, start, block, green, Both(0.0, 0.0), starts)
    left = each(lambda d: given.left[d] * period)
    block = max((green[d] + left[opposite(d)] for d in stopping), default=period)
    through = each(lambda d: period if given.green[d] >= 1 else block - left[opposite(d)])
    return Splits(period, start, block, through, left)
