"""One type for the optimum, the controller settings and today's timing. All times are seconds."""

from dataclasses import dataclass, field

from maxband.scenario.directions import Both, both
from maxband.scenario.types import Pattern, Place


@dataclass(frozen=True)
class Window:
    """A stretch of the common clock that comes round every cycle. It may run past the cycle's end."""

    start: float
    length: float

    @property
    def end(self) -> float:
        return self.start + self.length


def overlap(one: Window, other: Window, period: float) -> float:
    """The seconds that two windows share in each period."""
    gap = (other.start - one.start) % period
    return sum(max(0.0, min(one.length, start + other.length) - max(0.0, start)) for start in (gap - period, gap))


@dataclass(frozen=True)
class SignalTiming:
    """Every window starts in [0, period) and repeats each period."""

    period: float
    """The signal's own cycle: the common cycle, or half of it."""
    offset: float
    """The controller's offset, the same for all its signals."""
    pattern: Pattern | None
    """None where there is no left-turn phase."""
    block: Window
    """The artery's share of the cycle; the rest belongs to the cross street."""
    through: Both[Window]
    """The through splits, clearance included."""
    left: Both[Window | None]
    """The left-turn splits, clearance included."""
    green: Both[Window]
    """The through splits less yellow and all-red. A whole period where never red."""
    queue: Both[float]

    @property
    def cross(self) -> float:
        return self.period - self.block.length


@dataclass(frozen=True)
class ArteryTiming:
    signals: tuple[SignalTiming, ...]
    travel_times: tuple[Both[float], ...]
    line: Both[float | None] = field(default=both(None))
    """With variable bands: when the progression line leaves the first signal that a driver meets."""


@dataclass(frozen=True)
class Timing:
    cycle: float
    arteries: tuple[ArteryTiming, ...]

    def signal(self, place: Place) -> SignalTiming:
        return self.arteries[place.artery].signals[place.signal]


@dataclass(frozen=True)
class ArteryBands:
    """An artery's bands, each as the window in which it leaves its first signal. None: nothing gets through."""

    through: Both[Window | None]
    links: tuple[Both[Window | None], ...]
    """The widest band between each two neighbouring signals."""
    variable: tuple[Both[Window | None], ...] | None
    """With variable bands: each link's band about the progression line."""
    objective: float
    """The artery's part of the objective, weight included, in cycles."""
    line: Both[float | None] = field(default=both(None))
    """With variable bands: the timing's progression line, or else the best one for it."""

    @property
    def widths(self) -> Both[float]:
        return Both(*(band.length if band else 0.0 for band in self.through))


@dataclass(frozen=True)
class Measured:
    """A timing with the bands that geometry finds in it."""

    timing: Timing
    arteries: tuple[ArteryBands, ...]

    @property
    def objective(self) -> float:
        return sum(artery.objective for artery in self.arteries)
