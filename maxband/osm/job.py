"""What `maxband import` does with a map."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from maxband.osm.corridors import MapCorridor, signalled_streets
from maxband.osm.importing import MapJob, import_map
from maxband.osm.layout import parts_of
from maxband.osm.reading import read_map
from maxband.osm.road_map import RoadMap
from maxband.osm.selection import all_corridors, corridor_lines, street_named, stretch
from maxband.scenario.types import Scenario
from maxband.wording import listed


def list_map(file: Path) -> list[str]:
    roads = read_map(file)
    return corridor_lines(_some(roads, all_corridors(signalled_streets(roads)), "no street"))


def import_from_map(
    file: Path, names: Sequence[str], start: str | None, end: str | None, job: MapJob
) -> tuple[str, Scenario]:
    """With no streets' names, the whole network."""
    roads = read_map(file)
    streets = signalled_streets(roads)
    if not names:
        corridors = _some(roads, all_corridors(streets), "no street")
        chosen = {own.street: [other for other in corridors if other.street is own.street] for own in corridors}
        title = f"{file.name.partition('.')[0]} network"
    else:
        asked = dict.fromkeys(street_named(roads, streets, name) for name in names)
        chosen = {street: _some(roads, street.corridors(), f"no part of {street.name}") for street in asked}
        corridors, title = [own for parts in chosen.values() for own in parts], listed([own.name for own in asked])
    notes = [note for parts in chosen.values() for note in parts_of(parts)]
    if start is not None or end is not None:
        corridors, notes = [stretch(corridors[0].street, corridors, start, end)], []
    return import_map(roads, corridors, replace(job, name=title), notes)


def _some(roads: RoadMap, corridors: list[MapCorridor], subject: str) -> list[MapCorridor]:
    if not corridors:
        raise roads.refusal(f"{subject} leads from one signal to another; take a larger extract")
    return corridors
