"""Jobs in processes of their own, for builds, typesetting and the search for least delay.

The standard pools fail every pending job, or hang, when one process dies; they cannot stop a running job; and
their processes run the caller's script again. Here a death costs one job, and no worker outlives its parent.
"""

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeVar

from maxband.process import tune_process

Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"
_READY = b"maxband is ready\n"
"""It comes after anything that Python's own start has printed."""


@dataclass(frozen=True)
class Crashed:
    how: str

    def __str__(self) -> str:
        return f"the process that was building it died ({self.how}); if memory ran out, try --jobs 1"


class Workers:
    """Up to `most` processes, started as they are needed. Leaving the `with` block ends them, even in mid-job."""

    def __init__(self, most: int) -> None:
        # Inside another program, `sys.executable` is that program.
        is_python = Path(sys.executable or "").name.lower().startswith("python") and not hasattr(sys, "frozen")
        self._workers = [_Worker() for _ in range(most if is_python else 0)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.dismiss()

    def stand_by(self, prepare: Callable[[], object]) -> None:
        """Start the first process now, and let it get ready while this one does other work."""
        for worker in self._workers[:1]:
            with suppress(OSError):  # It shows with its first job.
                worker.send(prepare, answered=False)

    def results(
        self, jobs: Sequence[Callable[[], Result]], *, helping: bool = False
    ) -> Iterator[tuple[int, Result | Crashed]]:
        """Start the jobs, and give each one's index and result as it ends.

        With `helping`, this process does a job itself whenever it asks for a result and none is ready.
        """
        waiting = deque(range(len(jobs)))
        ended: queue.SimpleQueue[tuple[int, Result | Crashed]] = queue.SimpleQueue()

        def take() -> int | None:
            with suppress(IndexError):
                return waiting.popleft()
            return None

        def feed(worker: _Worker, index: int | None) -> None:
            while index is not None:
                result = worker.result_of(jobs[index])
                done, index = index, take()
                if index is None:
                    worker.stop()
                ended.put((done, result))

        def next_result() -> tuple[int, Result | Crashed]:
            own = take() if ended.empty() and (helping or not self._workers) else None
            return _awaited(ended) if own is None else (own, jobs[own]())

        # A process is not started for a job that this one could do at once.
        for worker in self._workers[: max(len(jobs) - helping, sum(w.running for w in self._workers))]:
            threading.Thread(target=feed, args=(worker, take()), daemon=True).start()
        return (next_result() for _ in jobs)


def _awaited(ended: "queue.SimpleQueue[Result]") -> Result:
    while True:
        with suppress(queue.Empty):
            return ended.get(timeout=0.2)  # On Windows, Ctrl-C is not seen in an endless wait.


class _Worker:
    """One process at a time. After a death, the next job starts another."""

    def __init__(self) -> None:
        self._process: Any = None
        self._lock = threading.Lock()
        self._dismissed = self._heard = False

    @property
    def running(self) -> bool:
        return self._process is not None

    def send(self, job: Callable[[], object], *, answered: bool = True) -> Any:
        """Returns the process that has the job."""
        with self._lock:
            if self._dismissed:
                raise BrokenPipeError
            process = self._process or self._start()
        process.stdin.write(pickle.dumps((job, answered)))
        process.stdin.flush()
        return process

    def result_of(self, job: Callable[[], Result]) -> Result | Crashed:
        try:
            answers = self.send(job).stdout
            self._heard = self._heard or any(line.endswith(_READY) for line in answers)
            result: Result = pickle.load(answers)
        except Exception as error:  # Whatever it is, the parent must not wait for ever.
            return Crashed(self._cause_of_death() or str(error))
        return result

    def dismiss(self) -> None:
        self._dismissed = True
        self.stop()

    def stop(self) -> None:
        with self._lock:
            if process := self._process:
                _kill(process.pid)
                process.wait()
                for pipe in (process.stdin, process.stdout):
                    with suppress(OSError):
                        pipe.close()
                self._scratch.cleanup()
                self._process, self._heard = None, False

    def _start(self) -> Any:
        # A worker is killed, and cannot tidy up. So its temporary files go where the parent can remove them.
        self._scratch = tempfile.TemporaryDirectory(prefix="maxband-", ignore_cleanup_errors=True)
        command = [sys.executable, "-c", _START, self._scratch.name, *map(str, sys.path)]
        # In a session of its own it does not get the terminal's Ctrl-C, and can be killed with all that it starts.
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
        return self._process

    def _cause_of_death(self) -> str | None:
        status = None
        if process := self._process:
            with suppress(subprocess.TimeoutExpired):
                status = process.wait(timeout=2)
        self.stop()
        return None if status is None else signal.strsignal(-status) if status < 0 else f"exit status {status}"


def _kill(pid: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(pid, signal.SIGTERM)
        else:
            os.killpg(pid, signal.SIGKILL)


def serve(scratch: str) -> None:
    """Run the jobs that come on standard input. When that ends, so does the process."""
    signal.signal(signal.SIGINT, lambda *_: None)
    tune_process()
    tempfile.tempdir = scratch
    # The pipes leave the standard streams: a library may print, and on Windows a read there stalls imports.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    jobs: queue.SimpleQueue[tuple[Callable[[], object], bool]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(requests))
        finally:
            # The job may yet trip over its lost folder, and nobody is left to tell.
            os.dup2(1, 2)
            shutil.rmtree(scratch, ignore_errors=True)
            _kill(os.getpid())

    threading.Thread(target=listen, daemon=True).start()
    try:
        answers.write(_READY)
        while True:
            job, answered = jobs.get()
            result = job()
            if answered:
                pickle.dump(result, answers)
                answers.flush()
    except BrokenPipeError:
        pass
    except Exception:
        traceback.print_exc()
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)
