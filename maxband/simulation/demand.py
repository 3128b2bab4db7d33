"""Vehicles whose routes reproduce the turning volumes."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from maxband.scenario.types import Scenario
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.junctions import Movement, Way
from maxband.simulation.markup import element
from maxband.simulation.roads import Roads

_RESERVED, _LEAST_RESERVED = 120.0, 30.0
"""Veh/h that are sent from end to end of each artery, so that there are enough of them to measure."""
_SPEED_SPREAD = 0.1
_DRIVEWAY = 0.5
"""How far along a road vehicles join or leave it."""


@dataclass(frozen=True)
class Flows:
    """Veh/h. The volumes less the end-to-end traffic, and what it takes to balance them along each link."""

    end_to_end: dict[tuple[str, ...], float]
    turning: dict[Way, dict[Movement, float]]
    entering: dict[Way, float]
    """Traffic that begins on the way to this stop line: outside the network, or at a driveway."""
    staying: dict[Way, float]
    """The share of the traffic on the link to this stop line that does not leave at a driveway."""


@dataclass(frozen=True)
class Vehicle:
    depart: int
    route: tuple[str, ...]
    speed_factor: float
    through: bool
    """It goes straight through every signal of an artery."""
    joins_at: float | None = None
    leaves_at: float | None = None


def flows_of(scenario: Scenario, roads: Roads, assumptions: Assumptions) -> Flows:
    movements = [movement for junction in roads.junctions for movement in junction.movements]
    turning: dict[Way, dict[Movement, float]] = defaultdict(dict)
    for movement in movements:
        turning[movement.way][movement] = movement.volume
    end_to_end = {}
    for a, artery in enumerate(scenario.arteries):
        for direction in artery.directions:
            throughs = [m for way in roads.along(a, direction) for m in turning[way] if m.turn == "through"]
            least = min(movement.volume for movement in throughs)
            reserved = max(_LEAST_RESERVED, min(_RESERVED, least / 2))
            if reserved > least:
                assumptions.add(
                    f"{_LEAST_RESERVED:g} veh/h drive from end to end, which is more than some through volumes",
                    f"{artery.name} {artery.direction_name(direction)}",
                )
            end_to_end[roads.straight_route(a, direction)] = reserved
            for movement in throughs:
                turning[movement.way][movement] = max(0.0, movement.volume - reserved)
    arriving: dict[Way, float] = defaultdict(float)
    for movement in movements:
        if movement.onto in roads.onward:
            arriving[roads.onward[movement.onto]] += turning[movement.way][movement]
    leaving = {way: sum(volumes.values()) for way, volumes in turning.items()}
    if any(abs(leaving[way] - flow) > 1 for way, flow in arriving.items()):
        assumptions.add("Where neighbouring signals' volumes differ, vehicles join or leave between them")
    return Flows(
        end_to_end=end_to_end,
        turning=dict(turning),
        entering={way: max(0.0, flow - arriving.get(way, 0.0)) for way, flow in leaving.items()},
        staying={way: min(1.0, leaving[way] / flow) for way, flow in arriving.items() if flow},
    )


def vehicles_of(roads: Roads, flows: Flows, seed: int, duration: float) -> list[Vehicle]:
    """Random arrivals, in order of departure. At each signal a vehicle turns in proportion to the volumes."""
    chance = random.Random(seed)
    upstream = {onward: way for way, onward in roads.onward.items()}

    def departures(flow: float) -> Iterator[int]:
        time = 0.0
        while flow > 1e-6 and (time := time + chance.expovariate(flow / 3600)) < duration:
            yield int(time)

    def speed_factor() -> float:
        return min(max(chance.gauss(1.0, _SPEED_SPREAD), 1 - 2 * _SPEED_SPREAD), 1 + 2 * _SPEED_SPREAD)

    def wander(way: Way, depart: int) -> Vehicle:
        road = roads.exits[upstream[way]] if way in upstream else None
        route, leaves_at = [road.id] if road else [], None
        while True:
            volumes = flows.turning[way]
            onto = chance.choices(list(volumes), list(volumes.values()))[0].onto
            route += [roads.approaches[way].id, roads.exits[onto].id]
            if onto not in roads.onward:
                break
            way = roads.onward[onto]
            if chance.random() >= flows.staying[way]:
                leaves_at = _DRIVEWAY * roads.exits[onto].length
                break
        through = tuple(route) in flows.end_to_end
        joins_at = _DRIVEWAY * road.length if road else None
        return Vehicle(depart, tuple(route), speed_factor(), through, joins_at, leaves_at)

    vehicles = [
        Vehicle(depart, route, speed_factor(), through=True)
        for route, flow in flows.end_to_end.items()
        for depart in departures(flow)
    ]
    vehicles += [wander(way, depart) for way, flow in flows.entering.items() for depart in departures(flow)]
    return sorted(vehicles, key=lambda vehicle: vehicle.depart)


def vehicle_elements(vehicles: Sequence[Vehicle]) -> Iterator[Element]:
    """A vehicle's id is its index."""
    yield element("vType", id="car")
    for index, vehicle in enumerate(vehicles):
        places = {"departPos": vehicle.joins_at, "arrivalPos": vehicle.leaves_at}
        yield element(
            "vehicle",
            [element("route", edges=" ".join(vehicle.route))],
            id=index,
            type="car",
            depart=vehicle.depart,
            departLane="best",
            departSpeed="max",
            speedFactor=vehicle.speed_factor,
            **{key: value for key, value in places.items() if value is not None},
        )
