"""The loop of keeping a repository: start-up, checking, building from nothing, and rebuilding.

Each scenario is a seeded, made-up artery of eight signals. One in five is a variant of an incomplete base, and one
in five takes its signals from a table.
"""

import random
import tempfile
from pathlib import Path

import click

from benchmarks.common import ROOT, Run, machine, median_run, print_table, run_maxband

SIGNALS = 8
HEADING = "maxband: 1\nunits: metric\ndefaults: {speed: 50, yellow: 3.5, all_red: 1.5}\n"


def write_scenarios(folder: Path, count: int) -> None:
    folder.mkdir(parents=True)
    for number in range(count):
        chance = random.Random(number)
        rows = [
            (f"Cross street {i + 1}", chance.randrange(250, 700) if i else "", f"{chance.randrange(48, 68)}%")
            for i in range(SIGNALS)
        ]
        own = f"name: Plan {number}\ncycle: {{min: 70, max: 100}}\n"
        street = f"{HEADING}arteries:\n  - name: Street {number}\n    signals:"
        listed = "".join(
            f"\n      - {{name: {name}, green: {green}{f', distance: {distance}' if distance else ''}}}"
            for name, distance, green in rows
        )
        if number % 5 == 0:
            (folder / f"base-{number}.yaml").write_text(f"{street}{listed}\n")
            text = f"maxband: 1\nextends: base-{number}.yaml\n{own}"
        elif number % 5 == 1:
            lines = (",".join(map(str, row)) for row in [("name", "distance", "green"), *rows])
            (folder / f"table-{number}.csv").write_text("\n".join(lines))
            text = f"{own}{street} table-{number}.csv\n"
        else:
            text = f"{own}{street}{listed}\n"
        (folder / f"plan-{number}.yaml").write_text(text)


def build(folder: Path, expected: str) -> Run:
    run = run_maxband("build", "scenarios", cwd=folder)
    if not run.stdout.startswith(expected):
        raise SystemExit(f"expected {expected}, but the build says: {run.stdout}")
    return run


def measure_repository(count: int, repeats: int) -> dict[str, Run]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_scenarios(folder / "scenarios", count)
        first = build(folder, f"{count} built")
        unchanged = median_run(build(folder, f"0 built, {count} unchanged") for _ in range(repeats))
        edited = folder / "scenarios" / "plan-0.yaml"
        edited.write_text(edited.read_text().replace("max: 100", "max: 90"))
        return {
            "build from nothing": first,
            "build, nothing changed": unchanged,
            "build, one changed": build(folder, "1 built"),
            "check": median_run(run_maxband("check", "scenarios", cwd=folder) for _ in range(repeats)),
        }


def row(name: str, run: Run, target: float | None = None) -> list[str]:
    verdict = "" if target is None else f"{target:g} s: {'met' if run.seconds < target else 'MISSED'}"
    memory = [f"{run.peak_mb:.0f}", f"{run.total_peak_mb:.0f}"]
    return [name, f"{run.seconds:.2f}", f"{run.cpu_seconds:.2f}", *memory, verdict]


@click.command(help=__doc__)
@click.option(
    "--sizes", type=(int, int), default=(10, 100), show_default=True, help="Scenarios in each repository."
)
@click.option("--repeats", default=5, show_default=True, help="Quick commands give the median of this many runs.")
def main(sizes: tuple[int, int], repeats: int) -> None:
    print(machine(), end="\n\n", flush=True)
    university = ROOT / "tests" / "cases" / "real-university-drive.yaml"
    rows = [
        row("--help", median_run(run_maxband("--help") for _ in range(repeats)), 0.2),
        row("check, University Drive", median_run(run_maxband("check", university) for _ in range(repeats)), 0.4),
    ]
    small, large = (measure_repository(count, repeats) for count in sizes)
    for count, runs in zip(sizes, (small, large), strict=True):
        for name, run in runs.items():
            target = 1.0 if (count, name) == (100, "build, nothing changed") else None
            rows.append(row(f"{count} scenarios: {name}", run, target))
    print_table(["command", "wall s", "CPU s", "largest process MB", "all processes MB", "target"], rows)
    print(f"\nGrowth for {sizes[1] / sizes[0]:g} times the scenarios:\n")
    growth = (
        [name, f"{large[name].seconds / run.seconds:.1f}", f"{large[name].total_peak_mb / run.total_peak_mb:.2f}"]
        for name, run in small.items()
    )
    print_table(["command", "times the wall time", "times the memory"], growth)


if __name__ == "__main__":
    main()
