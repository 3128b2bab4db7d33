"""Finding a map's corridors and signals by the names that users type."""

from collections.abc import Mapping, Sequence

from maxband.importing.names import plain_name, without_quarter
from maxband.osm.corridors import MapCorridor, MapStreet
from maxband.osm.junctions import junction_of
from maxband.osm.legs import legs_at
from maxband.osm.road_map import RoadMap
from maxband.osm.sites import Site
from maxband.wording import listed, nearest, shown


def street_named(roads: RoadMap, streets: Mapping[str, MapStreet], name: str) -> MapStreet:
    for without_kind in (False, True):
        wanted = plain_name(without_quarter(name), without_kind=without_kind)
        found = [own for own in streets.values() if plain_name(own.name, without_kind=without_kind) == wanted]
        if len(found) == 1:
            return found[0]
        if found:
            raise roads.refusal(
                f"{shown(name)!r} could be {listed([own.name for own in found], 'or')}; give it whole"
            )
    close = nearest(name, (own.name for own in streets.values()))
    hint = f"did you mean {close!r}? " if close else ""
    raise roads.refusal(
        f"no street with two signals is called {shown(name)!r}; {hint}`--list` shows those that there are"
    )


def all_corridors(streets: Mapping[str, MapStreet]) -> list[MapCorridor]:
    """The longest first."""
    return sorted(
        (own for street in streets.values() for own in street.corridors()), key=lambda own: -len(own.sites)
    )


def stretch(
    street: MapStreet, corridors: Sequence[MapCorridor], start: str | None, end: str | None
) -> MapCorridor:
    """From one signal to another, each given by its cross street or a node. One left out is the corridor's end."""
    first, last = (None if text is None else _site_called(street, corridors, text) for text in (start, end))
    if first is None or last is None:
        given = first or last
        sites = next((own.sites for own in corridors if given in own.sites), corridors[0].sites)
        far = [site for site in (sites[-1], sites[0])[:: 1 if first else -1] if site is not given]
        first, last = first or far[0], last or far[0]
    if first is last:
        raise street.roads.refusal("that is only one signal; an artery needs two or more")
    if corridor := street.between(first, last):
        return corridor
    if street.between(last, first):
        raise street.roads.refusal(
            f"{street.name} is one-way in the other direction; exchange `--from` and `--to`"
        )
    raise street.roads.refusal(
        f"{street.name} does not lead from one of those signals to the other; `--list` shows its parts"
    )


def streets_at(roads: RoadMap, site: Site) -> list[str]:
    """The names of all the roads that meet there."""
    arms = legs_at(roads, site, "", 1j).arms.values()
    return list(dict.fromkeys(arm.road.name for own in arms for arm in own if arm.road.name))


def signal_names(corridor: MapCorridor) -> list[str]:
    """Each by its cross street. Namesakes are numbered."""
    names = []
    for site, station in zip(corridor.sites, corridor.stations, strict=True):
        legs = legs_at(
            corridor.street.roads, site, corridor.street.key, corridor.outbound.heading(station.outbound)
        )
        names.append(junction_of(legs, 0, "right").cross_street)
    folded = [name.casefold() for name in names]
    return [
        f"{name} ({folded[: i + 1].count(folded[i])})" if folded.count(folded[i]) > 1 else name
        for i, name in enumerate(names)
    ]


def _site_called(street: MapStreet, corridors: Sequence[MapCorridor], text: str) -> Site:
    titles = {
        site: name for own in corridors[::-1] for site, name in zip(own.sites, signal_names(own), strict=True)
    }
    sites = list(dict.fromkeys([*titles, *street.sites]))
    found = [
        site
        for site in sites
        if text.strip() in map(str, site.nodes) or plain_name(titles.get(site, "")) == plain_name(text) != ""
    ]
    for without_kind in (False, True):
        if not found and (wanted := plain_name(without_quarter(text), without_kind=without_kind)):
            crossing = {
                site: [name for name in streets_at(street.roads, site) if plain_name(name) != street.key]
                for site in sites
            }
            found = [
                site
                for site in sites
                if wanted in (plain_name(own, without_kind=without_kind) for own in crossing[site])
            ]
    if len(found) == 1:
        return found[0]
    if found:
        choices = listed([f"{titles.get(site, 'node')} as {site.number}" for site in found[:8]], "or")
        raise street.roads.refusal(f"{shown(text)!r} is more than one signal on {street.name}; give {choices}")
    raise street.roads.refusal(
        f"{shown(text)!r} is not a signal on {street.name}, which has {'; '.join(titles.values())}"
    )


def corridor_lines(corridors: Sequence[MapCorridor]) -> list[str]:
    """Two for each, under a header."""
    width = max(len(name) for name in ("Street", *(own.name for own in corridors)))
    lines = [f"{'Street':<{width}}  Signals"]
    for own in corridors:
        lines.append(f"{own.name:<{width}}  {len(own.sites):>7}{'' if own.inbound else '  one-way'}")
        lines.append(f"  {'; '.join(signal_names(own))}")
    return lines
