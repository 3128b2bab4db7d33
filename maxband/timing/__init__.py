"""Timings, and the geometry that measures their bands. Nothing here needs a solver."""
