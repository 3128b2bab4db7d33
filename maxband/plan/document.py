"""A measured timing as JSON data, in plan format 1. `schemas/plan.schema.json` describes every key."""

from collections.abc import Callable, Mapping
from typing import Any

from maxband.plan.pedestrians import mean_wait
from maxband.plan.phasing import (
    Served,
    force_off,
    intersections_by_controller,
    known_today,
    rings_of,
    served_in,
    sheet_phases,
    yield_point,
)
from maxband.plan.traffic_document import traffic_document
from maxband.plan.wording import rounded_objective
from maxband.scenario.controllers import Phase, PhaseKind
from maxband.scenario.directions import DIRECTIONS, Both, Direction
from maxband.scenario.intersections import Intersection
from maxband.scenario.types import Artery, Link, Scenario, Signal
from maxband.timing.measure import design_widths
from maxband.timing.types import ArteryBands, ArteryTiming, ControllerTiming, Measured, SignalTiming, Timing
from maxband.timing.windows import Window
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import PhaseEstimate, TrafficEstimate

FORMAT = 1


def timing_document(
    scenario: Scenario, measured: Measured, traffic: TrafficEstimate | None = None
) -> dict[str, Any]:
    """`traffic` saves estimating it again."""
    design = design_widths(scenario, measured.timing)
    parts = zip(scenario.arteries, measured.timing.arteries, measured.arteries, design, strict=True)
    traffic = traffic or estimate_traffic(scenario, measured.timing)
    indices = {own.controller.number: index for index, own in enumerate(measured.timing.controllers)}
    return {
        "cycle_s": _rounded(measured.timing.cycle),
        "objective": rounded_objective(measured.objective),
        "arteries": [_artery(scenario, indices, *part) for part in parts],
        "controllers": controller_documents(scenario, measured.timing, traffic),
        **({"traffic": traffic_document(scenario, traffic)} if traffic else {}),
    }


def _artery(
    scenario: Scenario,
    indices: dict[int, int],
    artery: Artery,
    timing: ArteryTiming,
    bands: ArteryBands,
    design: Both[float],
) -> dict[str, Any]:
    links = [
        _link(scenario, link, times, band)
        for link, times, band in zip(artery.links, timing.travel_times, bands.links, strict=True)
    ]
    for link, variable in zip(links, bands.variable or (), strict=False):
        link["variable_band_s"] = _lengths(variable)
    return {
        "name": artery.name,
        "one_way": artery.one_way,
        "band_s": _lengths(bands.through),
        "design_band_s": _pair(design.__getitem__),
        "signals": [_signal(own.signal, own, indices[own.signal.controller.number]) for own in timing.signals],
        "links": links,
    }


def _signal(signal: Signal, timing: SignalTiming, controller_index: int) -> dict[str, Any]:
    def on_clock(time: float) -> float:
        return _on_clock(time, timing.period)

    own = signal.intersection
    labels = {"id": own.id, "controller": signal.cabinet, "node": own.node}
    return {
        "name": signal.name,
        **{key: value for key, value in labels.items() if value is not None},
        "controller_index": controller_index,
        "cycle_s": _rounded(timing.period),
        "pattern": timing.pattern and timing.pattern.value,
        "offset_s": on_clock(timing.offset),
        "offset_reference": signal.controller.offset_reference.value,
        "green_start_s": _pair(lambda d: on_clock(timing.green[d].start)),
        "green_s": _lengths(timing.green),
        "split_s": _lengths(timing.through),
        "left_split_s": _lengths(timing.left),
        "cross_split_s": _rounded(timing.cross),
        "yellow_s": _pair(lambda d: timing.clearance[d][0]),
        "all_red_s": _pair(lambda d: timing.clearance[d][1]),
        "queue_clearance_s": _pair(timing.queue.__getitem__),
    }


def controller_documents(
    scenario: Scenario, timing: Timing, traffic: TrafficEstimate | None
) -> list[dict[str, Any]]:
    run, running = intersections_by_controller(scenario), traffic.phases if traffic else {}
    return [
        _controller(
            own,
            known_today(scenario, own.controller),
            run[own.controller.number],
            running.get(own.controller.number, {}),
        )
        for own in timing.controllers
    ]


def _controller(
    timing: ControllerTiming,
    today: ControllerTiming | None,
    intersections: list[Intersection],
    running: Mapping[str, PhaseEstimate],
) -> dict[str, Any]:
    controller = timing.controller
    document = {
        "name": controller.name,
        "nodes": [intersection.node for intersection in intersections if intersection.node is not None],
        "cycle_s": _rounded(timing.period),
        "offset_s": _on_clock(timing.offset, timing.period),
        "offset_reference": controller.offset_reference.value,
        "offset_phases": [
            phase.name for phase in sheet_phases(controller) if phase.name in controller.offset_phases
        ],
        "locked": controller.locked,
        "control": "actuated" if controller.actuated else "fixed",
        "assumed_standard": controller.assumed_standard,
        "ring_groups": rings_of(timing),
        "overlaps": [{"overlap": name, "phases": list(parents)} for name, parents in controller.overlaps],
        "phases": [
            _phase(phase, timing, today, intersections, running.get(phase.name))
            for phase in sheet_phases(controller)
        ],
    }
    if today:
        document["current_cycle_s"] = _rounded(today.period)
        if controller.current_offset is not None:
            document["current_offset_s"] = _on_clock(today.offset, today.period)
        if all(segment.today_known for segment in controller.segments):
            document["current_ring_groups"] = rings_of(today)
    return document


def _phase(
    phase: Phase,
    timing: ControllerTiming,
    today: ControllerTiming | None,
    intersections: list[Intersection],
    running: PhaseEstimate | None,
) -> dict[str, Any]:
    window, lump = timing.phases[phase.name], phase.kind is PhaseKind.LUMP
    green = max(0.0, window.length - phase.not_green)
    document = {
        "phase": phase.name,
        "start_s": _on_clock(window.start, timing.period),
        "split_s": _rounded(window.length),
        "green_s": _rounded(green),
        "mean_green_s": _rounded(running.green if running else green),
        "served_share": _rounded(running.served_share if running else 1.0),
        "yellow_s": phase.yellow,
        "all_red_s": phase.all_red,
        "min_split_s": _rounded(phase.held_minimum),
        "needed_split_s": _rounded(phase.minimum),
        "min_green_s": phase.min_green,
        "walk_s": phase.walk,
        "ped_clearance_s": phase.ped_clearance,
        "leading_walk_s": phase.leading_walk,
        "force_off_s": _on_clock(force_off(timing, phase.name), timing.period),
        "lump": lump,
        "movements": [] if lump else [_movement(served) for served in served_in(phase.name, intersections)],
    }
    if phase.name in timing.controller.offset_phases:
        document["yield_point_s"] = _on_clock(yield_point(timing, phase.name), timing.period)
    if (wait := mean_wait(timing, phase.name)) is not None:
        document["ped_wait_s"] = _rounded(wait)
    if today and not timing.controller.from_volumes:
        document["current_split_s"] = _rounded(today.phases[phase.name].length)
    return document


def _movement(served: Served) -> dict[str, str]:
    return {
        "intersection": served.intersection.name,
        "movement": served.movement.name,
        "control": served.control.value,
        **({"overlap": served.overlap} if served.overlap else {}),
    }


def _on_clock(time: float, period: float) -> float:
    return _rounded(time) if _rounded(time) < _rounded(period) else 0.0


def _link(scenario: Scenario, link: Link, times: Both[float], band: Both[Window | None]) -> dict[str, Any]:
    return {
        "travel_time_s": _pair(times.__getitem__),
        "speed": _pair(lambda d: link.running_speed(d, times[d]) / scenario.units.metres_per_second),
        **({"dwell_s": _pair(link.dwell.__getitem__)} if any(link.dwell) else {}),
        "band_s": _lengths(band),
    }


def _lengths(windows: Both[Window | None]) -> dict[str, float]:
    return _pair(lambda d: window.length if (window := windows[d]) else 0.0)


def _pair(value_for: Callable[[Direction], float]) -> dict[str, float]:
    return {d: _rounded(value_for(d)) for d in DIRECTIONS}


def _rounded(value: float) -> float:
    # Adding 0.0 turns -0.0 into 0.0.
    return round(value, 4) + 0.0
