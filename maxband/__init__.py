"""Coordinate traffic signals into green waves. The names in `__all__` are the whole public API."""

from maxband.api import load, render, solve
from maxband.errors import InputError, MaxbandError
from maxband.version import __version__

__all__ = ["InputError", "MaxbandError", "__version__", "load", "render", "solve"]
