"""The ways in. The reader itself is imported only when a scenario is read, which keeps commands quick."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from maxband.errors import InputError, Problem

if TYPE_CHECKING:
    from maxband.read.document.layouts import Layouts
    from maxband.read.document.sources import Sources
    from maxband.read.document.tree import Node
    from maxband.scenario.types import Scenario
    from maxband.tables.table import TableFile


@dataclass(frozen=True)
class Inspection:
    """What reading a file found: a scenario, or else its problems."""

    scenario: Scenario | None
    problems: tuple[Problem, ...]
    files: tuple[Path, ...]
    """Every file read or tried, the scenario's own first."""
    bases: tuple[Path, ...]
    """Those of `files` that it extends, the nearest first."""
    incomplete: bool
    """There are problems, and all are of something left out, which a variant could supply."""
    tables: tuple[TableFile, ...]
    """Its timing sheets, counts and tracks, each with how it was read."""
    layouts: Layouts


def inspect(path: Path, *, tracks: bool = True) -> Inspection:
    """Read and check a scenario file, without raising for bad input. Its GPS `tracks` change no timing."""
    return _inspect(lambda sources: sources.layers_of_file(path), tracks)


def read_scenario(path: Path) -> Scenario:
    """Read and check a scenario file. Raises `InputError` with all its problems."""
    return _scenario_of(inspect(path))


def read_scenario_text(text: str, name: str = "<text>") -> Scenario:
    """The same for a scenario that has no bases or tables. Messages call it `name`."""
    return _scenario_of(_inspect(lambda sources: sources.layers_of_text(text, name)))


def read_layouts(path: Path) -> Layouts:
    """The `layouts` of a file and its bases. Raises `InputError`."""
    from maxband.read.document.faults import Faults
    from maxband.read.document.sources import Sources

    layouts = Sources(faults := Faults()).layouts_of_file(path)
    if faults.all():
        raise InputError(faults.all())
    return layouts


def _inspect(gather: Callable[[Sources], list[Node] | None], tracks: bool = True) -> Inspection:
    from maxband.read.document.faults import Faults
    from maxband.read.document.sources import Sources
    from maxband.read.scenario import build_scenario

    faults = Faults()
    sources, scenario = Sources(faults), None
    try:
        if layers := gather(sources):
            scenario = build_scenario(layers, sources, tracks)
    except InputError as error:
        faults.problems.update(error.problems)
    return Inspection(
        scenario=scenario,
        problems=faults.all(),
        files=tuple(dict.fromkeys(sources.files)),
        bases=tuple(sources.bases),
        incomplete=bool(faults.omissions) and not faults.problems,
        tables=tuple(sources.table_files),
        layouts=sources.layouts,
    )


def _scenario_of(inspection: Inspection) -> Scenario:
    if inspection.scenario is None:
        raise InputError(inspection.problems)
    return inspection.scenario
