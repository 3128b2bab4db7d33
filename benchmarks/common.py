"""What the benchmarks share: running a command under measurement, and printing a table."""

import os
import platform
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parent.parent
MAXBAND = (sys.executable, "-m", "maxband")
SAMPLE_SECONDS = 0.05
# An installed copy has its bytecode, so compiling the package at every start is no part of a command's time.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
# A process inherits its parent's peak memory, so a small one starts the command, and not the benchmark itself.
_LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
seconds, cpu_seconds = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
with open(sys.argv[1], "w") as figures:
    print(seconds, cpu_seconds, usage.ru_maxrss, os.waitstatus_to_exitcode(status), file=figures)
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    """Wall time."""
    cpu_seconds: float
    """Of the command and all its child processes."""
    peak_mb: float
    """Resident memory of the largest single process, in units of 10^6 bytes."""
    total_peak_mb: float
    """Resident memory of all its processes together, sampled. Only on Linux; elsewhere `peak_mb`."""
    status: int
    stdout: str
    stderr: str


def run(command: Sequence[str | Path], *, cwd: Path | None = None, check: bool = True) -> Run:
    """Run a command to its end. With `check`, a failure ends the benchmark."""
    finished = threading.Event()
    samples = [0, 0]

    def sample(launcher: int) -> None:
        while not finished.wait(SAMPLE_SECONDS):
            samples.append(_resident_below(launcher))

    with tempfile.NamedTemporaryFile("r") as figures:
        process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _LAUNCHER, figures.name, *command],
            cwd=cwd,
            env=_ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        threading.Thread(target=sample, args=(process.pid,), daemon=True).start()
        out, err = (stream.decode() for stream in process.communicate())
        finished.set()
        if process.returncode:
            raise SystemExit(f"cannot run {command[0]}:\n{err}")
        seconds, cpu_seconds, peak, status = map(float, figures.read().split())
    if check and status:
        raise SystemExit(f"{' '.join(map(str, command))} ended with status {status:.0f}:\n{err}")
    peak *= 1 if sys.platform == "darwin" else 1024
    # For the instant before it runs its program, a child counts its parent's memory again. A peak must last.
    total = max(peak, *map(min, pairwise(samples)))
    return Run(seconds, cpu_seconds, peak / 1e6, total / 1e6, int(status), out, err)


def run_maxband(*arguments: str | Path, cwd: Path | None = None, check: bool = True) -> Run:
    return run([*MAXBAND, *arguments], cwd=cwd, check=check)


def median_run(runs: Iterable[Run]) -> Run:
    """The run with the middle wall time."""
    ordered = sorted(runs, key=lambda each: each.seconds)
    return ordered[len(ordered) // 2]


def machine() -> str:
    """One line on the hardware, to stand beside any figure."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    processor = next(models, platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table that also lines up on a terminal."""
    cells = [list(headers), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)), "|")


def _resident_below(pid: int) -> int:
    """The resident bytes of a process's descendants; 0 where /proc does not say."""
    try:
        tasks = Path("/proc", str(pid)).glob("task/*/children")
        children = [int(child) for task in tasks for child in task.read_text().split()]
        pages = sum(int(Path("/proc", str(child), "statm").read_text().split()[1]) for child in children)
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(_resident_below, children))
