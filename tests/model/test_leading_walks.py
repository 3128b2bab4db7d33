"""Bands beside leading walks, against a search of every offset and pattern."""

import itertools
import random

import pytest

from tests.making import data, pair, solved
from tests.model.test_brute_force import CYCLE, TICKS, as_driven, band, orders, tiny_signal, written


def best_bands(signals, starts):
    """The most b + b̄ with b = b̄, in ticks, where each green starts later by its leading walk."""

    def widths(patterns):
        for d, windows in enumerate(as_driven(signals, starts, patterns)):
            leads = (2 * signal["leads"][d] for signal in signals)
            yield band(
                [(start + lead, length - lead) for (start, length), lead in zip(windows, leads, strict=True)]
            )

    both = (list(widths(patterns)) for patterns in itertools.product(*map(orders, signals)))
    return max((2 * min(own) for own in both if None not in own), default=-1000)


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_and_the_settings(seed):
    draw = random.Random(seed)
    signals = [tiny_signal(draw, draw.randint(12, 16), first=i == 0) for i in range(3)]
    signals[0]["left"] = [0, 0]
    for signal in signals:
        signal["leads"] = draw.sample(range(4), 2)
    best = max(best_bands(signals, (0, *starts)) for starts in itertools.product(range(TICKS), repeat=2))
    artery = [written(signal, leading_walk=pair(*signal["leads"])) for signal in signals]
    plan = solved(data(artery, cycle=CYCLE, speed=36, resolution=0.5))
    assert plan.objective == pytest.approx(best / TICKS, abs=1e-6)
    assert plan.settings.objective == pytest.approx(best / TICKS, abs=1e-6)
