"""Everything that two timings share in a simulation, and the files that say so to SUMO."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from maxband.errors import MaxbandError
from maxband.scenario.types import Scenario
from maxband.simulation.actuated import NemaProgram, actuated_programs, nema_element, sensors_of
from maxband.simulation.assumptions import Assumptions
from maxband.simulation.demand import Flows, Vehicle, flows_of, vehicle_elements, vehicles_of
from maxband.simulation.markup import element, write_xml
from maxband.simulation.network_file import network_xml
from maxband.simulation.programs import SignalProgram, program_element, programs_of
from maxband.simulation.roads import Roads, roads_of
from maxband.simulation.traffic import junctions_of
from maxband.timing.types import Timing

NETWORK = "network.net.xml"
MEASURED = 900
_MOST_VEHICLES = 500_000


@dataclass(frozen=True)
class Schedule:
    """Seconds. Vehicles that set out in the `MEASURED` seconds after the warm-up are the ones that count."""

    warm_up: int
    demand_end: int
    """Traffic keeps coming for a while, or the last measured vehicles would have the streets to themselves."""
    end: int
    stuck: int
    """A vehicle at the head of a lane that stands for this long is teleported."""

    def measures(self, vehicle: Vehicle) -> bool:
        return self.warm_up <= vehicle.depart < self.warm_up + MEASURED


@dataclass(frozen=True)
class Study:
    scenario: Scenario
    timings: Mapping[str, Timing]
    programs: Mapping[str, list[SignalProgram]]
    roads: Roads
    flows: Flows
    schedule: Schedule
    assumptions: tuple[str, ...]
    actuated: Mapping[str, list[NemaProgram]]
    """For each timing, the programs that run in place of fixed ones."""

    def vehicles(self, seed: int) -> list[Vehicle]:
        peak = range(self.schedule.warm_up, self.schedule.warm_up + MEASURED)
        return vehicles_of(self.roads, self.flows, seed, self.schedule.demand_end, peak)


def study_of(scenario: Scenario, timings: Mapping[str, Timing], *, actuated: bool | None = None) -> Study:
    """The keys of `timings` name files. Without `actuated`, each controller runs as it is given."""
    assumptions = Assumptions()
    detecting = any(own.actuated for own in scenario.controllers) if actuated is None else actuated
    assumptions.add(
        "Traffic is SUMO's standard cars, arriving at random, whose drivers want the design speed give or take "
        f"10%. {'There' if detecting else 'Signals run fixed times, and there'} are no pedestrians"
    )
    for artery in scenario.arteries:
        if any(any(link.dwell) for link in artery.links):
            assumptions.add(
                "No tram or bus is simulated. Cars do not stop where it dwells, so they do not keep to its band",
                artery.name,
            )
    junctions = junctions_of(scenario, assumptions)
    roads = roads_of(scenario, junctions, assumptions)
    flows = flows_of(scenario, roads, assumptions)
    programs = {name: programs_of(junctions, timing, assumptions) for name, timing in timings.items()}
    nema = {
        name: actuated_programs(junctions, timing, assumptions, everywhere=bool(actuated)) if detecting else []
        for name, timing in timings.items()
    }
    schedule = _schedule(scenario)
    vehicles = (sum(flows.entering.values()) + sum(flows.end_to_end.values())) * schedule.demand_end / 3600
    if vehicles > _MOST_VEHICLES:
        raise MaxbandError(
            f"A simulation of {scenario.name} would have about {vehicles:,.0f} vehicles a run, and the limit is "
            f"{_MOST_VEHICLES:,}; check the volumes, distances and speeds, or simulate a part of it"
        )
    return Study(scenario, timings, programs, roads, flows, schedule, tuple(assumptions.sentences()), nema)


def write_study(study: Study, folder: Path) -> None:
    """The network, and for each timing its programs and a configuration that runs them on seed 1."""
    detecting = {program.junction for programs in study.actuated.values() for program in programs}
    sensors = {j.id: sensors_of(j) if j.id in detecting else [] for j in study.roads.junctions}
    (folder / NETWORK).write_bytes(network_xml(study.roads, next(iter(study.programs.values())), sensors))
    for name, programs in study.programs.items():
        logics = {p.junction: program_element(p, name, len(sensors[p.junction])) for p in programs}
        logics |= {p.junction: nema_element(p, name) for p in study.actuated[name]}
        write_xml(folder / f"{name}.add.xml", "additional", logics.values())
        options: dict[str, str | float] = {
            "net-file": NETWORK,
            "route-files": demand_file(1),
            "additional-files": f"{name}.add.xml",
            "seed": 1,
            "end": study.schedule.end,
            # At SUMO's usual step its cars leave a queue at a realistic rate; at shorter ones, too fast.
            "step-length": 1,
            "time-to-teleport": study.schedule.stuck,
            # Drivers edge round a car that stands in the junction, or facing double lefts would lock for good.
            "ignore-junction-blocker": 10,
            # Looking for collisions takes an eighth of the time, and no figure depends on it.
            "collision.action": "none",
            "xml-validation": "never",
            "xml-validation.net": "never",
            "xml-validation.routes": "never",
        }
        write_xml(folder / f"{name}.sumocfg", "configuration", (element(k, value=v) for k, v in options.items()))


def write_demand(study: Study, folder: Path, seed: int) -> None:
    write_xml(folder / demand_file(seed), "routes", vehicle_elements(study.vehicles(seed)))


def demand_file(seed: int) -> str:
    return f"demand-{seed}.rou.xml"


def _schedule(scenario: Scenario) -> Schedule:
    drive = max(sum(link.design_time(d) for link in a.links) for a in scenario.arteries for d in a.directions)
    cycle = max(scenario.cycle.max, scenario.cycle.current or 0.0)
    warm_up = _whole_minutes(max(300.0, drive + 2 * cycle))
    demand_end = warm_up + MEASURED + _whole_minutes(drive)
    return Schedule(warm_up, demand_end, demand_end + _whole_minutes(900 + 3 * drive), round(max(300, 2 * cycle)))


def _whole_minutes(seconds: float) -> int:
    return 60 * math.ceil(seconds / 60)
