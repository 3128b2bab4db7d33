"""The plan's force-offs and yield points, against those that Synchro itself wrote."""

import pytest

from maxband.plan.document import controller_documents
from maxband.timing.current import current_controller
from maxband.timing.types import Timing
from maxband.utdf import find_corridors, import_corridors, read_utdf
from tests.paths import UTDF, needs_utdf
from tests.utdf.plain import Plain

pytestmark = needs_utdf


def todays_controllers(model, plain):
    """By their nodes. An import has today's timing only for signals that share a cycle with a neighbour."""
    found = {}
    for corridor in find_corridors(model):
        scenario = import_corridors(model, [corridor]).scenario
        for site in scenario.intersections:
            if site.controller.complete and site.controller.current_offset is not None:
                today = current_controller(site.controller, scenario.cycle.current)
                timing = Timing(scenario.cycle.current, (today,), ())
                [found[plain.owner[site.node]]] = controller_documents(scenario, timing, None)
    return found


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("grand-ave", 17),
        ("tempe", 197),
        ("more/apache-trail", 9),
        ("more/cortaro-am", 1),
        ("more/i17-peoria", 8),
        ("more/i19-ruby-120", 2),
    ],
)
def test_they_are_the_files_own(name, count):
    source = read_utdf(UTDF / f"{name}.csv")
    controllers = todays_controllers(source.model, plain := Plain(source.decoded.text))
    assert len(controllers) == count
    for node, controller in controllers.items():
        for key, row in (("force_off_s", "LocalYield"), ("yield_point_s", "LocalYield170")):
            ours = {int(own["phase"]): round(10 * own[key]) for own in controller["phases"] if key in own}
            theirs = plain.times(node, row)
            assert ours and ours == {phase: theirs[phase] for phase in ours}, f"node {node}: {row}"
