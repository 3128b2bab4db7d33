"""Looking at real processes, through Linux's /proc."""

import sys
import time
from pathlib import Path

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")


def children_of(pid):
    return [
        int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in _text(task / "children").split()
    ]


def has_ended(pid):
    return _text(Path(f"/proc/{pid}/stat")).rpartition(") ")[2][:1] in ("", "Z")


def has_loaded(pid, library):
    return library in _text(Path(f"/proc/{pid}/maps"))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def _text(path):
    """Empty once the process or thread has gone."""
    try:
        return path.read_text()
    except OSError:
        return ""
