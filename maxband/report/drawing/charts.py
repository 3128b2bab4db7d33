"""Small line charts: the cycle scan, band against speed, and delay against cycle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from maxband.analysis.types import ScanPoint, SpeedPoint
from maxband.report.drawing.bands import Point
from maxband.report.figures import ticks, ticks_over
from maxband.scenario.types import Artery
from maxband.scenario.units import Units
from maxband.tune.types import CycleTrial

WIDTH, HEIGHT = 246.0, 136.0
LEFT, RIGHT, TOP, BOTTOM = 26.0, WIDTH - 9, 14.0, HEIGHT - 22


@dataclass(frozen=True)
class Chart:
    lines: dict[str, list[Point]]
    x_ticks: list[tuple[float, float]]
    """The place and the value of each."""
    y_ticks: list[tuple[float, float]]
    mark: float
    """The x of the chosen cycle, or of the design speed."""
    width: float = WIDTH
    height: float = HEIGHT
    left: float = LEFT
    right: float = RIGHT
    top: float = TOP
    bottom: float = BOTTOM


def scan_chart(scan: Sequence[ScanPoint], chosen: float) -> Chart:
    """Efficiency in per cent against the cycle. The lines `proved` and `unproved` are its dots."""
    points = [(point.cycle, 100 * point.efficiency) for point in scan]
    proved = [xy for xy, point in zip(points, scan, strict=True) if point.proved]
    return _chart({"scan": points, "proved": proved, "unproved": [p for p in points if p not in proved]}, chosen)


def trial_charts(trials: Sequence[CycleTrial], chosen: float) -> tuple[Chart, ...]:
    """Delay against the cycle, and then the stops from end to end if anyone drives so far."""
    delay = [(trial.cycle, trial.delay_per_vehicle) for trial in trials]
    stops = [(t.cycle, t.through_stops_per_vehicle) for t in trials if t.through_stops_per_vehicle is not None]
    return tuple(_chart({"scan": points, "tried": points}, chosen) for points in (delay, stops) if points)


def speed_chart(artery: Artery, curve: Sequence[SpeedPoint], units: Units) -> Chart:
    """Each band against speed: in the scenario's unit if there is one design speed, or else in per cent."""
    design = design_speed(artery, units) or 100.0
    return _chart({d: [(p.factor * design, p.bands[d]) for p in curve] for d in artery.directions}, design)


def design_speed(artery: Artery, units: Units) -> float | None:
    """The design speed in the scenario's unit, if all links have the same."""
    speeds = {link.speed[d] for link in artery.links for d in artery.directions}
    return speeds.pop() / units.metres_per_second if len(speeds) == 1 else None


def _chart(lines: Mapping[str, Sequence[Point]], mark: float) -> Chart:
    xs = [mark, *(x for line in lines.values() for x, _ in line)]
    low, high = min(xs), max(max(xs), min(xs) + 1)
    y_ticks = ticks_over((y for line in lines.values() for _, y in line), 5)

    def across(x: float) -> float:
        return LEFT + (x - low) / (high - low) * (RIGHT - LEFT)

    def down(y: float) -> float:
        return BOTTOM - y / y_ticks[-1] * (BOTTOM - TOP)

    return Chart(
        lines={name: [(across(x), down(y)) for x, y in line] for name, line in lines.items()},
        x_ticks=[(across(x), x) for x in ticks(low, high, 8)],
        y_ticks=[(down(y), y) for y in y_ticks],
        mark=across(mark),
    )
