"""One line of a table, or one point of a GPX file, as it is written."""

from typing import NamedTuple

from maxband.errors import Location


class WrittenFix(NamedTuple):
    at: Location
    log: str
    """What tells the file's vehicles or trips apart."""
    time: str
    lat: str
    lon: str
    date: str = ""
    zone: str = ""
    """From columns of their own, until they are joined to the time."""
