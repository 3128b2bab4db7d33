"""Time and memory of the whole `maxband build`, cold: a new process, and an empty folder of reports.

    python -m benchmarks.report [--large]

`--large` adds University Drive ten times over and, where the Synchro file is at hand, Tempe's network: its report
alone, with each choice of `report.pdf`, from a plan that is solved beforehand.
"""

import argparse
import json
import pickle
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Literal

import yaml
from pypdf import PdfReader

import maxband
from benchmarks.common import ROOT, Run, machine, median_run, print_table, run, run_maxband
from maxband.plan.types import Plan

TEMPE = ROOT.parent / "shared" / "utdf" / "tempe.csv"
INSTANCES = ROOT / "benchmarks" / "instances"
UNIVERSITY = ROOT / "scenarios" / "university-drive.yaml"
SEARCH_SECONDS = 10
RENDER = """
import pickle, sys, maxband
with open(sys.argv[1] + "/plan", "rb") as plan:
    maxband.render(pickle.load(plan), sys.argv[1])
"""


def build(scenario: Path) -> tuple[Run, int]:
    """The run, and the pages of its PDF."""
    with tempfile.TemporaryDirectory() as out:
        result = run_maxband("build", scenario, "--out", out)
        return result, len(PdfReader(next(Path(out).rglob("*.pdf"))).pages)


def render(plan: Plan, pdf: Literal["by-artery", "whole", "summary"]) -> tuple[Run, int]:
    """The same for `maxband.render` alone, with the pages of all its PDFs."""
    scenario = replace(plan.scenario, report=replace(plan.scenario.report, pdf=pdf))
    with tempfile.TemporaryDirectory() as out:
        Path(out, "plan").write_bytes(pickle.dumps(replace(plan, scenario=scenario)))
        result = run([sys.executable, "-c", RENDER, out])
        return result, sum(len(PdfReader(path).pages) for path in Path(out).rglob("*.pdf"))


def repeated(scenario: Path, times: int) -> str:
    """One artery laid end to end. Each copy is joined to the last by a link like its first."""
    document = yaml.safe_load(scenario.read_text(encoding="utf-8"))
    first, *rest = signals = document["arteries"][0]["signals"]
    later = [first | {key: rest[0][key] for key in ("distance", "speed")}, *rest]
    signals += [signal | {"name": f"{signal['name']} {k}"} for k in range(2, times + 1) for signal in later]
    return json.dumps(document)


def row(name: str, target: str, results: list[tuple[Run, int]]) -> list[object]:
    middle = median_run(each for each, _ in results)
    figures = [f"{middle.seconds:.2f}", f"{middle.cpu_seconds:.2f}", f"{middle.total_peak_mb:.0f}"]
    return [name, len(results), results[0][1], *figures, target]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="add the large ones")
    large = parser.parse_args().large
    rows = [
        row("University Drive", "4 s, 300 MB", [build(UNIVERSITY) for _ in range(5)]),
        row("triangle", "", [build(ROOT / "scenarios" / "triangle.yaml") for _ in range(3)]),
        row("60 signals", "", [build(INSTANCES / "artery-60.yaml")]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder) / "scenario.yaml"
        if large:
            scenario.write_text(repeated(UNIVERSITY, 10), encoding="utf-8")
            rows.append(row("University Drive ten times over", "15 times the first", [build(scenario)]))
        if large and TEMPE.exists():
            run_maxband("import", TEMPE, "--network", "-o", scenario, "--force")
            plan = maxband.solve(maxband.load(scenario), time_limit=SEARCH_SECONDS)
            for pdf in ("summary", "by-artery", "whole"):
                rows.append(row(f"Tempe's report alone, {pdf}", "400 MB", [render(plan, pdf) for _ in range(3)]))
        elif large:
            print(f"Skipped Tempe: there is no {TEMPE.name} in ../shared/utdf.")
    print(machine())
    print_table(["scenario", "runs", "pages", "wall s (median)", "CPU s", "peak MB", "target"], rows)


if __name__ == "__main__":
    main()
