"""What must hold of the phases as they run, and of the figures, whatever the keys."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from maxband.scenario.controllers import Recall
from maxband.timing.current import current_timing
from maxband.timing.local_plan import local_plans_of
from maxband.traffic.controllers import Controllers
from maxband.traffic.streets import streets_of
from tests.traffic.random_signals import random_signal
from tests.traffic.streets import street, today

DUST = 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_running_phases_keep_the_rules_of_a_controller(seed):
    scenario = street(random_signal(seed), {"green": 1})
    streets, phasing = streets_of(scenario), local_plans_of(current_timing(scenario))[0].phasing
    running = Controllers(streets, range(len(streets.groups))).greens[0].running([phasing])
    controller, programmed = phasing.controller, phasing.windows
    for cycle in zip(running.runs[0], running.starts[0], running.ends[0], strict=True):
        times = {
            name: (start, end) for name, runs, start, end in zip(controller.phase, *cycle, strict=True) if runs
        }
        for name, phase in controller.phase.items():
            held = name in controller.offset_phases
            assert name in times or not (held or phase.actuation.recall is not Recall.NONE)
            if name in times:
                (start, end), split = times[name], programmed[name]
                walks = (phase.walk + phase.ped_clearance) * (phase.actuation.recall is Recall.PED)
                least = max(phase.min_green, walks) + phase.clearance
                whole = held or phase.actuation.recall is Recall.MAX
                assert end - start > (split.length if whole else min(least, split.length)) - DUST
                assert start < split.start + DUST
                assert not held or end > split.end - DUST
        spans = []
        for barrier in (barrier for order in phasing.orders for barrier in order):
            rings = [own for ring in barrier if (own := [times[name] for name in ring if name in times])]
            for ring in rings:
                assert all(one[1] == approx(following[0]) for one, following in pairwise(ring))
                assert (ring[0][0], ring[-1][1]) == approx((rings[0][0][0], rings[0][-1][1]))
            spans += [(ring[0][0], ring[-1][1]) for ring in rings[:1]]
        assert all(one[1] == approx(following[0]) for one, following in pairwise(spans))
        assert spans[-1][1] - spans[0][0] == approx(100)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40, 70))
def test_every_vehicle_is_in_a_lane_group_with_figures(seed):
    signals = random_signal(seed), random_signal(-seed - 100)
    estimate = today(street(*signals))
    for signal, own in zip(signals, estimate.intersections, strict=True):
        assert own.volume == approx(sum(signal["volumes"].values()), abs=0.01)
        for group in own.lane_groups:
            assert all(0 <= figure < math.inf for figure in (group.delay, group.stops, group.queue_95))
            assert 0 < group.capacity <= 1900 * group.lanes + DUST
            assert max(group.green) <= 1 + DUST
