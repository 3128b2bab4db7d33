"""What the search for least delay found, beside the timing itself."""

from dataclasses import dataclass

from maxband.scenario.controllers import Phase
from maxband.scenario.types import Rung
from maxband.timing.types import Measured, Timing


@dataclass(frozen=True)
class CycleTrial:
    """The best timing that was found at one cycle."""

    cycle: float
    delay_per_vehicle: float
    through_stops_per_vehicle: float | None
    cost_per_vehicle: float
    """What the search lowers: the delay with the prices of stops, overload and spillback, in seconds."""


@dataclass(frozen=True)
class LadderStep:
    """The best timing that was found when only so much of today's may change."""

    rung: Rung
    timing: Timing


@dataclass(frozen=True)
class Tuning:
    widest: Measured
    """The settings with the widest bands, which the plan gave up."""
    cycles: tuple[CycleTrial, ...]
    """From the shortest to the longest. Those far from the best had less of the search."""
    held: tuple[str, ...]
    """Sentences on the controllers whose splits the search could not choose, and why."""
    ladder: tuple[LadderStep, ...] = ()
    """From the lowest rung. Empty where today's timing is not known."""
    through_stop_penalties: tuple[float, ...] = ()
    """The one that each direction of each artery had."""
    open_cycles: tuple[float, ...] = ()
    """Those of the scenario's range that the search could take, whether or not the minimums hold."""
    busy_arrows: tuple[tuple[Phase, ...], ...] = ()
    """For each controller, those that `min_arrow_green` is for."""
