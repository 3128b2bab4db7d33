"""Yellow, all-red and pedestrian times: an agency's method, and what is measured on the street for it."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from maxband.scenario.units import US

CALCULATED = "calculated"
"""In place of a time: take the method's."""
_FOOT, _MPH = US.metres, US.metres_per_second


class Intervals(NamedTuple):
    """Seconds, under the names that a scenario and a phase have for them."""

    yellow: float | None = None
    all_red: float | None = None
    walk: float | None = None
    ped_clearance: float | None = None
    leading_walk: float | None = None

    @property
    def known(self) -> dict[str, float]:
        return {key: time for key, time in zip(self._fields, self, strict=True) if time is not None}


INTERVAL_WORDS = dict(
    zip(Intervals._fields, ("yellow", "all-red", "walk", "pedestrian clearance", "leading walk"), strict=True)
)
CALCULABLE = Intervals._fields[:4]
PED_TIME_KEYS = ("walk", "ped_clearance")
CROSSING_KEYS = ("crosswalk", "leading_walk")
"""The north crosswalk does not walk with northbound traffic, so these take no word that may name a leg."""


@dataclass(frozen=True)
class IntervalMethod:
    """Metres and seconds. The defaults are NCHRP Report 731's for vehicles, and the MUTCD's for pedestrians."""

    method: str = "nchrp-731"
    reaction_time: float = 1.0
    deceleration: float = 10 * _FOOT
    through_speed_margin: float = 7 * _MPH
    turn_speed_margin: float = -5 * _MPH
    turning_speed: float = 20 * _MPH
    vehicle_length: float = 20 * _FOOT
    start_up_delay: float = 1.0
    min_yellow: float = 3.0
    max_yellow: float = 6.0
    min_all_red: float = 1.0
    max_all_red: float = 6.0
    step: float = 0.1
    rounding: Literal["nearest", "up"] = "nearest"
    match_opposing: bool = False
    walking_speed: float = 3.5 * _FOOT
    slow_walking_speed: float = 3.0 * _FOOT
    button_distance: float = 6 * _FOOT
    min_walk: float = 7.0
    ped_clearance_includes: Literal["nothing", "yellow", "yellow-and-all-red"] = "nothing"
    ped_step: float = 1.0


NCHRP_731 = IntervalMethod()
FLORIDA = replace(
    NCHRP_731,
    method="florida",
    reaction_time=1.4,
    through_speed_margin=0.0,
    turn_speed_margin=0.0,
    start_up_delay=0.0,
    min_yellow=3.4,
    min_all_red=2.0,
    rounding="up",
)
METHODS = {own.method: own for own in (NCHRP_731, FLORIDA)}


class Clearing(NamedTuple):
    """A movement that a phase's yellow and all-red must clear. What the scenario does not give is None."""

    movement: str
    turns: bool
    speed_limit: float | None
    measured_speed: float | None
    grade: float | None
    distance: float | None


class PhaseGeometry(NamedTuple):
    clearings: tuple[Clearing, ...] = ()
    crosswalk: float | None = None
