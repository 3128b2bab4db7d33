"""The figures that sum a plan up. Bands are seconds."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from maxband.analysis.types import Analysis, Section
from maxband.plan.types import Plan
from maxband.report.figures import change
from maxband.scenario.directions import Both, Direction
from maxband.scenario.types import Artery
from maxband.timing.windows import DUST, Window


@dataclass(frozen=True)
class BandFigures:
    """One band of the controller settings, or the mean of several, and what it compares with."""

    width: float
    cycle: float
    shortest_green: float
    optimum: float
    at_design_speeds: float
    today: float | None
    link_mean: float | None
    """With variable bands: the mean of the links' own bands."""
    given_up: bool = False
    todays_cycle: float | None = None

    @property
    def design_share(self) -> float:
        return self.at_design_speeds / self.cycle

    @property
    def todays_share(self) -> float | None:
        return None if self.today is None or not self.todays_cycle else self.today / self.todays_cycle

    @property
    def gain(self) -> str:
        """Over today, with both at the design speeds: in seconds on the same cycle, or else in points of it."""
        if self.today is None or self.todays_share is None:
            return ""
        if self.same_cycle:
            return f"{change(self.at_design_speeds, self.today)}\u00a0s"
        return f"{change(100 * self.design_share, 100 * self.todays_share)}\u00a0pts"

    @property
    def same_cycle(self) -> bool:
        return self.todays_cycle is None or abs(self.cycle - self.todays_cycle) < DUST

    @property
    def depends_on_speeds(self) -> bool:
        return abs(self.width - self.at_design_speeds) >= 0.05

    @property
    def efficiency(self) -> float:
        return self.width / self.cycle

    @property
    def attainability(self) -> float:
        return self.width / self.shortest_green if self.shortest_green else 0.0

    @property
    def rounding_cost(self) -> float:
        """As the two widths are printed, so that a reader's subtraction agrees."""
        return round(round(self.optimum, 4), 1) - round(round(self.width, 4), 1)


def band_figures(plan: Plan, analysis: Analysis, artery: int, direction: Direction) -> BandFigures:
    bands = plan.settings.arteries[artery]
    variable = [link[direction] for link in bands.variable or ()]
    return BandFigures(
        width=bands.widths[direction],
        cycle=plan.settings.timing.cycle,
        shortest_green=min(
            plan.settings.timing.cycle if timing.never_red(direction) else timing.green[direction].length
            for timing in plan.settings.timing.arteries[artery].signals
        ),
        optimum=plan.optimum.arteries[artery].widths[direction],
        at_design_speeds=analysis.at_design_speeds.arteries[artery].widths[direction],
        today=plan.current.arteries[artery].widths[direction] if plan.current else None,
        link_mean=fmean(band.length if band else 0.0 for band in variable) if variable else None,
        given_up=(artery, direction) in plan.given_up and not plan.optimum.arteries[artery].through[direction],
        todays_cycle=plan.current.timing.cycle if plan.current else None,
    )


def mean_band(bands: Sequence[BandFigures]) -> BandFigures:
    def mean_if_known(values: list[float | None]) -> float | None:
        known = [value for value in values if value is not None]
        return fmean(known) if known else None

    return BandFigures(
        width=fmean(band.width for band in bands),
        cycle=bands[0].cycle,
        shortest_green=fmean(band.shortest_green for band in bands),
        optimum=fmean(band.optimum for band in bands),
        at_design_speeds=fmean(band.at_design_speeds for band in bands),
        today=mean_if_known([band.today for band in bands]),
        link_mean=mean_if_known([band.link_mean for band in bands]),
        todays_cycle=bands[0].todays_cycle,
    )


def section_band(artery: Artery, sections: Sequence[Section]) -> float:
    """The mean band of an artery split into sections, each counted by its number of signals."""
    bands = [fmean(section.bands[d] for d in artery.directions) for section in sections]
    return fmean(bands, [section.last - section.first + 1 for section in sections])


def lengths(windows: Both[Window | None]) -> Both[float]:
    return Both(*(window.length if window else 0.0 for window in windows))
