"""Numbers as people type them: `36s`, `45 %`, `0,55`, `1e3`, `1 200`, `1/4 mi`, `1:05`, `12+50`."""

import re
import unicodedata
from typing import NamedTuple

_SPELLINGS = {
    "": ("",),
    "%": ("%", "percent", "per cent", "pct"),
    "s": ("s", "sec", "secs", "second", "seconds", "秒"),
    "min": ("min", "mins", "minute", "minutes"),
    "m": ("m", "metre", "meter", "metres", "meters"),
    "km": ("km", "kilometre", "kilometer", "kilometres", "kilometers"),
    "ft": ("ft", "foot", "feet", "'", "’", "′"),
    "yd": ("yd", "yds", "yard", "yards"),
    "mi": ("mi", "mile", "miles"),
    "km/h": ("km/h", "km/hr", "kph", "kmh", "kmph"),
    "m/s": ("m/s", "m/sec"),
    "mph": ("mph", "mi/h", "mi/hr"),
    "ft/s": ("ft/s", "ft/sec", "fps"),
    "m/s²": ("m/s²", "m/s2", "m/s^2"),
    "ft/s²": ("ft/s²", "ft/s2", "ft/s^2"),
    "veh/h": ("veh/h", "veh/hr", "vph", "pcu/h", "pcu/hr"),
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words}
_UNIT = r" *((?:[a-z%/秒][a-z%/. ]*(?:(?<=/s)(?:²|\^?2))?|['’′])?)"
_QUANTITY = re.compile(r"([-+]?)([0-9.,](?:[0-9., ]|['’](?=[0-9]))*+)(?:e([-+]?[0-9]{1,4}))?" + _UNIT)
_FRACTION = re.compile(r"(?:([0-9]{1,3})[ -])?([1-9])/(2|3|4|5|8|10|16) *(mi|miles?|km)\.?")
_CLOCK = re.compile(r"(?:00?:)?([0-9]{1,2}):([0-5][0-9](?:\.[0-9]+)?)")
_STATION = re.compile(
    r"(?:(?:sta|station|ch|chainage|pk|km|k)\.? ?)?([0-9]{1,6}) ?\+ ?([0-9]{2,3})(\.[0-9]+)?" + _UNIT
)
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_PHASE = re.compile(r"(?:[øφϕ∅] ?|ph(?:ase)?[ ._]?(?=[0-9])|phase )?0*([a-z0-9]{1,8})")
# Not NFKC as a whole, which would make 481 of a footnoted 48¹.
_TO_ASCII = {
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
    **{zero + digit: str(digit) for zero in (0x660, 0x6F0, 0x966) for digit in range(10)},
    **dict.fromkeys(map(ord, "‐‑‒–—−"), "-"),
    **{ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅛⅓⅔"},
}


class Quantity(NamedTuple):
    number: float
    """A percentage is already divided by 100, and minutes are seconds."""
    unit: str


class Station(NamedTuple):
    quantity: Quantity
    usual_unit: str
    """`12+50` is the custom in feet, and `1+250` in metres."""


def in_ascii(text: str) -> str:
    """In lower case, with plain digits, dashes and spaces."""
    return " ".join(text.translate(_TO_ASCII).lower().split())


def unit_named(word: str) -> str | None:
    word = in_ascii(word)
    return _UNITS.get(word.replace(".", "") or word)


def phase_named(word: str) -> str | None:
    """`2`, `Ø2`, `phase 02` and `ola` as `2` and `OLA`. None for what cannot name a phase."""
    match = _PHASE.fullmatch(in_ascii(word))
    return match[1].upper() if match else None


def parse_quantity(text: str, decimal_mark: str = "") -> Quantity | None:
    """None for what is no number, or could be two: `1,200`, unless the file's `decimal_mark` is known."""
    if clock := _CLOCK.fullmatch(in_ascii(text)):
        return Quantity(60.0 * int(clock[1]) + float(clock[2]), "s")
    if fraction := _FRACTION.fullmatch(in_ascii(text)):
        return Quantity(int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), _UNITS[fraction[4]])
    match = _match(text)
    if not match or (unit := unit_named(match[4])) is None:
        return None
    digits = match[2].strip()
    if either := _EITHER.fullmatch(digits):
        if not decimal_mark and either[1] == ",":
            return None
        if decimal_mark and either[1] != decimal_mark:
            digits = digits.replace(either[1], "")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    elif not _PLAIN.fullmatch(digits):
        return None
    # Shifting the exponent makes 7% exactly the float that 0.07 is.
    exponent = int(match[3] or 0) - (2 if unit == "%" else 0)
    number = float(f"{match[1]}{digits.replace(',', '.')}e{exponent}") + 0.0
    return Quantity(60 * number, "s") if unit == "min" else Quantity(number, unit)


def parse_station(text: str) -> Station | None:
    match = _STATION.fullmatch(in_ascii(text))
    if not match or (unit := unit_named(match[4])) not in ("", "ft", "m"):
        return None
    return Station(
        Quantity(float(match[1] + match[2] + (match[3] or "")), unit), "ft" if len(match[2]) == 2 else "m"
    )


def two_readings(text: str) -> tuple[str, str] | None:
    """`1,200` as 1200 and as 1.2. None unless the mark could be either a thousands or a decimal one."""
    match = _match(text)
    either = match and _EITHER.fullmatch(match[2].strip())
    if not either:
        return None
    return either[0].replace(either[1], ""), f"{float(either[0].replace(',', '.')):g}"


def decimal_mark_in(text: str) -> str:
    """The mark, where this number shows beyond doubt which is the decimal one."""
    match = _match(text)
    if not match or two_readings(text) or parse_quantity(text) is None:
        return ""
    marks = re.findall("[.,]", match[2])
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else ""


def _match(text: str) -> re.Match[str] | None:
    return _QUANTITY.fullmatch(in_ascii(text))
