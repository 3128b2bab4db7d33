"""What the benchmarks share: running a command under measurement, and printing a table."""

import os
import platform
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
MAXBAND = (sys.executable, "-m", "maxband")
SAMPLE_SECONDS = 0.05
# An installed copy has its bytecode, so compiling the package at every start is no part of a command's time.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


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
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        finished = threading.Event()
        samples = [0]

        def sample(pid: int) -> None:
            while not finished.wait(SAMPLE_SECONDS):
                samples.append(_resident_bytes(pid))

        started = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=cwd, env=_ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr
        )
        threading.Thread(target=sample, args=(process.pid,), daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        finished.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        out, err = stdout.read().decode(), stderr.read().decode()
    if check and process.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} ended with status {process.returncode}:\n{err}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Run(seconds, cpu_seconds, peak / 1e6, max(peak, *samples) / 1e6, process.returncode, out, err)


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


def _resident_bytes(pid: int) -> int:
    """Of a process and its descendants; 0 where /proc does not say."""
    folder = Path("/proc", str(pid))
    try:
        own = int((folder / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = [child for task in folder.glob("task/*/children") for child in task.read_text().split()]
    except OSError:
        return 0
    return own + sum(_resident_bytes(int(child)) for child in children)
