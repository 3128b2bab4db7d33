"""A scenario's figures as the paper writes them: in cycles, and linear in z = 1 ÷ cycle."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

from maxband.model.linear import Linear
from maxband.model.openings import NEVER_RED, Opening, Sequencing, StopLine, clock_line, sequencings_of
from maxband.scenario.directions import DIRECTIONS, Both, each
from maxband.scenario.link_weights import LinkWeight, relative_weights
from maxband.scenario.network import Network
from maxband.scenario.types import Artery, Place, Scenario
from maxband.timing.current import current_zero
from maxband.timing.cycles import CycleSpan
from maxband.timing.yardsticks import yardstick_of


@dataclass(frozen=True)
class Crossing:
    """A signal on an artery."""

    openings: Both[tuple[Opening, ...]]
    pairs: tuple[Both[Opening], ...]
    """The greens that one order gives the two bands."""
    queue: Both[Linear]
    half_cycle: bool

    @cached_property
    def rooms(self) -> Both[tuple[Linear, ...]]:
        """Of each different green that a band may use. None of them where it may be never red."""
        rooms = each(lambda d: tuple(dict.fromkeys(opening.room for opening in self.openings[d])))
        return each(lambda d: () if None in rooms[d] else tuple(filter(None, rooms[d])))


@dataclass(frozen=True)
class Street:
    index: int
    artery: Artery
    weight: float
    """The artery's, in the solver's unit."""
    crossings: tuple[Crossing, ...]
    weights: tuple[LinkWeight, ...]
    """Of each pair of bands that the objective counts: the artery's one, or each link's."""

    @cached_property
    def round_trips(self) -> tuple[tuple[Linear, Linear], ...]:
        """On each link, the least and the most time for the bands to go out and come back, less their jogs."""
        trips = []
        for link, (near, far) in zip(self.artery.links, pairwise(self.crossings), strict=True):
            share, seconds = (sum(parts) for parts in zip(far.queue.outbound, near.queue.inbound, strict=True))
            least, most = (sum(times) for times in zip(*map(link.time_range, DIRECTIONS), strict=True))
            trips.append((Linear(-share, least - seconds), Linear(-share, most - seconds)))
        return tuple(trips)


@dataclass(frozen=True)
class Instance:
    """The problem over one span of cycles."""

    scenario: Scenario
    network: Network
    span: CycleSpan
    streets: tuple[Street, ...]
    sequencings: tuple[Sequencing, ...]
    """Of every segment of every controller, in order."""
    pinned_zeros: dict[int, tuple[Opening, ...]]
    """When a controller with a pinned offset has its zero, where that depends on the order: see `clock_line`."""

    @cached_property
    def locked_zeros(self) -> dict[int, float]:
        """For each locked controller, when its own clock reads 0."""
        cycle, controllers = self.span.low, enumerate(self.network.controllers)
        return {c: current_zero(own, cycle) / cycle for c, own in controllers if own.locked}


def instance_of(scenario: Scenario, network: Network, span: CycleSpan) -> Instance:
    sequencings = tuple(
        sequencing
        for c, (controller, places) in enumerate(zip(network.controllers, network.places, strict=True))
        for sequencing in sequencings_of(scenario, c, controller, places, span)
    )
    deciding = {line: sequencing for sequencing in sequencings for line in sequencing.openings}
    relative = relative_weights(scenario)
    streets = tuple(
        Street(
            a,
            artery,
            relative[a],
            tuple(_crossing(scenario, Place(a, s), deciding) for s in range(len(artery.signals))),
            weights,
        )
        for a, (artery, weights) in enumerate(
            zip(scenario.arteries, yardstick_of(scenario).weights(), strict=True)
        )
    )
    lines = {c: line for c in range(len(network.controllers)) if (line := clock_line(c)) in deciding}
    pinned = {c: deciding[line].openings[line] for c, line in lines.items()}
    return Instance(scenario, network, span, streets, sequencings, pinned)


def _crossing(scenario: Scenario, place: Place, deciding: dict[StopLine, Sequencing]) -> Crossing:
    signal, (out, back) = scenario.signal(place), ((place, d) for d in DIRECTIONS)
    openings = Both(*(deciding[line].openings[line] if line in deciding else (NEVER_RED,) for line in (out, back)))
    picks = list(product(*(range(len(own)) for own in openings)))
    if out in deciding and deciding[out] is deciding.get(back):
        picks = list(
            dict.fromkeys(pair for offer in deciding[out].offers for pair in product(offer[out], offer[back]))
        )
    return Crossing(
        openings=openings,
        pairs=tuple(Both(openings.outbound[i], openings.inbound[j]) for i, j in picks),
        queue=Both(*(Linear(queue.share, queue.seconds) for queue in signal.queue_clearance)),
        half_cycle=signal.controller.half_cycle,
    )
