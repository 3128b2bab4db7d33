import pytest

from maxband.simulation.estimates import change_between, estimate, outcome_of, student_t, summary_of, verdict_of
from maxband.simulation.runs import Run
from maxband.simulation.types import Verdict


def runs(stops, delays):
    return [Run(s, 100.0, d, 50, 10, 0, 0, 0, False) for s, d in zip(stops, delays, strict=True)]


@pytest.mark.parametrize(
    ("freedom", "t"), [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (120, 1.980)]
)
def test_student_t_is_as_tabulated(freedom, t):
    assert student_t(freedom) == pytest.approx(t, abs=1e-3)


def test_interval():
    found = estimate([1.0, 2.0, 3.0])
    assert (found.mean, found.margin) == pytest.approx((2.0, 4.303 / 3**0.5), abs=1e-3)
    assert estimate([4.0]).margin is None
    assert estimate([]) is None


@pytest.mark.parametrize(
    ("stops", "delays", "verdict", "words"),
    [
        ([0.9, 1.9, 2.91], [30, 50, 70], Verdict.BETTER, "is better than"),
        ([1, 2, 3], [32, 52, 72.1], Verdict.WORSE, "is worse than"),
        ([0.9, 1.9, 2.91], [32, 52, 72.1], Verdict.MIXED, "is worse than today in one way"),
        ([1.5, 1.6, 3], [35, 44, 70], Verdict.UNCLEAR, "no clear difference"),
        ([1, 2, 3], [30, 50, 70], Verdict.UNCLEAR, "no clear difference"),
        ([5], [90], Verdict.UNCLEAR, "One seed cannot show"),
    ],
)
def test_pairing_finds_a_small_steady_change_among_seeds_that_differ_widely(stops, delays, verdict, words):
    new, old = runs(stops, delays), runs([1, 2, 3], [30, 50, 70])[: len(stops)]
    change = change_between(new, old)
    assert verdict_of(change) == verdict
    assert words in summary_of(
        outcome_of(60, new).measures, outcome_of(60, old).measures, change, "today", len(new)
    )


def test_a_seed_without_through_vehicles_is_left_out_of_their_mean():
    assert outcome_of(60, runs([None, 2, 4], [1, 1, 1])).measures.through_stops_per_vehicle.mean == 3
