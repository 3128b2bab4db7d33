"""The scenario's types. Distances are metres, speeds metres per second, times seconds, flows veh/h."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Generic, Literal, NamedTuple, TypeVar

from maxband.errors import Location
from maxband.scenario.directions import DIRECTIONS, Both, Direction, both
from maxband.scenario.units import METRIC, Units

T = TypeVar("T")


class Pattern(StrEnum):
    """The order of the left turns, outbound first. These are the paper's patterns 1 to 4."""

    LEAD_LAG = "lead-lag"
    LAG_LEAD = "lag-lead"
    LEAD_LEAD = "lead-lead"
    LAG_LAG = "lag-lag"

    def lags(self, direction: Direction) -> bool:
        return self.startswith("lag") if direction == "outbound" else self.endswith("lag")


class OffsetReference(StrEnum):
    """The event whose time on the common clock is a signal's offset."""

    FIRST_GREEN = "first-green"
    LATER_GREEN = "later-green"
    YELLOW = "yellow"
    SPLIT_END = "split-end"


@dataclass(frozen=True)
class Origin:
    """Where an item and each of its keys was written, for messages."""

    item: Location = field(default=Location("<scenario>"))
    keys: Mapping[str, Location] = field(default_factory=dict)

    def of(self, *keys: str) -> Location:
        """The place of the first of `keys` that was written, or else of the item."""
        return next((self.keys[key] for key in keys if key in self.keys), self.item)


@dataclass(frozen=True)
class Duration:
    """A time that is a share of the common cycle, or seconds whatever the cycle."""

    share: float = 0.0
    seconds: float = 0.0

    def at(self, cycle: float) -> float:
        return self.share * cycle + self.seconds


@dataclass(frozen=True)
class Turns(Generic[T]):
    through: T
    left: T
    right: T


@dataclass(frozen=True)
class Approaches(Generic[T]):
    """A value for each movement. With outbound heading east, `cross_outbound` heads north."""

    outbound: Turns[T]
    inbound: Turns[T]
    cross_outbound: Turns[T]
    cross_inbound: Turns[T]

    def __getitem__(self, direction: Direction) -> Turns[T]:
        return self.outbound if direction == "outbound" else self.inbound

    def cross(self, direction: Direction) -> Turns[T]:
        return self.cross_outbound if direction == "outbound" else self.cross_inbound


@dataclass(frozen=True)
class GivenSplits:
    """Splits as shares of the signal's own cycle, clearance included.

    Without `inbound_lag` the rings balance exactly, leaving aside a direction that is never red (a green of
    1) and the inbound green of a one-way artery, which is ignored. With it there are no lefts.
    """

    green: Both[float]
    left: Both[float] = field(default=both(0.0))
    inbound_lag: float | None = None


@dataclass(frozen=True)
class MinimumSplits:
    """`left` binds only where there is a left-turn phase; `cross` is all the time outside the block."""

    through: Both[float] = field(default=both(0.0))
    left: Both[float] = field(default=both(0.0))
    cross: float = 0.0


@dataclass(frozen=True)
class Signal:
    """One intersection as one artery sees it."""

    name: str
    splits: GivenSplits | None
    """None where they come from Webster's rule."""
    id: str | None = None
    controller: str | None = None
    coordinated: bool = False
    """Of the signals on one controller, this is the one whose greens the offset refers to."""
    block_start: float | None = None
    """Share of the signal's own cycle from the controller's zero to the start of this artery's block."""
    half_cycle: bool = False
    patterns: tuple[Pattern, ...] = tuple(Pattern)
    yellow: Both[float] = field(default=both(0.0))
    all_red: Both[float] = field(default=both(0.0))
    queue_clearance: Both[Duration] = field(default=both(Duration()))
    queue_estimated: bool = False
    min_split: MinimumSplits = field(default=MinimumSplits())
    volumes: Approaches[float] | None = None
    capacities: Approaches[float] | None = None
    lanes: Approaches[int] | None = None
    phases: Approaches[tuple[int, ...]] | None = None
    permissive_left: Both[bool | None] = field(default=both(None))
    """Whether lefts may turn on the through green; None where the scenario does not say."""
    offset_reference: OffsetReference = OffsetReference.FIRST_GREEN
    current_offset: float | None = None
    current_pattern: Pattern | None = None
    locked: bool = False
    node: int | None = None
    position: tuple[float, float] | None = None
    """Metres east and north."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def repeats(self) -> int:
        """How many of its own cycles the signal runs in one common cycle."""
        return 2 if self.half_cycle else 1

    def clearance(self, direction: Direction) -> float:
        return self.yellow[direction] + self.all_red[direction]

    def never_red(self, direction: Direction) -> bool:
        return self.splits is not None and self.splits.green[direction] >= 1


@dataclass(frozen=True)
class Link:
    """The street between two neighbouring signals."""

    distance: Both[float]
    speed: Both[float]
    speed_tolerance: float = 0.1

    def design_time(self, direction: Direction) -> float:
        return self.distance[direction] / self.speed[direction]

    def time_range(self, direction: Direction) -> tuple[float, float]:
        design = self.design_time(direction)
        return design / (1 + self.speed_tolerance), design / (1 - self.speed_tolerance)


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
    queue_model: Literal["jog", "strict"] = "jog"
    multiband: Multiband | None = None
    """None for the paper's objective."""
    resolution: float = 1.0
    master: Place | None = None
    loops: tuple[tuple[str, tuple[int, ...]], ...] = ()
    """Each named loop, with the indices of its arteries."""
    solver: SolverLimits = field(default=SolverLimits())
    report: ReportOptions = field(default=ReportOptions())
    notes: tuple[str, ...] = field(default=(), compare=False)
    """Warnings from reading, which the plan repeats. They name no path."""
    digest: str = field(default="", compare=False)
    """SHA-256, in hex, of the scenario's content with its bases and tables."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    def places(self) -> Iterator[Place]:
        for a, artery in enumerate(self.arteries):
            yield from (Place(a, s) for s in range(len(artery.signals)))

    def signal(self, place: Place) -> Signal:
        return self.arteries[place.artery].signals[place.signal]

    def label(self, place: Place) -> str:
        """How messages name a signal."""
        return f"{self.signal(place).name} on {self.arteries[place.artery].name}"
