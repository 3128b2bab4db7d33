"""Refuse a value for a phase that the controller does not have."""

import re
from collections.abc import Collection

from maxband.files.compass import approach_named, may_be_a_leg, movement_named, nearest_compass_word
from maxband.files.numbers import phase_named
from maxband.read.document.fields import Fields
from maxband.read.streets.movements import phase_names
from maxband.scenario.intervals import CROSSING_KEYS, Intervals
from maxband.scenario.schema import BY_PHASE_KEYS
from maxband.wording import listed, shown, suggestion

_ROLES = ("through", "left", "right", "outbound", "inbound", "cross", "other")


def check_phase_keys(fields: Fields, own: Collection[str], anywhere: Collection[str] | None) -> None:
    """A time for a phase that is not there would be lost in silence. `defaults` may name any signal's phases,
    which are `anywhere`, or None while some are not known."""
    for path in (*((key,) for key in BY_PHASE_KEYS), *(("current", key) for key in Intervals._fields)):
        given, key = fields.node(*path), ".".join(path)
        for word, node in given.value.items() if given and given.is_mapping else ():
            inherited = not fields.is_own(*path, word)
            if word in _ROLES or (known := anywhere if inherited else own) is None or phase_named(word) in known:
                continue
            if re.fullmatch(r"\d+", word):
                numbers = listed(sorted(own)) if own else ""
                way_out = (
                    f"the phases here are {numbers}"
                    if own and not inherited
                    else "give `splits` by phase, or name the `phases`"
                )
            elif path[-1] in CROSSING_KEYS and may_be_a_leg(word):
                way_out = "name the phase that the crosswalk walks with, and not its leg"
            elif approach_named(word) or movement_named(word) or nearest_compass_word(word):
                way_out = (
                    "a compass word must be one of the artery's two `directions`; the cross street is `cross`"
                )
            else:
                way_out = suggestion(word, [*_ROLES, *(() if inherited else sorted(own))])
            subject = "" if inherited else fields.subject
            message = f"unknown key `{shown(word)}` in `{key}`, which is no phase; {way_out}"
            fields.faults.add(node.key_at or node.at, subject + message)
    dual = fields.node("dual_entry")
    if dual and (known := own if fields.is_own("dual_entry") else anywhere) is not None:
        for name in (name for name in phase_names(dual) if name not in known):
            way_out = "list the phases that have it, as in `[4, 8]`, or give `[]` for none"
            fields.fault(dual, f"`dual_entry` names {name}, which is no phase in use; {way_out}")
