"""The search on one cycle: arteries are aligned, and then each controller takes its best move in turn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from maxband.scenario.types import Rung
from maxband.timing.local_plan import LocalPlan
from maxband.traffic.flow import NetworkFlow
from maxband.tune.alignment import Alignment
from maxband.tune.bands import BandFloor
from maxband.tune.costs import DownstreamCosts
from maxband.tune.space import SearchSpace
from maxband.tune.trials import Trials

_SETTLED = 2e-3
_PRICED_AHEAD = 3
"""Signals downstream whose delay a price takes in."""
_LEAST_GAIN = 1e-4
"""The share of a controller's part of the cost that a move must save."""
_CHANGE_PENALTIES = (0.003, 0.03, 0.1, 0.25)
"""As shares of the mean cost of a controller."""
_NEAREST_ORDERS, _LEAPS = 4, 10


class Solution(NamedTuple):
    shortfall: float
    """Of the bands that must be kept. It outranks the cost."""
    cost: float
    cycle: float
    plans: tuple[LocalPlan, ...]
    overload: float = 0.0
    """The part of the cost that is for v/c over a cap which the scenario did not ask for."""
    delay: float = 0.0
    """The part that is delay."""

    @property
    def rank(self) -> tuple[float, float]:
        return self.shortfall, self.cost

    @property
    def rank_among_cycles(self) -> tuple[float, float]:
        """A longer cycle always lowers the highest v/c a little, which is no reason for one."""
        return self.shortfall, self.cost - self.overload


class Descent:
    """Moves are chosen by estimates, so the whole model judges after each round, and `best` never gets worse."""

    def __init__(
        self,
        space: SearchSpace,
        bands: BandFloor,
        cycle: float,
        steps: int,
        start: Sequence[LocalPlan],
        rung: Rung = Rung.ORDERS,
    ) -> None:
        self.space, self.bands, self.cycle, self.rung = space, bands, cycle, rung
        self.flow = NetworkFlow(space.everywhere, space.streets, cycle, steps)
        self.downstream = DownstreamCosts(space.performance_index, self.flow)
        self.present = self.best = self._judged(start)
        self._priced = False
        self._backwards = False

    def go_to(self, plans: Sequence[LocalPlan]) -> None:
        self.present, self._priced = self._judged(plans), False
        self.best = min(self.best, self.present, key=lambda solution: solution.rank)

    def align(self) -> bool:
        """Whether that gained anything."""
        before = self.present
        alignment = Alignment(
            self.space, self._downstream_costs(), before.plans, reorders=self.rung is Rung.ORDERS
        )
        tried = None
        for change_penalty in _CHANGE_PENALTIES:
            proposal = alignment.proposal(change_penalty * before.cost / len(before.plans))
            places = [(plan.phasing, plan.zero) for plan in proposal]
            if proposal == list(before.plans) or not self.space.has_time():
                break
            if places != tried:
                self.go_to(proposal)
            if self.present.rank < before.rank:
                return True
            tried = places
        if self.present is not before:
            self.go_to(before.plans)
        return False

    def leap(self) -> bool:
        """Go to the alignment that would be best if new orders had no price. Returns whether it has any."""
        plans = self.present.plans
        proposal = Alignment(self.space, self._downstream_costs(), plans, reorders=True).proposal(
            0.0, priced=False
        )
        reorders = any(old.phasing.orders != new.phasing.orders for old, new in zip(plans, proposal, strict=True))
        if reorders:
            self.go_to(proposal)
        return reorders

    def sweep(self, seconds: float, *, far: bool = False) -> float:
        """Give each controller its best moves of about `seconds`. Returns the share of the cost saved, or 1 if
        a band that was short has grown.

        `far` adds other orders, and offsets all round the cycle.
        """
        before, plans, downstream = self.present, list(self.present.plans), self._downstream_costs()
        self._backwards = not self._backwards
        for c in sorted(self.space.influences, reverse=self._backwards):
            if not self.space.has_time():
                break
            moves = [plans[c], *self._moves(c, plans[c], seconds, far)]
            trials = Trials(self.space, downstream, c, moves)
            choice = self._chosen(c, moves, trials, plans)
            trials.adopt(choice)
            self.space.spend(2)
            plans[c] = moves[choice]
        if plans == list(before.plans):
            return 0.0
        self.go_to(plans)
        return 1.0 if self.present.shortfall < before.shortfall else 1 - self.present.cost / before.cost

    def _moves(self, c: int, present: LocalPlan, seconds: float, far: bool) -> Iterator[LocalPlan]:
        cabinet, phasing = self.space.cabinets[c], present.phasing
        if not cabinet.controller.on_the_clock:
            size = max(seconds, cabinet.step)
            yield from (cabinet.placed(phasing, present.zero + times * size) for times in (-2, -1, 1, 2))
            leaps = (phasing.splits.period * part / _LEAPS for part in range(1, _LEAPS * far))
            yield from (cabinet.placed(phasing, present.zero + leap) for leap in leaps)
        if self.rung.reaches(Rung.SPLITS):
            yield from cabinet.split_moves(present, seconds)
        if far and self.rung.reaches(Rung.CYCLE):
            others = (
                cabinet.like(present, own) for own in cabinet.periods(self.cycle) if own != phasing.splits.period
            )
            for plan in filter(None, others):
                leaps = (plan.phasing.splits.period * part / _LEAPS for part in range(_LEAPS))
                yield from (cabinet.placed(plan.phasing, plan.zero + leap) for leap in leaps)
        for other in cabinet.reordered(phasing, freely=self.rung is Rung.ORDERS)[:_NEAREST_ORDERS] if far else ():
            # Either the barriers stay in place, or the longest of the phases that move.
            moved = [name for name, window in other.windows.items() if window != phasing.windows[name]]
            yield cabinet.placed(other, present.zero)
            if moved:
                name = max(moved, key=phasing.splits.seconds.__getitem__)
                yield cabinet.placed(other, present.zero + phasing.windows[name].start - other.windows[name].start)

    def _chosen(self, c: int, moves: list[LocalPlan], trials: Trials, plans: list[LocalPlan]) -> int:
        """Traps and bands are slow to work out, so they are checked from the best move down."""
        to_beat = trials.costs[0] - _LEAST_GAIN * self.present.cost / len(plans)
        arteries = {place.artery for place in self.space.network.places[c]}
        if self.bands.shortfall(plans, self.cycle, arteries):
            return self._nearest_to_bands(c, moves, trials, plans, arteries)
        for choice in np.argsort(trials.costs, kind="stable").tolist():
            if trials.costs[choice] >= to_beat:
                break
            changed = [*plans[:c], moves[choice], *plans[c + 1 :]]
            self.space.spend(
                0.2 + bool(self.bands.share) * sum(len(self.bands.travel_times[a]) for a in arteries) / 3
            )
            is_safe = self.space.cabinets[c].is_safe(moves[choice].phasing)
            if is_safe and not self.bands.shortfall(changed, self.cycle, arteries):
                return int(choice)
        return 0

    def _nearest_to_bands(
        self, c: int, moves: list[LocalPlan], trials: Trials, plans: list[LocalPlan], arteries: set[int]
    ) -> int:
        """While a band that must be kept is short, as after a change of cycle, it comes before the cost."""
        cabinet = self.space.cabinets[c]
        self.space.spend(len(moves) * sum(len(self.bands.travel_times[a]) for a in arteries) / 3)
        ranks = (
            (self.bands.shortfall([*plans[:c], move, *plans[c + 1 :]], self.cycle, arteries), trials.costs[i], i)
            for i, move in enumerate(moves)
            if i == 0 or cabinet.is_safe(move.phasing)
        )
        return min(ranks)[-1]

    def _judged(self, plans: Sequence[LocalPlan]) -> Solution:
        space, flow = self.space, self.flow
        passes = flow.settle(plans, _SETTLED)
        space.spend(passes + len(flow.in_driving_order) / 3 + len(plans) / 3, passes * flow.queues.departures.size)
        index = space.performance_index
        cost = float(index.of(space.everywhere, flow.queues, flow.through_arrivals).sum())
        cost += sum(cabinet.price(own.phasing) for cabinet, own in zip(space.cabinets, plans, strict=True))
        overload = 0.0 if index.options.max_v_c else float(index.of_overload(space.everywhere, flow.queues).sum())
        delay = float((space.everywhere.lines.flow * flow.queues.delay).sum())
        return Solution(self.bands.shortfall(plans, self.cycle), cost, self.cycle, tuple(plans), overload, delay)

    def _downstream_costs(self) -> DownstreamCosts:
        if not self._priced:
            for _ in range(_PRICED_AHEAD):
                self.downstream.renew_feeds(self.space.linked)
            for signals in reversed(self.flow.in_driving_order):
                self.downstream.renew_routes(signals)
            self.space.spend(1 + len(self.flow.in_driving_order) / 3, self.flow.queues.departures.size)
            self._priced = True
        return self.downstream
