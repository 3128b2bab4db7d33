"""Do the plans help? Real corridors in SUMO, against the model's own timing and SUMO's own tools.

python -m benchmarks.simulation            # the five measured corridors, seeds 1 to 10
python -m benchmarks.simulation --trial    # five other corridors, seeds 101 and 102

Finished runs are kept in .cache/simulation, so it can be stopped and resumed.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from functools import partial
from statistics import fmean, geometric_mean
from typing import NamedTuple

from benchmarks.common import machine, print_table
from benchmarks.simulation_cache import cached_choices, cached_runs
from benchmarks.simulation_corridors import Corridor, corridors
from benchmarks.simulation_peer import sumos_timing
from maxband.cores import available_cores
from maxband.plan.make import make_plan
from maxband.plan.traffic_change import TrafficChange
from maxband.scenario.network import network_of
from maxband.simulation.estimates import change_between, clear_sign, outcome_of
from maxband.simulation.runs import Run
from maxband.simulation.study import study_of
from maxband.simulation.tools import sumo_version
from maxband.simulation.types import Estimate, Measures
from maxband.timing.assemble import Choices, assemble, choices_behind
from maxband.timing.current import current_timing
from maxband.timing.types import Timing
from maxband.traffic.estimate import estimate_traffic

OWN, TOOLS, FIXED = "model's own", "SUMO's tools", ", fixed times"
OBJECTIVES = ("maxband", "multiband", "traffic")
COMPARED = (
    ("traffic", OWN),
    ("traffic", "multiband"),
    ("traffic", TOOLS),
    ("traffic" + FIXED, OWN + FIXED),
    ("multiband", OWN),
    ("maxband", OWN),
    (TOOLS, OWN),
)
_FILES = {OWN: "own", TOOLS: "tools"}

Results = dict[str, dict[str, list[Run]]]
"""By corridor, then by timing."""


class Promise(NamedTuple):
    corridor: str
    change: TrafficChange
    simulated: float
    """The change in delay, as a share."""
    reordered: int


def choose(corridor: Corridor, name: str) -> Choices:
    if name == TOOLS:
        return choices_behind(sumos_timing(corridor.scenario()))
    # The usual search, with time enough that a busy machine does not cut it short.
    return choices_behind(make_plan(corridor.scenario({"objective": name}), time_limit=240).settings.timing)


def timings_of(corridor: Corridor, optimisers: Sequence[str]) -> dict[str, Timing]:
    scenario = corridor.scenario()
    today = current_timing(scenario)
    assert today is not None
    chosen = {name: cached_choices(name + corridor.text, partial(choose, corridor, name)) for name in optimisers}
    return {OWN: today} | {name: assemble(scenario, network_of(scenario), own) for name, own in chosen.items()}


def simulate_corridor(
    corridor: Corridor, timings: dict[str, Timing], seeds: Sequence[int], jobs: int
) -> dict[str, list[Run]]:
    study = study_of(corridor.scenario(), {_FILES.get(name, name): timing for name, timing in timings.items()})
    for sentence in (sentence for sentence in study.assumptions if "not actuated" in sentence):
        print(f"{corridor.name}: {sentence}", flush=True)
    runs = cached_runs(study, seeds, jobs)
    return {name: runs[_FILES.get(name, name)] for name in timings}


def promise_of(corridor: Corridor, timings: dict[str, Timing], runs: dict[str, list[Run]]) -> Promise:
    scenario, pair = corridor.scenario(), (timings[OWN], timings["traffic"])
    today, new = (estimate_traffic(scenario, timing) for timing in pair)
    assert today and new
    old, now = (_mean(_measures(runs[name]).delay_per_vehicle_s) for name in (OWN, "traffic"))
    reordered = sum(a.orders != b.orders for a, b in zip(*(own.controllers for own in pair), strict=True))
    return Promise(corridor.name, TrafficChange(today, new), now / old - 1, reordered)


def print_promises(promises: Sequence[Promise]) -> None:
    rows = [
        (
            name,
            _percent(change.delay_change),
            " to ".join(map(_percent, change.delay_range)),
            _percent(sumo),
            count,
        )
        for name, change, sumo, count in promises
    ]
    print_table(("corridor", "predicted delay", "stated range", "SUMO's", "controllers reordered"), rows)
    print(f"Mean gap: {100 * fmean(abs(own.change.delay_change - own.simulated) for own in promises):.1f} points")


def _percent(share: float) -> str:
    return f"{share:+.1%}".replace("-", "−")


def print_overall(results: Results, pairs: Sequence[tuple[str, str]]) -> None:
    """Geometric means over the corridors of each figure's ratio."""

    def overall(pair: tuple[str, str], figure: int) -> str:
        means = ([_mean(_measures(runs[n]).labelled()[figure][1]) for n in pair] for runs in results.values())
        return _percent(geometric_mean(new / old for new, old in means) - 1)

    def worse(new: str, old: str) -> str:
        changes = {corridor: change_between(runs[new], runs[old]) for corridor, runs in results.items()}
        return (
            ", ".join(name for name, own in changes.items() if clear_sign(own.delay_per_vehicle_s) > 0) or "none"
        )

    headers = ("timing", "against", "through stops", "through travel time", "delay, all vehicles")
    rows = [(*pair, *(overall(pair, i) for i in range(3)), worse(*pair)) for pair in pairs]
    print_table((*headers, "clearly more delay on"), rows)


def print_by_corridor(results: Results, pairs: Sequence[tuple[str, str]]) -> None:
    """Changes are paired by seed."""
    rows = []
    for corridor, runs in results.items():
        for i, (new, old) in enumerate(pair for pair in pairs if pair[0].startswith("traffic")):
            both = zip(
                change_between(runs[new], runs[old]).labelled(), _measures(runs[old]).labelled(), strict=True
            )
            shares = (_figure(_share(change, before), 0, "+") for (_, change), (_, before) in both)
            rows.append(("" if i else corridor, old, *(f"{share}%".replace("-", "−") for share in shares)))
    headers = ("corridor", "traffic against", "through stops", "through travel time", "delay, all vehicles")
    print_table(headers, rows)


def print_figures(results: Results, cycles: dict[tuple[str, str], float]) -> None:
    rows = []
    for corridor, by_timing in results.items():
        for i, (name, runs) in enumerate(by_timing.items()):
            outcome = outcome_of(cycles[corridor, name], runs)
            figures = (_figure(e, n) for (_, e), n in zip(outcome.measures.labelled(), (2, 0, 1), strict=True))
            rows.append(("" if i else corridor, name, f"{outcome.cycle:g}", *figures, outcome.gridlocked_runs))
    headers = ("stops per through vehicle", "through travel time (s)", "delay, all vehicles (s)")
    print_table(("corridor", "timing", "cycle (s)", *headers, "runs in gridlock"), rows)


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
    parser.add_argument("--trial", action="store_true", help="use the corridors that are not measured")
    parser.add_argument("--only", metavar="CORRIDOR", default="", help="one corridor, by the start of its name")
    parser.add_argument("--objectives", nargs="*", choices=OBJECTIVES, default=OBJECTIVES, help="all by default")
    parser.add_argument("--seeds", type=int, help="how many; 10, or 2 in a trial")
    parser.add_argument("--jobs", type=int, default=available_cores(), help="SUMO processes at a time")
    options = parser.parse_args()
    measured, others = corridors()
    offered, first, count = (others, 101, 2) if options.trial else (measured, 1, 10)
    chosen = [corridor for corridor in offered if corridor.name.startswith(options.only)]
    if not chosen:
        parser.error(f"the corridors are {', '.join(corridor.name for corridor in offered)}")
    seeds = range(first, first + (options.seeds or count))
    print(f"{machine()}, {sumo_version()}, seeds {seeds[0]} to {seeds[-1]}")
    results: Results = {corridor.name: {} for corridor in chosen}
    cycles: dict[tuple[str, str], float] = {}
    promises, traffic = [], [name for name in options.objectives if name == "traffic"]
    for corridor in chosen:
        kinds = ("", corridor, (TOOLS, *options.objectives)), (FIXED, corridor.at_fixed_times(), traffic)
        for suffix, own, optimisers in kinds:
            timings = timings_of(own, optimisers)
            runs = simulate_corridor(own, timings, seeds, options.jobs)
            cycles |= {(own.name, name + suffix): timing.cycle for name, timing in timings.items()}
            results[own.name] |= {name + suffix: runs[name] for name in timings}
            promises += [promise_of(own, timings, runs)] if traffic and not suffix else []
        print(f"{corridor.name}: done; {_cpu_minutes():.1f} CPU-minutes so far", file=sys.stderr, flush=True)
    pairs = [pair for pair in COMPARED if set(pair) <= results[chosen[0].name].keys()]
    for table in (print_overall, print_by_corridor):
        print()
        table(results, pairs)
    if promises:
        print()
        print_promises(promises)
    print()
    print_figures(results, cycles)
    print(f"\n{_cpu_minutes():.1f} CPU-minutes")


def _cpu_minutes() -> float:
    return sum(os.times()[:4]) / 60


if __name__ == "__main__":
    main()
