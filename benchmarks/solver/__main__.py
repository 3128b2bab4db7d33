"""Runs maxband and the two baselines on each instance in turn, and prints the comparison."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks.common import ROOT, machine, print_table, run, run_maxband
from benchmarks.solver.instances import generated

SIZES = ("artery-17", "artery-30", "artery-60", "grid-4x4", "grid-5x5", "grid-6x6", "grid-7x7", "grid-10x10")
TEMPE = ROOT.parent / "shared" / "utdf" / "tempe.csv"
SOLVERS = ("SCIP", "HiGHS")


@dataclass(frozen=True)
class Comparison:
    name: str
    product: dict[str, Any]
    baselines: dict[str, dict[str, Any]]
    command_seconds: float | None
    """Of the whole `maxband solve`, where the solve is short enough for start-up to matter."""

    @property
    def baseline_seconds(self) -> float | None:
        """Of the faster baseline to prove the optimum."""
        return min((result["seconds"] for result in self.baselines.values() if result["proved"]), default=None)

    def row(self) -> list[str]:
        fastest, scip, command = self.baseline_seconds, self.baselines["SCIP"], self.command_seconds
        return [
            self.name,
            _result(self.product),
            f"{self.product['with_settings']:.2f}",
            *(_result(self.baselines[solver]) for solver in SOLVERS),
            f"{fastest / self.product['seconds']:.1f}" if fastest and self.product["proved"] else "",
            f"{command:.2f} s, {scip['seconds'] / command:.1f}" if command and scip["proved"] else "",
            " / ".join(f"{result['peak_mb']:.0f}" for result in (self.product, *self.baselines.values())),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=[*SIZES, "tempe"], help="default: all")
    parser.add_argument("--seeds", type=int, nargs="*", default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=60, help="seconds for each solve")
    options = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        paths = list(_instances(Path(folder), options.sizes, options.seeds))
        comparisons = [_compare(path, options.limit) for path in paths]
        headers = ["instance", "maxband", "with settings, s", *SOLVERS, "ratio", "whole command, ratio", "peak MB"]
        print_table(headers, [comparison.row() for comparison in comparisons])
        _summarise(comparisons)
        for path in (path for path in paths if path.stem == "tempe"):
            build = run_maxband(
                "build", path, "--out", Path(folder) / "reports", "--time-limit", str(options.limit)
            )
            print(
                f"tempe: the whole build, with its report, took {build.seconds:.0f} s and {build.peak_mb:.0f} MB"
            )


def _instances(folder: Path, sizes: list[str], seeds: list[int]) -> Iterator[Path]:
    for size in sizes:
        if size != "tempe":
            yield ROOT / "benchmarks" / "instances" / f"{size}.yaml"
            for seed in seeds:
                path = folder / f"{size} seed {seed}.yaml"
                path.write_text(generated(size, seed))
                yield path
        elif TEMPE.exists():
            run_maxband("import", TEMPE, "--network", "--cycle", "110", "-o", folder / "tempe.yaml")
            yield folder / "tempe.yaml"
        else:
            print("Skipping Tempe: tempe.csv is not in ../shared/utdf.")


def _compare(path: Path, limit: float) -> Comparison:
    def measured(module: str, *arguments: str) -> dict[str, Any]:
        done = run([sys.executable, "-m", f"benchmarks.solver.{module}", *arguments, path, str(limit)], cwd=ROOT)
        return {**json.loads(done.stdout), "peak_mb": done.peak_mb, "cores": done.cpu_seconds / done.seconds}

    product = measured("product")
    command = run_maxband("solve", path, "--json").seconds if product["with_settings"] < 10 else None
    comparison = Comparison(
        path.stem, product, {solver: measured("baseline", solver) for solver in SOLVERS}, command
    )
    print(*comparison.row(), sep=" | ", file=sys.stderr, flush=True)
    for solver, result in comparison.baselines.items():
        # HiGHS stops by default within 0.01% of the optimum.
        if (
            not (result["objective"] or 0) - 1e-4 <= product["bound"]
            or product["objective"] > result["bound"] + 2e-3
        ):
            raise SystemExit(f"{path.stem}: maxband and {solver} contradict each other")
    return comparison


def _result(result: dict[str, Any]) -> str:
    if result["proved"]:
        return f"{result['objective']:.6f} in {result['seconds']:.2f} s"
    objective = "no plan" if result["objective"] is None else f"{result['objective']:.3f}"
    return f"{objective}, bound {result['bound']:.3f}"


def _summarise(comparisons: list[Comparison]) -> None:
    proved = [(c.baseline_seconds, c.product) for c in comparisons if c.baseline_seconds]
    for key, label in (("seconds", "to the proof"), ("with_settings", "with ties broken and settings rounded")):
        ratios = [baseline / product[key] for baseline, product in proved]
        slow = [baseline / product[key] for baseline, product in proved if baseline > 1]
        if ratios:
            least = f"; least where the baseline takes over 1 s: {min(slow):.1f}" if slow else ""
            print(
                f"Ratio {label}: geometric mean {geometric_mean(ratios):.1f} over {len(ratios)} instances{least}"
            )
    for comparison in (c for c in comparisons if not c.baseline_seconds):
        product, plans = comparison.product, comparison.product["plans"]
        facts = [f"{product['cores']:.1f} cores busy", f"{product['missing']} bands missing"]
        if plans:
            facts.append(f"first plan with every band after {plans[0][0]:.1f} s")
            facts.append(f"best after 40 s {max((best for at, best in plans if at <= 40), default=0):.3f}")
        if today := product["today"]:
            facts.append(f"objective today {today['objective']:.3f}")
            facts.append(f"all bands total {product['total_band']:.0f} s, today {today['total_band']:.0f} s")
        print(f"{comparison.name}: {'; '.join(facts)}")


if __name__ == "__main__":
    main()
