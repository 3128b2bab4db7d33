"""One type for the optimum, the controller settings and today's timing. All times are seconds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from maxband.scenario.controllers import Controller, Order
from maxband.scenario.directions import DIRECTIONS, Both, Direction, both, each, opposite
from maxband.scenario.types import Pattern, Place, Signal
from maxband.timing.windows import DUST, Spell, Window, spells, wrap


def is_half(period: float, cycle: float) -> bool:
    """Whether a controller's own cycle is half the common one, and not the whole."""
    return period < 0.75 * cycle


@dataclass(frozen=True)
class ControllerTiming:
    """A window for every phase. Each starts in [0, period) on the common clock, and repeats each period."""

    controller: Controller = field(repr=False)
    period: float
    """Its own cycle: the common cycle, or half of it."""
    zero: float
    """When its first barrier starts, or with several groups of rings, when its own clock reads 0."""
    offset: float
    orders: tuple[Order, ...]
    """One for each of the controller's segments."""
    phases: Mapping[str, Window]
    """The splits, clearance included."""

    def splits(self, phases: Iterable[str]) -> tuple[Window, ...]:
        """The unbroken spells of some phases, such as a movement's, clearance included."""
        return tuple(spell.window for spell in spells(phases, self.phases, self.period))

    def greens(self, phases: Iterable[str]) -> tuple[Window, ...]:
        """The same, each less the leading walk at its start and the yellow and all-red at its end."""
        return tuple(self._green(spell) for spell in spells(phases, self.phases, self.period))

    def _green(self, spell: Spell) -> Window:
        first, last, window = spell
        if first != last and window.length >= self.period - DUST:
            return window
        lead, clearance = self.controller.phase[first].leading_walk, self.controller.phase[last].clearance
        start = wrap(window.start + lead, self.period) if lead else window.start
        return Window(start, max(0.0, round(window.length - lead - clearance, 9)))


@dataclass(frozen=True)
class SignalTiming:
    """A controller's timing as one artery sees it. All of it is derived from the phases' windows."""

    signal: Signal = field(repr=False)
    controller: ControllerTiming = field(repr=False)
    queue: Both[float]

    @property
    def period(self) -> float:
        return self.controller.period

    @property
    def offset(self) -> float:
        return self.controller.offset

    @cached_property
    def greens(self) -> Both[tuple[Window, ...]]:
        """The greens that a band may use: mostly one each way, and a whole period where it is never red."""
        return Both(self._greens("outbound"), self._greens("inbound"))

    @cached_property
    def green(self) -> Both[Window]:
        """The longest of them."""
        return each(lambda d: _longest(self.greens[d]))

    @cached_property
    def through(self) -> Both[Window]:
        """The same with its leading walk and its clearance."""
        return each(self._through)

    @cached_property
    def clearance(self) -> Both[tuple[float, float]]:
        """The yellow and the all-red at the end of `green`."""
        return each(lambda d: self._clearance(d if self.signal.route[d] else "outbound"))

    @cached_property
    def left(self) -> Both[Window | None]:
        """The split of the arrow for the turn across traffic, which is the right turn where traffic keeps left."""
        return Both(*(_longest(self.controller.splits(names)) if names else None for names in self.signal.arrows))

    @cached_property
    def block(self) -> Window:
        """From the start of the artery's phases to their end: all but the longest spell of the cross street."""
        own = self.controller.splits(self.signal.block)
        if len(own) < 2:
            return own[0] if own else Window(self.controller.zero, self.period)
        ends = ((later.start, (later.start - own[i - 1].end) % self.period) for i, later in enumerate(own))
        start, gap = max(ends, key=lambda end: round(end[1], 6))
        return Window(start, round(self.period - gap, 9))

    @property
    def cross(self) -> float:
        """All the time outside the artery's phases."""
        own = self.controller.splits(self.signal.block)
        return round(self.period - sum(window.length for window in own), 9) if own else 0.0

    @cached_property
    def pattern(self) -> Pattern | None:
        """None where the artery has no arrow."""
        lags = {d: self._lags(d, arrow) for d in DIRECTIONS if (arrow := self.left[d])}
        fitting = (p for p in (*self.signal.patterns, *Pattern) if all(p.lags(d) == lags[d] for d in lags))
        return next(fitting) if lags else None

    def never_red(self, direction: Direction) -> bool:
        return self.green[direction].length > self.period - DUST

    def _greens(self, d: Direction) -> tuple[Window, ...]:
        if phases := self.signal.band_phases(d):
            return self.controller.greens(phases)
        if self.signal.route[d] or not self.signal.band_phases("outbound"):
            return (Window(self.block.start, self.period),)
        # A one-way street has no inbound traffic. The plan format gives it what the outbound arrow leaves.
        block, arrow = self.block, self.left.outbound or Window(self.block.end, 0.0)
        start = arrow.end % self.period if abs(arrow.start - block.start) < DUST else block.start
        clearance = self.controller.controller.phase[self.signal.band_phases("outbound")[0]].clearance
        return (Window(start, max(0.0, round(block.length - arrow.length - clearance, 9))),)

    def _through(self, d: Direction) -> Window:
        green, spell = self.green[d], self._spell(d)
        lead = self.controller.controller.phase[spell.first].leading_walk if spell else 0.0
        return Window(
            spell.window.start if spell else green.start, round(lead + green.length + sum(self.clearance[d]), 9)
        )

    def _spell(self, d: Direction) -> Spell | None:
        """The one that `green` lies in. None where it is never red, or has no phase."""
        if self.never_red(d) or not (phases := self.signal.band_phases(d)):
            return None
        return spells(phases, self.controller.phases, self.period)[self.greens[d].index(self.green[d])]

    def _clearance(self, d: Direction) -> tuple[float, float]:
        last = self.controller.controller.phase[spell.last] if (spell := self._spell(d)) else None
        return (last.yellow, last.all_red) if last else (0.0, 0.0)

    def _lags(self, d: Direction, arrow: Window) -> bool:
        """Whether it comes after the oncoming through, or with none, after the start of the block."""
        oncoming = self.signal.band_phases(opposite(d))
        for ring in (ring for order in self.controller.orders for barrier in order for ring in barrier):
            if self.signal.arrows[d][0] in ring and (not oncoming or oncoming[0] in ring):
                return ring.index(self.signal.arrows[d][0]) > (ring.index(oncoming[0]) if oncoming else 0)
        starts = (arrow.start, self.through[opposite(d)].start)
        mine, other = ((start - self.block.start + DUST) % self.period for start in starts)
        return mine > other


def _longest(windows: Iterable[Window]) -> Window:
    return max(windows, key=lambda window: round(window.length, 6))


@dataclass(frozen=True)
class ArteryTiming:
    signals: tuple[SignalTiming, ...]
    travel_times: tuple[Both[float], ...]
    line: Both[float | None] = field(default=both(None))
    """With variable bands: when the progression line leaves the first signal that a driver meets."""


@dataclass(frozen=True)
class Timing:
    cycle: float
    controllers: tuple[ControllerTiming, ...]
    """In the order of the scenario's."""
    arteries: tuple[ArteryTiming, ...]

    def signal(self, place: Place) -> SignalTiming:
        return self.arteries[place.artery].signals[place.signal]


@dataclass(frozen=True)
class ArteryBands:
    """An artery's bands, each as the window in which it leaves its first signal. None: nothing gets through."""

    through: Both[Window | None]
    find_links: Callable[[], tuple[Both[Window | None], ...]] = field(repr=False, compare=False)
    variable: tuple[Both[Window | None], ...] | None
    """With variable bands: each link's band about the progression line."""
    objective: float
    """The artery's part of the objective, weight included, in cycles."""
    line: Both[float | None] = field(default=both(None))
    """With variable bands: the timing's progression line, or else the best one for it."""
    line_widths: Both[float] = field(default=both(0.0))
    """With variable bands: the seconds of band that follow the line from end to end."""

    @cached_property
    def links(self) -> tuple[Both[Window | None], ...]:
        """The widest band between each two neighbouring signals. No search asks for them, so they come late."""
        return self.find_links()

    @property
    def widths(self) -> Both[float]:
        return Both(*(band.length if band else 0.0 for band in self.through))


@dataclass(frozen=True)
class Measured:
    """A timing with the bands that geometry finds in it."""

    timing: Timing
    arteries: tuple[ArteryBands, ...]
    ratio_waived: frozenset[int] = frozenset()
    """The arteries whose bands were counted in full, whatever their ratio."""

    @property
    def objective(self) -> float:
        return sum(artery.objective for artery in self.arteries)
