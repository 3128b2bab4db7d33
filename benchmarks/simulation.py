"""Do the plans help? Real corridors in SUMO, against the model's own timing and SUMO's tlsCoordinator.py.

python -m benchmarks.simulation            # the five measured corridors, seeds 1 to 10
python -m benchmarks.simulation --trial    # every option, on five other corridors, seeds 101 and 102
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks.common import machine, print_table
from benchmarks.simulation_corridors import Corridor, corridors
from benchmarks.simulation_peer import tls_coordinator
from maxband.plan.make import make_plan
from maxband.simulation.estimates import change_between, clear_sign, outcome_of
from maxband.simulation.runs import Run, run_study
from maxband.simulation.study import study_of, write_study
from maxband.simulation.tools import sumo_version
from maxband.simulation.types import Estimate, Measures
from maxband.timing.current import current_timing
from maxband.timing.types import Timing

AIM = 0.25
"""The share of through stops that a plan should save against both peers, with delay no worse."""

Timer = Callable[[Corridor], Timing]
Results = dict[str, dict[str, list[Run]]]
"""By corridor, then by timing."""


def own_timing(corridor: Corridor) -> Timing:
    timing = current_timing(corridor.scenario())
    assert timing is not None
    return timing


def coordinated(corridor: Corridor, speed_factor: float = 0.8) -> Timing:
    return tls_coordinator(corridor.scenario(), speed_factor)


def planned(**options: Any) -> Timer:
    return lambda corridor: make_plan(corridor.scenario(options), threads=1).settings.timing


def multiband(power: int, asymmetry: int, **options: Any) -> Timer:
    return planned(objective="multiband", multiband={"power": power, "asymmetry": asymmetry}, **options)


PEERS: dict[str, Timer] = {"model's own": own_timing, "tlsCoordinator": coordinated}
MEASURED = {**PEERS, "maxband": planned(), "multiband": planned(objective="multiband")}
TRIED: dict[str, Timer] = {
    **PEERS,
    "tlsCoordinator, speed factor 1": partial(coordinated, speed_factor=1.0),
    "maxband": planned(),
    "maxband, `ratio: volumes`": planned(artery={"ratio": "volumes"}),
    "maxband, `speed_tolerance: 0%`": planned(defaults={"speed_tolerance": "0%"}),
    "maxband, `queue_clearance: volumes`": planned(defaults={"queue_clearance": "volumes"}),
    "the same, `queue_model: strict`": planned(defaults={"queue_clearance": "volumes"}, queue_model="strict"),
    "multiband, power 1": multiband(1, 1),
    "multiband, power 1, asymmetry 2": multiband(1, 2),
    "multiband, power 2, asymmetry 4": multiband(2, 4),
}


def simulate_corridor(
    corridor: Corridor, timers: Mapping[str, Timer], seeds: Sequence[int], jobs: int
) -> dict[str, list[Run]]:
    """Options often lead to the same signal programs, which are then run once."""
    scenario = corridor.scenario()
    timings = {name: timer(corridor) for name, timer in timers.items()}
    programs = list(study_of(scenario, timings).programs.values())
    files = {name: f"timing{programs.index(own)}" for name, own in zip(timings, programs, strict=True)}
    study = study_of(scenario, {files[name]: timing for name, timing in timings.items()})
    with tempfile.TemporaryDirectory() as folder:
        write_study(study, Path(folder))
        runs, _ = run_study(study, Path(folder), seeds, jobs=jobs)
    return {name: runs[file] for name, file in files.items()}


def print_figures(results: Results) -> None:
    rows = []
    for corridor, by_timing in results.items():
        for name, runs in by_timing.items():
            outcome = outcome_of(0.0, runs)
            figures = (_figure(e, n) for (_, e), n in zip(outcome.measures.labelled(), (2, 0, 1), strict=True))
            trouble = outcome.gridlocked_runs, outcome.teleports, outcome.unfinished + outcome.waiting_to_enter
            rows.append((corridor, name, *figures, *trouble))
    headers = ("Through stops", "Through time (s)", "Delay (s)", "Gridlocked runs", "Teleports", "Unfinished")
    print_table(("Corridor", "Timing", *headers), rows)


def print_aim(results: Results) -> None:
    """Changes are paired by seed. Delay is worse where its 95% interval lies above zero."""
    rows = []
    for corridor, by_timing in results.items():
        for name in (name for name in by_timing if name not in PEERS):
            cells, met = [], True
            for peer in PEERS:
                before, change = _measures(by_timing[peer]), change_between(by_timing[name], by_timing[peer])
                stops = _share(change.through_stops_per_vehicle, before.through_stops_per_vehicle)
                delay = _share(change.delay_per_vehicle_s, before.delay_per_vehicle_s)
                met &= stops.mean <= -100 * AIM and clear_sign(delay) <= 0
                cells += [f"{_figure(stops, 0, '+')}%", f"{_figure(delay, 1, '+')}%"]
            rows.append((corridor, name, *cells, "met" if met else "missed"))
    against = (f"{figure} against {peer}" for peer in PEERS for figure in ("Stops", "Delay"))
    print_table(("Corridor", "Objective", *against, "Aim"), rows)


def print_overall(results: Results) -> None:
    """Geometric means over the corridors of each figure's ratio to a peer's."""

    def overall(name: str, peer: str, figure: int) -> str:
        means = (
            [_mean(_measures(runs[n]).labelled()[figure][1]) for n in (name, peer)] for runs in results.values()
        )
        return f"{geometric_mean(new / old for new, old in means) - 1:+.0%}"

    names = list(next(iter(results.values())))
    against = (f"{figure} against {peer}" for peer in PEERS for figure in ("Stops", "Time", "Delay"))
    rows = [(name, *(overall(name, peer, i) for peer in PEERS for i in range(3))) for name in names]
    print_table(("Timing", *against), rows)


def _measures(runs: Sequence[Run]) -> Measures:
    return outcome_of(0.0, runs).measures


def _mean(estimate: Estimate | None) -> float:
    assert estimate is not None
    return estimate.mean


def _share(change: Estimate | None, before: Estimate | None) -> Estimate:
    """In per cent."""
    assert change is not None
    scale = 100 / _mean(before)
    return Estimate(change.mean * scale, change.margin and change.margin * scale)


def _figure(estimate: Estimate | None, digits: int, sign: str = "") -> str:
    assert estimate is not None
    margin = "" if estimate.margin is None else f" ± {estimate.margin:.{digits}f}"
    return f"{estimate.mean:{sign}.{digits}f}{margin}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--trial", action="store_true", help="try every option, on the corridors not measured")
    parser.add_argument("--seeds", type=int, help="how many; 10, or 2 in a trial")
    parser.add_argument("--jobs", type=int, default=1, help="SUMO processes at a time")
    options = parser.parse_args()
    measured, others = corridors()
    chosen, timers, first, count = (others, TRIED, 101, 2) if options.trial else (measured, MEASURED, 1, 10)
    seeds = range(first, first + (options.seeds or count))
    print(f"{machine()}, {sumo_version()}, seeds {seeds[0]} to {seeds[-1]}")
    results: Results = {}
    for corridor in chosen:
        results[corridor.name] = simulate_corridor(corridor, timers, seeds, options.jobs)
        through = sum(run.through_vehicles for run in results[corridor.name]["maxband"])
        print(f"{corridor.name}: nodes {corridor.nodes}, {through} through vehicles", file=sys.stderr, flush=True)
    for table in (print_figures, print_aim, print_overall):
        print()
        table(results)
    print(f"\n{sum(os.times()[:4]) / 60:.0f} CPU-minutes")


if __name__ == "__main__":
    main()
