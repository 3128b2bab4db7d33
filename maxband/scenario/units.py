"""The units in which users write and read. Inside the program all is metres and seconds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Units:
    name: str
    distance: str
    speed: str
    metres: float
    """Metres in one unit of distance."""
    metres_per_second: float
    """Metres per second in one unit of speed."""
    fuel: str = "litres"
    litres: float = 1.0
    """In one unit of fuel."""


METRIC = Units("metric", "m", "km/h", 1.0, 1 / 3.6)
US = Units("us", "ft", "mph", 0.3048, 0.44704, "US gallons", 3.785411784)
UNITS = {units.name: units for units in (METRIC, US)}
