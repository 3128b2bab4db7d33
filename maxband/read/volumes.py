"""Work out the values given as `volumes`: ratios, weights and queue clearances."""

from dataclasses import replace

from maxband.read.arteries import STAND_IN
from maxband.read.drafts import Draft
from maxband.read.fields import Fields, Unusable, attempt
from maxband.scenario.directions import DIRECTIONS, Direction, each, opposite
from maxband.scenario.types import Artery, Duration, Signal

MOST_RATIO = 1000


def with_volumes_resolved(arteries: list[Artery], drafts: list[Draft]) -> list[Artery]:
    busiest = max(map(_mean_through, arteries), default=0.0)
    resolved = []
    for artery, draft in zip(arteries, drafts, strict=True):
        signals = (attempt(_with_queues, artery, draft, i) or signal for i, signal in enumerate(artery.signals))
        artery = replace(artery, signals=tuple(signals))
        if not any(signal is STAND_IN for signal in artery.signals):
            if artery.ratio_from_volumes:
                artery = replace(artery, ratio=attempt(_ratio, artery, draft.fields) or 1.0)
            if artery.weight_from_volumes:
                artery = replace(artery, weight=attempt(_weight, artery, draft.fields, busiest) or 1.0)
        resolved.append(artery)
    return resolved


def _mean_through(artery: Artery) -> float:
    """Over the signals that have volumes, both directions added."""
    counts = [s.volumes.outbound.through + s.volumes.inbound.through for s in artery.signals if s.volumes]
    return sum(counts) / len(counts) if counts else 0.0


def _ratio(artery: Artery, fields: Fields) -> float:
    total = each(lambda d: sum(s.volumes[d].through for s in artery.signals if s.volumes))
    if min(total) * MOST_RATIO <= max(total):
        message = (
            f"`ratio: volumes` needs through traffic both ways, but the signals' `volumes` total "
            f"{total.outbound:g} outbound and {total.inbound:g} inbound; add them, or give a number"
        )
        raise fields.omission(fields.node("ratio"), message)
    return total.inbound / total.outbound


def _weight(artery: Artery, fields: Fields, busiest: float) -> float:
    if not _mean_through(artery):
        message = "`weight: volumes` needs through `volumes` on the artery's signals; add them, or give a number"
        raise fields.omission(fields.node("weight"), message)
    return _mean_through(artery) / busiest


def _with_queues(artery: Artery, draft: Draft, index: int) -> Signal:
    signal, asked = artery.signals[index], draft.signals[index].both("queue_clearance")
    if signal is STAND_IN or "volumes" not in asked:
        return signal
    queue = each(
        lambda d: (
            _queue(artery, draft.signals[index], index, d) if asked[d] == "volumes" else signal.queue_clearance[d]
        )
    )
    return replace(signal, queue_clearance=queue, queue_estimated=True)


def _queue(artery: Artery, fields: Fields, index: int, direction: Direction) -> Duration:
    """The share of the cycle that it takes to discharge the traffic which turned in one signal upstream."""
    before = index - 1 if direction == DIRECTIONS[0] else index + 1
    signal, asked = artery.signals[index], fields.way(direction, "queue_clearance")
    if not 0 <= before < len(artery.signals) or direction not in artery.directions or signal.never_red(direction):
        return Duration()
    upstream = artery.signals[before]
    if upstream is STAND_IN or asked is None:
        raise Unusable
    if upstream.volumes is None or signal.volumes is None:
        where = "here" if signal.volumes is None else f"at {upstream.name}, the signal upstream"
        raise fields.omission(
            asked, f"`queue_clearance: volumes` needs `volumes` {where}; add them, or give a time"
        )
    turning_in = upstream.volumes.cross(direction).right + upstream.volumes.cross(opposite(direction)).left
    here = signal.volumes[direction]
    if not turning_in or not here.through:
        return Duration()
    if signal.capacities is None or not signal.capacities[direction].through:
        message = f"`queue_clearance: volumes` needs `capacities.{direction}.through`; add it, or give a time"
        raise fields.omission(asked, message)
    queued = turning_in * here.through / (here.through + here.left + here.right)
    capacity = signal.capacities[direction].through
    if queued >= capacity:
        message = (
            f"the {queued:.0f} veh/h that queue {direction} cannot clear at a saturation flow of {capacity:g}"
        )
        raise fields.fault(
            asked, f"{message}; mend `volumes` or `capacities`, or give `queue_clearance` as a time"
        )
    return Duration(share=queued / capacity)
