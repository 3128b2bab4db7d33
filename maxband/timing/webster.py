"""Splits from volumes by Webster's rule, held to their minimums at any cycle."""

from dataclasses import dataclass

from maxband.scenario.directions import DIRECTIONS, Both, each, opposite
from maxband.scenario.types import Approaches, Signal, Turns


@dataclass(frozen=True)
class Webster:
    """One signal's proportions, and the least seconds that each part may have."""

    block_share: float
    """The paper's MM."""
    left_share: Both[float]
    """Each left's part of the block. It shares its ring with the opposing through."""
    min_block: float
    min_cross: float
    min_left: Both[float]
    min_through: Both[float]

    def block(self, period: float) -> float:
        return _clamp(self.block_share * period, self.min_block, period - self.min_cross)

    def left(self, block: float) -> Both[float]:
        return each(
            lambda d: (
                _clamp(self.left_share[d] * block, self.min_left[d], block - self.min_through[opposite(d)])
                if self.left_share[d]
                else 0.0
            )
        )

    def kinks(self) -> list[float]:
        """The periods at which a minimum starts or stops binding. Between them all splits are linear."""
        blocks = [self.min_block]
        for d in DIRECTIONS:
            if 0 < self.left_share[d] < 1:
                blocks.append(self.min_left[d] / self.left_share[d])
                blocks.append(self.min_through[opposite(d)] / (1 - self.left_share[d]))
        periods = [block + self.min_cross for block in blocks if self.min_cross]
        if self.block_share > 0:
            periods += [block / self.block_share for block in blocks]
        if self.block_share < 1:
            periods.append(self.min_cross / (1 - self.block_share))
        return [period for period in periods if self._bends_at(period)]

    def _bends_at(self, period: float) -> bool:
        blocks = [self.block(period + shift) for shift in (-1e-3, 0.0, 1e-3)]
        series = zip(*([block, *self.left(block)] for block in blocks), strict=True)
        return any(abs(before + after - 2 * here) > 1e-10 for before, here, after in series)


def webster(signal: Signal, others_min_block: float = 0.0) -> Webster:
    """`others_min_block` is the least time that the arteries meeting here need."""
    ratios = flow_ratios(signal)
    main, cross = _critical(ratios.outbound, ratios.inbound), _critical(*map(ratios.cross, DIRECTIONS))
    left_share = each(lambda d: _share(ratios[d].left, ratios[opposite(d)].through))
    min_left = each(lambda d: signal.min_split.left[d] if left_share[d] else 0.0)
    return Webster(
        block_share=_share(main, cross),
        left_share=left_share,
        min_block=max(signal.min_split.through[d] + min_left[opposite(d)] for d in DIRECTIONS),
        min_cross=max(signal.min_split.cross, others_min_block),
        min_left=min_left,
        min_through=signal.min_split.through,
    )


def flow_ratios(signal: Signal) -> Approaches[float]:
    """Volume ÷ saturation flow of each movement; 0 where either is missing."""

    def ratios(volume: Turns[float], capacity: Turns[float]) -> Turns[float]:
        return Turns(
            volume.through / capacity.through if capacity.through else 0.0,
            volume.left / capacity.left if capacity.left else 0.0,
            volume.right / capacity.right if capacity.right else 0.0,
        )

    none = Turns(0.0, 0.0, 0.0)
    if signal.volumes is None or signal.capacities is None:
        return Approaches(none, none, none, none)
    return Approaches(
        *(ratios(signal.volumes[d], signal.capacities[d]) for d in DIRECTIONS),
        *(ratios(signal.volumes.cross(d), signal.capacities.cross(d)) for d in DIRECTIONS),
    )


def _critical(one: Turns[float], other: Turns[float]) -> float:
    return max(one.through + other.left, other.through + one.left)


def _share(part: float, rest: float) -> float:
    return part / (part + rest) if part else 0.0


def _clamp(value: float, low: float, high: float) -> float:
    return max(low, min(value, high))
