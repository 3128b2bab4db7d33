"""The formulas for yellow, all-red, walk and pedestrian clearance."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from maxband.scenario.intervals import Clearing, IntervalMethod, Intervals, PhaseGeometry
from maxband.scenario.units import US

SPEED_FACTOR = 1.47 * US.metres / US.metres_per_second
"""Published tables take 1 mph as 1.47 ft/s. Metric speeds get the same 0.2%, so that both give the same times."""
GRAVITY = 32.2 * US.metres
_DUST = 1e-7


class Worked(NamedTuple):
    """One time, in seconds."""

    exact: float
    """As its formula gives it."""
    set: float
    """Rounded, and within its bounds."""


def approach_speed(method: IntervalMethod, clearing: Clearing) -> float | None:
    """A measured speed is that of through traffic, so a turn takes it only where there is no limit to go by."""
    limit, measured = clearing.speed_limit, clearing.measured_speed
    if limit is None or (measured and not clearing.turns):
        return measured
    speed = limit + (method.turn_speed_margin if clearing.turns else method.through_speed_margin)
    return speed if speed > 0 else limit


def clearing_speed(method: IntervalMethod, clearing: Clearing) -> float | None:
    return method.turning_speed if clearing.turns else approach_speed(method, clearing)


def yellow_of(method: IntervalMethod, clearing: Clearing) -> Worked | None:
    """t + v ÷ (2a + 2Gg)."""
    if (speed := approach_speed(method, clearing)) is None:
        return None
    braking = method.deceleration + GRAVITY * (clearing.grade or 0.0)
    exact = method.reaction_time + SPEED_FACTOR * speed / (2 * braking)
    return _bounded(method, exact, method.min_yellow, method.max_yellow)


def all_red_of(method: IntervalMethod, clearing: Clearing) -> Worked | None:
    """(W + L) ÷ v − the start-up delay."""
    if (speed := clearing_speed(method, clearing)) is None or clearing.distance is None:
        return None
    exact = (clearing.distance + method.vehicle_length) / (SPEED_FACTOR * speed) - method.start_up_delay
    return _bounded(method, exact, method.min_all_red, method.max_all_red)


def counted_towards_crossing(method: IntervalMethod, yellow: float, all_red: float) -> float:
    return {"nothing": 0.0, "yellow": yellow, "yellow-and-all-red": yellow + all_red}[
        method.ped_clearance_includes
    ]


def ped_clearance_of(method: IntervalMethod, crosswalk: float, counted: float) -> Worked:
    """`counted` is the vehicle clearance that counts towards the time to cross."""
    exact = crosswalk / method.walking_speed - counted
    return Worked(exact, _up(max(exact, 0.0), method.ped_step))


def walk_of(method: IntervalMethod, crosswalk: float, counted: float, leading_walk: float) -> Worked:
    """What a slow walker who starts at the button needs on top of the clearance. It holds any leading walk."""
    whole = (crosswalk + method.button_distance) / method.slow_walking_speed
    exact = whole - ped_clearance_of(method, crosswalk, counted).set - counted
    return Worked(exact, max(_up(exact, method.ped_step), method.min_walk, leading_walk))


def calculated_intervals(method: IntervalMethod, geometry: PhaseGeometry, in_force: Intervals) -> Intervals:
    """Each is None where an input is missing. Pedestrian times go by the yellow and all-red `in_force`, if any."""
    yellow = _longest(yellow_of(method, own) for own in geometry.clearings)
    all_red = _longest(all_red_of(method, own) for own in geometry.clearings)
    if not geometry.crosswalk:
        return Intervals(yellow, all_red)
    times = {"yellow": yellow or 0.0, "all_red": all_red or 0.0} | in_force.known
    counted = counted_towards_crossing(method, times["yellow"], times["all_red"])
    walk = walk_of(method, geometry.crosswalk, counted, in_force.leading_walk or 0.0)
    return Intervals(yellow, all_red, walk.set, ped_clearance_of(method, geometry.crosswalk, counted).set)


def _longest(times: Iterable[Worked | None]) -> float | None:
    """One movement's missing input leaves the phase's time unknown, since that might be the longest."""
    own = list(times)
    return max(time.set for time in own if time) if own and all(own) else None


def _bounded(method: IntervalMethod, exact: float, least: float, most: float) -> Worked:
    nearest = round(math.floor(exact / method.step + 0.5 + _DUST) * method.step, 6)
    return Worked(exact, min(max(_up(exact, method.step) if method.rounding == "up" else nearest, least), most))


def _up(seconds: float, step: float) -> float:
    return round(float(math.ceil(seconds / step - _DUST) * step), 6)
