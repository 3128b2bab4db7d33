"""The days and drivers over which a delay is a mean."""

from typing import NamedTuple


class Condition(NamedTuple):
    weight: float
    traffic: float
    """As a multiple of the counted volumes."""
    timid: bool
    """Whether drivers wait for longer gaps than the HCM's, and stop early on yellow."""


AS_COUNTED = (Condition(0.5, 1.0, False), Condition(0.5, 1.0, True))
"""Behind every figure that a user sees. The first is the HCM's, and gives the queues."""
