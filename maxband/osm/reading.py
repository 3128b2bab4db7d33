"""An `.osm` or `.osm.pbf` file's roads and signals, through osmium. Nothing is fetched."""

import os
import re
import sys
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from maxband.errors import Location, refusal
from maxband.files.text import read_bytes
from maxband.osm.road_map import NOWHERE, RoadMap, SignalMark, Ways
from maxband.osm.roads import HIGHWAYS, TAGS, Road
from maxband.wording import shown

LARGEST = {"pbf": 200_000_000, "osm": 1_000_000_000}
"""Bytes, by format."""
MOST_NODES = 10_000_000
"""Of roads. A file can unpack to far more than its size suggests."""
_INDEX = next(kind for kind in ("sparse_mmap_array", "sparse_mem_array") if kind in osmium.index.map_types())
"""The first grows without a copy, but only Linux has it."""
_NO_TRAFFIC_SIGNAL = {"ramp_meter", "emergency", "level_crossing", "bridge", "blinker", "tram_priority", "no"}
_FOR_PEDESTRIANS = {"pedestrian_crossing", "cyclist_crossing", "crossing", "hawk"}
_SIGNALLED = {"traffic_signals", "pelican", "toucan", "puffin", "hawk"}
_FACES = {"forward": True, "backward": False}


def read_map(path: Path) -> RoadMap:
    """Raises `InputError`."""
    name, start = str(path), _start(path)
    kind = "pbf" if b"OSMHeader" in start else "osm"
    if not start.strip():
        raise refusal(Location(name), "the file is empty; download the extract again")
    if kind == "osm" and not start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        raise refusal(
            Location(name), "this is no OpenStreetMap file; give an `.osm` or `.osm.pbf` that is not packed"
        )
    if os.stat(path).st_size > LARGEST[kind]:
        message = f"the map is larger than the limit of {LARGEST[kind] / 1e6:,.0f} MB; take an extract of the town"
        raise refusal(Location(name), message)
    # It unpacks far faster than its ways are taken, and would hold twenty blocks of them.
    os.environ.setdefault("OSMIUM_MAX_OSMDATA_QUEUE_SIZE", "2")
    try:
        # osmium would fetch a name that starts like an address, and no absolute path does.
        file = osmium.io.File(os.path.abspath(path), kind)
        found = RoadMap(name, _ways(file, name), dict(_marks(file)))
    except (RuntimeError, ValueError, OverflowError, osmium.InvalidLocationError) as error:
        line = re.search(r"at line (\d+)", str(error))
        message = f"the map cannot be read ({shown(str(error), 200)}); download the extract again"
        raise refusal(Location(name, int(line[1])) if line else Location(name), message) from None
    if not found.roads:
        raise found.refusal("the map has no roads; take an extract that has the ways and their nodes")
    if not found.marks:
        raise found.refusal("no road of the map has a traffic signal; check that the extract has the nodes' tags")
    return found


def _start(path: Path) -> bytes:
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return read_bytes(path, 0)  # It says what is wrong, as for any other file.
    with open(path, "rb") as file:
        return file.read(64)


def _marks(file: osmium.io.File) -> Iterator[tuple[int, SignalMark]]:
    tagged = osmium.filter.KeyFilter("highway", "crossing", "crossing:signals")
    for node in osmium.FileProcessor(file, osmium.osm.NODE).with_filter(tagged):
        tags = dict(node.tags)
        highway, kinds, crossing = (
            set(re.split(" *; *", tags.get(key, ""))) for key in ("highway", "traffic_signals", "crossing")
        )
        if "traffic_signals" in highway:
            if not kinds <= _NO_TRAFFIC_SIGNAL:
                faces = _FACES.get(tags.get("traffic_signals:direction") or tags.get("direction", ""))
                yield node.id, SignalMark(bool(kinds & _FOR_PEDESTRIANS), faces)
        elif crossing & _SIGNALLED or tags.get("crossing:signals") == "yes":
            yield node.id, SignalMark(is_crossing=True)


def _ways(file: osmium.io.File, name: str) -> Ways:
    """The nodes are read first and by themselves, since some tools write them after the ways."""
    locator = osmium.NodeLocationsForWays(osmium.index.create_map(_INDEX))
    locator.ignore_errors()
    with osmium.io.Reader(file, osmium.osm.NODE) as reader:
        osmium.apply(reader, locator)
    nodes, places, starts = array("q"), array("i"), array("q", [0])
    roads, known = list[Road](), dict[str, Road]()
    drivable = osmium.filter.TagFilter(*(("highway", kind) for kind in HIGHWAYS))
    way: Any
    for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(drivable).with_filter(locator):
        tags = dict(way.tags)
        if tags.get("area") == "yes" or tags["highway"] not in HIGHWAYS:
            continue
        values = "\0".join(tags.get(key, "") for key in TAGS)
        if values not in known:
            known[values] = Road({key: sys.intern(tags[key]) for key in TAGS if key in tags})
        roads.append(known[values])
        for node in way.nodes:
            place = node.location
            nodes.append(node.ref)
            places.extend((place.y, place.x) if place.valid() else (NOWHERE, NOWHERE))
        starts.append(len(nodes))
        if len(nodes) > MOST_NODES:
            raise refusal(
                Location(name), f"the map has over {MOST_NODES:,} points of road; take an extract of the town"
            )
    ways = Ways(
        np.frombuffer(nodes, np.int64),
        np.frombuffer(places, np.int32).reshape(-1, 2),
        np.frombuffer(starts, np.int64),
        roads,
    )
    if (ways.nodes < 0).any():
        _place_new_nodes(file, ways)
    return ways


def _place_new_nodes(file: osmium.io.File, ways: Ways) -> None:
    """An editor numbers those that it adds below zero, and osmium's index holds none of them."""
    nodes: Any = osmium.FileProcessor(file, osmium.osm.NODE)
    new = {node.id: (node.location.y, node.location.x) for node in nodes if node.id < 0 and node.location.valid()}
    for i in np.flatnonzero(ways.nodes < 0).tolist():
        ways.places[i] = new.get(int(ways.nodes[i]), NOWHERE)
