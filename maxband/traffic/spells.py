"""Unbroken spells of phases, with time lost at their two ends, for many cycles and phasings at once."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from maxband.scenario.controllers import Controller
from maxband.timing.windows import DUST
from maxband.traffic.profiles import Floats
from maxband.traffic.running import Running


class SpellsOf(NamedTuple):
    lost_at_end: Mapping[str, float] | None
    """The phases, each with the seconds lost where it ends a spell. None is the whole cycle."""
    called: frozenset[str]
    """Those that count even where they are skipped: a driver who was there would have called them."""
    lost_at_start: float = 0.0
    height: float = 1.0
    at_end: bool = False
    """Only the second after each spell."""


class Spells:
    """Each phase gives one part, which starts where the parts before it end. Together they make the spells."""

    def __init__(self, controller: Controller, uses: Sequence[SpellsOf]) -> None:
        place = {phase.name: i for i, phase in enumerate(controller.phases)}
        parts = [(n, use, name) for n, use in enumerate(uses) for name in _names(use)]
        self.owners = [n for n, _, _ in parts]
        """The use of each part."""
        self._phases = np.array([place.get(name, 0) for _, _, name in parts], dtype=np.intp)
        self._always = np.array([use.lost_at_end is None for _, use, _ in parts], dtype=bool)
        self._called = np.array([name in use.called for _, use, name in parts], dtype=bool)
        self._at_end = np.array([use.at_end for _, use, _ in parts], dtype=bool)
        self._lost_at_start = np.array([use.lost_at_start for _, use, _ in parts])
        self._lost_at_end = np.array([(use.lost_at_end or {}).get(name, 0.0) for _, use, name in parts])
        self._heights = np.array([use.height for _, use, _ in parts])
        owners = np.array(self.owners)
        self._one, self._other = np.nonzero((owners[:, None] == owners) & ~np.eye(len(parts), dtype=bool))
        self._joined, self._firsts = np.unique(self._one, return_index=True)

    def windows(self, running: Running, period: float) -> tuple[Floats, Floats, Floats]:
        """The parts' starts, lengths and heights. A part may be negative, to shorten its neighbour."""
        starts = running.starts[..., self._phases]
        counts = running.runs[..., self._phases] | self._called
        lengths = np.where(self._always, period, (running.ends[..., self._phases] - starts) * counts)
        begins = lengths < period - DUST
        ends = begins.copy()
        if len(self._one):
            own, other, joined = lengths[..., self._one], lengths[..., self._other], self._joined
            # Of two that start together, the first listed is the earlier.
            tie = np.where(self._other < self._one, DUST, -DUST)
            later = (starts[..., self._one] - starts[..., self._other] + tie) % period - tie
            covered = np.maximum.reduceat(np.where(other > 0, other - later, -1.0), self._firsts, axis=-1)
            goes_on = (later + own + DUST) % period < other - DUST
            begins[..., joined] &= covered < -2 * DUST
            ends[..., joined] &= ~np.logical_or.reduceat(goes_on, self._firsts, axis=-1)
            cut = np.clip(covered, 0.0, lengths[..., joined])
            starts[..., joined] += cut
            lengths[..., joined] -= cut
        lead = begins * self._lost_at_start
        if running.leading is not None:
            lead = lead + begins * running.leading[..., self._phases] * ~self._always
        green = lengths - lead - ends * self._lost_at_end
        shows = (lengths > 2 * DUST) & ((green > 0) | ~(begins & ends))
        green = np.minimum(green, period) * shows
        return (
            starts + lead + green * self._at_end,
            np.where(self._at_end, shows & ends, green),
            self._heights,
        )


def _names(use: SpellsOf) -> list[str]:
    return [""] if use.lost_at_end is None else list(use.lost_at_end)
