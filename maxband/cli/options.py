"""Options that several commands share."""

from math import isfinite
from pathlib import Path
from typing import Any

import click


class Amount(click.ParamType[float]):
    """A finite number above zero, perhaps followed by its unit."""

    name = "number"

    def __init__(self, unit: str = "") -> None:
        self.unit = unit

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            number = float(str(value).strip().removesuffix(self.unit))
        except ValueError:
            number = 0.0
        if not (isfinite(number) and number > 0):
            self.fail(f"{value!r} is not a number above 0, such as 30 or 2.5.", param, ctx)
        return number


# The readers check these paths, since they explain faults better than click does.
USER_PATH = click.Path(path_type=Path, readable=False)

time_limit = click.option(
    "--time-limit",
    type=Amount("s"),
    metavar="SECONDS",
    help="Stop with the best plan so far after this long. Overrides the scenario's limit.",
)
effort = click.option(
    "--effort",
    type=Amount(),
    metavar="UNITS",
    help="Stop after this much work, about a second a unit, with a plan that every run repeats.",
)
explain = click.option(
    "--explain", is_flag=True, help="Show how each table is read: its columns' meanings, and what is passed over."
)
jobs = click.option(
    "--jobs", "-j", type=click.IntRange(min=1), metavar="N", help="Use at most N cores. The default is all."
)
