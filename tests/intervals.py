"""A street for the tests of intervals and leading walks."""

from maxband.read import read_scenario, read_scenario_text

FOUR_PHASE = "splits: {2: 60, 4: 40, 6: 60, 8: 40}"
EIGHT_PHASE = "splits: {1: 12, 2: 40, 4: 48, 5: 12, 6: 40, 8: 48}"


def main_street(
    elm, top="", *, units="us", limit=35, cycle=100, defaults="yellow: 4, all_red: 1.5", oak="green: 55%"
):
    """Northbound, so phase 2 is NBT and 4 is EBT. Elm is on line 10, and Oak is 25 s from it."""
    return f"""maxband: 1
units: {units}
cycle: {cycle}
{top}
defaults: {{speed: 40 ft/s, speed_tolerance: 0, speed_limit: {limit}, {defaults}}}
arteries:
  - name: Main
    directions: northbound
    signals:
      - {{name: Elm, cross_speed_limit: 25 mph, {elm}}}
      - {{name: Oak, distance: 1000 ft, {oak}}}
"""


def phases_of(source):
    """Those of the first controller, from a scenario's text or its path."""
    scenario = read_scenario_text(source) if isinstance(source, str) else read_scenario(source)
    return scenario.controllers[0].phase


def times(source):
    """Each phase's yellow, all-red, walk, pedestrian clearance and leading walk."""
    return {name: tuple(phase.intervals) for name, phase in phases_of(source).items()}


def todays_times(source):
    return {name: tuple(phase.as_today.intervals) for name, phase in phases_of(source).items()}


def details(holder, kind, where="Elm"):
    """Of a scenario's or a plan's findings of one kind."""
    return [own.detail for own in holder.findings if own.kind == kind and where in own.place]
