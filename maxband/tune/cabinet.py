"""What the search may do with one controller, on one cycle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from maxband.scenario.controllers import Controller, Order, Phase
from maxband.scenario.intersections import Intersection
from maxband.scenario.types import Rung, Scenario
from maxband.timing.current import current_controller, current_zero
from maxband.timing.cycles import TOLERANCE, is_whole
from maxband.timing.local_plan import LocalPlan, Phasing
from maxband.timing.splits import Splits, splits_at
from maxband.timing.traps import exposed_turns, trapped_turns
from maxband.traffic.yielding import peak_flow
from maxband.tune.holding import is_busy_arrow, reason_to_hold, search_floors
from maxband.tune.whole_splits import (
    SplitSteps,
    across_barriers,
    as_splits,
    barriers_of,
    holds,
    nearest_whole_splits,
    rounded_in_place,
    within_barriers,
)

CUT_PRICE = 0.03
"""Seconds for each vehicle at a controller, that each second taken from a phase's share of the cycle must save."""


class Cabinet:
    """Every local plan that it offers keeps the locks and the pins. `is_safe` has the last word on the rest."""

    def __init__(self, scenario: Scenario, controller: Controller, intersections: Sequence[Intersection]) -> None:
        assert scenario.traffic is not None
        self.controller, self.intersections, self.step = controller, intersections, scenario.resolution
        asked = scenario.traffic.hold_splits or controller.locked or controller.pinned_splits
        self.held_since = None if asked else reason_to_hold(controller, intersections)
        self.moves_splits = not asked and self.held_since is None
        offsets_alone = scenario.traffic.change is Rung.OFFSETS and not controller.from_volumes
        self._unrounded = offsets_alone or controller.locked or controller.pinned_splits
        self._barriers = barriers_of(controller)
        self._options = [
            [option.order for option in segment.allowed(scenario.allow_yellow_traps)] or [segment.today]
            for segment in controller.segments
        ]
        self.arrow_green, self._order_price = scenario.traffic.min_arrow_green, 3600 * scenario.traffic.order_gain
        volume = sum(peak_flow(m) for own in intersections for m in own.movements)
        self._cut_price = CUT_PRICE * volume * (self.moves_splits and not controller.from_volumes)
        self._kept_orders = [
            segment.today if segment.today_known and segment.today in options else None
            for segment, options in zip(controller.segments, self._options, strict=True)
        ]
        """Today's, where it is known and allowed."""
        self._scaled: dict[float, Splits] = {}
        self._floors: dict[float, SplitSteps] = {}
        self._todays_traps = []
        if not scenario.allow_yellow_traps:
            today = current_controller(controller, scenario.cycle.current or scenario.cycle.max)
            for own in filter(lambda own: any(exposed_turns(own)), intersections):
                turns = trapped_turns(own, today.phases, today.period)
                known = (t for t in turns for s in controller.segments if s.today_known and s.has(t.permitted[0]))
                self._todays_traps.append((own, {turn: turns[turn] for turn in known}))

    def allows(self, orders: Sequence[Order]) -> bool:
        return all(order in options for order, options in zip(orders, self._options, strict=True))

    def keeps(self, today: Phasing) -> bool:
        """Whether today's splits and order may stay."""
        pinned = (
            self.controller.pinned_splits and self._scaled_to(today.splits.period).seconds != today.splits.seconds
        )
        return self.allows(today.orders) and self.is_safe(today) and not pinned

    def fit_arrows(self, model: LocalPlan, cycle: float) -> None:
        """Lower the floor of its busy arrows until it fits a cycle."""
        while self.moves_splits and self.arrow_green and not self.like(model, self.periods(cycle)[0]):
            self.arrow_green = max(0.0, min(cycle, self.arrow_green - self.step))
            self._floors.clear()

    def is_reordered(self, orders: Sequence[Order]) -> bool:
        return any(kept not in (None, order) for kept, order in zip(self._kept_orders, orders, strict=True))

    def in_todays_order(self, plan: LocalPlan) -> LocalPlan:
        orders = tuple(kept or order for kept, order in zip(self._kept_orders, plan.phasing.orders, strict=True))
        return LocalPlan(Phasing(self.controller, plan.phasing.splits, orders), plan.zero)

    def price(self, phasing: Phasing) -> float:
        """Of changing to it from today's order and shares, in vehicle-seconds an hour."""
        scaled = self._scaled_to(phasing.splits.period).seconds
        cut = sum(scaled[name] - time for name, time in phasing.splits.seconds.items() if time < scaled[name])
        return self._order_price * self.is_reordered(phasing.orders) + self._cut_price * cut

    @property
    def busy_arrows(self) -> tuple[Phase, ...]:
        """Those that `min_arrow_green` is for."""
        return tuple(
            p for p in self.controller.phases if self.moves_splits and is_busy_arrow(p, self.intersections)
        )

    def has_usable_arrows(self, splits: Splits) -> bool:
        return all(splits.seconds[p.name] - p.not_green > self.arrow_green - TOLERANCE for p in self.busy_arrows)

    def is_safe(self, phasing: Phasing) -> bool:
        """Whether it holds the floors and reserves, and has no yellow trap that the scenario forbids."""
        return holds(self.controller, phasing.splits) and all(
            occasion <= known.get(turn, 0)
            for own, known in self._todays_traps
            for turn, occasion in trapped_turns(own, phasing.windows, phasing.splits.period).items()
        )

    def placed(self, phasing: Phasing, zero: float) -> LocalPlan:
        """As near to `zero` as the offset can be set."""
        controller, period = self.controller, phasing.splits.period
        if controller.locked:
            return LocalPlan(phasing, current_zero(controller, period * controller.repeats))
        whole = round((zero + phasing.reference) / self.step) * self.step
        offset = whole if controller.pinned_offset is None else controller.pinned_offset
        return LocalPlan(phasing, round(offset - phasing.reference, 9) % period)

    def like(self, model: LocalPlan, period: float, *, or_exact: bool = False) -> LocalPlan | None:
        """The nearest to a local plan of any period, or None. `or_exact` allows splits that are not whole."""
        own, before, kept = self._scaled_to(period), model.phasing.splits, model.phasing.orders
        choices = [*self._whole_splits(before, own), *([before, own] if or_exact else [])]
        choices = [splits for splits in choices if splits.period == own.period]
        allowed = tuple(o if o in options else options[0] for o, options in zip(kept, self._options, strict=True))
        phasings = [Phasing(self.controller, splits, allowed) for splits in choices]
        others = (other for phasing in phasings for other in self.reordered(phasing))
        safe = next(filter(self.is_safe, chain(phasings, others)), None)
        return self.placed(safe, model.zero * own.period / before.period) if safe else None

    def periods(self, cycle: float) -> list[float]:
        """Those that it may run in a common cycle, today's kind first."""
        halves = self.controller.may_halve and self.moves_splits and is_whole(cycle / 2, self.step)
        return [cycle / self.controller.repeats, *[cycle / 2] * halves]

    def reordered(self, phasing: Phasing, *, freely: bool = True) -> list[Phasing]:
        """With another order in one segment, the most alike first. Unless `freely`, today's is not given up."""
        others = (
            (*phasing.orders[:s], order, *phasing.orders[s + 1 :])
            for s, options in enumerate(self._options)
            for order in options
            if order != phasing.orders[s] and (freely or self._kept_orders[s] is None)
        )
        alike = sorted(others, key=lambda orders: _unlikeness(orders, phasing.orders))
        return [Phasing(self.controller, phasing.splits, orders) for orders in alike]

    def split_moves(self, plan: LocalPlan, seconds: float) -> Iterator[LocalPlan]:
        """Across a barrier, either of the two changes of barrier may be the one that stays in place."""
        if not self.moves_splits or not self.are_whole(plan.phasing.splits):
            return
        splits, size = plan.phasing.splits, max(1, round(seconds / self.step))
        in_steps = {name: round(time / self.step) for name, time in splits.seconds.items()}
        first = next(filter(None, plan.phasing.orders[0][0]))
        for moves in (within_barriers, across_barriers):
            for moved in moves(self._barriers, in_steps, self._floors_at(splits.period), size):
                phasing = Phasing(self.controller, as_splits(moved, splits, self.step), plan.phasing.orders)
                yield self.placed(phasing, plan.zero)
                grown = sum(moved[name] - in_steps[name] for name in first)
                if grown and not self.controller.on_the_clock:
                    yield self.placed(phasing, plan.zero - grown * self.step)

    def _scaled_to(self, period: float) -> Splits:
        if period not in self._scaled:
            self._scaled[period] = splits_at(self.controller, period * self.controller.repeats)
        return self._scaled[period]

    def _floors_at(self, period: float) -> SplitSteps:
        if period not in self._floors:
            own = self._scaled_to(period)
            self._floors[period] = search_floors(
                self.controller, self.intersections, own, self.step, self.arrow_green
            )
        return self._floors[period]

    def _whole_splits(self, before: Splits, own: Splits) -> Iterator[Splits]:
        """For the period of the scenario's `own`: like those before where they may be, or else like those."""
        if self.moves_splits:
            stretched = {name: time * own.period / before.period for name, time in before.seconds.items()}
            for wanted in (replace(own, seconds=stretched), own):
                if in_steps := nearest_whole_splits(
                    self.controller, wanted, self._floors_at(own.period), self.step
                ):
                    yield as_splits(in_steps, own, self.step)
        elif self._unrounded:
            yield own
        else:
            near = all(abs(time - own.seconds[name]) <= self.step for name, time in before.seconds.items())
            yield from [before] if near and self.are_whole(before) else []
            yield from filter(None, [rounded_in_place(self.controller, own, self.step)])

    def are_whole(self, splits: Splits) -> bool:
        return all(is_whole(time, self.step) for time in splits.seconds.values())


def _unlikeness(orders: Sequence[Order], others: Sequence[Order]) -> int:
    rings = (
        zip(barrier, other, strict=False)
        for pair in zip(orders, others, strict=True)
        for barrier, other in zip(*pair, strict=True)
    )
    return sum(ring != other for barrier in rings for ring, other in barrier)
