"""Work out the values given as `volumes`: ratios, weights and queue clearances."""

from dataclasses import replace

from maxband.read.document.fields import Fields, Unusable, attempt
from maxband.read.network.arteries import STAND_IN
from maxband.read.streets.approaches import Frame
from maxband.read.streets.drafts import Draft
from maxband.scenario.directions import DIRECTIONS, Direction, each
from maxband.scenario.intersections import Turn, Way
from maxband.scenario.types import Artery, Duration, Place, Signal

MOST_RATIO = 1000


def with_volumes_resolved(arteries: list[Artery], drafts: list[Draft], frames: dict[Place, Frame]) -> list[Artery]:
    busiest = max(map(_mean_through, arteries), default=0.0)
    resolved = []
    for a, (artery, draft) in enumerate(zip(arteries, drafts, strict=True)):
        own = [frames.get(Place(a, i)) for i in range(len(artery.signals))]
        signals = (
            attempt(_with_queues, artery, draft, own, i) or signal for i, signal in enumerate(artery.signals)
        )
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
    counts = [_through(s, "outbound") + _through(s, "inbound") for s in artery.signals if s.counted]
    return sum(counts) / len(counts) if counts else 0.0


def _through(signal: Signal, direction: Direction) -> float:
    movement = signal.route[direction]
    return (movement and movement.volume) or 0.0


def _ratio(artery: Artery, fields: Fields) -> float:
    total = each(lambda d: sum(_through(s, d) for s in artery.signals if s.counted))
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


def _with_queues(artery: Artery, draft: Draft, frames: list[Frame | None], index: int) -> Signal:
    signal, asked = artery.signals[index], draft.signals[index].both("queue_clearance")
    if signal is STAND_IN or "volumes" not in asked:
        return signal
    queue = each(
        lambda d: (
            _queue(artery, draft.signals[index], frames, index, d)
            if asked[d] == "volumes"
            else signal.queue_clearance[d]
        )
    )
    return replace(signal, queue_clearance=queue, queue_estimated=True)


def _queue(
    artery: Artery, fields: Fields, frames: list[Frame | None], index: int, direction: Direction
) -> Duration:
    """The share of the cycle that it takes to discharge the traffic which turned in one signal upstream."""
    before = index - 1 if direction == DIRECTIONS[0] else index + 1
    signal, asked = artery.signals[index], fields.way(direction, "queue_clearance")
    route = signal.route[direction]
    if not 0 <= before < len(artery.signals) or route is None or route.free:
        return Duration()
    upstream, frame = artery.signals[before], frames[before]
    if frame is None or asked is None:
        raise Unusable
    if not (upstream.counted and signal.counted):
        where = f"at {upstream.name}, the signal upstream" if signal.counted else "here"
        raise fields.omission(
            asked, f"`queue_clearance: volumes` needs `volumes` {where}; add them, or give a time"
        )
    turning_in = _turning_in(upstream, frame, direction)
    if not turning_in or not route.volume:
        return Duration()
    if not (capacity := route.saturation_flow):
        message = f"`queue_clearance: volumes` needs `capacities.{direction}.through`; add it, or give a time"
        raise fields.omission(asked, message)
    arriving = sum(m.volume or 0.0 for m in signal.intersection.movements if m.approach == route.approach)
    queued = turning_in * route.volume / arriving
    if queued >= capacity:
        message = (
            f"the {queued:.0f} veh/h that queue {direction} cannot clear at a saturation flow of {capacity:g}"
        )
        raise fields.fault(
            asked, f"{message}; mend `volumes` or `capacities`, or give `queue_clearance` as a time"
        )
    return Duration(share=queued / capacity)


def _turning_in(upstream: Signal, frame: Frame, direction: Direction) -> float:
    """As the artery's own signal counts it, where that gives the cross street's volumes."""
    volumes = {way: float(node.value) for way, node in frame.stated("volumes").items()}
    volumes = volumes or {m.way: m.volume or 0.0 for m in upstream.intersection.movements}
    own = frame.route[direction]

    def joins(way: Way) -> bool:
        gap = way.approach.heading + way.degrees - own.approach.heading - own.degrees
        return (
            way.approach != own.approach and (gap + 45) % 360 <= 90 and Turn.THROUGH not in {way.turn} & {own.turn}
        )

    return sum(volume for way, volume in volumes.items() if joins(way))
