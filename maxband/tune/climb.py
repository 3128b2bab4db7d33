"""The search on one rung of the ladder, within a share of the effort: on one cycle, or over them all."""

import math
from collections.abc import Callable, Sequence

from maxband.scenario.types import Rung
from maxband.timing.local_plan import LocalPlan
from maxband.traffic.figures import full_steps
from maxband.tune.bands import BandFloor
from maxband.tune.descent import Descent, Solution
from maxband.tune.space import SearchSpace

ROUGH_STEPS = 48
"""The steps of a profile until the last stage."""
_FIRST_CYCLES = 5
_ROUNDS = ((4.0, 6), (2.0, 1))
"""The size of the moves in seconds, and the most rounds of them."""
_ENOUGH, _ENOUGH_POLISH = 0.008, 0.001
"""A round that saves less than this share of the cost is the last."""
_MOST_ON_TRUST = 40
"""Controllers. With more, orders that are taken on trust are too many to be set right again."""
_ON_POLISH = 0.2
"""The share of the effort that is kept for the last stage."""


def by_cost(solution: Solution) -> tuple[float, float]:
    return solution.rank_among_cycles


class Climb:
    def __init__(
        self, space: SearchSpace, bands: BandFloor, rung: Rung, effort: float, watch: Callable[[float], None]
    ) -> None:
        self.space, self.bands, self.rung, self.watch = space, bands, rung, watch
        self.found: dict[float, Solution] = {}
        """The best on each cycle, at rough steps."""
        self._effort = effort
        space.start_afresh()

    @property
    def best(self) -> Solution:
        return min(self.found.values(), key=by_cost)

    def descend(self, cycle: float, start: Sequence[LocalPlan], rounds: int | None = None) -> None:
        """With `rounds`, only so many of the large moves."""
        descent = Descent(self.space, self.bands, cycle, ROUGH_STEPS, start, self.rung)
        for seconds, most in _ROUNDS[: 1 if rounds else None]:
            for turn in range(rounds or most):
                if not self._may_go_on():
                    break
                aligned = turn % 2 == 0 and descent.align()
                if descent.sweep(seconds, far=turn % 2 == 0) < _ENOUGH and not aligned:
                    break
        self._note(descent.best)

    def descend_like(
        self, model_cycle: float, model: Sequence[LocalPlan], cycle: float, rounds: int | None = None
    ) -> None:
        if (self._may_go_on() or not self.found) and (start := self.space.like(model_cycle, model, cycle)):
            self.descend(cycle, start, rounds)

    def scan(self, model_cycle: float, model: Sequence[LocalPlan], cycles: Sequence[float]) -> None:
        """Evenly spread cycles, the nearest to the best first; then ever closer on both sides of the best."""
        nearest, last = min(cycles, key=lambda cycle: abs(cycle - model_cycle)), len(cycles) - 1
        self.descend_like(model_cycle, model, nearest)
        spread = {cycles[round(i * last / (_FIRST_CYCLES - 1))] for i in range(_FIRST_CYCLES)}
        spread = {cycle for cycle in spread if abs(cycle - nearest) > (cycles[-1] - cycles[0]) / 12}
        while self.found and spread and self._may_go_on():
            cycle = min(sorted(spread), key=lambda cycle: abs(cycle - self.best.cycle))
            spread.remove(cycle)
            near = min(self.found.values(), key=lambda own: abs(own.cycle - cycle))
            self.descend_like(near.cycle, near.plans, cycle, rounds=4)
        gap = last / (_FIRST_CYCLES - 1)
        while self.found and gap > 1 and self._may_go_on():
            gap, best = math.ceil(gap) // 2, self.best
            for place in (cycles.index(best.cycle) - gap, cycles.index(best.cycle) + gap):
                if 0 <= place <= last and cycles[place] not in self.found:
                    self.descend_like(best.cycle, best.plans, cycles[place], rounds=1)

    def reorder(self) -> None:
        """A new order may pay only once splits and offsets have followed it, so each is first taken on trust."""
        best = self.best
        if len(best.plans) > _MOST_ON_TRUST or not self._may_go_on():
            return
        descent = Descent(self.space, self.bands, best.cycle, ROUGH_STEPS, best.plans)
        if descent.leap():
            for turn, seconds in enumerate((4.0, 2.0, 2.0)):
                if self._may_go_on():
                    descent.sweep(seconds, far=True)
                if turn == 0 and self._may_go_on():
                    descent.align()
            self._note(descent.best)

    def polished(self) -> Solution:
        """The best, at full steps. Costs can be compared only at the same steps."""
        best = self.best
        descent = Descent(self.space, self.bands, best.cycle, full_steps(best.cycle), best.plans, self.rung)
        while self._may_go_on(1.0) and descent.sweep(1.0) > _ENOUGH_POLISH:
            self.watch(descent.best.cost)
        return descent.best

    def _may_go_on(self, share: float = 1 - _ON_POLISH) -> bool:
        return self.space.effort < share * self._effort and self.space.has_time()

    def _note(self, solution: Solution) -> None:
        if solution.cycle not in self.found or solution.rank < self.found[solution.cycle].rank:
            self.found[solution.cycle] = solution
        self.watch(solution.cost)
