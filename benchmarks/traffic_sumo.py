"""Does the traffic model agree with SUMO? Its error by lane group, and how it ranks varied timings of a corridor.

python -m benchmarks.traffic_sumo                      # 30 timings of the first measured corridor, one seed
python -m benchmarks.traffic_sumo --corridor Warner --timings 10 --seeds 2
"""

import argparse
import random
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import correlation, fmean, median
from xml.etree.ElementTree import parse

import numpy as np

from benchmarks.common import machine, print_table
from benchmarks.simulation_corridors import Corridor, corridors
from maxband.cores import available_cores
from maxband.plan.least_delay import usual_effort
from maxband.plan.make import make_plan
from maxband.scenario.intersections import Movement
from maxband.scenario.types import Scenario
from maxband.simulation.runs import Run, read_run
from maxband.simulation.study import Study, demand_file, study_of, write_demand, write_study
from maxband.simulation.tools import run_each, sumo_version
from maxband.timing.assemble import assemble, choices_behind
from maxband.timing.local_plan import local_plans_of
from maxband.timing.types import Timing
from maxband.traffic.estimate import estimate_traffic
from maxband.traffic.types import TrafficEstimate
from maxband.tune.space import SearchSpace

LEAST_VEHICLES = 10
"""A lane group with fewer in a run says too little."""


@dataclass(frozen=True)
class Observed:
    run: Run
    losses: dict[tuple[int, Movement], list[float]]
    """By intersection's number and movement: what each vehicle lost since its last stop line, or its start."""


def free_cycle(corridor: Corridor, **keys: object) -> Scenario:
    """With `objective: traffic`, and cycles from 70 s to 130 s or today's."""
    today = corridor.scenario().cycle.current or 0.0
    cycle = {"min": 70, "max": max(130, today), "current": today}
    return corridor.scenario({"objective": "traffic", "cycle": cycle, **keys})


def varied_timings(scenario: Scenario, count: int) -> Iterator[Timing]:
    """Today's, the widest bands and the least delay; then those three disturbed more and more, at random."""
    plan, space, chance = (
        make_plan(scenario, effort=usual_effort(scenario, None)),
        SearchSpace(scenario, lambda: True),
        random.Random(1),
    )
    assert plan.current and plan.tuning
    bases = [plan.current.timing, plan.tuning.widest.timing, plan.settings.timing]
    yield from bases
    made = len(bases)
    while made < count:
        base, strength = bases[made % len(bases)], made / count
        cycle, plans = base.cycle + chance.randint(-10, 10), []
        for cabinet, own in zip(space.cabinets, local_plans_of(base), strict=True):
            if (near := cabinet.like(own, cabinet.periods(cycle)[0])) is None:
                break
            near = chance.choice([near, *cabinet.split_moves(near, 6 * strength)])
            plans.append(cabinet.placed(near.phasing, near.zero + chance.uniform(-0.5, 0.5) * strength * cycle))
        else:
            made += 1
            phasings, zeros = [own.phasing for own in plans], [own.zero for own in plans]
            splits, orders = [own.splits for own in phasings], [own.orders for own in phasings]
            choices = replace(choices_behind(base), cycle=cycle, splits=splits, orders=orders, zeros=zeros)
            yield assemble(scenario, space.network, choices)


def observe(
    scenario: Scenario, timings: Sequence[Timing], seeds: Sequence[int], jobs: int
) -> list[list[Observed]]:
    """By timing, then by seed."""
    study = study_of(scenario, {f"timing{i}": timing for i, timing in enumerate(timings)})
    tasks = [(name, seed) for name in study.timings for seed in seeds]
    arguments = [
        f"-c {name}.sumocfg --route-files {demand_file(seed)} --seed {seed} --no-step-log --no-warnings "
        f"--tripinfo-output {name}-{seed}.trips --statistic-output {name}-{seed}.totals "
        "--tripinfo-output.write-unfinished --tripinfo-output.write-undeparted "
        f"--vehroute-output {name}-{seed}.routes --vehroute-output.exit-times".split()
        for name, seed in tasks
    ]
    found = {}
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_study(study, folder)
        for seed in seeds:
            write_demand(study, folder, seed)
        for index in run_each("sumo", arguments, folder, jobs):
            name, seed = tasks[index]
            trips, totals, routes = (folder / f"{name}-{seed}.{kind}" for kind in ("trips", "totals", "routes"))
            run = read_run(trips, totals, study.vehicles(seed), study.schedule)
            found[name, seed] = Observed(run, _losses(study, routes, seed))
    return [[found[name, seed] for seed in seeds] for name in study.timings]


def _losses(study: Study, routes: Path, seed: int) -> dict[tuple[int, Movement], list[float]]:
    roads, vehicles = study.roads, study.vehicles(seed)
    edges = {edge.id: edge for edge in (*roads.approaches.values(), *roads.exits.values())}
    across = {roads.exits[leg].id: metres for leg, metres in roads.across.items()}
    turns = {
        (roads.approaches[stream.start].id, roads.exits[stream.end].id): (own.intersection.number, stream.movement)
        for own in roads.junctions
        for stream in own.streams
    }
    losses = defaultdict(list)
    for record in parse(routes).iter("vehicle"):
        vehicle = vehicles[int(record.attrib["id"])]
        since, free = float(vehicle.depart), -(vehicle.joins_at or 0.0) / edges[vehicle.route[0]].speed
        left = record[0].attrib["exitTimes"].split() if study.schedule.measures(vehicle) else []
        for i, (edge, time) in enumerate(zip(vehicle.route[:-1], left, strict=False)):
            free += (edges[edge].length + (across.get(edge, 0.0) if i else 0.0)) / edges[edge].speed
            if turn := turns.get((edge, vehicle.route[i + 1])):
                losses[turn].append(float(time) - since - free / vehicle.speed_factor)
                since, free = float(time), 0.0
    return dict(losses)


def group_delays(estimate: TrafficEstimate, runs: Sequence[Observed]) -> Iterator[tuple[str, float, float]]:
    """Each lane group's kind, and its delay in the model and in SUMO."""
    for own in estimate.intersections:
        for group in own.lane_groups:
            keys = [(own.intersection.number, movement) for movement in group.movements]
            seen = [loss for run in runs for key in keys for loss in run.losses.get(key, ())]
            if len(seen) >= LEAST_VEHICLES * len(runs):
                main = group.movements[0]
                kind = f"{main.turn}, permitted" if main.permitted and main.turn == "left" else main.turn
                yield "any, v/c over 0.95" if group.v_c > 0.95 else kind, group.delay, fmean(seen)


def rank_correlation(some: Sequence[float], others: Sequence[float]) -> float:
    """Spearman's."""
    return correlation(*(np.argsort(np.argsort(values)).tolist() for values in (some, others)))


def print_agreement(estimates: Sequence[TrafficEstimate], observed: Sequence[Sequence[Observed]]) -> None:
    pairs = defaultdict(list)
    for estimate, runs in zip(estimates, observed, strict=True):
        for kind, model, sumo in group_delays(estimate, runs):
            pairs[kind].append((model, sumo))
            pairs["all"].append((model, sumo))
    rows = []
    for kind, own in sorted(pairs.items()):
        errors = [model - sumo for model, sumo in own]
        figures = fmean(sumo for _, sumo in own), fmean(errors), fmean(map(abs, errors)), median(map(abs, errors))
        rows.append((kind, len(own), *(f"{figure:.1f}" for figure in figures)))
    print_table(("Lane groups", "Cases", "SUMO's delay (s)", "Bias", "Mean error", "Median error"), rows)
    ranked: Mapping[str, tuple[list[float], list[float]]] = {
        "delay of all vehicles": (
            [estimate.vehicle_hours for estimate in estimates],
            [fmean(own.run.delay or 0.0 for own in runs) for runs in observed],
        ),
        "through stops": (
            [estimate.through_stops_per_vehicle or 0.0 for estimate in estimates],
            [fmean(own.run.through_stops or 0.0 for own in runs) for runs in observed],
        ),
    }
    print_table(
        ("Timings ranked by", "Rank correlation"), [(k, f"{rank_correlation(*v):.2f}") for k, v in ranked.items()]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--corridor", help="its name, measured or trial")
    parser.add_argument("--timings", type=int, default=30)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=available_cores())
    options = parser.parse_args()
    known = {corridor.name: corridor for own in corridors() for corridor in own}
    name = options.corridor or next(iter(known))
    if name not in known:
        parser.error(f"the corridors are {', '.join(known)}")
    scenario = free_cycle(known[name])
    timings = list(varied_timings(scenario, options.timings))
    observed = observe(scenario, timings, range(1, options.seeds + 1), options.jobs)
    print(f"{name}, {len(timings)} timings, {options.seeds} seed(s); {sumo_version()}; {machine()}\n")
    print_agreement([own for timing in timings if (own := estimate_traffic(scenario, timing))], observed)


if __name__ == "__main__":
    main()
