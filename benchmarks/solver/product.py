"""maxband's own solve, with its imports done beforehand as the baseline's are. Prints one line of JSON."""

import json
import sys
import time

import networkx  # noqa: F401

import maxband
from maxband.plan.make import make_plan
from maxband.plan.types import Progress, Stop
from maxband.timing.types import Measured


def total_band(measured: Measured) -> float:
    """Seconds, over all arteries and both directions, whatever the ratio."""
    return sum(sum(artery.widths) for artery in measured.arteries)


def main(path: str, limit: str) -> None:
    scenario = maxband.load(path)
    reports: list[Progress] = []
    started = time.perf_counter()
    plan = make_plan(scenario, time_limit=float(limit), progress=reports.append)
    seconds = time.perf_counter() - started
    plans = [(report.elapsed, report.best, report.bound) for report in reports if report.best is not None]
    proved = plan.stop is Stop.PROVED
    result = {
        "seconds": next(at for at, best, bound in plans if bound - best < 2e-6) if proved else seconds,
        "objective": plan.objective,
        "bound": plan.bound,
        "proved": proved,
        "with_settings": seconds,
        "plans": [(at, best) for at, best, _ in plans],
        "missing": len(plan.given_up),
        "total_band": total_band(plan.settings),
        "today": plan.current and {"objective": plan.current.objective, "total_band": total_band(plan.current)},
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
