"""Signals placed by latitude and longitude."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from maxband.findings.types import Finding
from maxband.read.document.fields import Fields, attempt
from maxband.read.streets.drafts import Draft
from maxband.runs.projection import LatLon, projected
from maxband.scenario.types import Place, Scenario
from maxband.scenario.units import Units

_LEEWAY = 30.0
"""Metres, since distances are between stop lines and positions are mostly the middles of intersections."""
_STRAIGHTEST, _MOST_WINDING = 0.95, 1.5


def lat_lon_of(fields: Fields) -> LatLon | None:
    lat, lon = fields.value("position", "lat"), fields.value("position", "lon")
    if (lat is None) != (lon is None):
        message = f"`position` has no `{'lat' if lat is None else 'lon'}`; give both `lat` and `lon`"
        raise fields.omission(fields.node("position"), message)
    return None if lat is None else (lat, lon)


def with_projected_positions(drafts: list[Draft], units: Units | None) -> list[Draft]:
    """`x` and `y` from `lat` and `lon`, unless all signals with those have their own. Two origins never mix."""
    placed = [(fields, own) for d in drafts for fields in d.signals if (own := attempt(lat_lon_of, fields))]
    if units is None or all(attempt(fields.node, "position", "x") for fields, _ in placed):
        return drafts
    origin, metres = placed[0][1], units.metres

    def moved(fields: Fields) -> Fields:
        position = fields.mapping.get("position")
        if position is None or not position.is_mapping:
            return fields
        own = attempt(lat_lon_of, fields)
        point = projected(own, origin) / metres if own else 0j
        keys = {"x": position.holding(point.real), "y": position.holding(point.imag)}
        position = position.holding(position.value | keys if own else None)
        return replace(fields, mapping=fields.mapping.with_key("position", position))

    return [replace(draft, signals=tuple(map(moved, draft.signals))) for draft in drafts]


def distances_against_positions(scenario: Scenario) -> Iterator[Finding]:
    units = scenario.units
    for a, artery in enumerate(scenario.arteries):
        for i, (start, end) in enumerate(pairwise(signal.intersection.lat_lon for signal in artery.signals)):
            if start and end:
                straight = abs(projected(end, start))
                apart = f"{straight / units.metres:,.0f} {units.distance}"
                for given in dict.fromkeys(artery.links[i].distance[d] for d in artery.directions):
                    if not _STRAIGHTEST * straight - _LEEWAY <= given <= _MOST_WINDING * straight + _LEEWAY:
                        yield Finding(
                            "distance-disagrees",
                            scenario.label(Place(a, i + 1)),
                            f"the signal is given as {given / units.metres:,.0f} {units.distance} from the one "
                            f"before, but their positions are {apart} apart.",
                            "Check `distance` and `position`.",
                        )
