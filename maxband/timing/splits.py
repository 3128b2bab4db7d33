"""Every phase's split in seconds at a given cycle.

Given splits keep their share of the cycle. Splits from volumes, and given ones that shrink only above their
floors, are claims on the cycle: barriers share the cycle, and then the phases of each ring share their barrier.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from maxband.scenario.controllers import Barrier, Controller, Phase, PhaseKind, phases_in


@dataclass(frozen=True)
class Splits:
    """One controller's times in seconds, whatever the order of its phases."""

    period: float
    """Its own cycle: the common cycle, or half of it."""
    seconds: Mapping[str, float]
    """Each phase's split, clearance included."""
    starts: tuple[float, ...]
    """From the controller's zero to the start of each group of rings."""


class Claim(NamedTuple):
    """It gets `fixed` seconds and a part of the rest by `weight`, or `floor` if that is more."""

    fixed: float
    weight: float
    floor: float


def splits_at(controller: Controller, cycle: float) -> Splits:
    period, pivot = cycle / controller.repeats, controller.shrinks_below
    if pinned := controller.pinned_splits:
        return Splits(period, dict(pinned.seconds), pinned.starts)
    if pivot is None or period >= pivot:
        return todays_splits(controller, cycle)
    seconds = _shared(controller, period, lambda barrier: _claims_above_floors(controller, barrier, pivot))
    return Splits(period, seconds, _starts(controller, period))


def todays_splits(controller: Controller, cycle: float) -> Splits:
    """As the scenario gives them, even where they fall short of a minimum."""
    period = cycle / controller.repeats
    if controller.from_volumes:
        seconds = _shared(controller, period, lambda barrier: _claims_by_volume(controller, barrier))
    else:
        seconds = {phase.name: (phase.share or 0.0) * period for phase in controller.phases}
    return Splits(period, seconds, _starts(controller, period))


def share_out(total: float, claims: Sequence[Claim]) -> list[float]:
    """Where the floors do not fit, all fall short in proportion."""
    least = sum(claim.floor for claim in claims)
    if least >= total:
        return [claim.floor * total / least if least else 0.0 for claim in claims]
    free = list(range(len(claims)))
    while True:
        weights = {i: claims[i].weight for i in free}
        weights = weights if any(weights.values()) else dict.fromkeys(free, 1.0)
        rest = total - sum(claim.fixed if i in weights else claim.floor for i, claim in enumerate(claims))
        level = rest / sum(weights.values())
        sizes = [c.fixed + weights[i] * level if i in weights else c.floor for i, c in enumerate(claims)]
        free = [i for i in free if sizes[i] >= claims[i].floor - 1e-12]
        if len(free) == len(weights) or not free:
            return sizes


def starts_near(controller: Controller, starts: Iterable[float], period: float) -> tuple[float, ...]:
    """Each moved by whole periods to lie nearest the scenario's own, so that `earlier` keeps its sense."""
    pairs = zip(starts, _starts(controller, period), strict=True)
    return tuple(round(start + period * round((own - start) / period), 9) for start, own in pairs)


def _starts(controller: Controller, period: float) -> tuple[float, ...]:
    return tuple(segment.start * period for segment in controller.segments if segment.start is not None)


def _claims_by_volume(controller: Controller, barrier: Barrier) -> dict[str, Claim] | None:
    """Webster's rule: the clearances come off, and the green goes by flow ratio. None for given splits."""
    phases = [controller.phase[name] for name in phases_in((barrier,))]
    if phases[0].share is not None:
        return None
    return {phase.name: Claim(phase.not_green, phase.flow_ratio, phase.floor) for phase in phases}


def _claims_above_floors(controller: Controller, barrier: Barrier, pivot: float) -> dict[str, Claim]:
    """Equal splits side by side stay equal, since two lagging lefts that parted would make a yellow trap."""
    rings = [[controller.phase[name] for name in ring] for ring in barrier]

    def claim(phase: Phase, own: list[Phase]) -> Claim:
        share = phase.share or 0.0
        twins = (p for ring in rings if ring is not own for p in ring if abs((p.share or 0.0) - share) < 1e-9)
        floor = max([phase.floor, *(twin.floor for twin in twins)])
        return Claim(floor, max(0.0, share * pivot - floor), floor)

    return {phase.name: claim(phase, ring) for ring in rings for phase in ring}


def _shared(
    controller: Controller, period: float, claims_in: Callable[[Barrier], dict[str, Claim] | None]
) -> dict[str, float]:
    seconds = {phase.name: phase.share * period for phase in controller.phases if phase.share is not None}
    for group in controller.ring_groups:
        barriers = [barrier for i in group for barrier in controller.segments[i].today]
        elastic = {barrier: claims for barrier in barriers if (claims := claims_in(barrier))}
        rigid = {b: max(sum(seconds[name] for name in ring) for ring in b) for b in barriers if b not in elastic}
        wholes = {barrier: _whole_claim(controller, barrier, claims) for barrier, claims in elastic.items()}
        _hold_reserves(controller, wholes, rigid)
        lengths = _barrier_lengths(controller, max(0.0, period - sum(rigid.values())), wholes)
        for (barrier, claims), length in zip(elastic.items(), lengths, strict=True):
            for ring in barrier:
                seconds |= zip(
                    ring, share_out(length, [claims[name] for name in ring]) if ring else (), strict=True
                )
    return seconds


def _whole_claim(controller: Controller, barrier: Barrier, claims: dict[str, Claim]) -> Claim:
    """A barrier claims what its critical ring does, and no less than any ring's floors."""
    rings = [Claim(*map(sum, zip(*(claims[name] for name in ring), strict=True))) for ring in barrier if ring]
    floor = max(ring.floor for ring in rings)
    if controller.from_volumes:
        return max(rings, key=lambda ring: (ring.weight, ring.fixed))._replace(floor=floor)
    return min(rings, key=lambda ring: ring.weight)._replace(fixed=floor, floor=floor)


def _hold_reserves(controller: Controller, wholes: dict[Barrier, Claim], rigid: dict[Barrier, float]) -> None:
    """What the other barriers' floors leave unmet of a reserve goes on the floor of the last of them."""
    for reserve in controller.reserves:
        own = [barrier for barrier in (*wholes, *rigid) if reserve.phases[0] in phases_in((barrier,))]
        others = [barrier for barrier in wholes if barrier not in own]
        if own and others:
            held = sum(wholes[b].floor for b in others) + sum(rigid[b] for b in rigid if b not in own)
            busy = [barrier for barrier in others if not _is_idle(controller, barrier)]
            last = busy[0] if len(busy) == 1 else others[-1]
            wholes[last] = wholes[last]._replace(floor=wholes[last].floor + max(0.0, reserve.seconds - held))


def _barrier_lengths(controller: Controller, total: float, wholes: dict[Barrier, Claim]) -> list[float]:
    """Idle time at the end of the cycle is the first to give way to a floor."""
    claims = list(wholes.values())
    if len(claims) < 2 or not _is_idle(controller, list(wholes)[-1]):
        return share_out(total, claims) if claims else []
    wanted = share_out(total, [claim._replace(floor=0.0) for claim in claims])
    busy = [max(length, claim.floor) for length, claim in zip(wanted, claims[:-1], strict=False)]
    if total - sum(busy) < claims[-1].floor:
        return share_out(total, [*claims[:-1], Claim(claims[-1].floor, 0.0, claims[-1].floor)])
    return [*busy, total - sum(busy)]


def _is_idle(controller: Controller, barrier: Barrier) -> bool:
    return all(controller.phase[name].kind is PhaseKind.IDLE for name in phases_in((barrier,)))
