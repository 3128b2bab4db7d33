"""The names of an artery's two directions."""

from maxband.files.compass import opposite_name
from maxband.files.spelling import folded
from maxband.read.document.fields import Fields, written
from maxband.scenario.directions import DIRECTIONS, Both


def direction_names(fields: Fields, one_way: bool) -> Both[str] | None:
    given = fields.node("directions")
    if given is None or not given.value:
        return None
    outbound, inbound = (fields.node("directions", d) for d in DIRECTIONS) if given.is_mapping else (given, None)
    if outbound and inbound:
        if folded(outbound.value) == folded(inbound.value):
            raise fields.fault(inbound, f"both `directions` are {written(inbound)}; name them apart")
        return Both(outbound.value, inbound.value)
    if known := outbound or inbound:
        other = opposite_name(known.value) or ("inbound" if one_way and outbound else None)
        if other:
            return Both(known.value, other) if outbound else Both(other, known.value)
    message = f"`directions` has only {written(known or given)}, which is no compass word with an opposite"
    raise fields.fault(known or given, f"{message}; give both, as `{{outbound: …, inbound: …}}`")
