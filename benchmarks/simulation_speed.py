"""How long the whole `maxband simulate` command takes for five signals and two seeds. The target is 30 s."""

import tempfile
from pathlib import Path

import yaml

from benchmarks.common import ROOT, machine, print_table, run_maxband
from benchmarks.simulation_corridors import UTDF, corridors

SIGNALS = 5


def first_signals(text: str) -> str:
    document = yaml.safe_load(text)
    del document["arteries"][0]["signals"][SIGNALS:]
    return yaml.safe_dump(document)


def main() -> None:
    texts = {"Grand Avenue, assumed volumes": (ROOT / "tests" / "cases" / "real-grand-avenue.yaml").read_text()}
    if UTDF.is_dir():
        real = corridors()[0][0]
        texts[f"{real.name}, real volumes"] = real.text
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.yaml")
        for name, text in texts.items():
            path.write_text(first_signals(text))
            run = run_maxband("simulate", path, "--seeds", "2", "--json")
            rows.append((name, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.total_peak_mb:.0f}"))
    print(machine())
    print_table((f"{SIGNALS} signals, 2 seeds", "Wall (s)", "CPU (s)", "Memory (MB)"), rows)


if __name__ == "__main__":
    main()
