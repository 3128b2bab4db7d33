"""The fixes of a receiver's log of NMEA sentences."""

import re
from datetime import date, time

from maxband.errors import Location
from maxband.read.tracks.written import WrittenFix
from maxband.tables.table import TableFile

SENTENCE = re.compile(r"\$[A-Z]{2}(?:RMC|GGA),[ -)+-~]*(?:\*[0-9A-Fa-f]{2})?")


def nmea_fixes(text: str, file: TableFile) -> list[WrittenFix]:
    """From RMC, which has the date, or else from GGA. A sentence that is damaged or has no fix is a dropout."""
    import pynmea2

    fixes: dict[str, list[WrittenFix]] = {"RMC": [], "GGA": []}
    lost = 0
    for line, written in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if not (found := SENTENCE.search(written)):
            continue
        try:
            own = pynmea2.parse(found[0].rstrip('", ') if "*" not in found[0] else found[0])
            is_sound = own.is_valid and isinstance(own.timestamp, time) and own.lat_dir and own.lon_dir
            lat, lon = own.latitude, own.longitude
        except (ValueError, TypeError, AttributeError):
            is_sound = False
        if not is_sound:
            lost += 1
            continue
        day = own.datestamp if isinstance(getattr(own, "datestamp", None), date) else ""
        moment = f"{day} {own.timestamp.replace(tzinfo=None)}Z".strip()
        fixes[own.sentence_type].append(
            WrittenFix(Location(file.name, line), "", moment, f"{lat:.9f}", f"{lon:.9f}")
        )
    if lost:
        file.account.pass_over(f"sentences that are damaged or have no fix: {lost:,}")
    return fixes["RMC"] if 2 * len(fixes["RMC"]) >= len(fixes["GGA"]) else fixes["GGA"]
