"""Time and memory of the whole `maxband build`, cold: a new process, and an empty folder of reports.

    python -m benchmarks.report [--large]

`--large` adds a 10x10 grid and, where the Synchro file is at hand, Tempe's network. They take minutes.
"""

import argparse
import tempfile
from pathlib import Path

from pypdf import PdfReader

from benchmarks.common import ROOT, Run, machine, median_run, print_table, run_maxband

TEMPE = ROOT.parent / "shared" / "utdf" / "tempe.csv"
INSTANCES = ROOT / "benchmarks" / "instances"
SEARCH_SECONDS = "30"


def build(scenario: Path, *options: str) -> tuple[Run, int]:
    """The run, and the pages of its PDF."""
    with tempfile.TemporaryDirectory() as out:
        run = run_maxband("build", scenario, "--out", out, *options)
        return run, len(PdfReader(next(Path(out).rglob("*.pdf"))).pages)


def row(scenario: Path, target: str, runs: int, *options: str) -> list[object]:
    results = [build(scenario, *options) for _ in range(runs)]
    run = median_run(run for run, _ in results)
    figures = [f"{run.seconds:.2f}", f"{run.cpu_seconds:.2f}", f"{run.total_peak_mb:.0f}"]
    return [scenario.stem, runs, results[0][1], *figures, target]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="add the large networks")
    large = parser.parse_args().large
    rows = [
        row(ROOT / "scenarios" / "university-drive.yaml", "4 s, 300 MB", 5),
        row(ROOT / "scenarios" / "triangle.yaml", "", 3),
        row(INSTANCES / "artery-60.yaml", "", 1),
    ]
    if large:
        rows.append(row(INSTANCES / "grid-10x10.yaml", "", 1, "--time-limit", SEARCH_SECONDS))
    if large and TEMPE.exists():
        with tempfile.TemporaryDirectory() as folder:
            network = Path(folder) / "tempe.yaml"
            run_maxband("import", TEMPE, "--network", "-o", network)
            rows.append(row(network, "1,000 MB", 1, "--time-limit", SEARCH_SECONDS))
    elif large:
        print(f"Skipped Tempe: there is no {TEMPE.name} in ../shared/utdf.")
    print(machine())
    print_table(["scenario", "runs", "pages", "wall s (median)", "CPU s", "peak MB", "target"], rows)
    if large:
        print(f"The large networks' figures include a search of up to {SEARCH_SECONDS} s.")


if __name__ == "__main__":
    main()
