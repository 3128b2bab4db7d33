"""Warn where a table's titles and footnotes, which are not read, disagree with the scenario."""

import re
from collections.abc import Iterator

from maxband.findings.types import Finding
from maxband.read.document.signal_table import Captioned
from maxband.read.streets.cycle import seconds_at_todays_cycle
from maxband.wording import shown

_CYCLE = re.compile(r"\bcycle(?: length| time)?(?: ?\(\w+\))?[ :=]*(\d{2,3})\b|\b(\d{2,3})[ -]?s\w* cycle")
_OTHER_REFERENCE = re.compile(r"\boffsets?\b.{0,60}\b(yellow|amber|end of (the )?green|ts ?1)\b")


def caption_findings(table: Captioned, cycle: float | None, has_reference: bool) -> Iterator[Finding]:
    """`has_reference`: the scenario states what its offsets refer to."""
    text = "\n".join(table.captions).lower()
    stated = [int(found[1] or found[2]) for found in _CYCLE.finditer(text)]
    if stated and cycle and cycle not in stated and any(any(seconds_at_todays_cycle(s)) for s in table.signals):
        detail = f"A table is for a cycle of {stated[0]} s, but its seconds are read at {cycle:g} s."
        yield Finding("doubtful-table", "", detail, "Check `cycle` or `cycle.current`.")
    unreferred = any(
        (current := signal.get("current")) and current.get("offset") and not signal.get("offset_reference")
        for signal in table.signals
    )
    if (found := _OTHER_REFERENCE.search(text)) and unreferred and not has_reference:
        detail = f"A table says “{shown(found[0], 90)}”, but its offsets are read as to the start of green."
        yield Finding("doubtful-table", "", detail, "State `offset_reference`.")
