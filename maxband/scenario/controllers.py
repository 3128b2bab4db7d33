"""A controller: phases in rings and barriers, the orders in which they may run, and one offset."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from maxband.scenario.intervals import Intervals, PhaseGeometry
from maxband.scenario.origin import Origin

MOST_SLACK = 1.5
"""Seconds. The most that a phase's `slack` can be."""
LEAST_GREEN = 0.1
"""Seconds by which a split must exceed its clearance."""

Ring: TypeAlias = tuple[str, ...]
"""The names of phases that run one after another between two barriers. It may be empty."""
Barrier: TypeAlias = tuple[Ring, ...]
"""Rings that run side by side, and start and end together."""
Order: TypeAlias = tuple[Barrier, ...]
"""Barriers one after another."""


class OffsetReference(StrEnum):
    """The event whose time on the common clock is a controller's offset."""

    FIRST_GREEN = "first-green"
    LATER_GREEN = "later-green"
    YELLOW = "yellow"
    SPLIT_END = "split-end"


class PhaseKind(Enum):
    DESCRIBED = auto()
    LUMP = auto()
    """The cross street's time, where the scenario does not give its phases."""
    IDLE = auto()
    """Time in a ring in which nothing is known to run. It needs no green, and is no row of a timing sheet."""


class Recall(StrEnum):
    """What a phase gets with no call, from the least to the most."""

    NONE = "none"
    MIN = "min"
    PED = "ped"
    MAX = "max"


@dataclass(frozen=True)
class Actuation:
    """How a phase answers to its detectors and buttons, if its controller is actuated."""

    recall: Recall = Recall.NONE
    passage: float = 2.0
    """Seconds."""
    detector_length: float = 12.192
    """Metres."""
    ped_calls: float | None = None
    """An hour. None where the scenario does not say."""
    dual_entry: bool = False
    floating_force_off: bool = False


@dataclass(frozen=True)
class Phase:
    """Times are seconds, and 0 where they are not given."""

    name: str
    """Unique in its controller: its number or letter where that is known, and otherwise what it serves."""
    share: float | None
    """Its split, clearance included, as a share of its controller's cycle. None where it comes from volumes."""
    flow_ratio: float = 0.0
    """Where it comes from volumes: the weight by which it shares the green."""
    yellow: float = 0.0
    all_red: float = 0.0
    min_split: float = 0.0
    min_green: float = 0.0
    walk: float = 0.0
    ped_clearance: float = 0.0
    floor: float = 0.0
    """No plan's split is shorter. It is `minimum` and some green, unless the scenario itself falls short."""
    slack: float = 0.0
    """By how much the exact optimum may fall short of `floor`. Rounding to settings makes it up."""
    kind: PhaseKind = PhaseKind.DESCRIBED
    numbers: tuple[str, ...] = ()
    """The real controller's phases that this one stands for, as far as the scenario names them."""
    actuation: Actuation = Actuation()
    leading_walk: float = 0.0
    """The start of its split and of its walk, in which its vehicles still have red."""
    calculated: tuple[str, ...] = ()
    """Those of its intervals that the method gave."""
    today: Intervals = field(default=Intervals())
    """Today's, as far as the scenario gives them apart from the plan's."""
    geometry: PhaseGeometry = field(default=PhaseGeometry(), compare=False, repr=False)
    subject: str = field(default="", compare=False)
    """How a sentence names it: "phase 4", "the outbound left split"."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def clearance(self) -> float:
        return self.yellow + self.all_red

    @property
    def not_green(self) -> float:
        """The part of its split in which its vehicles have no green."""
        return self.leading_walk + self.yellow + self.all_red

    @property
    def intervals(self) -> Intervals:
        return Intervals(self.yellow, self.all_red, self.walk, self.ped_clearance, self.leading_walk)

    @property
    def as_today(self) -> "Phase":
        """With today's intervals, and a floor that is excused as much as the plan's."""
        if not self.has_new_intervals:
            return self
        times: dict[str, Any] = self.today.known
        today = replace(self, **times, today=Intervals(), calculated=())
        return replace(today, floor=max(0.0, round(today.full_floor - (self.full_floor - self.floor), 9)))

    @property
    def has_new_intervals(self) -> bool:
        return any(time != getattr(self, key) for key, time in self.today.known.items())

    @property
    def unknown_today(self) -> list[str]:
        """The calculated intervals that stand for today's too, for want of those."""
        return [key for key in self.calculated if key not in self.today.known]

    @property
    def ped_time(self) -> float:
        """From the start of its split to the end of the pedestrian clearance."""
        return max(self.walk, self.leading_walk) + self.ped_clearance

    @property
    def minimum(self) -> float:
        """The shortest split that serves the minimum split, the minimum green and the pedestrians."""
        shown = max(self.leading_walk + self.min_green, self.ped_time)
        return round(max(self.min_split, shown + self.clearance if shown else 0.0), 9)

    @property
    def has_minimum(self) -> bool:
        """A leading walk alone says nothing of how much green is enough."""
        return bool(self.min_split or self.min_green or self.walk or self.ped_clearance)

    @property
    def full_floor(self) -> float:
        """`floor` where nothing is excused."""
        return max(self.minimum, self.not_green + LEAST_GREEN)

    @property
    def held_minimum(self) -> float:
        """`minimum`, or today's split where that is shorter and stands as the floor."""
        return min(self.minimum, self.floor)


class OrderOption(NamedTuple):
    order: Order
    traps: int = 0
    """The most yellow traps that it has at any allowed cycle."""
    new_traps: int = 0
    """Those of them that today's timing does not have."""


@dataclass(frozen=True)
class Segment:
    """A run of barriers whose order is chosen as one. Its length is the same in every order, and all the phases
    of a movement lie in one segment."""

    options: tuple[OrderOption, ...]
    """The orders that the scenario lists, the most preferred first."""
    today: Order
    """Today's order, or the usual one where that is not known."""
    start: float | None = None
    """As a share of the cycle from the controller's zero. A segment with a start begins a group of rings that
    goes round the cycle by itself, as at a second intersection in one cabinet; one without follows the last."""
    today_known: bool = True
    """False where the scenario lets the arrows lead or lag, and does not say which they do today."""
    unpinned: tuple[OrderOption, ...] = ()
    """Where `pinned` has narrowed `options`: what they would be without it."""

    def has(self, phase: str) -> bool:
        return phase in phases_in(self.today)

    @property
    def as_today(self) -> "Segment":
        """With today's order alone, if that is known and among the options."""
        kept = tuple(option for option in self.options if self.today_known and option.order == self.today)
        return replace(self, options=kept or self.options)

    def allowed(self, new_traps: bool) -> tuple[OrderOption, ...]:
        return self.options if new_traps else tuple(option for option in self.options if not option.new_traps)


class Reserve(NamedTuple):
    """The time outside one barrier is at least so many seconds."""

    phases: tuple[str, ...]
    """All those of the barrier."""
    seconds: float


class PinnedSplits(NamedTuple):
    """In seconds, at the scenario's one cycle."""

    seconds: tuple[tuple[str, float], ...]
    starts: tuple[float, ...]
    """Of each group of rings."""


@dataclass(frozen=True)
class Controller:
    number: int
    """What tells it from the scenario's other controllers."""
    name: str
    phases: tuple[Phase, ...]
    segments: tuple[Segment, ...]
    """The first has a start."""
    offset_phases: tuple[str, ...]
    """The phases whose event the offset refers to."""
    offset_reference: OffsetReference = OffsetReference.FIRST_GREEN
    overlaps: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each overlap's name, with the phases during which it is green."""
    reserves: tuple[Reserve, ...] = ()
    shrinks_below: float | None = None
    """In an own cycle under this, only the time above each floor shrinks. None: splits keep their share."""
    half_cycle: bool = False
    may_halve: bool = False
    """It runs the full cycle today, and `objective: traffic` may give it half."""
    current_offset: float | None = None
    locked: bool = False
    pinned_offset: float | None = None
    """The offset that the new plan must have, whatever its cycle, splits and order."""
    pinned_splits: PinnedSplits | None = None
    actuated: bool = False
    """Its phases may end early or be skipped, all but `offset_phases`, which are the coordinated ones."""
    complete: bool = False
    """The scenario gives every phase in its rings, and not only the arteries' blocks."""
    assumed_standard: bool = False
    """The scenario gave splits by phase, and the standard dual ring was taken for what it did not say."""
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def repeats(self) -> int:
        """How many of its own cycles it runs in one common cycle."""
        return 2 if self.half_cycle else 1

    @property
    def on_the_clock(self) -> bool:
        """Whether its offset is given on the common clock, which then cannot be turned."""
        return self.locked or self.pinned_offset is not None

    def orders_with(self, segment: int, order: Order) -> tuple[Order, ...]:
        """Today's, but for one segment's."""
        return tuple(order if s == segment else own.today for s, own in enumerate(self.segments))

    @property
    def todays_orders(self) -> tuple[Order, ...]:
        return tuple(segment.today for segment in self.segments)

    @cached_property
    def phase(self) -> dict[str, Phase]:
        return {phase.name: phase for phase in self.phases}

    @cached_property
    def as_today(self) -> "Controller":
        """With today's intervals. It is the controller itself where the plan changes none."""
        changes = any(phase.has_new_intervals for phase in self.phases)
        return replace(self, phases=tuple(phase.as_today for phase in self.phases)) if changes else self

    @property
    def keeps_intervals(self) -> bool:
        """Whether it is sure that no interval has to be keyed in."""
        return self.as_today is self and not any(phase.unknown_today for phase in self.phases)

    @cached_property
    def from_volumes(self) -> bool:
        return any(phase.share is None for phase in self.phases)

    @cached_property
    def ring_groups(self) -> tuple[range, ...]:
        """The indices of the segments that make up each group of rings. Most controllers have one group."""
        firsts = [i for i, segment in enumerate(self.segments) if segment.start is not None]
        return tuple(map(range, firsts, [*firsts[1:], len(self.segments)]))


def phases_in(order: Order) -> Iterator[str]:
    return (name for barrier in order for ring in barrier for name in ring)
