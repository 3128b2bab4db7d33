"""What every descent on a scenario shares: its streets cut into areas, its cabinets, and the count of work."""

import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.timing.cycles import is_whole
from maxband.timing.local_plan import LocalPlan
from maxband.timing.types import is_half
from maxband.traffic.conditions import ROBUST
from maxband.traffic.flow import Area
from maxband.traffic.profiles import Indices
from maxband.traffic.streets import Streets, streets_of
from maxband.tune.cabinet import Cabinet
from maxband.tune.costs import PerformanceIndex

_A_PASS, _A_STEP = 7e-4, 1.2e-7
"""The effort of one pass of the model over an area, and of each step of each profile in it."""


class FedArea(NamedTuple):
    """An area, and where the traffic that comes to it stands among one controller's own. -1 is elsewhere."""

    area: Area
    sources: Indices
    previous_signals: Indices


class Influence(NamedTuple):
    """The stop lines through which a change at one controller is followed."""

    own: FedArea
    onward: FedArea | None
    """The approaches that it sends traffic to."""
    passes: int
    """More than one where its traffic goes on to another of its own intersections."""


class SearchSpace:
    def __init__(self, scenario: Scenario, has_time: Callable[[], bool]) -> None:
        assert scenario.traffic is not None
        self.scenario, self.network, self.has_time = scenario, network_of(scenario), has_time
        self.streets = streets = streets_of(scenario)
        self.performance_index = PerformanceIndex(streets, scenario.traffic)
        self.everywhere = Area(streets, range(len(streets.groups)), ROBUST)
        self.linked = Area(streets, [row for row, feed in enumerate(streets.feed_of) if feed is not None], ROBUST)
        """The lane groups that get platoons."""
        run = defaultdict(list)
        for intersection in scenario.intersections:
            run[intersection.controller.number].append(intersection)
        self.cabinets = [Cabinet(scenario, own, run[own.number]) for own in self.network.controllers]
        place = {controller.number: c for c, controller in enumerate(self.network.controllers)}
        self.owners = [place[group.intersection.controller.number] for group in streets.groups]
        """The controller of each lane group."""
        rows, onward = defaultdict(list), defaultdict(list)
        for row, (owner, feed) in enumerate(zip(self.owners, streets.feed_of, strict=True)):
            rows[owner].append(row)
            for sender in (
                {self.owners[s] for s in streets.feeds[feed].sources} - {owner} if feed is not None else ()
            ):
                onward[sender].append(row)
        self.influences = {c: _influence(streets, own, onward[c]) for c, own in rows.items()}
        """For the controllers that have traffic."""
        self.effort, self._or_exact = 0.0, False

    def start_afresh(self) -> None:
        """Forget what was spent and worked out, so that what follows is the same in any process."""
        self.effort = 0.0
        self.everywhere.controllers.forget()

    def like(self, model_cycle: float, model: Sequence[LocalPlan], cycle: float) -> list[LocalPlan] | None:
        """The nearest plans on another cycle, if it fits. A controller stays on a half cycle if that fits."""
        plans = []
        for cabinet, own in zip(self.cabinets, model, strict=True):
            periods = cabinet.periods(cycle)
            periods = periods[::-1] if is_half(own.phasing.splits.period, model_cycle) else periods[:1]
            fitting = (cabinet.like(own, period, or_exact=self._or_exact) for period in periods)
            if (near := next(filter(None, fitting), None)) is None:
                return None
            plans.append(near)
        return plans

    def worth_trying(self, asked: list[float]) -> list[float]:
        """Where a controller may take a half cycle: those with a whole half, and today's."""
        scenario = self.scenario
        if not any(own.may_halve for own in scenario.controllers):
            return asked
        return [c for c in asked if is_whole(c / 2, scenario.resolution) or c == scenario.cycle.current] or asked

    def fitting_cycles(self, asked: list[float], cycle: float, model: Sequence[LocalPlan]) -> list[float]:
        """Where none has room for usable arrows, they get what the longest has room for."""
        for _ in range(2):
            # Floors that fit one cycle fit every longer one.
            shortest = bisect.bisect_left(asked, True, key=lambda own: self.like(cycle, model, own) is not None)
            if asked[shortest:]:
                return asked[shortest:]
            for cabinet, own in zip(self.cabinets, model, strict=True):
                cabinet.fit_arrows(own, asked[-1] if asked else cycle)
        self._or_exact = True
        return [cycle]

    def spend(self, passes: float, steps: float = 0) -> None:
        """Effort is counted, not timed, so that a limit on it gives the same plan on every run.

        Other work counts as the passes that would take as long.
        """
        self.effort += _A_PASS * passes + _A_STEP * steps


def _influence(streets: Streets, rows: list[int], onward: list[int]) -> Influence:
    own = Area(streets, rows, ROBUST)
    row_places, signal_places = np.full(len(streets.groups), -1), np.full(len(streets.route_signals) + 1, -1)
    row_places[own.rows], signal_places[own.route_signals] = (
        np.arange(len(own.rows)),
        np.arange(len(own.route_signals)),
    )

    def fed(area: Area) -> FedArea:
        previous = [
            -1 if (before := streets.route_signals[i].previous) is None else before for i in area.route_signals
        ]
        return FedArea(area, np.where(area.shares > 0, row_places[area.sources], -1), signal_places[previous])

    passes = len({streets.groups[row].intersection.number for row in rows})
    return Influence(fed(own), fed(Area(streets, onward, ROBUST)) if onward else None, passes)
