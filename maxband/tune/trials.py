"""Local plans for one controller, tried side by side as far as the next signals."""

from collections.abc import Sequence

import numpy as np

from maxband.timing.local_plan import LocalPlan
from maxband.traffic.flow import AreaTraffic
from maxband.traffic.profiles import Floats, Indices
from maxband.traffic.supply import GreenProfiles
from maxband.tune.costs import DownstreamCosts
from maxband.tune.space import FedArea, SearchSpace


class Trials:
    def __init__(
        self, space: SearchSpace, downstream: DownstreamCosts, controller: int, plans: Sequence[LocalPlan]
    ) -> None:
        self.downstream, self.flow = downstream, (flow := downstream.flow)
        own, onward, passes = space.influences[controller]
        phasings = dict.fromkeys(plan.phasing for plan in plans)
        placed = space.everywhere.controllers.placed(plans, flow.cycle)
        greens = own.area.supplies.greens([[one] for one in placed], flow.cycle, flow.steps)
        here = self._through(own, None, greens)
        for _ in range(passes - 1):
            here = self._through(own, here, greens)
        self.areas = [here]
        self.costs = space.performance_index.of(here.area, here.queues, here.through_arrivals).sum(axis=-1)
        """What differs from one plan to the next."""
        prices = {phasing: space.cabinets[controller].price(phasing) for phasing in phasings}
        self.costs += [prices[plan.phasing] for plan in plans]
        if onward:
            self.areas.append(there := self._through(onward, here, None))
            self.costs += downstream.from_here(there).sum(axis=-1)
        rows = passes * len(own.area.rows) + (len(onward.area.rows) if onward else 0)
        space.spend(1 + passes + len(phasings) / 3, len(plans) * rows * flow.steps)

    def adopt(self, choice: int) -> None:
        """Go on from this trial: its profiles, and then the costs downstream that follow from them."""
        for traffic in self.areas:
            self.flow.adopt(traffic, choice)
        for traffic in reversed(self.areas):
            self.downstream.renew_feeds(traffic.area)
            self.downstream.renew_routes(traffic.area.route_signals)

    def _through(self, fed: FedArea, sent: AreaTraffic | None, greens: GreenProfiles | None) -> AreaTraffic:
        flow, area = self.flow, fed.area
        departures, v_c = flow.upstream_of(area)
        left_last = flow.through_departures[None, flow.previous[area.route_signals]]
        if sent:
            departures = _overlaid(departures, sent.queues.departures, fed.sources)
            v_c = _overlaid(v_c, sent.queues.v_c, fed.sources)
            left_last = _overlaid(left_last, sent.through_departures, fed.previous_signals)
        arrivals, filtering = flow.arrivals(area, departures, v_c)
        supply = None if greens is None else area.supplies.supply(greens, arrivals, flow.cycle)
        coming = flow.end_to_end_arrivals(area.route_signals, left_last, arrivals[:, area.route_rows])
        return flow.traffic_in(area, supply, arrivals, filtering, coming)


def _overlaid(kept: Floats, tried: Floats, places: Indices) -> Floats:
    merged, own = np.repeat(kept, len(tried), axis=0), places >= 0
    merged[:, own] = tried[:, places[own]]
    return merged
