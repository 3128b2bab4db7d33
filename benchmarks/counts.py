"""Counts: the time and memory to read a month of quarter-hours at 20 intersections.

Run as `python -m benchmarks.counts`.
"""

import random
import tempfile
from datetime import date, time
from pathlib import Path

from openpyxl import Workbook

from benchmarks.common import machine, median_run, print_table, run_maxband

DAYS, SITES, RUNS = range(1, 32), range(1, 21), 3
MOVEMENTS = [way + turn for way in ("NB", "SB", "EB", "WB") for turn in "LTR"]
HEADER = ",".join(["DATE", "TIME", "INTID", *MOVEMENTS])


def lines_of(site: int) -> list[str]:
    draw = random.Random(site).randint
    return [
        f"3/{day}/2026,{quarter // 4:02}:{quarter % 4 * 15:02},{site},"
        + ",".join(str(draw(100, 300) if name[2] == "T" else draw(1, 60)) for name in MOVEMENTS)
        for day in DAYS
        for quarter in range(96)
    ]


def workbook(path: Path) -> Path:
    """With true dates, times and numbers."""
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    header, *lines = (line.split(",") for line in path.read_text().splitlines())
    sheet.append(header)
    for day, clock, *figures in lines:
        sheet.append([date(2026, 3, int(day.split("/")[1])), time.fromisoformat(clock), *map(int, figures)])
    book.save(path.with_suffix(".xlsx"))
    return path.with_suffix(".xlsx")


def main() -> None:
    print(machine(), end="\n\n")
    with tempfile.TemporaryDirectory() as name:
        whole, each = Path(name, "month.csv"), [Path(name, f"{site}.csv") for site in SITES]
        whole.write_text("\n".join([HEADER, *(line for site in SITES for line in lines_of(site))]))
        for site, path in zip(SITES, each, strict=True):
            path.write_text("\n".join([HEADER, *lines_of(site)]))
        books = [workbook(path) for path in each]
        runs = {
            (form, choice): median_run(run_maxband("counts", *files, choice) for _ in range(RUNS))
            for form, files in (("one table", [whole]), ("20 files", each), ("20 workbooks", books))
            for choice in ("--date=3/17/2026", "--days=Tue-Thu", "--days=all")
        }
    print_table(
        ("counts", "option", "wall s", "CPU s", "peak MB"),
        (
            (*key, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}", f"{run.peak_mb:.0f}")
            for key, run in runs.items()
        ),
    )


if __name__ == "__main__":
    main()
