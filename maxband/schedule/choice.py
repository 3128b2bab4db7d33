"""The cheapest way through a day: an option for each interval, with a cost for each change and a shortest run."""

from collections.abc import Sequence
from math import inf

Costs = Sequence[Sequence[float]]
"""For each interval, the cost of each option. One that is not allowed there costs infinity."""


def cheapest_choices(costs: Costs, change: float, shortest: int, *, round_the_clock: bool) -> list[int]:
    """`round_the_clock`: the last interval is followed by the first, so it costs a change if they differ.

    Even then the first run and the last are each long enough, since the next day may be of another kind.
    Too short a time is one run.
    """
    shortest = min(shortest, len(costs))
    cost, choices = _in_a_row(costs, change, shortest)
    if not round_the_clock or choices[0] == choices[-1]:
        return choices

    def ending_with(k: int) -> Costs:
        first, last = ([own if j == k else inf for j, own in enumerate(costs[i])] for i in (0, -1))
        return [first, *costs[1:-1], last]

    joined = (_in_a_row(ending_with(k), change, shortest) for k in range(len(costs[0])))
    return min(*joined, (cost + change, choices), key=lambda way: way[0])[1]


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
