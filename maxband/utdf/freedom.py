"""What the optimiser may change at a signal so that the plan can still be written back: orders and minimums."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from maxband.scenario.directions import DIRECTIONS, Direction, each, opposite
from maxband.scenario.types import MinimumSplits, Pattern
from maxband.utdf.block import Block
from maxband.utdf.fit import held_minimums
from maxband.utdf.rings import rings_of
from maxband.utdf.spans import Span


def why_fixed(block: Block, direction: Direction, others: Sequence[Block]) -> str | None:
    """Why a left turn cannot change from lead to lag or back. `others` are the other blocks on its controller."""
    left, facing = block.left[direction], block.through[opposite(direction)]
    assert left is not None and facing is not None
    if len(block.controller.nodes) > 1:
        return "its controller also runs another intersection"
    if not in_one_ring(left, facing) or (left.first > facing.first) != block.lags[direction]:
        return "it is not next to the through movement that it crosses, in one ring and barrier"
    moving = left.phases | facing.phases
    allowed = {
        (approach.heading, turn)
        for d, turns in ((direction, ("U", "L2", "L")), (opposite(direction), ("U", "L2", "L", "T", "R", "R2")))
        if (approach := block.crossing.approach(d))
        for turn in turns
    }
    for approach in block.crossing.node.approaches.values():
        for movement in approach.movements.values():
            several = len(movement.phases if movement.turn == "T" else movement.protected) > 1
            if moving & set(movement.phases) and (several or (movement.heading, movement.turn) not in allowed):
                return f"{movement.name} overlaps phase {min(moving & set(movement.phases))}"
    if any(moving & span.phases for other in others for span in other.spans):
        return "another artery's band uses the same phases"
    return None


def in_one_ring(one: Span, other: Span) -> bool:
    return (one.first.barrier, one.first.ring) == (other.first.barrier, other.first.ring)


def allowed_patterns(block: Block, others: Sequence[Block]) -> list[Pattern]:
    today = block.pattern
    fixed = [d for d in DIRECTIONS if block.left[d] and why_fixed(block, d, others)]
    if today and all(d in fixed for d in DIRECTIONS if block.left[d]):
        return [today]
    return [pattern for pattern in Pattern if all(pattern.lags(d) == block.lags[d] for d in fixed)]


def minimum_splits(blocks: Sequence[Block]) -> list[MinimumSplits]:
    """In seconds, for the blocks of one controller. They leave room for the phases that no block shows."""
    least = [_own_minimums(block) for block in blocks]
    shown = max(_tightness(block, minimums) for block, minimums in zip(blocks, least, strict=True))
    needed = _tightest_gap(blocks)
    if needed <= shown + 1e-9:
        return least
    # Phases between two blocks have no key of their own. All splits scale together, so a longer minimum
    # for the cross street keeps the cycle long enough for them too.
    crosses = [block.controller.cycle - block.length for block in blocks]
    index = crosses.index(max(crosses))
    least[index] = replace(least[index], cross=math.ceil(needed * crosses[index] - 1e-9) / 10)
    return least


def _own_minimums(block: Block) -> MinimumSplits:
    rings, minimums, cycle = rings_of(block.controller), held_minimums(block.controller), block.controller.cycle
    with_own_key = {span.first.number for span in block.spans if len(span.phases) == 1}

    def least(span: Span | None) -> float:
        if span is None:
            return 0.0
        counted = {n: time for n, time in minimums.items() if n in span.phases or n not in with_own_key}
        start, end = rings.phases[span.first.number].start, rings.phases[span.last.number].end
        return rings.least_time(start, span.length, end, counted) / 10

    starts = [rings.phases[s.first.number].start for s in block.spans if s.start == block.start]
    ends = [
        rings.phases[s.last.number].end for s in block.spans if (s.end - block.start - block.length) % cycle == 0
    ]
    rest = cycle - block.length
    cross = max(
        (rings.least_time(end, rest, start, minimums) for end in ends for start in starts if rest), default=0
    )
    return MinimumSplits(each(lambda d: least(block.through[d])), each(lambda d: least(block.left[d])), cross / 10)


def _tightness(block: Block, least: MinimumSplits) -> float:
    """The share of today's cycle below which one of the minimums would fail."""
    pairs = zip((*block.through, *block.left), (*least.through, *least.left), strict=True)
    shares: list[float] = [10 * minimum / span.length for span, minimum in pairs if span]
    return max([*shares, 10 * least.cross / max(block.controller.cycle - block.length, 1)])


def _tightest_gap(blocks: Sequence[Block]) -> float:
    controller = blocks[0].controller
    rings, minimums = rings_of(controller), held_minimums(controller)
    spans = [span for block in blocks for span in block.spans]
    edges = {rings.phases[s.first.number].start for s in spans} | {rings.phases[s.last.number].end for s in spans}
    gaps = ((a, (rings.times[b] - rings.times[a]) % controller.cycle, b) for a, b in permutations(edges, 2))
    return max((rings.least_time(a, gap, b, minimums) / gap for a, gap, b in gaps if gap), default=0.0)
