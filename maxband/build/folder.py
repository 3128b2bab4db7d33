"""Keeping the output folder in order: one build at a time, and no litter from a killed one."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from maxband.atomic import DRAFT_NAME
from maxband.build.outputs import SHEETS
from maxband.build.records import FOLDER
from maxband.errors import MaxbandError


@contextmanager
def sole_use(out: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Create the output folder, and wait for any other build in it, where the system has such locks."""
    try:
        (out / FOLDER).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MaxbandError(f"cannot write reports in {out}: {error.strerror}; choose another --out") from error
    if sys.platform == "win32":
        yield
        return

    import fcntl

    descriptor = os.open(out / FOLDER, os.O_RDONLY)
    try:
        with suppress(OSError):  # Some network drives have no locks.
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def sweep_drafts(out: Path, names: Iterable[str]) -> None:
    """Delete the hidden, half-written files that a killed build left beside the reports with these names."""
    beside = (folder for name in names for folder in ((out / name).parent, out / f"{name}{SHEETS}"))
    for folder in {out, out / FOLDER, *beside}:
        with suppress(OSError):
            for name in filter(DRAFT_NAME.fullmatch, os.listdir(folder)):
                (folder / name).unlink()
