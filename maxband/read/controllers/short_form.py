"""A controller from its signals' blocks, with a phase for the time that they do not describe."""

from collections.abc import Sequence
from dataclasses import replace

from maxband.findings.types import Finding
from maxband.read.controllers.blocks import (
    CROSS_SIDES,
    Block,
    PhaseMaker,
    given_block,
    no_cross_time,
    volume_block,
    volume_cross_street,
)
from maxband.read.controllers.description import Description
from maxband.read.controllers.floors import without_floor
from maxband.read.controllers.splits import EXACT, SignalClock, given_splits
from maxband.read.controllers.webster import Demand, demand_of
from maxband.read.document.fields import Unusable, attempt
from maxband.read.streets.approaches import Frame, frames_of
from maxband.read.streets.entries import Entry
from maxband.read.streets.movements import Service, phase_names
from maxband.scenario.controllers import Barrier, Order, OrderOption, PhaseKind, Reserve, Segment, phases_in
from maxband.scenario.directions import DIRECTIONS
from maxband.scenario.intersections import Turn, Way

_FULL_FORM_KEYS = ("orders", "overlaps", "permitted", "offset_phases")


def described_by_blocks(intersections: Sequence[Sequence[Entry]], lead: Entry) -> Description:
    description = Description(lead)
    built = [attempt(_add_intersection, description, entries, len(intersections) > 1) for entries in intersections]
    if not all(built):
        raise Unusable
    return description


def _add_intersection(description: Description, entries: Sequence[Entry], in_cabinet: bool) -> bool:
    frames, service, alone = frames_of(entries, shared=False), Service(), len(entries) == 1
    makers = [
        PhaseMaker(f, _prefix(f.entry, in_cabinet, alone), description.phases, service, frames) for f in frames
    ]
    starts = [attempt(_block_start, entry) for entry in entries]
    blocks = [block for maker in makers if (block := attempt(_block, maker, alone))]
    if len(blocks) < len(makers) or None in starts:
        raise Unusable
    chains: list[tuple[float, list[Block]]] = []
    placed = any(entry.fields.node("block_start") for entry in entries)
    for block, start in zip(blocks, starts, strict=True):
        given = sum(b.share for b in chains[-1][1] if not b.demand) if chains else 0.0
        if not chains or block.maker.frame.entry.fields.node("block_start"):
            chains.append((start or 0.0, []))
        elif placed and given + block.share > 1 + EXACT and not any(b.demand for b in chains[-1][1]):
            chains.append(((chains[-1][0] + given) % 1, []))
        chains[-1][1].append(block)
    for start, chain in chains:
        _add_chain(description, start, chain, [block for block in blocks if block not in chain], alone)
    for block in blocks:
        entry = block.maker.frame.entry
        description.blocks[entry] = block.own
        _note_ring_mismatch(block.maker.frame)
    routes = {name for frame in frames for way in frame.route for name in service.protected.get(way, ())}
    description.lenient |= {name for names in service.protected.values() for name in names} - routes
    description.served.append((frames, service))
    return True


def _prefix(entry: Entry, in_cabinet: bool, alone: bool) -> str:
    return f"{entry.name} " * in_cabinet + f"{entry.artery} " * (not alone)


def _block_start(entry: Entry) -> float:
    return (
        SignalClock(entry.fields, entry.setting.cycle).share("block_start", entry.fields.node("block_start")) % 1
    )


def _block(maker: PhaseMaker, alone: bool) -> Block:
    entry = maker.frame.entry
    fields = entry.fields
    for key in _FULL_FORM_KEYS:
        if (node := fields.node(key)) and fields.is_own(key):
            raise fields.omission(node, f"`{key}` needs every phase; give `splits` by phase in place of `green`")
    if any(way.turn is not Turn.THROUGH for way in maker.frame.route):
        raise fields.omission(fields.node("movements"), "a route that turns needs `splits` by phase and `phases`")
    if given := given_splits(SignalClock(fields, entry.setting.cycle), entry.setting):
        return given_block(maker, given, alone=alone)
    demand = demand_of(maker.frame)
    if not demand.main and not any(demand.through[side] for side in CROSS_SIDES):
        message = "all volumes are zero, so Webster's rule gives no splits; give `green`, or the volumes"
        raise fields.fault(fields.mapping.value["volumes"], message)
    if not demand.cross and not fields.value("min_split", "cross"):
        message = (
            "the cross street has no volume, so Webster's rule gives it no time; give `cross_outbound` "
            "and `cross_inbound` volumes, `min_split: {cross: …}`, or `green`"
        )
        raise fields.fault(fields.mapping.value["volumes"], message)
    return volume_block(maker, demand, 1.0 if alone else 1 / (demand.main + demand.cross))


def _add_chain(
    description: Description, start: float, chain: list[Block], others: list[Block], alone: bool
) -> None:
    """Blocks that follow one another, and then the rest of the cycle."""
    _require_fit(chain)
    segments = [
        Segment(tuple(map(OrderOption, block.orders)), block.today, None, block.today_known) for block in chain
    ]
    if rest := _rest_of_cycle(description, chain, others, alone):
        segments.append(Segment((OrderOption(rest),), rest))
    description.segments += [replace(segments[0], start=start), *segments[1:]]
    for block in chain:
        for beside in block.beside:
            own_start = start + (beside.start or 0.0)
            description.segments.append(Segment((OrderOption(beside.today),), beside.today, own_start))
        _reserve_cross_time(description, block, rest if alone else None, len(segments) > 1)


def _require_fit(chain: list[Block]) -> None:
    given = [block for block in chain if not block.demand]
    total = sum(block.share for block in given)
    if total > 1 + 1e-7:
        entry = chain[-1].maker.frame.entry
        period = entry.setting.longest_cycle / entry.repeats
        parts = " + ".join(f"{block.maker.frame.entry.artery} {block.share * period:.4g} s" for block in given)
        message = (
            f"the blocks of the arteries that meet here ({parts}) total {total * period:.4g} s, {total:.1%} of "
            f"the signal's cycle of {period:g} s; shorten a green or a left, or give `block_start` where the "
            "blocks really overlap"
        )
        raise entry.fields.fault(entry.fields.node("green") or entry.fields.mapping, message)


def _rest_of_cycle(description: Description, chain: list[Block], others: list[Block], alone: bool) -> Order | None:
    maker, demand, share = chain[-1].maker, chain[-1].demand, 1 - sum(block.share for block in chain)
    if alone and demand:
        return (_cross_street(description, maker, demand),)
    if alone:
        return (((maker.lump(share),),),) if share > EXACT else None
    if not any(block.demand for block in chain):
        return (((maker.idle(share),),),) if share > EXACT else None
    name = maker.idle(None, max(share, 0.0))
    floor = sum(_least(description, block) for block in others if block.demand)
    description.phases[name] = replace(description.phases[name], floor=floor)
    description.lenient.add(name)
    if len(others) == len(chain) == 1 and (
        least := others[0].maker.frame.entry.fields.value("min_split", "cross")
    ):
        # The other artery's cross street is this one's block.
        description.reserves.append(Reserve((name,), least))
    return (((name,),),)


def _cross_street(description: Description, maker: PhaseMaker, demand: Demand) -> Barrier:
    """Without clearances the splits are the paper's, so an arrow must not lengthen the cross street's time."""
    fields, across = maker.frame.entry.fields, maker.frame.entry.setting.across
    barrier = volume_cross_street(maker, demand)
    least = fields.value("min_split", "cross") or 0.0
    for side in CROSS_SIDES if fields.node("min_split", across) else ():
        for name in maker.service.protected.get(Way(maker.frame.sides[side], across), ()):
            description.cross_arrows.add(name)
            arrow = description.phases[name]
            if not arrow.clearance and arrow.floor + 1 > least:
                description.phases[name] = without_floor(arrow, or_min_split=True)
    return barrier


def _least(description: Description, block: Block) -> float:
    return max(sum(description.phases[name].held_minimum for name in ring) for ring in block.today[0])


def _reserve_cross_time(description: Description, block: Block, rest: Order | None, followed: bool) -> None:
    frame = block.maker.frame
    least = frame.entry.fields.value("min_split", "cross")
    free = block.maker.service.free
    if not least or block.fills_cycle or all(frame.route[d] in free for d in frame.entry.setting.directions):
        return
    if not followed:
        raise no_cross_time(block.maker)
    lone = [description.phases[name] for name in phases_in(rest)] if rest else []
    if len(lone) == 1 and lone[0].kind is PhaseKind.LUMP:
        least = max(least, lone[0].min_split)
        description.phases[lone[0].name] = replace(lone[0], min_split=least, floor=max(least, lone[0].floor))
    else:
        description.reserves.append(Reserve(tuple(phases_in(block.today)), least))


def _note_ring_mismatch(frame: Frame) -> None:
    """A through and its own arrow run together, which two phases of one ring cannot."""
    stated, across = frame.stated("phases"), frame.entry.setting.across
    for d in DIRECTIONS:
        ways = (Way(frame.sides[d], Turn.THROUGH), Way(frame.sides[d], across))
        names = [name for way in ways if way in stated for name in phase_names(stated[way])]
        if all(way in stated for way in ways) and sorted(names) in (
            ["1", "2"],
            ["3", "4"],
            ["5", "6"],
            ["7", "8"],
        ):
            low, high = sorted(names)
            detail = (
                f"the {frame.sides[d].words} through is phase {names[0]} and its {across} turn phase {names[1]}, "
                f"but in the standard dual ring {low} and {high} share a ring and cannot run together."
            )
            advice = "Check the phase numbers against the controller."
            frame.entry.fields.faults.note(Finding("phase-numbers", frame.entry.label, detail, advice))
            return
