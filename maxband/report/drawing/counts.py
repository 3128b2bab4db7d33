"""The day's profile of traffic, and an intersection's turning diagram. Lengths are points."""

from dataclasses import dataclass
from math import cos, radians, sin

from maxband.counts.day import DayProfile
from maxband.report.drawing.bands import Point
from maxband.report.figures import ticks_over
from maxband.scenario.counts import DAY, HOUR, CountedHour, CountStudy, clock, unbroken
from maxband.scenario.intersections import COMPASS, DrivingSide

LEFT, RIGHT, TOP, BOTTOM = 30.0, 498.0, 14.0, 116.0
_LANES = {"L": 8.0, "T": 20.0, "R": 32.0}
"""From the centre line, where traffic keeps right."""
_STOP_LINE = 40.0


@dataclass(frozen=True)
class ProfileChart:
    areas: list[list[Point]]
    """One for each stretch that was counted."""
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, float]]
    period: list[tuple[float, float]]
    """From and to; in two parts if it runs past midnight."""
    peak: list[tuple[float, float]]
    left: float = LEFT
    right: float = RIGHT
    top: float = TOP
    bottom: float = BOTTOM


def profile_chart(profile: DayProfile, study: CountStudy) -> ProfileChart | None:
    if not (flows := profile.flows):
        return None
    first, last = min(flows) // HOUR, -(-(max(flows) + profile.step) // HOUR)
    y_ticks = ticks_over(flows.values(), 5)

    def across(time: float) -> float:
        return LEFT + min(1, max(0, (time / HOUR - first) / (last - first))) * (RIGHT - LEFT)

    def down(flow: float) -> float:
        return BOTTOM - flow / y_ticks[-1] * (BOTTOM - TOP)

    def spans(start: int, end: int) -> list[tuple[float, float]]:
        both = ((across(start - day), across(end - day)) for day in (0, DAY))
        return [(x, to) for x, to in both if to > x]

    areas = []
    for run in unbroken(flows, profile.step):
        steps = [(across(time + edge), down(flows[time])) for time in run for edge in (0, profile.step)]
        areas.append([(steps[0][0], BOTTOM), *steps, (steps[-1][0], BOTTOM)])
    hours = range(first, last + 1, 2 if last - first > 14 else 1)
    return ProfileChart(
        areas=areas,
        x_ticks=[(across(hour * HOUR), clock(hour * HOUR)) for hour in hours],
        y_ticks=[(down(flow), flow) for flow in y_ticks],
        period=spans(*study.period) if study.period else [],
        peak=spans(*study.peak),
    )


@dataclass(frozen=True)
class TurnArrow:
    """About the middle of the intersection, with north up."""

    shaft: list[Point]
    head: list[Point]
    label: Point
    label_angle: int
    volume: float


def turning_arrows(hour: CountedHour, side: DrivingSide) -> list[TurnArrow]:
    """Each is laid out for northbound traffic, and then turned to its approach."""
    arrows = []
    for name, volume in hour.volumes.items():
        heading, bend = COMPASS[name[:2]], "LTR".index(name[2]) - 1
        x, y = _LANES[name[2]] - (0 if side == "right" else _LANES["L"] + _LANES["R"]), _STOP_LINE
        shaft = [(x, y + 14), (x, y + 4)]
        head = [(x - 2.5, y + 4), (x, y), (x + 2.5, y + 4)]
        if bend:
            neck = x + 2.5 * bend
            shaft.append((neck, y + 4))
            head = [(neck, y + 1.5), (neck + 4 * bend, y + 4), (neck, y + 6.5)]
        arrows.append(
            TurnArrow(
                shaft=[_turned(point, heading) for point in shaft],
                head=[_turned(point, heading) for point in head],
                label=_turned((x, y + 27), heading),
                label_angle=heading % 180 - 90,
                volume=volume,
            )
        )
    return arrows


def _turned(point: Point, degrees: int) -> Point:
    (x, y), angle = point, radians(degrees)
    return x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)
