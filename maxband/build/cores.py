"""How many cores there are to use, and how to share them."""

import os


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def share_cores(tasks: int, jobs: int | None) -> tuple[int, int]:
    """How many workers to run, and how many threads each may use: together at most `jobs` and the cores."""
    cores = min(jobs or available_cores(), available_cores())
    workers = max(min(tasks, cores), 1)
    return workers, cores // workers
