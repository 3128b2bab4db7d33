"""The days and drivers over which a delay is a mean."""

from typing import NamedTuple


class Condition(NamedTuple):
    weight: float
    traffic: float
    """As a multiple of the counted volumes."""
    timid: bool
    """Whether drivers wait for longer gaps than the HCM's, and stop early on yellow."""
    borrowing: bool = True
    """Whether a phase that gaps out can count on the time that those before it usually leave."""


AS_COUNTED = (Condition(2 / 3, 1.0, timid=False), Condition(1 / 3, 1.0, timid=True))
"""Behind every figure that a user sees. The first is the HCM's, and gives the queues."""
COUNT_ERROR = 0.1
"""By how much another day's traffic may well differ from the count."""
ROBUST = (
    Condition(0.25, 1 - COUNT_ERROR, timid=False),
    Condition(0.5, 1.0, timid=True, borrowing=False),
    Condition(0.25, 1 + COUNT_ERROR, timid=True, borrowing=False),
)
"""What the search for a plan must do well over."""
IN_DOUBT = tuple(Condition(1.0, 1 + k * COUNT_ERROR, timid) for k in (-1, 1) for timid in (False, True))
"""The corners of the range that a change in delay is given with."""
