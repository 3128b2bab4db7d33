"""The time and memory of `maxband solve` with `objective: traffic`, and what it gains in the traffic model.

python -m benchmarks.traffic_speed             # 6 and 16 signals, with cycles from 70 to 130 s
python -m benchmarks.traffic_speed --network   # and Tempe's network on today's cycle, with a limit of 120 s
"""

import argparse
import json
import tempfile
from pathlib import Path

from benchmarks.common import machine, print_table, run_maxband
from benchmarks.simulation_corridors import UTDF, corridors
from maxband.utdf import find_corridors, import_corridors, read_utdf

TEMPE = UTDF / "tempe.csv"
LONG = 16


def long_street() -> list[int]:
    """The first signals of Tempe's longest artery."""
    model = read_utdf(TEMPE).model
    street = max(find_corridors(model), key=lambda corridor: len(corridor.nodes))
    arteries = import_corridors(model, [street]).scenario.arteries
    signals = max((artery.signals for artery in arteries), key=len)
    return [signal.intersection.node or 0 for signal in signals[:LONG]]


def row(name: str, selection: list[str], limit: list[str]) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder) / "scenario.yaml"
        run_maxband("import", TEMPE, *selection, "--objective", "traffic", "-o", scenario)
        solved = run_maxband("solve", scenario, "--json", *limit)
    plan = json.loads(solved.stdout)
    changes = (
        plan["settings"]["traffic"][key] / plan["current"]["traffic"][key] - 1
        for key in ("delay_per_vehicle_s", "through_stops_per_vehicle")
    )
    costs = f"{solved.seconds:.1f}", f"{solved.cpu_seconds:.1f}", f"{solved.total_peak_mb:.0f}"
    size, cycle = len(plan["settings"]["controllers"]), f"{plan['settings']['cycle_s']:g}"
    return [name, size, *costs, plan["stopped_by"], cycle, *(f"{change:+.0%}" for change in changes)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--network", action="store_true", help="add the whole network")
    network = parser.parse_args().network
    short = corridors()[0][0]
    rows = [
        row(name, ["--nodes", ",".join(map(str, nodes)), "--cycle-range", "70-130"], [])
        for name, nodes in ((short.name, short.nodes), ("Tempe's longest artery", long_street()))
    ]
    rows += [row("Tempe's network", ["--network"], ["--time-limit", "120"])] if network else []
    print(machine(), end="\n\n")
    costs = "Wall (s)", "CPU (s)", "Memory (MB)"
    print_table(("Scenario", "Controllers", *costs, "Stopped by", "Cycle (s)", "Delay", "Through stops"), rows)


if __name__ == "__main__":
    main()
