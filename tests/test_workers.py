import os
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial

import pytest

from maxband.workers import Crashed, Workers
from tests.processes import children_of, has_ended, on_linux, wait_until


def results_of(jobs, most, **options):
    with Workers(most) as workers:
        return dict(workers.results(jobs, **options))


def test_a_worker_that_dies_costs_only_its_own_job():
    # SIGCHLD is ignored by default, so raising it is a job that ends well.
    well, killed = (partial(signal.raise_signal, own) for own in (signal.SIGCHLD, signal.SIGKILL))
    death = Crashed(signal.strsignal(signal.SIGKILL))
    assert results_of([well, killed, well, killed, well], 2) == {0: None, 1: death, 2: None, 3: death, 4: None}


def test_a_job_that_raises_is_a_crash():
    assert results_of([partial(int, "one"), partial(int, "1")], 1) == {0: Crashed("exit status 1"), 1: 1}


def test_no_more_processes_run_than_were_asked_for():
    assert len(set(results_of([os.getpid] * 6, 2).values()) - {os.getpid()}) == 2


def test_this_process_helps_and_starts_no_other_for_one_job():
    assert results_of([os.getpid], 2, helping=True) == {0: os.getpid()}
    first, *others = results_of([os.getpid] * 3, 1, helping=True).items()
    assert first[1] == os.getpid() and {pid for _, pid in others} - {os.getpid()}


def test_a_process_that_stands_by_is_ready_for_the_one_job(tmp_path):
    with Workers(1) as workers:
        workers.stand_by(partial(os.chdir, tmp_path))
        assert dict(workers.results([os.getcwd], helping=True)) == {0: str(tmp_path)}
    assert os.getcwd() != str(tmp_path)


def test_inside_another_program_the_jobs_are_done_here(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/opt/qgis/bin/qgis")
    assert results_of([os.getpid] * 2, 2) == dict.fromkeys((0, 1), os.getpid())


def test_what_python_or_a_job_prints_does_not_spoil_the_results(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert results_of([partial(os.write, 1, b"noise"), partial(abs, -2)], 1) == {0: 5, 1: 2}


@on_linux
def test_leaving_ends_a_running_job_with_the_programs_that_it_started_and_its_files(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Workers(1) as workers:
        results = workers.results([os.getpid, tempfile.mkdtemp, partial(subprocess.run, ["sleep", "3600"])])
        (_, worker), (_, folder) = next(results), next(results)
        assert os.path.isdir(folder) and folder.startswith(str(tmp_path))
        wait_until(lambda: children_of(worker))
        (program,) = children_of(worker)
    wait_until(lambda: has_ended(worker) and has_ended(program))
    assert list(tmp_path.iterdir()) == []


PARENT = """
import functools, os, signal, time
from maxband.workers import Workers
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell has its background jobs ignore it.
with Workers(1) as workers:
    for _, pid in workers.results([os.getpid, functools.partial(time.sleep, 3600)]):
        print(pid, flush=True)
"""


@on_linux
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_worker_ends_in_mid_job_when_its_parent_is_stopped(tmp_path, how):
    options = {"env": os.environ | {"TMPDIR": str(tmp_path)}, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", PARENT], stdout=subprocess.PIPE, **options) as parent:
        worker = int(parent.stdout.readline())
        assert len(list(tmp_path.iterdir())) == 1
        time.sleep(0.1)
        parent.send_signal(how)
    wait_until(lambda: has_ended(worker))
    assert list(tmp_path.iterdir()) == []
