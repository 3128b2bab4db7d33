"""Does the plan of a network help? A district of Tempe in SUMO, against its own timing, bands and SUMO's tools.

python -m benchmarks.city              # seeds 1 to 5
python -m benchmarks.city --seeds 1

Finished runs are kept, so it can be stopped and resumed.
"""

import argparse
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import simulation_cache
from benchmarks.city_district import district, district_nodes, tempe
from benchmarks.common import machine
from benchmarks.simulation import OWN, TOOLS, print_by_corridor, print_figures, print_promises, promise_of
from benchmarks.simulation_corridors import CYCLES, Corridor
from benchmarks.simulation_peer import sumos_timing
from maxband.cores import available_cores
from maxband.importing.scenario_text import Aim
from maxband.plan.least_delay import usual_effort
from maxband.plan.make import make_plan
from maxband.scenario.network import network_of
from maxband.simulation.study import study_of
from maxband.simulation.tools import sumo_version
from maxband.timing.assemble import Choices, assemble, choices_behind
from maxband.timing.current import current_choices

_FILES = {OWN: "own", TOOLS: "tools", "maxband": "maxband", "traffic": "traffic"}


def choose(part: Corridor, name: str) -> Choices:
    """Both objectives get the effort that `traffic` usually takes, so that a busy machine changes nothing."""
    scenario = part.scenario()
    if name == TOOLS:
        return choices_behind(sumos_timing(scenario))
    effort = usual_effort(scenario, scenario.solver.time_limit)
    return choices_behind(make_plan(scenario, effort=effort).settings.timing)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=5, help="how many; 5")
    parser.add_argument("--jobs", type=int, default=available_cores(), help="SUMO processes at a time")
    parser.add_argument("--cache", type=Path, default=simulation_cache.CACHE, help="where finished runs are kept")
    options = parser.parse_args()
    simulation_cache.CACHE = options.cache
    model = tempe()
    nodes = district_nodes(model)
    whole, cut = (district(model, nodes, Aim(objective, CYCLES)) for objective in ("traffic", "maxband"))
    scenario = whole.scenario()
    network = network_of(scenario)
    today = current_choices(scenario, network)
    assert today is not None
    # A cut changes the arteries, but neither the controllers nor their order.
    assert [i.node for i in cut.scenario().intersections] == [i.node for i in scenario.intersections]
    timings = {OWN: assemble(scenario, network, today)}
    for name, part in ((TOOLS, whole), ("maxband", cut), ("traffic", whole)):
        choices = simulation_cache.cached_choices(name + part.text, partial(choose, part, name))
        timings[name] = assemble(scenario, network, replace(choices, travel_times=today.travel_times))
    study = study_of(scenario, {_FILES[name]: timing for name, timing in timings.items()})
    runs = simulation_cache.cached_runs(study, range(1, options.seeds + 1), options.jobs)
    results = {whole.name: {name: runs[file] for name, file in _FILES.items()}}
    loops = sum(len(artery.links) for artery in scenario.arteries) - len(nodes) + 1
    print(f"{machine()}, {sumo_version()}, seeds 1 to {options.seeds}")
    print(f"{len(nodes)} signals and {loops} loops: nodes {', '.join(map(str, whole.nodes))}\n")
    print_by_corridor(results, [("traffic", other) for other in (OWN, "maxband", TOOLS)])
    print()
    print_promises([promise_of(whole, timings, results[whole.name])])
    print()
    print_figures(results, {(whole.name, name): timing.cycle for name, timing in timings.items()})
    print(f"\n{sum(os.times()[:4]) / 60:.1f} CPU-minutes")


if __name__ == "__main__":
    main()
