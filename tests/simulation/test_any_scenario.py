"""Arteries drawn at random from all that a scenario can say about a signal."""

from xml.etree.ElementTree import fromstring

import yaml
from hypothesis import assume, given
from hypothesis import strategies as st

from maxband.errors import InputError
from maxband.simulation.demand import vehicles_of
from maxband.simulation.network_file import network_xml
from tests.simulation.installed import needs_sumo
from tests.simulation.right_of_way import check_right_of_way
from tests.simulation.streets import scenario_from, study_from

APPROACHES = ("outbound", "inbound", "cross_outbound", "cross_inbound")
SPLITS = (
    {"green": "50%"},
    {"green": "40%", "left": "15%"},
    {"green": {"outbound": "60%", "inbound": "45%"}, "left": {"outbound": "15%"}},
    {"green": "30%", "inbound_lag": "-30%"},
    {"green": "60%", "inbound_lag": "45%"},
    {"green": {"outbound": 1, "inbound": "50%"}, "left": {"outbound": "20%"}},
    {"green": 1},
)


def by_movement(values):
    turns = st.fixed_dictionaries({}, optional=dict.fromkeys(("left", "through", "right", "u_turn"), values))
    return st.fixed_dictionaries({}, optional=dict.fromkeys(APPROACHES, turns))


OPTIONS = {
    "volumes": by_movement(st.sampled_from([0, 10, 400])),
    "lanes": by_movement(st.integers(0, 3)),
    "lane_use": st.dictionaries(
        st.sampled_from(APPROACHES), st.sampled_from(["ULTR", "UL LT TR R", "U L2 L T R RR2", "ULT TR"])
    ),
    "phases": by_movement(st.integers(1, 4)),
    "permissive_left": st.booleans(),
    "half_cycle": st.booleans(),
    "yellow": st.sampled_from([3, 4.3]),
}
SIGNALS = st.tuples(
    st.sampled_from(SPLITS), st.sampled_from([8, 40, 350]), st.fixed_dictionaries({}, optional=OPTIONS)
)


@needs_sumo
@given(st.lists(SIGNALS, min_size=3, max_size=4), st.booleans())
def test_any_artery_has_a_safe_network_that_holds_its_routes(drawn, one_way):
    signals = [{"name": "S", "distance": distance, **splits, **options} for splits, distance, options in drawn]
    del signals[0]["distance"]
    artery = {"name": "Main", "one_way": one_way, "signals": signals}
    try:
        scenario = scenario_from(yaml.safe_dump({"cycle": 95.5, "defaults": {"speed": 50}, "arteries": [artery]}))
    except InputError:
        assume(False)
    study = study_from(scenario)
    network = fromstring(network_xml(study.roads, study.programs["timing"]))
    check_right_of_way(network)
    connected = {(connection.get("from"), connection.get("to")) for connection in network.iter("connection")}
    for vehicle in vehicles_of(study.roads, study.flows, 1, 600):
        assert set(zip(vehicle.route, vehicle.route[1:], strict=False)) <= connected
