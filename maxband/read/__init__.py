"""From a user's files to a checked `Scenario`."""

from maxband.read.reading import Inspection, inspect, read_scenario, read_scenario_text

__all__ = ["Inspection", "inspect", "read_scenario", "read_scenario_text"]
