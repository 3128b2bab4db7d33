"""The real corridors of the simulation benchmark, chosen by a rule that looks at no result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import yaml

from benchmarks.common import ROOT
from maxband.errors import InputError
from maxband.importing.scenario_text import Aim
from maxband.read import read_scenario_text
from maxband.scenario.types import Scenario, Signal
from maxband.utdf import find_corridors, import_corridors, import_nodes, read_utdf
from maxband.utdf.types import Model

UTDF = ROOT.parent / "shared" / "utdf"
SIGNALS = 6
CYCLES = (70, 130)
MEASURED_CORRIDORS = 5
LEAST_THROUGH_VOLUME = 200


@dataclass(frozen=True)
class Corridor:
    name: str
    nodes: tuple[int, ...]
    text: str
    """The scenario as `maxband import --nodes … --cycle-range 70-130` writes it."""

    def scenario(self, options: Mapping[str, Any] | None = None) -> Scenario:
        """With keys added at its top level."""
        return read_scenario_text(yaml.safe_dump(yaml.safe_load(self.text) | dict(options or {})))

    def at_fixed_times(self) -> "Corridor":
        document = yaml.safe_load(self.text)
        for signal in (signal for artery in document["arteries"] for signal in artery["signals"]):
            signal.pop("control", None)
        return replace(self, text=yaml.safe_dump(document))


def corridors() -> tuple[list[Corridor], list[Corridor]]:
    """Those that are measured, and the rest, on which options are tried.

    Of each street, take the longest run of ordinary signals, and of that the first six. The five streets with
    the longest runs are measured.
    """
    if not UTDF.is_dir():
        raise SystemExit("skipped: the real Synchro files are not in ../shared/utdf")
    models = [read_utdf(path).model for path in sorted(UTDF.glob("*.csv"))]
    runs = [(name, nodes, model) for model in models for name, nodes in _longest_runs(model)]
    chosen = [
        Corridor(name, nodes[:SIGNALS], _imported(model, nodes[:SIGNALS]))
        for name, nodes, model in sorted(runs, key=lambda run: (-len(run[1]), run[0]))
        if len(nodes) >= SIGNALS
    ]
    return chosen[:MEASURED_CORRIDORS], chosen[MEASURED_CORRIDORS:]


def _imported(model: Model, nodes: tuple[int, ...]) -> str:
    """One trial corridor's minimums need its own, longer cycle."""
    longest = max(CYCLES[1], model.controllers[nodes[0]].cycle / 10)
    return import_nodes(model, nodes, aim=Aim(cycles=(CYCLES[0], longest))).text


def _longest_runs(model: Model) -> Iterator[tuple[str, tuple[int, ...]]]:
    for street in find_corridors(model):
        try:
            arteries = import_corridors(model, [street]).scenario.arteries
        except InputError:
            continue
        runs = [
            tuple(signal.intersection.node or 0 for signal in run)
            for artery in arteries
            for ordinary, run in groupby(artery.signals, _is_ordinary)
            if ordinary
        ]
        yield street.name, max(runs, key=len, default=())


def _is_ordinary(signal: Signal) -> bool:
    """Coordinated today, busy both ways, and, for tlsCoordinator, on its own controller and the full cycle."""
    busy = all(movement and (movement.volume or 0) >= LEAST_THROUGH_VOLUME for movement in signal.route)
    controller = signal.controller
    return busy and controller.current_offset is not None and not signal.cabinet and not controller.half_cycle
