"""The whole search: from today's timing up the ladder of offsets, splits, cycle and orders."""

import bisect
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from maxband.scenario.types import Rung, Scenario
from maxband.timing.assemble import Choices, assemble, choices_behind
from maxband.timing.broken_pins import broken_pins
from maxband.timing.current import current_timing
from maxband.timing.cycles import asked_cycles, is_whole
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.types import Measured, Timing, is_half
from maxband.traffic.figures import full_steps, overall
from maxband.traffic.flow import Area, NetworkFlow
from maxband.tune.bands import BandFloor
from maxband.tune.descent import Descent, Solution
from maxband.tune.space import SearchSpace
from maxband.tune.types import CycleTrial

ROUGH_STEPS = 48
"""The steps of a profile until the last stage."""
_FIRST_CYCLES = 5
_EFFORT_BY = {Rung.OFFSETS: 0.2, Rung.SPLITS: 0.5, Rung.CYCLE: 0.8, Rung.ORDERS: 1.0}
"""The shares of the effort by which each rung must end."""
_ON_POLISH = 0.06
"""The share of the effort that each keeps for its last stage."""
_KICKS_A_CONTROLLER = 2
"""Kicks end once so many in a row have gained nothing."""
_MOST_KICKED = 30
"""Controllers. With more, a kick costs too much for what one of them can gain."""


def _by_cost(solution: Solution) -> tuple[float, float]:
    return solution.rank_among_cycles


class TrafficSearch:
    def __init__(
        self,
        scenario: Scenario,
        widest: Measured,
        effort: float,
        has_time: Callable[[], bool],
        watch: Callable[[float], None],
    ) -> None:
        """`widest` are the settings for the widest bands. `watch` gets the least cost a vehicle so far."""
        self.scenario, self.widest, self.effort, self.watch = scenario, widest, effort, watch
        self.space = SearchSpace(scenario, has_time)
        self.bands = BandFloor(scenario, self.space.network, widest)
        self.volume = sum(group.flow for group in self.space.streets.groups if group.counted)
        self.found: dict[float, Solution] = {}
        """The best on each cycle."""
        self.ladder: dict[Rung, Solution] = {}
        self.asked = asked_cycles(scenario, self.space.network)
        self.today, self._or_exact, self._until = current_timing(scenario), False, 0.0
        self.cycles = self._fitting_cycles()

    def run(self) -> Choices:
        assert self.scenario.traffic is not None
        top, widest = self.scenario.traffic.change, local_plans_of(self.widest.timing)
        start = local_plans_of(self.today) if self.today else widest
        start = tuple(own.in_todays_order(plan) for own, plan in zip(self.space.cabinets, start, strict=True))
        model: tuple[float, Sequence[LocalPlan]] = (self.today or self.widest.timing).cycle, start
        finalists = [self._in_full(self.widest.timing.cycle, widest)]
        if self.today:
            model = self._from_today(self.today, top, finalists) or model
        if top.reaches(Rung.CYCLE) or not self.found:
            self._begin(Rung.CYCLE)
            self._over_cycles(*model, Rung.CYCLE if top.reaches(Rung.CYCLE) else top)
            self._end(Rung.CYCLE, finalists)
        if top is Rung.ORDERS:
            self._begin(Rung.ORDERS)
            self._reorder(widest)
            self._end(Rung.ORDERS, finalists)
        usable = [own for own in finalists if self._has_usable_arrows(own) or top is Rung.OFFSETS]
        best = min(usable or finalists, key=_by_cost)
        self.found[best.cycle] = self.ladder[top] = best
        return self.choices(best)

    def choices(self, solution: Solution) -> Choices:
        return self.bands.choices(solution.plans, solution.cycle)

    def trials(self) -> tuple[CycleTrial, ...]:
        """With fewer steps to a profile, but for the plan's own."""
        streets, trials = self.space.streets, []
        area, best = Area(streets, range(len(streets.groups))), min(self.found.values(), key=_by_cost)
        for cycle, solution in sorted(self.found.items()):
            if not solution.shortfall:
                flow = NetworkFlow(area, streets, cycle, full_steps(cycle))
                flow.settle(solution.plans, 1e-6 if solution is best else 1e-2)
                trials.append(CycleTrial(cycle, *overall(flow), solution.rank_among_cycles[1] / self.volume))
        return tuple(trials)

    def cost_of(self, timing: Timing) -> float:
        """In seconds a vehicle."""
        return self._in_full(timing.cycle, local_plans_of(timing)).rank_among_cycles[1] / self.volume

    @property
    def _best(self) -> Solution:
        return min(self.found.values(), key=_by_cost)

    def _fitting_cycles(self) -> list[float]:
        """Where no cycle has room for usable arrows, they may stay as short as their minimums."""
        start, cycle = local_plans_of(self.widest.timing), self.widest.timing.cycle
        asked = (
            [c for c in self.asked if is_whole(c / 2, self.scenario.resolution)]
            if any(own.may_halve for own in self.scenario.controllers)
            else []
        )
        asked = asked or self.asked
        for _ in range(2):
            # Floors that fit one cycle fit every longer one.
            shortest = bisect.bisect_left(asked, True, key=lambda own: self._like(cycle, start, own) is not None)
            if asked[shortest:]:
                return asked[shortest:]
            for cabinet, own in zip(self.space.cabinets, start, strict=True):
                if asked and not cabinet.like(own, cabinet.periods(asked[-1])[0]):
                    cabinet.waive_arrows()
        self._or_exact = True
        return [cycle]

    def _begin(self, rung: Rung) -> None:
        self._until = (_EFFORT_BY[rung] - _ON_POLISH) * self.effort

    def _end(self, rung: Rung, finalists: list[Solution]) -> None:
        if self.found:
            below = [
                own
                for own in self.ladder.values()
                if own.cycle == self._best.cycle and own.plans == self._best.plans
            ]
            finalists.append(below[0] if below else self._polished(self._best, rung))
            self.found[finalists[-1].cycle] = self._rough(finalists[-1])
            self.ladder[rung] = finalists[-1]

    def _may_go_on(self) -> bool:
        return self.space.effort < self._until and self.space.has_time()

    def _from_today(
        self, today: Timing, top: Rung, finalists: list[Solution]
    ) -> tuple[float, Sequence[LocalPlan]] | None:
        """The two rungs that keep today's cycle. They are climbed even where the scenario does not allow that."""
        cycle, plans, cabinets = today.cycle, local_plans_of(today), self.space.cabinets
        if self._may_stay(today):
            finalists.insert(0, self._in_full(cycle, plans))
        if all(own.keeps(plan.phasing) for own, plan in zip(cabinets, plans, strict=True)):
            self._begin(Rung.OFFSETS)
            plans = tuple(own.pinned(plan) for own, plan in zip(cabinets, plans, strict=True))
            self.ladder[Rung.OFFSETS] = best = self._polished(
                self._descended(cycle, plans, Rung.OFFSETS), Rung.OFFSETS
            )
            plans, whole = (
                best.plans,
                all(own.are_whole(plan.phasing.splits) for own, plan in zip(cabinets, best.plans, strict=True)),
            )
            if cycle in self.cycles and (whole or top is Rung.OFFSETS):
                finalists.append(best)
                self.found |= {cycle: self._rough(best)} if top is Rung.OFFSETS else {}
        start = self._like(cycle, plans, cycle) if top.reaches(Rung.SPLITS) else None
        if start is None:
            return None
        self._begin(Rung.SPLITS)
        self.ladder[Rung.SPLITS] = best = self._polished(self._descended(cycle, start, Rung.SPLITS), Rung.SPLITS)
        if cycle in self.cycles:
            finalists.append(best)
            self.found[cycle] = self._rough(best)
        return cycle, best.plans

    def _descended(self, cycle: float, start: Sequence[LocalPlan], rung: Rung) -> Solution:
        descent = Descent(self.space, self.bands, cycle, ROUGH_STEPS, start, rung)
        for seconds, rounds in ((4.0, 6), (2.0, 2)):
            for turn in range(rounds):
                if not self._may_go_on():
                    break
                aligned = turn % 2 == 0 and descent.align()
                if descent.sweep(seconds, far=turn % 2 == 0) < 0.004 and not aligned:
                    break
        self.watch(descent.best.cost / self.volume)
        return descent.best

    def _try(self, model_cycle: float, model: Sequence[LocalPlan], cycle: float, rung: Rung) -> None:
        start = self._like(model_cycle, model, cycle)
        if start is not None and (self._may_go_on() or not self.found):
            self._note(self._descended(cycle, start, rung))

    def _over_cycles(self, model_cycle: float, model: Sequence[LocalPlan], rung: Rung) -> None:
        """Evenly spread cycles, the nearest to the best first; then ever closer on both sides of the best."""
        nearest = min(self.cycles, key=lambda cycle: abs(cycle - model_cycle))
        if nearest not in self.found or any(own.may_halve for own in self.scenario.controllers):
            self._try(model_cycle, model, nearest, rung)
        last = len(self.cycles) - 1
        spread = {self.cycles[round(i * last / (_FIRST_CYCLES - 1))] for i in range(_FIRST_CYCLES)}
        spread = {cycle for cycle in spread if abs(cycle - nearest) > (self.cycles[-1] - self.cycles[0]) / 12}
        while self.found and spread and self._may_go_on():
            cycle = min(sorted(spread), key=lambda cycle: abs(cycle - self._best.cycle))
            spread.remove(cycle)
            near = min(self.found.values(), key=lambda own: abs(own.cycle - cycle))
            self._try(near.cycle, near.plans, cycle, rung)
        gap = last / (_FIRST_CYCLES - 1)
        while self.found and gap > 1 and self._may_go_on():
            gap, best = math.ceil(gap) // 2, self._best
            for place in (self.cycles.index(best.cycle) - gap, self.cycles.index(best.cycle) + gap):
                if 0 <= place <= last:
                    self._try(best.cycle, best.plans, self.cycles[place], rung)

    def _reorder(self, widest: Sequence[LocalPlan]) -> None:
        if self.found:
            self._try(self._best.cycle, self._best.plans, self._best.cycle, Rung.ORDERS)
        cycle = self.widest.timing.cycle
        self._try(cycle, widest, min(self.cycles, key=lambda own: abs(own - cycle)), Rung.ORDERS)
        if self.found and len(self.space.cabinets) <= _MOST_KICKED:
            self._kick()

    def _kick(self) -> None:
        """Give one controller another order or offset, let the rest adapt, and keep the result if it is better."""
        best, chance, cabinets = self._best, random.Random(0), self.space.cabinets
        movable = [c for c in self.space.influences if not cabinets[c].controller.locked]
        descent, in_vain = Descent(self.space, self.bands, best.cycle, ROUGH_STEPS, best.plans), 0
        while in_vain < _KICKS_A_CONTROLLER * len(movable) and self._may_go_on():
            before, c = descent.best, chance.choice(movable)
            kicked, present = list(before.plans), before.plans[c]
            phasing = chance.choice(
                [present.phasing, *filter(cabinets[c].is_safe, cabinets[c].reordered(present.phasing))]
            )
            kicked[c] = cabinets[c].placed(phasing, present.zero)
            shift = chance.uniform(0, best.cycle)
            for later in movable[movable.index(c) + chance.randint(0, 1) :]:
                kicked[later] = cabinets[later].placed(kicked[later].phasing, kicked[later].zero + shift)
            descent.go_to(kicked)
            descent.align()
            for seconds in (4.0, 2.0, 2.0):
                if descent.present.cost < 1.03 * before.cost:
                    descent.sweep(seconds, far=True)
            in_vain = 0 if descent.best.cost < 0.999 * before.cost else in_vain + 1
            self._note(descent.best)

    def _polished(self, best: Solution, rung: Rung) -> Solution:
        self._until = _EFFORT_BY[rung] * self.effort
        descent = Descent(self.space, self.bands, best.cycle, full_steps(best.cycle), best.plans, rung)
        while self._may_go_on() and descent.sweep(1.0) > 3e-4:
            self.watch(descent.best.cost / self.volume)
        return descent.best

    def _note(self, solution: Solution) -> None:
        if solution.cycle not in self.found or solution.rank < self.found[solution.cycle].rank:
            self.found[solution.cycle] = solution

    def _rough(self, solution: Solution) -> Solution:
        """Costs can be compared only at the same steps."""
        return Descent(self.space, self.bands, solution.cycle, ROUGH_STEPS, solution.plans).best

    def _in_full(self, cycle: float, plans: Sequence[LocalPlan]) -> Solution:
        return Descent(self.space, self.bands, cycle, full_steps(cycle), plans).best

    def _like(self, model_cycle: float, model: Sequence[LocalPlan], cycle: float) -> list[LocalPlan] | None:
        """A controller stays on a half cycle if that fits."""
        plans = []
        for cabinet, own in zip(self.space.cabinets, model, strict=True):
            periods = (
                cabinet.periods(cycle)[::-1]
                if is_half(own.phasing.splits.period, model_cycle)
                else cabinet.periods(cycle)[:1]
            )
            fitting = (cabinet.like(own, period, or_exact=self._or_exact) for period in periods)
            if (near := next(filter(None, fitting), None)) is None:
                return None
            plans.append(near)
        return plans

    def _has_usable_arrows(self, solution: Solution) -> bool:
        pairs = zip(self.space.cabinets, solution.plans, strict=True)
        return all(cabinet.has_usable_arrows(own.phasing.splits) for cabinet, own in pairs)

    def _may_stay(self, today: Timing) -> bool:
        """Whether today's timing, just as it is, is a plan that the scenario allows."""
        pairs = zip(self.space.cabinets, local_plans_of(today), strict=True)
        driven = assemble(
            self.scenario,
            self.space.network,
            replace(choices_behind(today), travel_times=self.bands.travel_times),
        )
        return (
            today.cycle in self.asked
            and not any(broken_pins(self.scenario, driven))
            and all(cabinet.allows(own.phasing.orders) and cabinet.is_safe(own.phasing) for cabinet, own in pairs)
        )
