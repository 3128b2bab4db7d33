"""Compare a count with what its titles claim: the length of its intervals, its unit and its peak hour."""

import re
from collections.abc import Iterable, Iterator

from maxband.files.count_times import stamp_of
from maxband.read.counts.words import plain_words
from maxband.scenario.counts import DAY, HOUR, Count, Period
from maxband.wording import shown

_LENGTH = re.compile(r"(?:\b(\d\d?) ?min(?:ute)?s? (?:counts?|intervals?|volumes?|totals?|bins?))")
_HOURLY = re.compile(r"\b(vph|veh (h|hr)|(vehicles|veh) per hour|flow rates?|^hourly (totals|volumes|flows))\b")
_CLOCK = r"\d\d?:\d\d(?::00)?(?: ?[ap]m\b)?"
_TIMES = re.compile(rf"{_CLOCK}(?: ?(?:[-–—]|to) ?{_CLOCK})?")
BUSIER = 1.01
"""A named peak hour may have been found with the bicycles, which tips a near tie."""


def doubts_of_units(titles: Iterable[str], step: int) -> Iterator[str]:
    said = {text: plain_words(text) for text in titles if "peak" not in text.lower()}
    lengths = {
        text: int(found[1]) if found else HOUR
        for text, plain in said.items()
        if (found := _LENGTH.search(plain)) or _HOURLY.search(plain)
    }
    if lengths and step not in lengths.values():
        title = shown(next(iter(lengths)))
        yield f"a title says “{title}”, but each line is read as the vehicles of {step} minutes."
    for text in (text for text, plain in said.items() if re.search(r"\bin pc[ue]s?\b", plain)):
        yield f"a title says “{shown(text)}”, but the figures are read as vehicles."


def peaks_named(text: str) -> list[list[int]]:
    """For each peak hour, the times at which it could start. Without AM or PM, there are two."""
    peaks = []
    for part in text.lower().split("peak")[1:]:
        words, found = _TIMES.split(part)[0], _TIMES.search(part)
        stamp = stamp_of(found[0]) if found else None
        if stamp is None or re.search(r"\d|factor|period|analysis|\bend", words):
            continue
        is_hour = re.search(r"\b(hour|hr)", words) if stamp.end is None else (stamp.end - stamp.time) % DAY == HOUR
        if is_hour:
            peaks.append([stamp.time, *([] if stamp.has_half else [stamp.time + DAY // 2])])
    return peaks


def doubts_of_peaks(peaks: Iterable[list[int]], count: Count) -> Iterator[str]:
    """No hour that overlaps a peak hour is busier. One that is shows times that are read an interval off."""

    def total(start: int) -> float:
        return sum(sum(own.values()) for own in count.within(start, HOUR) or ())

    for starts in peaks:
        named = max((start for start in starts if start < DAY), key=total, default=0)
        best = max(range(named - HOUR + count.step, named + HOUR, count.step), key=total) % DAY
        if 0 < BUSIER * total(named) < total(best):
            yield (
                f"the count names {Period(named, named + HOUR)} as its peak hour, but as it is read that has "
                f"{total(named):g} vehicles, and {Period(best, best + HOUR)} has {total(best):g}."
            )
