"""The traffic model's figures as text for the terminal, from data in the plan format."""

from collections.abc import Iterator, Mapping
from typing import Any

from maxband.cli.tables import text_table
from maxband.plan.traffic_change import outlook
from maxband.wording import how_signals_run


def traffic_summary(timings: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    """A column for each named timing. Nothing without volumes."""
    traffic = {name: timing["traffic"] for name, timing in timings.items() if "traffic" in timing}
    if not traffic:
        return
    figures = list(traffic.values())
    rows = [
        ["Traffic", *traffic],
        ["delay at a signal, each vehicle", *(f"{own['delay_per_vehicle_s']:.1f} s" for own in figures)],
        ["vehicle-hours of delay an hour", *(f"{own['vehicle_hours']:.1f}" for own in figures)],
    ]
    if figures[0]["through_stops_per_vehicle"] is not None:
        rows.append(["stops, end to end", *(f"{own['through_stops_per_vehicle']:.2f}" for own in figures)])
    for same in zip(*(own["intersections"] for own in figures), strict=True):
        rows.append([same[0]["name"], *(f"{at['delay_s']:.1f} s {at['los']}, v/c {at['v_c']:.2f}" for at in same)])
    yield from ("", *text_table(rows))
    controls = (own["control"] == "actuated" for timing in timings.values() for own in timing["controllers"])
    yield f"Delay, level of service and the highest v/c are HCM-based estimates for {how_signals_run(controls)}."


def gain_summary(plan: Mapping[str, Any]) -> Iterator[str]:
    if "delay_change" in plan and not plan["current_kept"]:
        yield outlook(plan["delay_change"]["low"], plan["delay_change"]["high"])
    rows = [["With new", "Cycle", "Delay", "Stops", "Controllers changed", "Reordered"]]
    for own in plan.get("ladder", ()):
        stops = "" if own["through_stops_per_vehicle"] is None else f"{own['through_stops_per_vehicle']:.2f}"
        figures = f"{own['cycle_s']:g} s", f"{own['delay_per_vehicle_s']:.1f} s", stops
        rows.append([own["change"], *figures, str(own["controllers_changed"]), str(own["controllers_reordered"])])
    yield from ("", *text_table(rows)) if rows[1:] else ()
