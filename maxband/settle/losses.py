"""What whole seconds cost the bands."""

from collections.abc import Iterator

from maxband.scenario.types import Scenario
from maxband.timing.types import Measured

ALLOWANCE = 1.5
"""Seconds that a band may lose before other bands are made to give way to it."""


def losses(optimum: Measured, settings: Measured) -> Iterator[float]:
    for exact, whole in zip(optimum.arteries, settings.arteries, strict=True):
        yield from (before - after for before, after in zip(exact.widths, whole.widths, strict=True))


def price_of_loss(scenario: Scenario) -> float:
    """For each second past the allowance: more than any artery gains from a second on both its bands."""
    return 3 * max(1e-3, *(artery.weight * max(1.0, artery.ratio) for artery in scenario.arteries))


def merit(scenario: Scenario, optimum: Measured, settings: Measured) -> float:
    excess = sum(max(0.0, loss - ALLOWANCE) for loss in losses(optimum, settings))
    return round(settings.objective - price_of_loss(scenario) * excess / settings.timing.cycle, 6)
