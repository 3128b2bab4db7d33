"""How the traffic model's figures differ between two plans."""

from collections.abc import Iterator
from operator import attrgetter

from maxband.diff.plans import ServiceFacts, TrafficFacts
from maxband.wording import by_name


def traffic_facts(old: TrafficFacts, new: TrafficFacts) -> Iterator[str]:
    for label, before, after, form in (
        ("Delay at a signal", old.delay, new.delay, "{:.1f} s"),
        ("Vehicle-hours of delay an hour", old.vehicle_hours, new.vehicle_hours, "{:.1f}"),
        ("Stops, end to end", old.stops, new.stops, "{:.2f}"),
    ):
        if before is not None and after is not None and form.format(before) != form.format(after):
            yield f"{label}: {form.format(before)} → {form.format(after)}"


def traffic_table(old: TrafficFacts, new: TrafficFacts) -> tuple[tuple[str, ...], ...]:
    """Empty, or a header and then each intersection of both plans whose figures changed."""
    olds, rows = by_name(old.intersections, attrgetter("name")), []
    for key, after in by_name(new.intersections, attrgetter("name")).items():
        if before := olds.get(key):
            cells = [f"{a} → {b}" if a != b else "" for a, b in zip(_cells(before), _cells(after), strict=True)]
            rows += [(after.name, *cells)] if any(cells) else []
    return (("Intersection", "Delay", "Level of service", "Highest v/c"), *rows) if rows else ()


def _cells(own: ServiceFacts) -> tuple[str, ...]:
    return f"{own.delay:.1f}", own.los, f"{own.v_c:.2f}"
