"""The cheapest way through a day: an option for each interval, with a cost for each change and a shortest run."""

from collections.abc import Sequence
from math import inf

Costs = Sequence[Sequence[float]]
"""For each interval, the cost of each option. One that is not allowed there costs infinity."""


def cheapest_choices(costs: Costs, change: float, shortest: int, *, round_the_clock: bool) -> list[int]:
    """`round_the_clock`: the last interval is followed by the first. Too short a day is one run."""
    totals = [sum(column) for column in zip(*costs, strict=True)]
    least, choices = min(totals), [totals.index(min(totals))] * len(costs)
    # A day that has any change can be cut open at one.
    for cut in range(len(costs) if round_the_clock else 1):
        cost, own = _in_a_row([*costs[cut:], *costs[:cut]], change, shortest)
        if cost + change * round_the_clock < least - 1e-6:
            least, choices = cost + change * round_the_clock, own[len(own) - cut :] + own[: len(own) - cut]
    return choices


def _in_a_row(costs: Costs, change: float, shortest: int) -> tuple[float, list[int]]:
    """`best[t][k]` is the cheapest way through the first t intervals that ends with a whole run of option k."""
    options = range(len(costs[0]))
    best: list[list[tuple[float, list[int]]]] = [[(inf, [])] * len(options) for _ in range(len(costs) + 1)]
    for end in range(shortest, len(costs) + 1):
        start = end - shortest
        before, way = min(best[start]) if start else (-change, [])
        for k in options:
            anew = before + change + sum(own[k] for own in costs[start:end]), way + [k] * shortest
            going_on = best[end - 1][k][0] + costs[end - 1][k], [*best[end - 1][k][1], k]
            best[end][k] = going_on if going_on[0] <= anew[0] else anew
    return min(best[-1])
