"""Settings of the whole process, for the command and its workers. The Python API leaves its caller's alone."""

import atexit
import gc
import os


def tune_process() -> None:
    # NumPy would otherwise start a spinning thread for every core, in every worker.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and page layout make many objects that last, which the collector need not walk again and again.
    gc.set_threshold(100_000, 50, 50)
    atexit.register(gc.freeze)
