import gc

import pytest
from hypothesis import settings

from maxband.process import tune_process

tune_process()

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """For the lowest versions allowed: the tests of the commands, and the first of every other file."""
    seen = set()
    for item in items:
        if item.path not in seen or item.path.parent.name == "cli" or item.path.name.startswith("test_command"):
            item.add_marker(pytest.mark.lowest)
        seen.add(item.path)


def pytest_runtest_setup():
    """What earlier tests have loaded and cached need not be walked again by each collection."""
    gc.collect(1)
    gc.freeze()
