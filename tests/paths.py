from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "scenarios"
UTDF = ROOT.parent / "shared" / "utdf"

needs_utdf = pytest.mark.skipif(not UTDF.is_dir(), reason="the real Synchro files are not in ../shared/utdf")
