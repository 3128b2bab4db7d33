import pytest

from maxband.simulation.tools import SumoMissing, find_program


def _installed():
    try:
        return bool(find_program("sumo"))
    except SumoMissing:
        return False


needs_sumo = pytest.mark.skipif(not _installed(), reason="Eclipse SUMO is not installed")
