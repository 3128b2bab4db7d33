"""What the search may do with one controller, on one cycle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from maxband.scenario.controllers import Controller, Order
from maxband.scenario.intersections import Intersection
from maxband.scenario.types import Scenario
from maxband.timing.current import current_controller, current_zero
from maxband.timing.cycles import is_whole
from maxband.timing.local_plan import LocalPlan, Phasing
from maxband.timing.splits import Splits, splits_at
from maxband.timing.traps import exposed_turns, trapped_turns
from maxband.tune.holding import reason_to_hold, search_floors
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


class Cabinet:
    """Every local plan that it offers keeps the locks and the pins. `is_safe` has the last word on the rest."""

    def __init__(self, scenario: Scenario, controller: Controller, intersections: Sequence[Intersection]) -> None:
        assert scenario.traffic is not None
        self.controller, self.intersections, self.step = controller, intersections, scenario.resolution
        asked = scenario.traffic.hold_splits or controller.locked or controller.pinned_splits
        self.held_since = None if asked else reason_to_hold(controller, intersections)
        self.moves_splits = not asked and self.held_since is None
        self._barriers = barriers_of(controller)
        self._options = [
            [option.order for option in segment.allowed(scenario.allow_yellow_traps)] or [segment.today]
            for segment in controller.segments
        ]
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

    def like(self, model: LocalPlan, cycle: float, *, or_exact: bool = False) -> LocalPlan | None:
        """The nearest to a local plan of any cycle, or None. `or_exact` allows splits that are not whole."""
        own, before, kept = splits_at(self.controller, cycle), model.phasing.splits, model.phasing.orders
        choices = [*self._whole_splits(before, own), *([before, own] if or_exact else [])]
        choices = [splits for splits in choices if splits.period == own.period]
        allowed = tuple(o if o in options else options[0] for o, options in zip(kept, self._options, strict=True))
        phasings = [Phasing(self.controller, splits, allowed) for splits in choices]
        others = (other for phasing in phasings for other in self.reordered(phasing))
        safe = next(filter(self.is_safe, chain(phasings, others)), None)
        return self.placed(safe, model.zero * own.period / before.period) if safe else None

    def reordered(self, phasing: Phasing) -> list[Phasing]:
        """With another order in one segment, the most alike first."""
        others = (
            (*phasing.orders[:s], order, *phasing.orders[s + 1 :])
            for s, options in enumerate(self._options)
            for order in options
            if order != phasing.orders[s]
        )
        alike = sorted(others, key=lambda orders: _unlikeness(orders, phasing.orders))
        return [Phasing(self.controller, phasing.splits, orders) for orders in alike]

    def split_moves(self, plan: LocalPlan, seconds: float) -> Iterator[LocalPlan]:
        """Across a barrier, either of the two changes of barrier may be the one that stays in place."""
        if not self.moves_splits or not self._are_whole(plan.phasing.splits):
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

    def _floors_at(self, period: float) -> SplitSteps:
        if period not in self._floors:
            own = splits_at(self.controller, period * self.controller.repeats)
            self._floors[period] = search_floors(self.controller, self.intersections, own, self.step)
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
        elif self.controller.locked or self.controller.pinned_splits:
            yield own
        else:
            near = all(abs(time - own.seconds[name]) <= self.step for name, time in before.seconds.items())
            yield from [before] if near and self._are_whole(before) else []
            yield from filter(None, [rounded_in_place(self.controller, own, self.step)])

    def _are_whole(self, splits: Splits) -> bool:
        return all(is_whole(time, self.step) for time in splits.seconds.values())


def _unlikeness(orders: Sequence[Order], others: Sequence[Order]) -> int:
    rings = (
        zip(barrier, other, strict=False)
        for pair in zip(orders, others, strict=True)
        for barrier, other in zip(*pair, strict=True)
    )
    return sum(ring != other for barrier in rings for ring, other in barrier)
