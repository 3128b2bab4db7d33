"""The choice of hours, against every way through a short day."""

import random
from itertools import groupby, pairwise, product
from math import inf

import pytest

from maxband.schedule.choice import cheapest_choices


def cost_of(way, costs, change, shortest, round_the_clock):
    if min(len(list(run)) for _, run in groupby(way)) < min(shortest, len(way)):
        return inf
    changes = sum(a != b for a, b in pairwise([*way, *way[:round_the_clock]]))
    return change * changes + sum(own[k] for own, k in zip(costs, way, strict=True))


@pytest.mark.parametrize("round_the_clock", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_no_way_is_cheaper(seed, round_the_clock):
    draw = random.Random(seed)
    length, change, shortest = draw.randint(1, 8), draw.choice([0, 1, 3, 8]), draw.randint(1, 3)
    # The last option is barred at times, as running free is.
    costs = [[draw.randint(0, 9), draw.randint(0, 9), draw.choice([inf, 0, 4])] for _ in range(length)]
    rules = costs, change, shortest, round_the_clock
    least = min(cost_of(way, *rules) for way in product(range(3), repeat=length))
    assert cost_of(cheapest_choices(costs, change, shortest, round_the_clock=round_the_clock), *rules) == least


def test_a_change_at_midnight_costs_as_any_other():
    costs = [[0, 2], [0, 2], [3, 0], [3, 0]]
    assert cheapest_choices(costs, 3, 1, round_the_clock=False) == [0, 0, 1, 1]
    assert cheapest_choices(costs, 3, 1, round_the_clock=True) == [1, 1, 1, 1]
