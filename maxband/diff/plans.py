"""The part of a plan that a comparison needs, from data in the plan format. Times are seconds."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any, NoReturn

from maxband.errors import Location, refusal
from maxband.files.text import read_text
from maxband.plan.document import FORMAT
from maxband.plan.phasing import ring_lines
from maxband.scenario.directions import Both, each
from maxband.scenario.units import METRIC, UNITS, Units

LARGEST_BYTES = 50_000_000
_LARGEST_NUMBER = 1e12
PHASE_FIGURES = {
    "split_s": "Split",
    "yellow_s": "Yellow",
    "all_red_s": "All-red",
    "min_split_s": "Least split",
    "min_green_s": "Min. green",
    "walk_s": "Walk",
    "ped_clearance_s": "Ped. clearance",
    "leading_walk_s": "Leading walk",
}


@dataclass(frozen=True)
class SignalFacts:
    """A value that the plan does not give is None."""

    name: str
    id: str | None
    node: float | None
    position: float
    """Metres from the artery's first signal."""
    cycle: float
    offset: float
    reference: str | None
    pattern: str | None
    green: Both[float] | None
    through: Both[float] | None
    left: Both[float] | None
    cross: float | None
    yellow: Both[float] | None
    all_red: Both[float] | None
    speed: Both[float] | None
    """On the link from the previous signal, in metres per second."""
    controller: "ControllerFacts | None"


@dataclass(frozen=True)
class ControllerFacts:
    index: int
    name: str
    control: str
    order: str
    offset_phases: str
    overlaps: str
    phases: dict[str, dict[str, float]]
    """For each phase, those of `PHASE_FIGURES` that the plan gives."""


@dataclass(frozen=True)
class ArteryFacts:
    name: str
    one_way: bool
    bands: Both[float]
    signals: tuple[SignalFacts, ...]


@dataclass(frozen=True)
class ServiceFacts:
    """Of one intersection."""

    name: str
    delay: float
    los: str
    v_c: float


@dataclass(frozen=True)
class TrafficFacts:
    delay: float
    vehicle_hours: float
    stops: float | None
    intersections: tuple[ServiceFacts, ...]


@dataclass(frozen=True)
class PlanFacts:
    """The controller settings; or today's timing, for what `maxband evaluate --json` prints."""

    name: str
    units: Units
    status: str
    timed_out: bool
    cycle: float
    arteries: tuple[ArteryFacts, ...]
    warnings: tuple[str, ...]
    keeps_left: bool
    traffic: TrafficFacts | None = None


def stored_plan(path: Path) -> PlanFacts | None:
    """The plan in a file, or None if the file is meant as a scenario. Raises `InputError`."""
    decoded = read_text(path, LARGEST_BYTES)
    text = decoded.text
    if path.suffix.lower() != ".json" and not re.match(r'\s*\{\s*"format"', text):
        return None
    if decoded.ambiguous:
        message = "this file is not in UTF-8, so its names cannot be read; save it as UTF-8, or build it again"
        raise refusal(Location(str(path)), message)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        message = f"this plan is not valid JSON ({error.msg.lower()}); build it again"
        raise refusal(Location(str(path), error.lineno, error.colno), message) from None
    except (RecursionError, ValueError):
        _Value(None, str(path)).reject("it is nested too deeply, or holds an endless number")
    if isinstance(document, dict) and "maxband" in document:
        return None
    return plan_facts(document, str(path))


def plan_facts(document: object, file: str) -> PlanFacts:
    plan = _Value(document, file)
    version = plan["format"].number()
    if version != FORMAT:
        way_out = "upgrade maxband" if version > FORMAT else "build the plan again"
        message = f"this plan is in format {version:g}, but this maxband reads format {FORMAT}; {way_out}"
        raise refusal(Location(file), message)
    evaluated = "current" in plan and "status" not in plan
    timing = plan["current" if evaluated else "settings"]
    units = UNITS.get(plan.text_at("units") or "", METRIC)
    cycle = timing["cycle_s"].number(above_zero=True)
    controllers = [_controller(*pair) for pair in enumerate(timing.items_at("controllers"))]
    return PlanFacts(
        name=plan["name"].text(),
        units=units,
        status="today's timing" if evaluated else plan["status"].text(),
        timed_out=plan.text_at("stopped_by") == "time",
        cycle=cycle,
        arteries=tuple(_artery(artery, cycle, units, controllers) for artery in timing["arteries"]),
        warnings=tuple(warning.text() for warning in plan["warnings"]),
        keeps_left=plan.text_at("driving_side") == "left",
        traffic=_traffic(timing["traffic"]) if "traffic" in timing else None,
    )


def _traffic(traffic: "_Value") -> TrafficFacts:
    return TrafficFacts(
        delay=traffic["delay_per_vehicle_s"].number(),
        vehicle_hours=traffic["vehicle_hours"].number(),
        stops=traffic["through_stops_per_vehicle"].number() if "through_stops_per_vehicle" in traffic else None,
        intersections=tuple(
            ServiceFacts(own["name"].text(), own["delay_s"].number(), own["los"].text(), own["v_c"].number())
            for own in traffic["intersections"]
        ),
    )


def _controller(index: int, controller: "_Value") -> ControllerFacts:
    def names(items: Iterable[_Value]) -> list[str]:
        return [item.text() for item in items]

    groups = [[list(map(names, ring)) for ring in group] for group in controller.items_at("ring_groups")]
    overlaps = (f"{o['overlap'].text()} = {'+'.join(names(o['phases']))}" for o in controller.items_at("overlaps"))
    return ControllerFacts(
        index=index,
        name=controller["name"].text(),
        control=controller.text_at("control") or "fixed",
        order=" / ".join(ring_lines(groups)),
        offset_phases=", ".join(names(controller.items_at("offset_phases"))),
        overlaps=", ".join(overlaps),
        phases={
            phase["phase"].text(): {key: phase[key].number() for key in PHASE_FIGURES if key in phase}
            for phase in controller["phases"]
        },
    )


def _artery(artery: "_Value", cycle: float, units: Units, controllers: list[ControllerFacts]) -> ArteryFacts:
    signals, links = list(artery["signals"]), list(artery["links"])
    if len(links) != len(signals) - 1:
        artery.reject(f"`{artery.path}` has {len(signals)} signals but {len(links)} links")
    speeds = [link["speed"].pair(units.metres_per_second) for link in links]
    dwells = [link["dwell_s"].pair().outbound if "dwell_s" in link else 0.0 for link in links]
    lengths = [
        speed.outbound * (link["travel_time_s"].pair().outbound - dwell)
        for speed, link, dwell in zip(speeds, links, dwells, strict=True)
    ]
    return ArteryFacts(
        name=artery["name"].text(),
        one_way="one_way" in artery and artery["one_way"].value is True,
        bands=artery["band_s"].pair(),
        signals=tuple(
            _signal(signal, cycle, position, speed, controllers)
            for signal, position, speed in zip(signals, accumulate([0.0, *lengths]), [None, *speeds], strict=True)
        ),
    )


def _signal(
    signal: "_Value", cycle: float, position: float, speed: Both[float] | None, controllers: list[ControllerFacts]
) -> SignalFacts:
    def pair_at(key: str) -> Both[float] | None:
        return signal[key].pair() if key in signal else None

    index = signal["controller_index"].number() if "controller_index" in signal else None
    return SignalFacts(
        name=signal["name"].text(),
        id=signal.text_at("id"),
        node=signal["node"].number() if "node" in signal else None,
        position=position,
        cycle=signal["cycle_s"].number(above_zero=True) if "cycle_s" in signal else cycle,
        offset=signal["offset_s"].number(),
        reference=signal.text_at("offset_reference"),
        pattern=signal.text_at("pattern"),
        green=pair_at("green_s"),
        through=pair_at("split_s"),
        left=pair_at("left_split_s"),
        cross=signal["cross_split_s"].number() if "cross_split_s" in signal else None,
        yellow=pair_at("yellow_s"),
        all_red=pair_at("all_red_s"),
        speed=speed,
        controller=next((controller for controller in controllers if controller.index == index), None),
    )


@dataclass(frozen=True)
class _Value:
    """JSON data that names its own place when it is not what a plan holds there. Unknown keys are let be."""

    value: Any
    file: str
    path: str = ""

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and self.value.get(key) is not None

    def __getitem__(self, key: str) -> "_Value":
        path = f"{self.path}.{key}".lstrip(".")
        if key not in self:
            self.reject(f"it has no `{path}`")
        return _Value(self.value[key], self.file, path)

    def __iter__(self) -> Iterator["_Value"]:
        self._require(isinstance(self.value, list), "a list")
        return (_Value(item, self.file, f"{self.path}[{i}]") for i, item in enumerate(self.value))

    def text(self) -> str:
        self._require(isinstance(self.value, str), "text")
        return str(self.value)

    def text_at(self, key: str) -> str | None:
        return self[key].text() if key in self else None

    def items_at(self, key: str) -> list["_Value"]:
        return list(self[key]) if key in self else []

    def number(self, *, above_zero: bool = False) -> float:
        self._require(type(self.value) in (int, float) and abs(self.value) < _LARGEST_NUMBER, "a number")
        self._require(not above_zero or self.value > 1 / _LARGEST_NUMBER, "above 0")
        return float(self.value)

    def pair(self, scale: float = 1.0) -> Both[float]:
        return each(lambda direction: self[direction].number() * scale)

    def reject(self, reason: str) -> NoReturn:
        way_out = "give a scenario, or the .json that `maxband build` or `maxband solve --json` wrote"
        raise refusal(Location(self.file), f"this is not a maxband plan: {reason}; {way_out}")

    def _require(self, holds: bool, kind: str) -> None:
        if not holds:
            self.reject(f"`{self.path}` should be {kind}, but is {json.dumps(self.value)[:40]}")
