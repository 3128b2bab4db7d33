"""Warn of values that are allowed, but are likelier a slip than meant."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from maxband.files.numbers import parse_station
from maxband.findings.types import Finding
from maxband.read.document.fields import Fields
from maxband.read.document.tree import Node
from maxband.read.streets.drafts import Draft
from maxband.read.streets.stations import with_distances
from maxband.scenario.types import Artery, Link, Scenario
from maxband.scenario.units import US, Units

_KIND = "implausible-value"
_USUAL = {
    "yellow": ("a yellow", 2, 8, "s"),
    "all_red": ("an all-red", 0, 20, "s"),
    "dwell": ("a dwell", 0, 180, "s"),
    "volumes": ("a volume", 0, 8000, "veh/h"),
    "capacities": ("a saturation flow", 100, 20000, "veh/h"),
}
_USUAL_METRES = (10, 10_000)
_USUAL_METRES_PER_SECOND = (2, 36.2)


def implausible_values(scenario: Scenario, drafts: Sequence[Draft]) -> Iterator[Finding]:
    for artery, draft in zip(scenario.arteries, drafts, strict=True):
        for link, fields in zip(artery.links, with_distances(draft.signals), strict=True):
            yield from _of_link(link, fields, scenario.units)
        yield from _stations_as_distances(artery, draft)
        for fields in draft.signals:
            yield from _of_signal(fields, scenario.cycle.current)


def _of_link(link: Link, fields: Fields, units: Units) -> Iterator[Finding]:
    place, (shortest, longest) = fields.label, _USUAL_METRES
    bare = not any(node.unit for node in _figures(fields.node("distance")))
    for metres in dict.fromkeys(link.distance):
        figure = f"{metres / units.metres:,.6g}"
        detail = f"the signal is {figure} {units.distance} from the one before."
        if metres < shortest and bare:
            name, unit = ("miles", "mi") if units == US else ("kilometres", "km")
            advice = f"Give the unit: `{figure} {unit}`, or `{figure} {units.distance}` if it is right."
            yield Finding(_KIND, place, f"{detail} Were {name} meant?", advice)
        elif metres > longest:
            yield Finding(_KIND, place, f"{detail} No platoon holds together so far.", "Check the unit.")
    slowest, fastest = _USUAL_METRES_PER_SECOND
    for speed in dict.fromkeys(link.speed):
        if not slowest <= speed <= fastest:
            detail = f"a speed of {speed / units.metres_per_second:.4g} {units.speed} is unusual."
            yield Finding(_KIND, place, detail, "Check its unit.")


def _stations_as_distances(artery: Artery, draft: Draft) -> Iterator[Finding]:
    """Places along the street rise by about as much as the first of them, and spacings seldom do."""
    given = [node for fields in draft.signals[1:] if (node := fields.node("distance")) and not node.is_mapping]
    if len(given) != len(artery.links) or len(given) < 2 or any(a.value >= b.value for a, b in pairwise(given)):
        return
    growth = given[-1].value / given[0].value
    from_zero = len(given) > 2 and draft.signals[0].node("distance") is not None
    if (growth > 1.25 and all(parse_station(node.text) for node in given)) or (growth > 2 and from_zero):
        detail = "the distances keep rising, as stations do, but each is read as from the signal before."
        yield Finding(_KIND, artery.name, detail, "If they are places along the street, give them as `station`.")


def _of_signal(fields: Fields, cycle: float | None) -> Iterator[Finding]:
    for key, (what, least, most, unit) in _USUAL.items():
        for node in _figures(fields.node(key)):
            if node.value and not least <= node.value <= most:
                place = fields.label if fields.is_own(key) else ""
                detail = f"{what if place else what.capitalize()} of {node.value:,g} {unit} is unusual."
                yield Finding(_KIND, place, detail, f"Check `{key}`.")
    if any(node.value == 1 and not node.unit for node in _figures(fields.node("heavy_vehicles"))):
        place = fields.label if fields.is_own("heavy_vehicles") else ""
        detail = (
            f"{'a' if place else 'A'} share of heavy vehicles of 1 is read as 100%, which halves the capacity."
        )
        yield Finding(_KIND, place, detail, "Write `heavy_vehicles` as `1%` or `100%`.")
    for node in _figures(fields.node("current", "offset")):
        if 0 < abs(node.value) < 1 and not node.unit:
            detail = f"today's offset of {node.value:g} is read as seconds. Was a share of the cycle meant?"
            yield Finding(_KIND, fields.label, detail, f"Write `{100 * node.value:g}%` or `{node.value:g} s`.")
        elif cycle and abs(node.value) > cycle:
            detail = f"today's offset of {node.value:g} s is past the cycle of {cycle:g} s, so it is read as"
            yield Finding(_KIND, fields.label, f"{detail} {node.value % cycle:g} s.", "Check today's `cycle`.")


def _figures(node: Node | None) -> Iterator[Node]:
    if node and node.is_mapping:
        yield from (figure for child in node.value.values() for figure in _figures(child))
    elif node and isinstance(node.value, float):
        yield node
