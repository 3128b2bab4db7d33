"""Lists and figures, as warnings and summaries give them."""

import math
from collections.abc import Sequence

from maxband import wording

MOST_NAMED = 8


def listed(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"]
    return wording.listed(names)


def objective_text(value: float) -> str:
    return f"{value:.{_decimals(value, 4)}f}"


def rounded_objective(value: float) -> float:
    return round(value, _decimals(value, 6))


def _decimals(objective: float, usual: int) -> int:
    """Weights may be of any scale, so a small objective keeps as many digits as one of 0.1 has."""
    return usual - 1 - math.floor(math.log10(objective)) if 1e-12 < objective < 0.01 else usual
