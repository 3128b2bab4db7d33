"""The scenario's types. Distances are metres, speeds metres per second, times seconds, flows veh/h."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

from maxband.findings.accepting import Acceptance
from maxband.findings.types import Finding, sentences
from maxband.scenario.controllers import Controller
from maxband.scenario.counts import CountStudy, Period
from maxband.scenario.directions import DIRECTIONS, Both, Direction, both, each
from maxband.scenario.intersections import DrivingSide, Intersection, Movement
from maxband.scenario.intervals import IntervalMethod
from maxband.scenario.origin import Origin
from maxband.scenario.runs import ControllerClock, GpsRun
from maxband.scenario.units import METRIC, Units


class Pattern(StrEnum):
    """The order of an artery's turns across traffic, outbound first. These are the paper's patterns 1 to 4."""

    LEAD_LAG = "lead-lag"
    LAG_LEAD = "lag-lead"
    LEAD_LEAD = "lead-lead"
    LAG_LAG = "lag-lag"

    def lags(self, direction: Direction) -> bool:
        return self.startswith("lag") if direction == "outbound" else self.endswith("lag")


@dataclass(frozen=True)
class Duration:
    """A time that is a share of the common cycle, or seconds whatever the cycle."""

    share: float = 0.0
    seconds: float = 0.0

    def at(self, cycle: float) -> float:
        return self.share * cycle + self.seconds


@dataclass(frozen=True)
class Signal:
    """Where an artery passes an intersection, and the movements that it takes there. It owns no time."""

    name: str
    intersection: Intersection
    route: Both[Movement | None]
    """None inbound on a one-way artery."""
    arrows: Both[tuple[str, ...]] = field(default=both(()))
    """The phases that protect the turn across traffic from each of its approaches, unless they are the route's."""
    block: tuple[str, ...] = ()
    """The phases that are the artery's time; the rest is the cross street's."""
    patterns: tuple[Pattern, ...] = tuple(Pattern)
    """The names for the order of its arrows, the preferred first. With a single arrow, two names fit."""
    counted: bool = False
    """Whether the route's volumes are given for this artery."""
    cabinet: str | None = None
    """The name by which the scenario ties it to other intersections' controller."""
    coordinated: bool = False
    """Of the signals on one controller, this is the one on whose sheet the offset stands."""
    queue_clearance: Both[Duration] = field(default=both(Duration()))
    queue_estimated: bool = False
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def controller(self) -> Controller:
        return self.intersection.controller

    def band_phases(self, direction: Direction) -> tuple[str, ...]:
        """None of them where it is never red, or there is no such direction."""
        movement = self.route[direction]
        return movement.band_phases if movement else ()


@dataclass(frozen=True)
class Link:
    """The street between two neighbouring signals."""

    distance: Both[float]
    speed: Both[float]
    """The design speed, which is never above the limit."""
    speed_tolerance: float = 0.1
    dwell: Both[float] = field(default=both(0.0))
    """The time that a tram or bus stands on the link. Travel times include it, and speeds do not."""
    pinned_speed: Both[float | None] = field(default=both(None))
    speed_limit: Both[float | None] = field(default=both(None))
    lowered: bool = False
    """Whether the scenario gives a design speed above the limit, so that the limit stands for it."""

    def running_time(self, direction: Direction) -> float:
        return self.distance[direction] / self.speed[direction]

    def design_time(self, direction: Direction, factor: float = 1.0) -> float:
        """The travel time at `factor` times the design speed."""
        return self.running_time(direction) / factor + self.dwell[direction]

    def usual_time(self, direction: Direction) -> float:
        """At the pinned speed, or else the design speed."""
        speed = self.pinned_speed[direction] or self.speed[direction]
        return self.distance[direction] / speed + self.dwell[direction]

    def time_range(self, direction: Direction) -> tuple[float, float]:
        return self._time_ranges[direction]

    @cached_property
    def _time_ranges(self) -> Both[tuple[float, float]]:
        return each(self._time_range)

    def _time_range(self, direction: Direction) -> tuple[float, float]:
        if self.pinned_speed[direction]:
            return self.usual_time(direction), self.usual_time(direction)
        limit = self.speed_limit[direction]
        most = min(1 + self.speed_tolerance, limit / self.speed[direction]) if limit else 1 + self.speed_tolerance
        fastest = self.design_time(direction, most)
        return fastest, self.design_time(direction, 1 - self.speed_tolerance)

    def running_speed(self, direction: Direction, travel_time: float) -> float:
        return self.distance[direction] / (travel_time - self.dwell[direction])


@dataclass(frozen=True)
class Artery:
    """Signals in outbound order. Link i joins signals i and i + 1."""

    name: str
    signals: tuple[Signal, ...]
    links: tuple[Link, ...]
    ratio: float = 1.0
    weight: float = 1.0
    ratio_from_volumes: bool = False
    weight_from_volumes: bool = False
    speed_change: float = 0.1
    one_way: bool = False
    direction_names: Both[str] | None = None
    sections: int = 1
    """Above 1: study splitting the artery into up to this many sections."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def directions(self) -> tuple[Direction, ...]:
        return ("outbound",) if self.one_way else DIRECTIONS

    def direction_name(self, direction: Direction) -> str:
        return self.direction_names[direction] if self.direction_names else direction


@dataclass(frozen=True)
class CycleRange:
    min: float
    max: float
    step: float | None = None
    current: float | None = None
    """Today's cycle: as given, or else the fixed cycle."""


@dataclass(frozen=True)
class Multiband:
    """The options of `objective: multiband`."""

    power: int = 1
    asymmetry: float = 1.0
    """The most that one side of the progression line may be as a multiple of the other."""
    min_through_band: Duration = field(default=Duration())


class Rung(StrEnum):
    """How much of today's timing a plan may change. Each takes in those before it."""

    OFFSETS = "offsets"
    SPLITS = "splits"
    CYCLE = "cycle"
    ORDERS = "orders"

    def reaches(self, other: "Rung") -> bool:
        return list(Rung).index(self) >= list(Rung).index(other)


USUAL_MAX_V_C = 0.95


@dataclass(frozen=True)
class TrafficOptions:
    """The options of `objective: traffic`."""

    stop_penalty: float = 10.0
    """The seconds of delay that a stop is worth."""
    through_stop_penalty: float | None = None
    """What is added to that for a vehicle that drives an artery from end to end. None: by the artery's traffic."""
    max_v_c: float | None = None
    """None: only the choice of splits, and not that of the cycle, holds it under `USUAL_MAX_V_C`."""
    hold_splits: bool = False
    min_band: float = 0.0
    """The share of its widest bands that each artery keeps."""
    min_arrow_green: float = 7.0
    """Seconds, for an arrow that is called in most cycles."""
    order_gain: float = 2.5
    """The vehicle-hours an hour that a controller's new order of phases must save."""
    change: Rung = Rung.ORDERS


@dataclass(frozen=True)
class SolverLimits:
    time_limit: float | None = 60.0
    """None where the scenario gives `effort` and no `time_limit`."""
    gap: float = 0.0
    effort: float | None = None


@dataclass(frozen=True)
class ReportOptions:
    project: str = ""
    agency: str = ""
    prepared_by: str = ""
    date: str = ""
    paper: Literal["A4", "Letter"] = "A4"
    cycle_scan: bool | None = None
    """None: on unless arteries meet."""
    simulation_seeds: int = 0
    """Above 0: simulate with this many seeds, and add the results."""
    set: str = ""
    """The title of the set of plans that it belongs to."""
    pdf: Literal["by-artery", "whole", "summary"] = "by-artery"
    """Where a large network's controller sheets go."""
    credit: str = ""
    splits_in: Literal["seconds", "percent"] = "seconds"
    force_offs: bool = False
    """Those two are for a set's controller sheets."""


@dataclass(frozen=True)
class ScheduleOptions:
    change_cost: float = 0.5
    """Vehicle-hours of delay at each controller."""
    shortest_run: int = 60
    """Minutes."""
    free_below: float = 250.0


@dataclass(frozen=True)
class BenefitOptions:
    """Prices are the user's own, in any currency, and None where they are not given."""

    hours: float | None = None
    days_a_year: float = 250.0
    value_of_time: float | None = None
    occupancy: float = 1.0
    fuel_price: float | None = None
    """Of the scenario's unit of fuel."""
    project_cost: float | None = None
    years: float = 1.0
    currency: str = ""


class Place(NamedTuple):
    """The indices of a signal in a scenario."""

    artery: int
    signal: int


@dataclass(frozen=True)
class Scenario:
    name: str
    cycle: CycleRange
    arteries: tuple[Artery, ...]
    units: Units = METRIC
    driving_side: DrivingSide = "right"
    allow_yellow_traps: bool = True
    """Whether a plan may have yellow traps that today's timing has not."""
    queue_model: Literal["jog", "strict"] = "jog"
    multiband: Multiband | None = None
    """None for the paper's objective."""
    traffic: TrafficOptions | None = field(default=None, kw_only=True)
    """None unless the objective is `traffic`."""
    resolution: float = 1.0
    resolution_given: bool = False
    master: Place | None = None
    loops: tuple[tuple[str, tuple[int, ...]], ...] = ()
    """Each named loop, with the indices of its arteries."""
    solver: SolverLimits = field(default=SolverLimits())
    report: ReportOptions = field(default=ReportOptions())
    findings: tuple[Finding, ...] = field(default=(), compare=False)
    """From reading; the plan repeats them."""
    acceptances: tuple[Acceptance, ...] = ()
    period: Period | None = None
    """The time of day that the plan is for."""
    counts: CountStudy | None = field(default=None, compare=False, repr=False)
    clock: ControllerClock | None = field(default=None, kw_only=True)
    runs: tuple[GpsRun, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    intervals: IntervalMethod | None = field(default=None, kw_only=True)
    """None unless the scenario asks for its intervals to be checked."""
    schedule: ScheduleOptions = field(default=ScheduleOptions(), kw_only=True)
    benefits: BenefitOptions | None = field(default=None, kw_only=True)
    digest: str = field(default="", compare=False)
    """SHA-256, in hex, of the scenario's content with its bases and tables."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings from reading, in words."""
        return sentences(self.findings)

    def places(self) -> Iterator[Place]:
        for a, artery in enumerate(self.arteries):
            yield from (Place(a, s) for s in range(len(artery.signals)))

    def signal(self, place: Place) -> Signal:
        return self.arteries[place.artery].signals[place.signal]

    def label(self, place: Place) -> str:
        """How messages name a signal."""
        return f"{self.signal(place).name} on {self.arteries[place.artery].name}"

    @property
    def intersections(self) -> tuple[Intersection, ...]:
        """Each once, in the order in which the arteries first reach them."""
        return tuple({s.intersection.number: s.intersection for a in self.arteries for s in a.signals}.values())

    @property
    def controllers(self) -> tuple[Controller, ...]:
        """Each once, in the order in which the arteries first reach them. A timing's are in this order."""
        return tuple({s.controller.number: s.controller for a in self.arteries for s in a.signals}.values())

    @property
    def counted_signals(self) -> list[Signal]:
        """Those that name a count, in the order of `counts.hours`."""
        return [self.arteries[a].signals[s] for a, s in self.counts.places] if self.counts else []

    @property
    def keeps_intervals(self) -> bool:
        return all(controller.keeps_intervals for controller in self.controllers)

    @cached_property
    def as_today(self) -> "Scenario":
        """With today's intervals. It is the scenario itself where the plan changes none."""
        changes = any(controller.as_today is not controller for controller in self.controllers)
        return self.with_controllers(lambda controller: controller.as_today) if changes else self

    def with_controllers(self, changed: Callable[[Controller], Controller]) -> "Scenario":
        controllers = {controller.number: changed(controller) for controller in self.controllers}
        return self.with_intersections(lambda own: replace(own, controller=controllers[own.controller.number]))

    def with_intersections(self, changed: Callable[[Intersection], Intersection]) -> "Scenario":
        """Each must keep its movements' ways, since the signals' routes follow them."""
        sites = {intersection.number: changed(intersection) for intersection in self.intersections}

        def moved(signal: Signal) -> Signal:
            site = sites[signal.intersection.number]
            route = Both(*(movement and site.movement(*movement.way) for movement in signal.route))
            return replace(signal, intersection=site, route=route)

        return replace(
            self, arteries=tuple(replace(a, signals=tuple(map(moved, a.signals))) for a in self.arteries)
        )
