"""What depends on the cycles allowed: floors, how splits shrink, and which orders have yellow traps."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product

from maxband.read.controllers.description import Description
from maxband.read.streets.entries import Entry
from maxband.scenario.controllers import (
    LEAST_GREEN,
    MOST_SLACK,
    Controller,
    OrderOption,
    Phase,
    PhaseKind,
    Segment,
    phases_in,
)
from maxband.scenario.intersections import Intersection
from maxband.timing.cycles import TOLERANCE, controller_spans
from maxband.timing.layout import lay_out
from maxband.timing.requirements import requirements
from maxband.timing.splits import Splits, splits_at, todays_splits
from maxband.timing.traps import Occasion, exposed_turns, trapped_turns


def with_floors(controller: Controller, entries: Sequence[Entry], description: Description) -> Controller:
    """Lenient phases do without green where no allowed cycle gives them any, and the plan warns of it."""
    setting = entries[0].setting
    assert setting.cycle is not None
    if setting.cycle.current and any(entry.fields.value("keep_short_splits") for entry in entries):
        today = todays_splits(controller, setting.cycle.current).seconds
        floors = {
            p.name: _kept_floor(p, today[p.name]) for p in controller.phases if p.share and not p.unknown_today
        }
        phases = (replace(p, floor=min(p.floor, round(floors.get(p.name, p.floor), 9))) for p in controller.phases)
        controller = replace(controller, phases=tuple(phases))
    if setting.free_splits or any(entry.fields.value("scaling") == "above-minimums" for entry in entries):
        controller = _shrinking(controller, setting.cycle.current)
    if not controller.locked and controller.shrinks_below is None:
        phases = (_with_slack(p) if p.name in description.lenient else p for p in controller.phases)
        controller = replace(controller, phases=tuple(phases))
    needs = requirements(controller, splits_at(controller, setting.longest_cycle))
    short = {need.phase.name for need in needs if need.spare < -TOLERANCE}
    waived = description.lenient if short and controller.from_volumes else short & description.lenient
    phases = (
        without_floor(p, p.name in description.cross_arrows) if p.name in waived else p for p in controller.phases
    )
    return replace(controller, phases=tuple(phases)) if waived else controller


def _kept_floor(phase: Phase, todays_split: float) -> float:
    """Today's shortfall is excused, but not what new intervals add to it."""
    added = max(0.0, phase.minimum - phase.as_today.minimum, phase.not_green - phase.as_today.not_green)
    return max(todays_split + added, phase.not_green + LEAST_GREEN)


def _with_slack(phase: Phase) -> Phase:
    """The paper gives an arrow its share whatever its clearance. So does the exact optimum, within a little."""
    if phase.kind is not PhaseKind.DESCRIBED or phase.share is None:
        return phase
    return replace(phase, slack=min(MOST_SLACK, phase.floor - phase.minimum))


def without_floor(phase: Phase, or_min_split: bool) -> Phase:
    phase = replace(phase, min_split=0.0) if or_min_split else phase
    return replace(phase, floor=phase.minimum, slack=0.0)


def _shrinking(controller: Controller, todays_cycle: float | None) -> Controller:
    if controller.from_volumes or controller.locked or len(controller.ring_groups) > 1:
        return controller
    at_one = todays_splits(controller, controller.repeats)
    holding = (need.needs / need.has for need in requirements(controller, at_one) if need.has > 0)
    pivot = max([(todays_cycle or 0.0) / controller.repeats, *(round(period, 7) for period in holding)])
    return replace(controller, shrinks_below=pivot)


def has_parallel_phases(controller: Controller, phases: Collection[str]) -> bool:
    """Whether some run side by side. Which of them ends first must not then change with the cycle."""
    barriers = (barrier for order in controller.todays_orders for barrier in order)
    return any(sum(bool(set(ring) & set(phases)) for ring in barrier) > 1 for barrier in barriers)


def with_traps_counted(controller: Controller, intersections: Sequence[Intersection], entry: Entry) -> Controller:
    """Orders with fewer traps come first."""
    exposed = [replace(i, controller=controller) for i in intersections if any(exposed_turns(i))]
    cycle = entry.setting.cycle
    if not exposed or cycle is None:
        return controller
    spans = controller_spans(controller, min(cycle.min, entry.setting.longest_cycle), entry.setting.longest_cycle)
    cycles = {end for span in spans for end in (span.low, span.high)} or {entry.setting.longest_cycle}
    samples = [
        splits_at(controller, at)
        for at in sorted({cycle.current} if controller.locked and cycle.current else cycles)
    ]

    def traps(at: Sequence[Splits], segment: int, option: OrderOption) -> dict[tuple[int, str], Occasion]:
        orders, own = controller.orders_with(segment, option.order), set(phases_in(option.order))
        found: dict[tuple[int, str], Occasion] = {}
        for splits, i in product(at, exposed):
            for turn, occasion in trapped_turns(i, lay_out(controller, splits, orders), splits.period).items():
                if turn.permitted[0] in own:
                    found[i.number, turn.name] = max(occasion, found.get((i.number, turn.name), occasion))
        return found

    def counted(s: int, segment: Segment) -> Segment:
        today = todays_splits(controller, cycle.current or entry.setting.longest_cycle)
        existing = traps([today], s, OrderOption(segment.today)) if segment.today_known else {}
        found = [traps(samples, s, option) for option in segment.options]
        options = (
            OrderOption(
                option.order, len(own), sum(occasion > existing.get(turn, 0) for turn, occasion in own.items())
            )
            for option, own in zip(segment.options, found, strict=True)
        )
        return replace(
            segment, options=tuple(sorted(options, key=lambda option: (option.new_traps, option.traps)))
        )

    return replace(controller, segments=tuple(counted(s, own) for s, own in enumerate(controller.segments)))
