import copy
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.making import data, pair, random_signals, solved

RANGE = {"min": 60, "max": 100}
seeds = st.integers(0, 10_000)
few = settings(max_examples=10)


def street(seed):
    draw = random.Random(seed)
    signals = random_signals(draw, draw.randint(2, 6))
    for signal in signals:
        signal["queue_clearance"] = pair(f"{draw.randint(0, 3)} s", f"{draw.randint(0, 3)} s")
    return signals


def from_the_other_end(signals):
    turned = copy.deepcopy(signals[::-1])
    for signal, link in zip(turned, [{}, *signals[::-1]], strict=False):
        signal.pop("distance", None)
        signal |= {"distance": link["distance"]} if link else {}
        for key in ("green", "left", "queue_clearance"):
            if isinstance(signal.get(key), dict):
                signal[key] = pair(signal[key]["inbound"], signal[key]["outbound"])
        if "inbound_lag" in signal:
            signal["inbound_lag"] *= -1
        if "patterns" in signal:
            signal["patterns"] = ["-".join(pattern.split("-")[::-1]) for pattern in signal["patterns"]]
    return turned


@few
@given(seeds, st.sampled_from([0.5, 1, 2]), st.sampled_from(["jog", "strict"]))
def test_a_street_listed_from_its_other_end_has_the_same_optimum(seed, k, queue_model):
    options = {"cycle": RANGE, "tolerance": 0.05, "queue_model": queue_model}
    forward = solved(data({"signals": street(seed), "ratio": k}, **options))
    # b + k·b̄ is k times b̄ + b ÷ k.
    backward = solved(data({"signals": from_the_other_end(street(seed)), "ratio": 1 / k, "weight": k}, **options))
    assert backward.objective == pytest.approx(forward.objective, abs=1e-5)


@few
@given(seeds)
def test_metric_and_us_units_agree(seed):
    in_feet = [s | ({"distance": s["distance"] / 0.3048} if "distance" in s else {}) for s in street(seed)]
    metric = solved(data(street(seed), cycle=RANGE, speed=48.28032, tolerance=0.05))
    us = solved(data(in_feet, cycle=RANGE, speed=30, tolerance=0.05, units="us"))
    assert us.objective == pytest.approx(metric.objective, abs=1e-5)


@few
@given(seeds)
def test_a_wider_tolerance_is_never_worse(seed):
    narrow, wide = (solved(data(street(seed), cycle=RANGE, tolerance=tolerance)) for tolerance in (0.02, 0.08))
    assert wide.objective >= narrow.objective - 1e-6


@few
@given(seeds)
def test_variable_bands_are_never_worse_than_one_band(seed):
    one, variable = (solved(data(street(seed), cycle=RANGE, objective=name)) for name in ("maxband", "multiband"))
    assert variable.objective >= one.objective - 1e-6


@pytest.mark.parametrize("timing", ["optimum", "settings"])
def test_the_second_offset_is_the_travel_time(timing):
    artery = {"one_way": True, "signals": [{"green": 0.5}, {"green": 0.5, "distance": 300}]}
    signals = solved(data(artery)).to_dict()[timing]["arteries"][0]["signals"]
    assert [signal["offset_s"] for signal in signals] == [0, 20]
