"""How arteries hang together: meetings, controllers, components and loops."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from maxband.scenario.types import Place, Scenario


@dataclass(frozen=True)
class Controller:
    """Signals that share one offset: the arteries at a meeting, or intersections run from one cabinet."""

    places: tuple[Place, ...]
    coordinated: Place
    """The signal whose greens the offset refers to."""
    locked: bool


@dataclass(frozen=True)
class Network:
    controllers: tuple[Controller, ...]
    controller_index: dict[Place, int]
    intersections: tuple[tuple[Place, ...], ...]
    """Every intersection, with its arteries in the order listed."""
    components: tuple[tuple[int, ...], ...]
    """Groups of arteries whose offsets depend on one another."""

    @property
    def meetings(self) -> tuple[tuple[Place, ...], ...]:
        return tuple(places for places in self.intersections if len(places) > 1)

    def controller(self, place: Place) -> Controller:
        return self.controllers[self.controller_index[place]]


def network_of(scenario: Scenario) -> Network:
    places = list(scenario.places())
    signals = [scenario.signal(place) for place in places]
    intersections = _groups([[signal.id] for signal in signals])
    cabinets = _groups([[s.id and ("id", s.id), s.controller and ("cabinet", s.controller)] for s in signals])
    controllers = tuple(
        Controller(
            places=tuple(places[i] for i in group),
            coordinated=places[next((i for i in group if signals[i].coordinated), group[0])],
            locked=any(signals[i].locked for i in group),
        )
        for group in cabinets
    )
    index = {place: i for i, controller in enumerate(controllers) for place in controller.places}
    ties: list[list[Hashable]] = [[] for _ in scenario.arteries]
    for place, i in index.items():
        ties[place.artery].append("clock" if controllers[i].locked else i)
    return Network(
        controllers=controllers,
        controller_index=index,
        intersections=tuple(tuple(places[i] for i in group) for group in intersections),
        components=tuple(tuple(group) for group in _groups(ties)),
    )


def _groups(labels: Iterable[Iterable[Hashable]]) -> list[list[int]]:
    """Group the indices of items that share a label, directly or through others. None is no label."""
    leader: list[int] = []
    first_with: dict[Hashable, int] = {}

    def leader_of(item: int) -> int:
        while leader[item] != item:
            leader[item] = leader[leader[item]]
            item = leader[item]
        return item

    for item, own in enumerate(labels):
        leader.append(item)
        for label in own:
            if label is not None:
                low, high = sorted((leader_of(first_with.setdefault(label, item)), leader_of(item)))
                leader[high] = low
    groups = defaultdict(list)
    for item in range(len(leader)):
        groups[leader_of(item)].append(item)
    return list(groups.values())
