"""The time that a set's schedule takes: a week of counts, four plans and ten actuated signals, made up here."""

import math
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIGNALS = 10
PLANS = {
    "morning": ("06:00-09:30", 110),
    "midday": ("09:30-15:00", 90),
    "evening": ("15:00-19:00", 120),
    "late": ("19:00-23:00", 85),
}
_PEAK_FLOWS = {
    "NBL": 90,
    "NBT": 1100,
    "NBR": 80,
    "SBL": 90,
    "SBT": 1100,
    "SBR": 80,
    "EBL": 70,
    "EBT": 260,
    "EBR": 60,
    "WBL": 70,
    "WBT": 260,
    "WBR": 60,
}
_BASE = """\
maxband: 1
units: us
report: {{{report}}}
defaults:
  speed: 35
  control: actuated
  yellow: 4
  all_red: 1
  min_green: 5
  splits: {{1: 14%, 2: 46%, 3: 14%, 4: 26%, 5: 14%, 6: 46%, 7: 14%, 8: 26%}}
  lane_use: {{NB: L T TR, SB: L T TR, EB: L TR, WB: L TR}}
arteries:
  - name: Main Street
    directions: northbound
    signals:
{signals}
"""


def week_of_counts(chance: random.Random) -> str:
    lines = [",".join(["Date", "Time", *_PEAK_FLOWS])]
    for day in range(7):
        for quarter in range(96):
            peaks = sum(math.exp(-(((quarter / 4 - hour) / 1.5) ** 2)) for hour in (8, 17)) * (day < 5)
            share = 0.05 + 0.55 * math.exp(-(((quarter / 4 - 13.5) / 7) ** 4)) + 0.4 * peaks
            means = (flow * share / 4 for flow in _PEAK_FLOWS.values())
            counts = (str(max(0, round(chance.gauss(mean, math.sqrt(mean))))) for mean in means)
            lines.append(",".join([f"2026-03-{16 + day}", f"{quarter // 4:02}:{quarter % 4 * 15:02}", *counts]))
    return "\n".join(lines) + "\n"


def write_street(folder: Path, *, as_set: bool) -> None:
    chance, signals = random.Random(1), []
    for n in range(SIGNALS):
        (folder / f"{n}.csv").write_text(week_of_counts(chance))
        distance = f", distance: {chance.randrange(900, 2000, 10)}" * bool(n)
        signals.append(f"      - {{name: Street {n + 1}, counts: {n}.csv{distance}}}")
    (folder / "base.yaml").write_text(_BASE.format(report="set: Main Street" * as_set, signals="\n".join(signals)))
    for name, (period, cycle) in PLANS.items():
        (folder / f"{name}.yaml").write_text(
            f"extends: base.yaml\nname: {name}\ndays: Tue-Thu\nperiod: {period}\ncycle: {cycle}\n"
        )


def build_seconds(*, as_set: bool) -> float:
    with tempfile.TemporaryDirectory() as folder:
        write_street(Path(folder), as_set=as_set)
        started = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "maxband", "build", folder, "--out", f"{folder}/reports"],
            check=True,
            capture_output=True,
        )
        return time.perf_counter() - started


def main() -> None:
    apart, together = build_seconds(as_set=False), build_seconds(as_set=True)
    print(f"the four reports alone: {apart:.1f} s")
    print(f"as a set: {together:.1f} s, which is {together - apart:.1f} s more")


if __name__ == "__main__":
    main()
