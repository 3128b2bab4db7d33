"""The refusal of a cycle that is too short for the minimums."""

import pytest

from maxband.errors import InputError
from maxband.scenario.network import network_of
from maxband.timing.cycles import cycle_spans
from tests.traffic.streets import street


def spans(longest, **keys):
    signal = {"splits": {2: "70%", 6: "70%", 4: "30%", 8: "30%"}, "min_split": {4: 34, 8: 32}} | keys
    scenario = street(signal, {"green": 0.5}, cycle={"min": 60, "max": longest, "current": 100})
    return cycle_spans(scenario, network_of(scenario))


def refusals(longest, **keys):
    with pytest.raises(InputError) as raised:
        spans(longest, **keys)
    return [problem.message for problem in raised.value.problems]


def test_it_names_the_cycle_needed_and_the_worst_minimum():
    # 34 s are 30% of 113.3 s.
    (message,) = refusals(100)
    assert "phase 4 gets 30 s" in message and message.endswith("S0 needs a cycle of at least 114 s")
    assert refusals(113) and spans(114)


def test_a_half_cycle_needs_twice_as_long():
    assert refusals(100, half_cycle=True)[0].endswith("at least 227 s")


def test_no_absurd_cycle_is_proposed():
    messages = refusals(100, min_split={4: 95, 8: 32})
    assert len(messages) == 2 and not any("needs a cycle" in message for message in messages)
