"""The whole search: from the starts, over the cycles, out of local optima, and down to single steps."""

import bisect
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from maxband.scenario.types import Scenario
from maxband.timing.assemble import Choices, assemble, choices_behind
from maxband.timing.broken_pins import broken_pins
from maxband.timing.current import current_timing
from maxband.timing.cycles import asked_cycles
from maxband.timing.local_plan import LocalPlan, local_plans_of
from maxband.timing.types import Measured, Timing
from maxband.traffic.figures import figures_of, full_steps
from maxband.tune.bands import BandFloor
from maxband.tune.descent import Descent, Solution
from maxband.tune.space import SearchSpace
from maxband.tune.types import CycleTrial

ROUGH_STEPS = 48
"""The steps of a profile until the last stage."""
_FIRST_CYCLES = 7
_ON_CYCLES, _ON_KICKS = 0.6, 0.85
"""The shares of the effort by which those stages end."""
_KICKS_A_CONTROLLER = 6
"""The search ends once so many in a row have gained nothing."""
_MOST_KICKED = 30
"""Controllers. With more, a kick costs too much for what one of them can gain."""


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
        self.asked = asked_cycles(scenario, self.space.network)
        start, self._or_exact = local_plans_of(widest.timing), False
        # Floors that fit one cycle fit every longer one.
        shortest = bisect.bisect_left(self.asked, True, key=lambda cycle: self._like(start, cycle) is not None)
        self.cycles = self.asked[shortest:] or [widest.timing.cycle]
        self._or_exact = not self.asked[shortest:]

    def run(self) -> Choices:
        today = current_timing(self.scenario)
        starts = [self.widest.timing, *([today] if today else [])]
        for start in starts:
            self._try(min(self.cycles, key=lambda cycle: abs(cycle - start.cycle)), local_plans_of(start))
        finalists = [local_plans_of(timing) for timing in starts if timing is not today or self._may_stay(today)]
        if self.found:
            self._over_cycles()
            if len(self.space.cabinets) <= _MOST_KICKED:
                self._kick()
            finalists.insert(0, self._polished())
        best = min(map(self._in_full, finalists), key=lambda solution: solution.rank)
        self.found[best.cycle] = best
        return self.bands.choices(best.plans, best.cycle)

    def trials(self) -> tuple[CycleTrial, ...]:
        trials = []
        for cycle, solution in sorted(self.found.items()):
            timing = assemble(self.scenario, self.space.network, self.bands.choices(solution.plans, cycle))
            if not solution.shortfall:
                figures = figures_of(self.scenario, self.space.streets, timing)
                cost = self._in_full(solution.plans).cost / self.volume
                trials.append(
                    CycleTrial(cycle, figures.delay_per_vehicle, figures.through_stops_per_vehicle, cost)
                )
        return tuple(trials)

    def cost_of(self, timing: Timing) -> float:
        """In seconds a vehicle."""
        return self._in_full(local_plans_of(timing)).cost / self.volume

    @property
    def _best(self) -> Solution:
        return min(self.found.values(), key=lambda solution: solution.rank)

    def _may_go_on(self, share: float) -> bool:
        return self.space.effort < share * self.effort and self.space.has_time()

    def _try(self, cycle: float, model: Sequence[LocalPlan]) -> None:
        start = self._like(model, cycle)
        if start is None or (self.found and not self._may_go_on(_ON_CYCLES)):
            return
        descent = Descent(self.space, self.bands, cycle, ROUGH_STEPS, start)
        for seconds, rounds in ((4.0, 6), (2.0, 3)):
            for turn in range(rounds):
                if not self._may_go_on(_ON_KICKS):
                    break
                aligned = turn % 2 == 0 and descent.align()
                if descent.sweep(seconds, far=turn % 2 == 0) < 0.004 and not aligned:
                    break
        self._note(descent.best)

    def _over_cycles(self) -> None:
        """Evenly spread cycles, the nearest to the best first; then ever closer on both sides of the best."""
        last = len(self.cycles) - 1
        spread = {self.cycles[round(i * last / (_FIRST_CYCLES - 1))] for i in range(_FIRST_CYCLES)}
        while spread and self._may_go_on(_ON_CYCLES):
            cycle = min(sorted(spread), key=lambda cycle: abs(cycle - self._best.cycle))
            spread.remove(cycle)
            self._try(cycle, min(self.found.values(), key=lambda own: abs(own.cycle - cycle)).plans)
        gap = last / (_FIRST_CYCLES - 1)
        while gap > 1 and self._may_go_on(_ON_CYCLES):
            gap, best = math.ceil(gap) // 2, self._best
            for place in (self.cycles.index(best.cycle) - gap, self.cycles.index(best.cycle) + gap):
                if 0 <= place <= last:
                    self._try(self.cycles[place], best.plans)

    def _kick(self) -> None:
        """Give one controller another order or offset, let the rest adapt, and keep the result if it is better."""
        best, chance, cabinets = self._best, random.Random(0), self.space.cabinets
        movable = [c for c in self.space.influences if not cabinets[c].controller.locked]
        descent, in_vain = Descent(self.space, self.bands, best.cycle, ROUGH_STEPS, best.plans), 0
        while in_vain < _KICKS_A_CONTROLLER * len(movable) and self._may_go_on(_ON_KICKS):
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
            descent.sweep(4.0)
            descent.align()
            for seconds in (4.0, 2.0, 2.0):
                if descent.present.cost < 1.03 * before.cost:
                    descent.sweep(seconds, far=True)
            in_vain = 0 if descent.best.cost < 0.999 * before.cost else in_vain + 1
            self._note(descent.best)

    def _polished(self) -> tuple[LocalPlan, ...]:
        best = self._best
        descent = Descent(self.space, self.bands, best.cycle, full_steps(best.cycle), best.plans)
        for seconds in (2.0, 1.0):
            while self._may_go_on(1.0) and descent.sweep(seconds, far=True) > 1e-4:
                self.watch(descent.best.cost / self.volume)
        return descent.best.plans

    def _note(self, solution: Solution) -> None:
        if solution.cycle not in self.found or solution.rank < self.found[solution.cycle].rank:
            self.found[solution.cycle] = solution
        self.watch(self._best.cost / self.volume)

    def _in_full(self, plans: Sequence[LocalPlan]) -> Solution:
        first = plans[0].phasing
        cycle = first.splits.period * first.controller.repeats
        return Descent(self.space, self.bands, cycle, full_steps(cycle), plans).best

    def _like(self, model: Sequence[LocalPlan], cycle: float) -> list[LocalPlan] | None:
        plans = []
        for cabinet, own in zip(self.space.cabinets, model, strict=True):
            if (near := cabinet.like(own, cycle, or_exact=self._or_exact)) is None:
                return None
            plans.append(near)
        return plans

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
