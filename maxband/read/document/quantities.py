"""Read a number as the kind of quantity that its key takes, in the scenario's units."""

import re

from maxband.files.numbers import Quantity, in_ascii, parse_quantity, parse_station, two_readings
from maxband.read.document.tree import Node
from maxband.scenario.schema import Schema
from maxband.scenario.units import US, Units

METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "yd": 0.9144, "mi": 1609.344}
METRES_PER_SECOND = {"km/h": 1 / 3.6, "m/s": 1.0, "mph": 0.44704, "ft/s": 0.3048}
US_UNITS = ("ft", "yd", "mi", "mph", "ft/s")
_UNITS_OF_FORMAT = {
    "share": ("%",),
    "time": ("%", "s"),
    "seconds": ("s",),
    "split": ("%", "s"),
    "offset": ("%", "s"),
    "distance": tuple(METRES),
    "speed": tuple(METRES_PER_SECOND),
    "walking": ("m/s", "ft/s"),
    "deceleration": ("m/s²", "ft/s²"),
    "flow": ("veh/h",),
}
_RANGE = re.compile(
    r"(\d[\d.,]* ?[a-z]*?) ?(?:-+|to|\.\.\.?|…|~|〜) ?(\d[\d.,]* ?[a-z]*?)(?:,? (?:by|step) (.+))?"
)


def as_quantity(node: Node, text: str, form: Schema, units: Units) -> Node | None:
    """The node's `unit` stays the one that was written."""
    kind = form.get("format", "")
    if kind == "distance":
        quantity = _station(text, units) or _large(text, node.decimal_mark, units)
    elif kind in ("flow", "amount"):
        quantity = _large(text, node.decimal_mark, units)
    else:
        quantity = parse_quantity(text.lstrip("±") if kind == "share" else text, node.decimal_mark)
    if quantity is None or (quantity.unit and quantity.unit not in _UNITS_OF_FORMAT.get(kind, ())):
        return None
    number, unit = quantity
    if form["type"] == "integer":
        return node.holding(int(number)) if number.is_integer() else None
    if kind == "time" and unit == "s":
        return node.holding(f"{number:.12f}".rstrip("0").rstrip(".") + " s")
    if kind == "offset" and unit == "%" and abs(number) <= 1:
        return node._replace(value=f"{100 * number:.10f}".rstrip("0").rstrip(".") + "%", unit=unit)
    if kind == "offset" and unit == "%":
        return None
    if kind in ("walking", "deceleration"):
        return node.holding(exact(number * METRES[unit.split("/")[0]] / units.metres) if unit else number)
    if unit in METRES and unit != units.distance:
        number = exact(number * METRES[unit] / units.metres)
    elif unit in METRES_PER_SECOND and unit != units.speed:
        number = exact(number * METRES_PER_SECOND[unit] / units.metres_per_second)
    return node._replace(value=number, unit=unit) if unit else node.holding(number)


def exact(number: float) -> float:
    """Without the noise of arithmetic, so that 0.24 mi is the very number that 1267.2 ft is."""
    return float(f"{number:.12g}")


def cycle_range_in(text: str) -> dict[str, str] | None:
    """`80-120` or `80 to 120 s by 5`, by the keys of `cycle`."""
    match = _RANGE.fullmatch(in_ascii(text))
    return match and {key: part for key, part in zip(("min", "max", "step"), match.groups(), strict=True) if part}


def _station(text: str, units: Units) -> Quantity | None:
    """One in the other system's form could be in either unit, unless it names its own."""
    station = parse_station(text)
    return (
        station.quantity if station and (station.quantity.unit or station.usual_unit == units.distance) else None
    )


def _large(text: str, decimal_mark: str, units: Units) -> Quantity | None:
    """A distance or a flow, where `1,250` cannot mean 1.25, and `1.250` is not safe to read either way."""
    quantity = parse_quantity(text, decimal_mark)
    if not two_readings(text) or (small := parse_quantity(text.replace(",", ".").replace("，", "."))) is None:
        return quantity
    if small.unit in ("km", "mi"):
        return small
    if quantity is None and (small.number < 10 or units == US):
        return parse_quantity(text, ".")
    return quantity if quantity and quantity.number >= 10 else None
