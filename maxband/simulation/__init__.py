"""Proof in Eclipse SUMO: a plan as a network, demand and signal programs, and how traffic fares under it."""
