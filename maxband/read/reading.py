"""Read a scenario that is known to be well formed."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from maxband.errors import InputError, Location, Problem
from maxband.read.text import read_text
from maxband.scenario import types as t
from maxband.scenario.directions import DIRECTIONS, Both, both, each, opposite
from maxband.scenario.units import UNITS
from maxband.timing.checks import timing_problems


@dataclass(frozen=True)
class Inspection:
    """What reading a file found: a scenario, or else its problems."""

    scenario: t.Scenario | None
    problems: tuple[Problem, ...]
    files: tuple[Path, ...]
    """Every file read or tried, the scenario's own first."""
    bases: tuple[Path, ...]
    """Those of `files` that it extends, the nearest first."""
    incomplete: bool
    """There are problems, and all are of something left out, which a variant could supply."""


def inspect(path: Path) -> Inspection:
    try:
        return Inspection(read_scenario(path), (), (path,), (), False)
    except InputError as error:
        return Inspection(None, error.problems, (path,), (), False)


def read_scenario(path: Path) -> t.Scenario:
    return read_scenario_text(read_text(path, 10_000_000).text, str(path))


def _share(v: Any) -> float:
    return float(v.rstrip("% ")) / 100 if isinstance(v, str) else float(v)


def _duration(v: Any) -> t.Duration:
    if isinstance(v, str) and v.endswith("s"):
        return t.Duration(seconds=float(v[:-1]))
    return t.Duration(share=_share(v))


def _pair(v: Any, f: Any, missing: Any = 0) -> Both[Any]:
    return each(lambda d: f(v.get(d, missing))) if isinstance(v, dict) else both(f(v))


def _pattern(v: Any) -> t.Pattern:
    return list(t.Pattern)[v - 1] if isinstance(v, int) else t.Pattern(v)


def _approaches(v: Any, f: Any, missing: Any = 0) -> Any:
    ways = (*DIRECTIONS, "cross_outbound", "cross_inbound")
    return v and t.Approaches(
        *(t.Turns(*(f(v.get(a, {}).get(m, missing)) for m in ("through", "left", "right"))) for a in ways)
    )


def _signal(s: Any, top: Any, current: Any, one_way: bool, origin: t.Origin) -> t.Signal:
    repeats = 2 if s.get("half_cycle") else 1

    def share(v: Any) -> float:
        d = _duration(v)
        return d.share + (d.seconds * repeats / current if d.seconds else 0)

    splits = None
    if "green" in s:
        green, left = _pair(s["green"], share), _pair(s.get("left", 0), share)
        if one_way:
            green = both(green.outbound)
        lag = share(s["inbound_lag"]) if "inbound_lag" in s else None
        if lag is None and max(green) < 1 and not one_way:
            block = min(green[d] + left[opposite(d)] for d in DIRECTIONS)
            green = each(lambda d: block - left[opposite(d)])
        splits = t.GivenSplits(green, left, lag)
    least, today, at = s.get("min_split", {}), s.get("current", {}), s.get("position")
    metres, queue = UNITS[top.get("units", "metric")].metres, s.get("queue_clearance", 0)
    return t.Signal(
        name=str(s.get("name", "Signal")),
        splits=splits,
        id=str(s["id"]) if "id" in s else None,
        controller=str(s["controller"]) if "controller" in s else None,
        coordinated=s.get("coordinated", False),
        block_start=share(s["block_start"]) if "block_start" in s else None,
        half_cycle=repeats == 2,
        patterns=tuple(map(_pattern, s.get("patterns", t.Pattern))),
        yellow=_pair(s.get("yellow", 0), float),
        all_red=_pair(s.get("all_red", 0), float),
        queue_clearance=_pair(0 if queue == "volumes" else queue, _duration),
        min_split=t.MinimumSplits(
            _pair(least.get("through", 0), float), _pair(least.get("left", 0), float), least.get("cross", 0)
        ),
        volumes=_approaches(s.get("volumes"), float),
        capacities=_approaches(s.get("capacities"), float),
        lanes=_approaches(s.get("lanes"), int),
        phases=_approaches(s.get("phases"), lambda v: tuple(v) if isinstance(v, list) else (v,), []),
        permissive_left=_pair(s.get("permissive_left"), lambda v: v, None),
        offset_reference=t.OffsetReference(s.get("offset_reference", top.get("offset_reference", "first-green"))),
        current_offset=today.get("offset"),
        current_pattern=_pattern(today["pattern"]) if "pattern" in today else None,
        locked=s.get("locked", False),
        node=s.get("node"),
        position=at and (at["x"] * metres, at["y"] * metres),
        origin=origin,
    )


def read_scenario_text(text: str, name: str = "<text>") -> t.Scenario:
    top, origin = yaml.load(text, yaml.CSafeLoader), t.Origin(Location(name))
    units, c = UNITS[top.get("units", "metric")], top["cycle"]
    c = c if isinstance(c, dict) else {"min": c, "max": c}
    current = c.get("current", c["min"] if c["min"] == c["max"] else None)
    arteries = []
    for a in top["arteries"]:
        rows = [top.get("defaults", {}) | a.get("defaults", {}) | s for s in a["signals"]]
        links = tuple(
            t.Link(
                _pair(s["distance"], lambda v: v * units.metres),
                _pair(s["speed"], lambda v: v * units.metres_per_second),
                _share(s.get("speed_tolerance", 0.1)),
            )
            for s in rows[1:]
        )
        one_way = a.get("one_way", False)
        arteries.append(
            t.Artery(
                str(a["name"]),
                tuple(_signal(s, top, current, one_way, origin) for s in rows),
                links,
                ratio=float(a.get("ratio", 1)),
                weight=float(a.get("weight", 1)),
                speed_change=_share(a.get("speed_change", 0.1)),
                one_way=one_way,
                direction_names=_pair(a["directions"], str) if "directions" in a else None,
                sections=a.get("sections", 1),
                origin=origin,
            )
        )
    m, limits = top.get("multiband", {}), top.get("solver", {})
    places = [(t.Place(i, j), s) for i, a in enumerate(arteries) for j, s in enumerate(a.signals)]
    scenario = t.Scenario(
        name=str(top.get("name", "")),
        cycle=t.CycleRange(float(c["min"]), float(c["max"]), c.get("step"), current),
        arteries=tuple(arteries),
        units=units,
        queue_model=top.get("queue_model", "jog"),
        multiband=t.Multiband(m.get("power", 1), m.get("asymmetry", 1.0), _duration(m.get("min_through_band", 0)))
        if top.get("objective") == "multiband"
        else None,
        resolution=top.get("resolution", 1.0),
        master=next((p for p, s in places if str(top.get("master")) in (s.id, s.name)), None),
        solver=t.SolverLimits(
            limits.get("time_limit", None if "effort" in limits else 60.0),
            _share(limits.get("gap", 0)),
            limits.get("effort"),
        ),
        report=t.ReportOptions(**({"paper": "Letter" if units.name == "us" else "A4"} | top.get("report", {}))),
        digest=hashlib.sha256(text.encode()).hexdigest(),
        origin=origin,
    )
    if problems := timing_problems(scenario):
        raise InputError(problems)
    return scenario
