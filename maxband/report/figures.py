"""How numbers are written, so that one figure reads the same wherever it stands."""

import math
from collections.abc import Iterable


def fixed(value: float, places: int = 1) -> str:
    """Rounded from the plan's own four decimals, with a true minus sign and never a minus zero."""
    return f"{round(round(value, max(4, places)), places) + 0.0:.{places}f}".replace("-", "−")


def trimmed(value: float, places: int = 4) -> str:
    """With no trailing zeros. By default exactly the plan's figure, as a technician must key it in."""
    text = fixed(value, places)
    return text.rstrip("0").rstrip(".") if places else text


def signed(value: float, places: int = 1) -> str:
    return ("+" if round(value, places) > 0 else "") + fixed(value, places)


def change(new: float, old: float, places: int = 1) -> str:
    """The difference between two figures as they are printed, so that a reader's subtraction agrees."""
    return signed(round(round(new, 4), places) - round(round(old, 4), places), places)


def percent(share: float, places: int = 1) -> str:
    return fixed(100 * share, places) + "%"


def whole(value: float) -> str:
    return f"{value:,.0f}"


def about(value: float) -> str:
    """To three figures, and no finer than a tenth, for an estimate."""
    places = min(1, 2 - math.floor(math.log10(abs(value)))) if value else 0
    return f"{round(value, places) + 0.0:,.{max(places, 0)}f}".replace("-", "−")


def ticks(low: float, high: float, most: int) -> list[float]:
    """At most `most` + 1 round values from `low` to `high`, evenly spaced."""
    least = (high - low) / most or 1.0
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least - 1e-9)
    return [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def ticks_over(values: Iterable[float], most: int) -> list[float]:
    """From 0, with one more where those would end below the highest value."""
    own = ticks(0, highest := max([1.0, *values]), most)
    return [*own, own[-1] + own[1]] if own[-1] < highest else own
