"""The key `intervals`: an agency's method, in metres and seconds."""

from collections.abc import Sequence
from dataclasses import replace

from maxband.read.document.fields import Fields, Unusable, written
from maxband.read.streets.drafts import Draft
from maxband.read.streets.geometry import GEOMETRY_KEYS
from maxband.scenario.intervals import METHODS, IntervalMethod
from maxband.scenario.types import Scenario
from maxband.scenario.units import Units

_SPEEDS = ("through_speed_margin", "turn_speed_margin", "turning_speed")
_LENGTHS = ("vehicle_length", "button_distance")
_PLAUSIBLE = {
    "deceleration": (2.0, 6.0, "/s²"),
    **dict.fromkeys(("walking_speed", "slow_walking_speed"), (0.5, 1.8, "/s")),
}
"""In metres. The usual figure of one system of units lies outside these when it is read in the other."""


def interval_method(top: Fields, units: Units | None) -> IntervalMethod:
    if units is None:
        raise Unusable
    given = top.options("intervals")
    for key in given.keys() & {*_SPEEDS, *_LENGTHS, *_PLAUSIBLE}:
        given[key] *= units.metres_per_second if key in _SPEEDS else units.metres
    method = replace(METHODS[given.get("method", "nchrp-731")], **given)
    for key, (least, most, per) in _PLAUSIBLE.items():
        if (node := top.node("intervals", key)) and not least <= given[key] <= most:
            bounds = f"{least / units.metres:.2g} to {most / units.metres:.2g} {units.distance}{per}"
            raise top.fault(
                node, f"`intervals.{key}` is {written(node)}, outside {bounds}; check it, or give its unit"
            )
    for key in ("yellow", "all_red"):
        least, most = getattr(method, f"min_{key}"), getattr(method, f"max_{key}")
        if least > most:
            at = top.node("intervals", f"min_{key}") or top.mapping.descend(("intervals", f"max_{key}"))
            raise top.fault(at, f"`min_{key}` of {least:g} s is above `max_{key}` of {most:g} s; mend one")
    return method


def checks_intervals(top: Fields, drafts: Sequence[Draft], scenario: Scenario) -> bool:
    """A speed limit alone does not ask for it, since that is given for the bands."""
    signals = (fields for draft in drafts for fields in draft.signals)
    return (
        top.node("intervals") is not None
        or any(fields.node(key) for fields in signals for key in GEOMETRY_KEYS)
        or any(phase.calculated for controller in scenario.controllers for phase in controller.phases)
    )
