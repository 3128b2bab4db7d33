"""Proof in Eclipse SUMO: a plan as a network, demand and signal programs, and how traffic fares under it."""

from maxband.simulation.compare import simulate
from maxband.simulation.export import export_sumo

__all__ = ["export_sumo", "simulate"]
