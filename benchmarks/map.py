"""The import from a map, against the Synchro model of the same city, and its time and memory as the map grows."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import numpy as np
import osmium

from benchmarks.common import median_run, run_maxband
from maxband.importing.names import plain_name, without_quarter
from maxband.osm.corridors import MapCorridor, signalled_streets
from maxband.osm.reading import read_map
from maxband.osm.selection import all_corridors, signal_names, streets_at
from maxband.osm.sites import Site
from maxband.runs.projection import projected
from maxband.utdf import Corridor, find_corridors, read_utdf
from maxband.utdf.types import Model

SHARED = Path(__file__).resolve().parents[2] / "shared"
MAP, MODEL = SHARED / "osm" / "tempe.osm.pbf", SHARED / "utdf" / "tempe.csv"
SAME_SIGNAL = 60.0
"""Metres. The model's drawing is that rough, and a diamond's signals are further apart."""
FEWEST_SIGNALS, COPIES = 5, 10


@dataclass
class Tally:
    signals: int = 0
    missed: list[str] = field(default_factory=list)
    extra: list[str] = field(default_factory=list)
    errors: list[float] = field(default_factory=list)


def bare(name: str) -> str:
    return plain_name(
        without_quarter(name.removesuffix(" NB").removesuffix(" SB").replace("Freeway", "Road")), without_kind=True
    )


def placed_nodes(
    model: Model, points: Mapping[Site, complex], names: Mapping[Site, set[str]]
) -> dict[int, complex]:
    """The model's signals on the map, fitted by those whose two streets name one signal in each."""
    drawn = {
        n: complex(*node.position) * model.units.metres
        for n, node in model.nodes.items()
        if node.position and model.is_signal(n)
    }
    pairs = []
    for n in drawn:
        streets = {bare(link.street) for link in model.nodes[n].approaches.values() if link.street}
        if len(sites := [site for site in points if len(streets & names[site]) > 1]) == 1:
            pairs.append((drawn[n], points[sites[0]]))
    ours, theirs = np.array(pairs).T
    kept = np.ones(len(ours), dtype=bool)
    for _ in range(4):
        fit = np.polyfit(ours[kept], theirs[kept], 1)
        misses = abs(np.polyval(fit, ours) - theirs)
        kept = misses < 3 * np.median(misses)
    print(
        f"The model is laid on the map by {kept.sum()} signals, with a median miss of {np.median(misses):.0f} m."
    )
    return {n: complex(np.polyval(fit, point)) for n, point in drawn.items()}


def compared(
    model: Model,
    street: Corridor,
    mapped: Sequence[MapCorridor],
    nodes: Mapping[int, complex],
    points: Mapping[Site, complex],
) -> Tally:
    tally, streets = Tally(len(street.nodes)), set(map(bare, street.streets))
    alike = [own for own in mapped if bare(own.name) in streets]
    sites = {site for own in alike for site in own.sites}
    pairs = sorted(
        ((abs(nodes[n] - points[s]), n, s) for n in street.nodes for s in sites), key=lambda own: own[0]
    )
    found: dict[int, Site] = {}
    for metres, n, site in pairs:
        if metres <= SAME_SIGNAL and n not in found and site not in found.values():
            found[n] = site
    tally.missed = [f"node {n}" for n in street.nodes if n not in found]
    for own in alike:
        at = [i for i, site in enumerate(own.sites) if site in found.values()]
        between = list(zip(own.sites, signal_names(own), strict=True))[min(at, default=0) : max(at, default=0)]
        tally.extra += [name for site, name in between if site not in found.values()]
        for hop, ends in zip(street.route.outbound, pairwise(street.nodes), strict=True):
            if all(found.get(n) in own.sites for n in ends):
                start, end = (own.stations[own.sites.index(found[n])].outbound for n in ends)
                tally.errors.append(abs(abs(end - start) / (hop.distance * model.units.metres) - 1))
    return tally


def accuracy() -> None:
    model, roads = read_utdf(MODEL).model, read_map(MAP)
    mapped = all_corridors(signalled_streets(roads))
    points = {site: projected(site.place, mapped[0].sites[0].place) for own in mapped for site in own.sites}
    nodes = placed_nodes(model, points, {site: set(map(bare, streets_at(roads, site))) for site in points})
    whole = Tally()
    for street in (own for own in find_corridors(model) if len(own.nodes) >= FEWEST_SIGNALS):
        own = compared(model, street, mapped, nodes, points)
        whole = Tally(
            whole.signals + own.signals,
            whole.missed + own.missed,
            whole.extra + own.extra,
            whole.errors + own.errors,
        )
        print(f"{street.name}: {own.signals} signals; missed {own.missed}; extra {own.extra}")
    found, extra = 1 - len(whole.missed) / whole.signals, len(whole.extra) / whole.signals
    print(f"Of {whole.signals} signals, {found:.1%} are found, with {extra:.1%} extra.")
    usual, most = median(whole.errors), quantiles(whole.errors, n=10)[-1]
    print(f"The error of {len(whole.errors)} links: median {usual:.1%}, nine in ten under {most:.1%}.")


def tiled(path: Path) -> None:
    """Copies of the map side by side, each with ids and names of its own."""

    def copies(kind: Any) -> Iterator[tuple[int, Any]]:
        return ((k, own) for k in range(COPIES) for own in osmium.FileProcessor(MAP, kind))

    with osmium.SimpleWriter(path) as writer:
        for k, node in copies(osmium.osm.NODE):
            writer.add_node(node.replace(id=node.id + k * 2 * 10**10, location=(node.lon + 0.3 * k, node.lat)))
        for k, way in copies(osmium.osm.WAY):
            tags = dict(way.tags) | ({"name": f"{way.tags['name']} {k}"} if k and "name" in way.tags else {})
            writer.add_way(
                way.replace(
                    id=way.id + k * 2 * 10**10, nodes=[n.ref + k * 2 * 10**10 for n in way.nodes], tags=tags
                )
            )


def cost(file: Path, *options: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    run = median_run(run_maxband("import", file, *options) for _ in range(3))
    return run.seconds, run.total_peak_mb


def main() -> None:
    accuracy()
    with tempfile.TemporaryDirectory() as folder:
        tiled(large := Path(folder, "large.osm.pbf"))
        print(f"The large map is {large.stat().st_size / MAP.stat().st_size:.1f} times the size.")
        for options in (("--street", "Rural Road"), ("--list",)):
            (seconds, memory), (more, most) = cost(MAP, *options), cost(large, *options)
            print(
                f"{options[0]}: {seconds:.1f} s and {memory:.0f} MB; "
                f"large, {more / seconds:.1f} and {most / memory:.2f} times that"
            )
        print("--network: {:.1f} s and {:.0f} MB".format(*cost(MAP, "--network")))


if __name__ == "__main__":
    main()
