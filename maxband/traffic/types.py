"""What the traffic model finds. Times are seconds, lengths metres, flows veh/h; delays are means a vehicle."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from maxband.scenario.directions import Both
from maxband.scenario.intersections import Approach, Intersection, Movement

_LEVELS = (("A", 10.0), ("B", 20.0), ("C", 35.0), ("D", 55.0), ("E", 80.0))


def level_of_service(delay: float, v_c: float = 0.0) -> str:
    """By the Highway Capacity Manual. Only a lane group is F for being over capacity."""
    return next((level for level, most in _LEVELS if delay <= most and v_c <= 1), "F")


@dataclass(frozen=True)
class LaneGroupEstimate:
    """Movements that queue in the same lanes. A scenario has the same lane groups under every timing."""

    name: str
    """That of its main movement, such as `NBT`."""
    movements: tuple[Movement, ...] = field(repr=False)
    """The main one first."""
    lanes: int
    volume: float
    """The rate in the busiest 15 minutes: the counted volume ÷ the peak hour factor."""
    capacity: float
    v_c: float
    delay: float
    stops: float
    """For each vehicle."""
    arrivals_on_green: float
    """A share of the arrivals."""
    queue_95: float
    """The length that the back of the queue passes in one cycle of twenty."""
    storage: float | None
    """The length of its turn bay, or else of its link. None where neither is known."""
    in_bay: bool
    """Whether `storage` is that of a bay."""
    arrivals: tuple[float, ...] = field(repr=False)
    """The flow that reaches the stop line, in equal steps over one common cycle, from 0 on the common clock."""
    green: tuple[float, ...] = field(repr=False)
    """The share of each of those steps in which its main movement has a green, protected or permitted."""

    speed: float = field(default=0.0, kw_only=True)
    """At which its traffic cruises, in m/s."""
    taken_over: bool = False
    """A turn has a shared lane to itself, since it crowds the other traffic out."""

    @property
    def los(self) -> str:
        return level_of_service(self.delay, self.v_c)

    @property
    def outgrown(self) -> bool:
        return self.storage is not None and self.queue_95 > self.storage


@dataclass(frozen=True)
class ApproachEstimate:
    approach: Approach
    lane_groups: tuple[LaneGroupEstimate, ...]
    """Those that have traffic, from left to right."""

    @property
    def volume(self) -> float:
        return sum(group.volume for group in self.lane_groups)

    @property
    def delay(self) -> float:
        return sum(group.volume * group.delay for group in self.lane_groups) / self.volume

    @property
    def los(self) -> str:
        return level_of_service(self.delay)

    @property
    def v_c(self) -> float:
        """The highest of its lane groups'."""
        return max(group.v_c for group in self.lane_groups)

    @property
    def queue_95(self) -> float:
        """The longest of its lane groups'."""
        return max(group.queue_95 for group in self.lane_groups)


@dataclass(frozen=True)
class IntersectionEstimate:
    intersection: Intersection = field(repr=False)
    approaches: tuple[ApproachEstimate, ...]
    """Those that have traffic; at least one."""

    @property
    def lane_groups(self) -> tuple[LaneGroupEstimate, ...]:
        return tuple(group for approach in self.approaches for group in approach.lane_groups)

    @property
    def volume(self) -> float:
        return sum(approach.volume for approach in self.approaches)

    @property
    def delay(self) -> float:
        return sum(approach.volume * approach.delay for approach in self.approaches) / self.volume

    @property
    def los(self) -> str:
        return level_of_service(self.delay)

    @property
    def v_c(self) -> float:
        """The highest of its lane groups'."""
        return max(approach.v_c for approach in self.approaches)

    @property
    def queue_95(self) -> float:
        """The longest of its lane groups'."""
        return max(approach.queue_95 for approach in self.approaches)


@dataclass(frozen=True)
class RouteEstimate:
    """One direction of an artery."""

    volume: float
    """Of the vehicles that are taken to drive it from end to end."""
    stops: float
    """For each of those vehicles, the first signal included."""
    travel_time: float
    """Theirs, from reaching the first signal to leaving the last."""
    first_delay: float = field(default=0.0, kw_only=True)
    first_stops: float = field(default=0.0, kw_only=True)
    """The parts of `travel_time` and `stops` that fall at the first signal."""
    running_time: float
    """The travel time with no delay."""
    arrivals_on_green: float
    """The share of all the arrivals in its lane groups, at the signals after the first."""
    lane_groups: tuple[LaneGroupEstimate | None, ...] = field(repr=False)
    """The one that it takes at each signal, in outbound order. None where that has no volume."""


@dataclass(frozen=True)
class PhaseEstimate:
    """An actuated phase as it runs. The two times are means over the cycles in which it does."""

    green: float
    served_share: float
    early: float
    """By how much it starts before its programmed time."""


@dataclass(frozen=True)
class TrafficEstimate:
    cycle: float
    intersections: tuple[IntersectionEstimate, ...]
    """Those that have volumes, in the scenario's order."""
    arteries: tuple[Both[RouteEstimate | None], ...]
    """None for a direction that does not exist, or has no volumes."""
    assumptions: tuple[str, ...]
    """Sentences on what the scenario does not say. They are the same under every timing."""
    phases: Mapping[int, Mapping[str, PhaseEstimate]] = field(default_factory=dict, repr=False)
    """By the number of each controller that is actuated and has volumes."""
    delays_if: tuple[float, ...] = field(default=(), repr=False)
    """The delay per vehicle under each of the conditions `IN_DOUBT`."""

    @property
    def volume(self) -> float:
        """Over all stop lines, so a vehicle counts once at each intersection that it passes."""
        return sum(intersection.volume for intersection in self.intersections)

    @property
    def vehicle_hours(self) -> float:
        """Of delay, in an hour at the rate of the busiest 15 minutes."""
        return sum(intersection.volume * intersection.delay for intersection in self.intersections) / 3600

    @property
    def delay_per_vehicle(self) -> float:
        """At one intersection: the mean of the intersections' delays, by volume."""
        return 3600 * self.vehicle_hours / self.volume

    @property
    def stops_per_hour(self) -> float:
        return sum(group.volume * group.stops for own in self.intersections for group in own.lane_groups)

    @property
    def through_stops_per_vehicle(self) -> float | None:
        """Over the end-to-end vehicles of all arteries and directions."""
        routes = [route for artery in self.arteries for route in artery if route]
        return sum(r.volume * r.stops for r in routes) / sum(r.volume for r in routes) if routes else None
