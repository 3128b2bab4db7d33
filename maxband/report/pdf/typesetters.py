"""Shares a report's parts between this process and others.

The others are plain child processes. Those of `multiprocessing` would run the caller's script again.
"""

import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from maxband.cores import available_cores
from maxband.report.pdf import engine
from maxband.report.pdf.binding import bound, typeset_part
from maxband.report.pdf.parts import parts_of
from maxband.report.pdf.pieces import pieced
from maxband.report.pdf.tabbing import tabbed

MOST_PROCESSES = 4
"""Each takes about 150 MB."""
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"

Printed = TypeVar("Printed")


@contextmanager
def typesetters(threads: int | None, *, standing_by: bool = False) -> Iterator[Callable[[str], engine.Pdf]]:
    """A function that typesets a report. With `standing_by`, one process loads the engine from the start."""
    # Inside another program, `sys.executable` is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python") and not hasattr(sys, "frozen")
    crew = _Crew(min(threads or MOST_PROCESSES, available_cores(), MOST_PROCESSES) - 1 if is_python else 0)
    try:
        crew.hire(1 if standing_by else 0)
        yield crew.typeset
    finally:
        crew.dismiss()


class _Crew:
    def __init__(self, most: int) -> None:
        self.most = most
        self.others: list[Any] = []

    def hire(self, count: int) -> None:
        with suppress(OSError):  # This process then does the work.
            while len(self.others) < min(count, self.most):
                pipe, command = subprocess.PIPE, [sys.executable, "-c", _START, *map(str, sys.path)]
                # In a session of its own, it does not get the terminal's Ctrl-C. It ends when its input does.
                self.others.append(
                    subprocess.Popen(
                        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, start_new_session=True
                    )
                )

    def dismiss(self) -> None:
        for other in self.others:
            try:
                with suppress(OSError):
                    other.stdin.close()
                other.wait(timeout=10)
            except subprocess.TimeoutExpired:
                other.kill()
                other.wait()
            other.stdout.close()

    def typeset(self, html: str) -> engine.Pdf:
        html = tabbed(html)
        page = pieced(html)
        parts = parts_of(page)
        if len(parts) == 1:
            return self._each([partial(engine.typeset, html)])[0]
        self.hire(len(parts) - 1)
        return bound(page.head, self._each([partial(typeset_part, part, not i) for i, part in enumerate(parts)]))

    def _each(self, jobs: Sequence[Callable[[], Printed]]) -> list[Printed]:
        waiting = deque(range(len(jobs)))
        done: dict[int, Printed] = {}

        def work(run: Callable[[Callable[[], Printed]], Printed], index: int | None) -> None:
            while index is not None:
                done[index] = run(jobs[index])
                index = _next(waiting)

        def delegate(other: Any, first: int | None) -> None:
            with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
                work(partial(_ask, other), first)

        feeders = [threading.Thread(target=delegate, args=(o, _next(waiting)), daemon=True) for o in self.others]
        for feeder in feeders:
            feeder.start()
        work(lambda job: job(), _next(waiting))
        for feeder in feeders:
            feeder.join()
        # What another process died of is done again here, where its error can be told.
        return [done[index] if index in done else job() for index, job in enumerate(jobs)]


def _next(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _ask(other: Any, job: Callable[[], Printed]) -> Printed:
    pickle.dump(job, other.stdin)
    other.stdin.flush()
    printed: Printed = pickle.load(other.stdout)
    return printed


def serve() -> None:
    """Run the jobs that come on standard input. When that ends, so does the process, even in mid-job."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    jobs: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
    scratch = Path(tempfile.gettempdir(), f"maxband-{os.urandom(8).hex()}")

    def end() -> None:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            end()

    # WeasyPrint keeps a firm's embedded fonts in temporary files.
    scratch.mkdir(mode=0o700)
    tempfile.tempdir = str(scratch)
    threading.Thread(target=listen, daemon=True).start()
    try:
        engine.typeset("<p>.")
        while True:
            pickle.dump(jobs.get()(), answers)
            answers.flush()
    finally:
        end()
