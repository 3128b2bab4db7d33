"""The openings of any phasing of any controller. A search asks for the same ones again and again."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from maxband.timing.local_plan import LocalPlan, Phasing
from maxband.traffic.greens import ControllerGreens, Openings
from maxband.traffic.streets import Streets

_MOST_KEPT = 4000


class Controllers:
    def __init__(self, streets: Streets, rows: Sequence[int]) -> None:
        own = defaultdict(list)
        for row in rows:
            own[streets.groups[row].intersection.controller.number].append(row)
        self.greens = {number: ControllerGreens(streets, rows) for number, rows in own.items()}
        """By the number of each controller that has traffic."""
        self._kept: dict[Hashable, Openings] = {}

    def forget(self) -> None:
        self._kept.clear()

    def placed(self, plans: Sequence[LocalPlan], cycle: float) -> list[tuple[Openings, float]]:
        """For each plan whose controller has traffic: its openings, and its zero."""
        plans = [plan for plan in plans if plan.phasing.controller.number in self.greens]
        if len(self._kept) > _MOST_KEPT:
            self.forget()
        missing: dict[Hashable, dict[Hashable, Phasing]] = defaultdict(dict)
        for own in (plan.phasing for plan in plans if (cycle, plan.phasing.key) not in self._kept):
            missing[own.controller.number, own.splits.period, own.orders][cycle, own.key] = own
        for alike in missing.values():
            first, *_ = phasings = list(alike.values())
            openings = self.greens[first.controller.number].openings(phasings, round(cycle / first.splits.period))
            self._kept.update(zip(alike, openings, strict=True))
        return [(self._kept[cycle, plan.phasing.key], plan.zero) for plan in plans]
