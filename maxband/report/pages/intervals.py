"""What the report shows of calculated intervals."""

from dataclasses import dataclass

from maxband.plan.worksheet import PhaseWorksheet, worksheet_of
from maxband.scenario.controllers import Controller
from maxband.scenario.intervals import METHODS, IntervalMethod
from maxband.scenario.types import Scenario
from maxband.timing.intervals import GRAVITY, SPEED_FACTOR

_SOURCES = {"nchrp-731": "NCHRP Report 731", "florida": "Florida's practice"}


@dataclass(frozen=True)
class IntervalsPart:
    method: IntervalMethod
    source: str
    is_changed: bool
    """Whether the scenario replaces any of the method's constants."""
    speed_factor: float
    gravity: float
    """Those two are in the scenario's units."""
    controllers: list[tuple[Controller, list[PhaseWorksheet]]]


def intervals_part(scenario: Scenario) -> IntervalsPart | None:
    if (method := scenario.intervals) is None:
        return None
    units = scenario.units
    return IntervalsPart(
        method=method,
        source=_SOURCES[method.method],
        is_changed=method != METHODS[method.method],
        speed_factor=SPEED_FACTOR * units.metres_per_second / units.metres,
        gravity=GRAVITY / units.metres,
        controllers=[(own, worksheet_of(method, own)) for own in scenario.controllers],
    )
