"""The timing that SUMO's own tools give: tlsCycleAdaptation.py for cycle and splits, then tlsCoordinator.py.

For arteries whose signals each have their own controller, on the full cycle.
"""

import math
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from pathlib import Path
from statistics import fmean
from xml.etree.ElementTree import Element, parse

from benchmarks.common import run
from maxband.plan.verify import verify_settings
from maxband.scenario.controllers import Barrier, Controller, Ring
from maxband.scenario.intersections import Turn
from maxband.scenario.network import network_of
from maxband.scenario.types import Scenario
from maxband.simulation.demand import vehicle_elements, vehicles_of
from maxband.simulation.junctions import Junction, Stream
from maxband.simulation.markup import element, write_xml
from maxband.simulation.study import NETWORK, Study, study_of, write_study
from maxband.simulation.tools import find_program
from maxband.timing.assemble import Choices, assemble
from maxband.timing.current import current_choices
from maxband.timing.splits import Claim, Splits, share_out
from maxband.timing.types import Timing

_ROUTES, _STAGED = "hour.rou.xml", "staged.net.xml"
Stage = tuple[str, ...]
"""Phases that are green together."""


def sumos_timing(scenario: Scenario) -> Timing:
    """It has passed the check that maxband's own settings must pass. The tools see an hour of seed 0."""
    network = network_of(scenario)
    choices = current_choices(scenario, network)
    assert choices is not None
    study = study_of(scenario, {"today": assemble(scenario, network, choices)}, actuated=False)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_study(study, folder)
        write_xml(folder / _ROUTES, "routes", vehicle_elements(vehicles_of(study.roads, study.flows, 0, 3660)))
        choices = _coordinated(scenario, _adapted(study, choices, folder), folder)
    timing = assemble(scenario, network, choices)
    verify_settings(scenario, timing)
    return timing


def _adapted(study: Study, choices: Choices, folder: Path) -> Choices:
    """The longest cycle that any signal wants or needs, and then the splits at it. The tool's --unified-cycle
    does the same, but counts twice the stages in which a movement has green, and so drops some of its flow."""
    junctions, allowed = study.roads.junctions, study.scenario.cycle
    controllers = [junction.intersection.controller for junction in junctions]
    _write_staged(junctions, folder)
    lost = round(fmean(phase.clearance for controller in controllers for phase in controller.phases))

    def stage_times(shortest: float, longest: float) -> list[list[float]]:
        options = f"-n {_STAGED} -b 0 -y {lost} -l {lost} -R --min-cycle {shortest:.0f} --max-cycle {longest:.0f}"
        logics = _tool("tlsCycleAdaptation.py", options, folder)
        greens = ([float(phase.attrib["duration"]) for phase in logics[j.id]] for j in junctions)
        return [[green and green + lost for green in own] for own in greens]

    wanted = min(allowed.max, max(map(sum, stage_times(allowed.min, allowed.max))))
    needed = max(sum(_barrier_floor(own, barrier) for barrier in own.todays_orders[0]) for own in controllers)
    cycle = max(wanted, needed, allowed.min)
    splits = [_splits(*pair, cycle) for pair in zip(junctions, stage_times(cycle, cycle), strict=True)]
    return replace(choices, cycle=cycle, splits=splits)


def _coordinated(scenario: Scenario, choices: Choices, folder: Path) -> Choices:
    network = network_of(scenario)
    timing = assemble(scenario, network, choices)
    # The tool takes a green's first phase for its start, so the programs must not begin within a green.
    signals = map(timing.signal, network.leads)
    controllers = tuple(replace(signal.controller, offset=signal.block.start) for signal in signals)
    study = study_of(scenario, {"adapted": replace(timing, controllers=controllers)}, actuated=False)
    write_study(study, folder)
    logics = _tool("tlsCoordinator.py", f"-n {NETWORK}", folder)
    moves = [float(logics[p.junction].attrib["offset"]) - p.offset for p in study.programs["adapted"]]
    return replace(choices, zeros=[round(zero + move) for zero, move in zip(choices.zeros, moves, strict=True)])


def _tool(script: str, options: str, folder: Path) -> dict[str, Element]:
    path = find_program("sumo").parent.parent / "tools" / script
    run([sys.executable, path, *options.split(), "-r", _ROUTES, "-o", "answer.xml"], cwd=folder)
    return {logic.attrib["id"]: logic for logic in parse(folder / "answer.xml").iter("tlLogic")}


def _write_staged(junctions: Sequence[Junction], folder: Path) -> None:
    """The network as tlsCycleAdaptation.py expects it: a signal for each lane's way, and programs of stages."""
    tree = parse(folder / NETWORK)
    for junction in junctions:
        ways = sorted(tree.findall(f"connection[@tl='{junction.id}']"), key=lambda c: int(c.attrib["linkIndex"]))
        streams = [junction.streams[int(way.attrib["linkIndex"])] for way in ways]
        for index, way in enumerate(ways):
            way.set("linkIndex", str(index))
        (logic,) = tree.findall(f"tlLogic[@id='{junction.id}']")
        barriers = junction.intersection.controller.todays_orders[0]
        stages = (stage for barrier in barriers for stage in _stages(junction, barrier))
        logic[:] = [element("phase", duration=0, state=_state(streams, stage)) for stage in stages]
    tree.write(folder / _STAGED)


def _state(streams: Sequence[Stream], stage: Stage) -> str:
    letters = "".join(
        "G" if set(stage) & set(s.movement.protected) else "g" if set(stage) & set(s.movement.permitted) else "r"
        for s in streams
    )
    # The tool times only the stages in which someone is protected.
    return letters if "G" in letters else letters.replace("g", "G")


def _stages(junction: Junction, barrier: Barrier) -> list[Stage]:
    """Arrows together and then throughs, whatever the order: a stage of one arrow and one through would tie their
    splits. A shorter ring's phase runs in more than one stage."""
    throughs = {n for s in junction.streams if s.movement.turn is Turn.THROUGH for n in s.movement.band_phases}
    rings = [sorted(ring, key=throughs.__contains__) for ring in barrier if ring]
    count = max(map(len, rings))
    return [tuple(ring[max(0, i - count + len(ring))] for ring in rings) for i in range(count)]


def _splits(junction: Junction, stage_times: Sequence[float], cycle: float) -> Splits:
    controller, times = junction.intersection.controller, iter(stage_times)
    (order,) = controller.todays_orders
    timed = [[(stage, next(times)) for stage in _stages(junction, barrier)] for barrier in order]
    wanted = [sum(time for _, time in stages) for stages in timed]
    lengths = _whole_shares(cycle, wanted, [_barrier_floor(controller, barrier) for barrier in order])
    seconds: dict[str, float] = {}
    for barrier, stages, length in zip(order, timed, lengths, strict=True):
        for ring in filter(None, barrier):
            wanted = [sum(time for stage, time in stages if name in stage) for name in ring]
            seconds |= zip(ring, _whole_shares(length, wanted, _floors(controller, ring)), strict=True)
    return Splits(cycle, seconds, (0.0,))


def _floors(controller: Controller, ring: Ring) -> list[int]:
    return [math.ceil(controller.phase[name].floor - 1e-6) for name in ring]


def _barrier_floor(controller: Controller, barrier: Barrier) -> int:
    return max(sum(_floors(controller, ring)) for ring in barrier)


def _whole_shares(total: float, wanted: Sequence[float], floors: Sequence[int]) -> list[float]:
    """In proportion to `wanted`, as far as the floors allow."""
    shares = share_out(total, [Claim(0.0, weight, floor) for weight, floor in zip(wanted, floors, strict=True)])
    ends = [math.floor(round(end, 6) + 0.5) for end in accumulate([0.0, *shares])]
    return [float(end - start) for start, end in pairwise(ends)]
