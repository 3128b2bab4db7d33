"""Distances from `station`, each signal's place along its artery."""

from collections.abc import Sequence
from itertools import pairwise

from maxband.read.document.fields import Fields, attempt, written
from maxband.read.document.quantities import exact
from maxband.read.document.tree import FAULTY, Node

_ROUNDING = 0.01
"""The share by which a distance may differ from its stations, or by 1 m or ft if that is more."""


def with_distances(signals: Sequence[Fields]) -> list[Fields]:
    """The signals after the first, each with the `distance` that the stations give. These may rise or fall."""
    linked, steps = [], list[float]()
    for before, fields in pairwise(signals):
        station = fields.mapping.get("station")
        if station and station.value is not None:
            distance = attempt(_distance, before, fields, station, steps) or station.holding(FAULTY)
            fields = fields.about(fields.mapping.with_key("distance", distance), fields.subject, fields.own)
        linked.append(fields)
    return linked


def _distance(before: Fields, fields: Fields, station: Node, steps: list[float]) -> Node:
    here, previous, given = fields.value("station"), before.node("station"), fields.node("distance")
    if given and (previous is None or fields.remoteness("distance") < fields.remoteness("station")):
        return given
    if previous is None:
        raise fields.omission(
            station, "the previous signal has no `station`; give it one, or give `distance` here"
        )
    step, both = exact(here - previous.value), f"`station` is {written(station)} after {written(previous)}"
    if abs(step) < 1:
        way_out = "for miles or kilometres give the unit, as in `12.4 mi`"
        raise fields.fault(station, f"{both}, less than 1 m or ft on; {way_out}")
    if steps and step * steps[0] < 0:
        raise fields.fault(station, f"{both}, which turns back; list the signals in order along the street")
    steps.append(step)
    if not given or fields.remoteness("station") < fields.remoteness("distance"):
        return station.holding(abs(step))
    outbound = fields.way("outbound", "distance")
    if outbound and abs(outbound.value - abs(step)) > max(1, _ROUNDING * abs(step)):
        raise fields.fault(outbound, f"`distance` is {written(outbound)}, but {both}, {abs(step):g} on; mend one")
    return given
