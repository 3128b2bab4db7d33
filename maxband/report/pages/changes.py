"""How each street of a network fares against today: by delay where there are volumes, or else by band."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from maxband.plan.types import Plan
from maxband.report.pages.summary import BandFigures, mean_band
from maxband.scenario.directions import Direction
from maxband.scenario.types import Artery
from maxband.traffic.types import TrafficEstimate

DELAY_STEPS = (5, 20)
"""Per cent of today's delay, from which a change is shown, and is called large."""
BAND_STEPS = (2, 10)
"""The same in percentage points of the cycle."""
MOST_MAIN_STREETS = 16


@dataclass(frozen=True)
class StreetChange:
    artery: int
    band: BandFigures
    volume: float
    """That enters all its signals, side streets included."""
    delay: float | None
    """For each of those vehicles."""
    todays_delay: float | None
    grade: int | None
    """From -2, much worse, to 2, much better. None where there is nothing to compare."""


@dataclass(frozen=True)
class NetworkChange:
    by_delay: bool
    steps: tuple[int, int]
    streets: list[StreetChange]
    main: list[StreetChange]
    """The busiest, or without volumes the longest."""

    @property
    def compared(self) -> bool:
        return any(street.grade is not None for street in self.streets)


def network_change(plan: Plan, bands: Sequence[Mapping[Direction, BandFigures]]) -> NetworkChange:
    arteries, change = plan.scenario.arteries, plan.traffic_change
    steps, streets = DELAY_STEPS if change else BAND_STEPS, []
    for a, artery in enumerate(arteries):
        band = mean_band(list(bands[a].values()))
        volume, delay = _at_signals(artery, plan.traffic)
        _, today = _at_signals(artery, change.today if change else None)
        if change:
            gain = 100 * (1 - delay / today) if today and delay is not None else None
        else:
            gain = None if band.todays_share is None else 100 * (band.design_share - band.todays_share)
        grade = None if gain is None else sum(abs(gain) >= step for step in steps) * (1 if gain > 0 else -1)
        streets.append(StreetChange(a, band, volume, delay, today, grade))
    ranked = sorted(streets, key=lambda street: (-street.volume, -len(arteries[street.artery].signals)))
    return NetworkChange(change is not None, steps, streets, ranked[:MOST_MAIN_STREETS])


def _at_signals(artery: Artery, traffic: TrafficEstimate | None) -> tuple[float, float | None]:
    numbers = {signal.intersection.number for signal in artery.signals}
    own = [e for e in traffic.intersections if e.intersection.number in numbers] if traffic else []
    volumes = [estimate.volume for estimate in own]
    return sum(volumes), fmean([estimate.delay for estimate in own], volumes) if own else None
