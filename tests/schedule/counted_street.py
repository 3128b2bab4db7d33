"""A made-up street of two signals with counts, and sets of plans for it."""

import math
import random
from datetime import date, timedelta

import yaml

from maxband.plan.make import make_plan
from maxband.read import read_scenario
from maxband.report.sets.part import set_part
from maxband.scenario.counts import clock

MONDAY = date(2026, 3, 16)
PEAK = {"NBL": 80, "NBT": 1100, "SBL": 80, "SBT": 1100, "EBL": 40, "EBT": 300, "WBL": 40, "WBT": 300}
SPLITS = {1: "15%", 2: "50%", 4: "35%", 5: "15%", 6: "50%", 8: "35%"}


def usual_share(day, time):
    """Of `PEAK`: light at night, with two peaks on weekdays."""
    hour = time / 60
    peaks = sum(math.exp(-(((hour - own) / 1.5) ** 2)) for own in (8, 17)) * (day % 7 < 5)
    return 0.05 + 0.5 * math.exp(-(((hour - 13.5) / 7) ** 4)) + 0.5 * peaks


def counts(days=(1,), step=60, times=None, share=usual_share, seed=None, dated=True):
    """`days` count from `MONDAY`. `times` gives a day's starts. With a `seed`, vehicles come at random."""
    draw, lines = random.Random(seed), [["Date"] * dated + ["Start", *PEAK]]
    for day in days:
        for time in times(day) if times else range(0, 1440, step):
            means = [flow * share(day, time) * step / 60 for flow in PEAK.values()]
            figures = (own if seed is None else max(0, draw.gauss(own, own**0.5)) for own in means)
            lines.append([MONDAY + timedelta(day)] * dated + [clock(time), *map(round, figures)])
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def write(folder, name="plan", oak=None, elm=None, defaults=None, file=None, **top):
    """One plan, whose counts are `oak.csv` and `elm.csv` unless the signals' keys say otherwise."""
    signals = [
        {"name": "Oak", "counts": "oak.csv", **(oak or {})},
        {"name": "Elm", "distance": 450, "counts": "elm.csv", **(elm or {})},
    ]
    scenario = {
        "maxband": 1,
        "name": name,
        "units": "metric",
        "cycle": 90,
        "report": {"set": "Main", "cycle_scan": False, **top.pop("report", {})},
        "defaults": {
            "speed": 54,
            "speed_tolerance": 0,
            "yellow": 4,
            "all_red": 1,
            "min_green": 4,
            "splits": SPLITS,
            "lanes": {"NBL": 1, "NBT": 2, "SBL": 1, "SBT": 2, "EBL": 1, "EBT": 1, "WBL": 1, "WBT": 1},
            **(defaults or {}),
        },
        **top,
        "arteries": [{"name": "Main Street", "directions": "northbound", "signals": signals}],
    }
    path = folder / f"{file or name}.yaml"
    path.write_text(yaml.safe_dump(scenario, sort_keys=False), encoding="utf-8")
    return path


def counted(folder, oak, elm=None):
    (folder / "oak.csv").write_text(oak)
    (folder / "elm.csv").write_text(elm or oak)


def plan(folder, **keys):
    return make_plan(read_scenario(write(folder, **keys)), threads=1)


def part(folder, **keys):
    return set_part(plan(folder, **keys))
