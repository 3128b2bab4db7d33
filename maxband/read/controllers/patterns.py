"""The lead and lag patterns that a signal allows."""

from maxband.read.document.fields import Fields
from maxband.scenario.types import Pattern


def pattern_names(fields: Fields) -> tuple[tuple[Pattern, ...], Pattern | None]:
    """Those allowed, today's and then the most usual first; and today's, where it is given."""
    stated = fields.value("current", "pattern")
    today = pattern_named(stated) if stated else None
    allowed = {pattern_named(value) for value in fields.values("patterns") if value != "all"} or set(Pattern)
    if today and fields.value("locked"):
        allowed = {today}
    usual = dict.fromkeys((today, Pattern.LEAD_LEAD, Pattern.LAG_LAG, *Pattern))
    return tuple(pattern for pattern in usual if pattern and pattern in allowed), today


def pattern_named(value: str | int) -> Pattern:
    return tuple(Pattern)[value - 1] if isinstance(value, int) else Pattern(value)
