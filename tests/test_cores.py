import os

import pytest

from maxband import cores
from maxband.model.runner import Runner


@pytest.mark.parametrize(("quota", "count"), [("max 100000", 8), ("250000 100000", 3), ("9000000 100000", 8)])
def test_a_containers_quota_limits_the_cores(monkeypatch, tmp_path, quota, count):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(cores, "QUOTA_FILE", tmp_path / "cpu.max")
    cores.QUOTA_FILE.write_text(quota)
    assert cores.available_cores() == Runner().threads == count


@pytest.mark.parametrize(
    ("tasks", "jobs", "shares"),
    [
        (1, None, (1, 8)),
        (3, None, (3, 2)),
        (100, None, (8, 1)),
        (100, 2, (2, 1)),
        (1, 2, (1, 2)),
        (100, 64, (8, 1)),
    ],
)
def test_workers_and_threads_share_eight_cores(monkeypatch, tasks, jobs, shares):
    monkeypatch.setattr(cores, "available_cores", lambda: 8)
    assert cores.share_cores(tasks, jobs) == shares
