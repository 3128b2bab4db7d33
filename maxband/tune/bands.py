"""The bands that `min_band` asks a plan to keep."""

from collections.abc import Iterable, Sequence

from maxband.scenario.directions import Both, each
from maxband.scenario.network import Network
from maxband.scenario.types import Place, Scenario
from maxband.timing.assemble import Choices, controller_timing
from maxband.timing.gates import TOLERANCE, gates_along, widest_passage
from maxband.timing.local_plan import LocalPlan
from maxband.timing.types import ArteryTiming, Measured, SignalTiming


class BandFloor:
    """Bands count as shares of the cycle, and at the progression speeds of the widest."""

    def __init__(self, scenario: Scenario, network: Network, widest: Measured) -> None:
        assert scenario.traffic is not None
        self.scenario, self.network, self.share = scenario, network, scenario.traffic.min_band
        self.least = [Both(*(self.share * w / widest.timing.cycle for w in own.widths)) for own in widest.arteries]
        self.travel_times = [
            driven.travel_times if self.share else tuple(each(link.usual_time) for link in artery.links)
            for artery, driven in zip(scenario.arteries, widest.timing.arteries, strict=True)
        ]

    def choices(self, plans: Sequence[LocalPlan], cycle: float) -> Choices:
        phasings = [plan.phasing for plan in plans]
        zeros = [plan.zero for plan in plans]
        return Choices(
            cycle, [own.splits for own in phasings], [own.orders for own in phasings], zeros, self.travel_times
        )

    def shortfall(self, plans: Sequence[LocalPlan], cycle: float, arteries: Iterable[int] | None = None) -> float:
        """In seconds, over some arteries or all."""
        if not self.share:
            return 0.0
        every = range(len(self.least))
        return round(sum(self._short(plans, cycle, a) for a in (every if arteries is None else arteries)), 6)

    def _short(self, plans: Sequence[LocalPlan], cycle: float, a: int) -> float:
        artery, signals = self.scenario.arteries[a], []
        for i, signal in enumerate(artery.signals):
            own = plans[self.network.controller_index[Place(a, i)]]
            timing = controller_timing(signal.controller, own.phasing.splits, own.phasing.orders, own.zero)
            signals.append(
                SignalTiming(signal, timing, Both(*(queue.at(cycle) for queue in signal.queue_clearance)))
            )
        driven, short = ArteryTiming(tuple(signals), self.travel_times[a]), 0.0
        for d in artery.directions:
            gates = gates_along(driven, d, strict=self.scenario.queue_model == "strict")
            band = widest_passage(gates, gates[0], cycle)
            short += max(0.0, self.least[a][d] * cycle - (band.length if band else 0.0) - TOLERANCE)
        return short
