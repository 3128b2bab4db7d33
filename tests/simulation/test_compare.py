"""`simulate` and `export_sumo` from end to end."""

import subprocess
from dataclasses import replace
from functools import cache
from itertools import pairwise

from maxband.plan.make import make_plan
from maxband.simulation import export_sumo, simulate
from maxband.simulation.tools import find_program
from maxband.simulation.types import Verdict
from tests.simulation.installed import needs_sumo
from tests.simulation.streets import COUNTED, ONE_WAY, scenario_from

pytestmark = needs_sumo

JAMMED = """
cycle: 60
defaults:
  speed: 50
  green: 85%
  lanes: {outbound: {through: 1}, cross_outbound: {through: 1}}
  volumes: {outbound: {through: 100}, cross_outbound: {through: 1500}}
arteries: [{name: Main, one_way: true, signals: [{name: A}, {name: B, distance: 200}]}]
"""


@cache
def plan_of(text):
    return make_plan(scenario_from(text))


def test_a_green_wave_beats_greens_together_and_the_reverse_is_called_worse():
    plan, steps = plan_of(ONE_WAY), []
    wave = simulate(plan, seeds=3, jobs=2, progress=lambda *step: steps.append(step))
    assert (wave.verdict, wave.current_is_given, wave.warnings) == (Verdict.BETTER, False, ())
    assert wave.proposed.vehicles == wave.current.vehicles > 1000
    assert steps == [(done, 6) for done in range(7)]

    together = plan_of(ONE_WAY.replace("green: 50%", "green: 50%, current: {offset: 0}")).current
    reverse = simulate(replace(plan, settings=together, current=plan.settings), seeds=3, jobs=1)
    assert reverse.verdict == Verdict.WORSE
    assert "worse than today's timing" in reverse.summary
    assert (reverse.proposed, reverse.current) == (wave.current, wave.proposed)


def test_a_jam_is_reported_and_those_who_never_got_in_count():
    jam = simulate(plan_of(JAMMED), seeds=1)
    assert jam.proposed.gridlocked_runs == 1
    assert jam.proposed.waiting_to_enter > jam.proposed.vehicles / 2
    assert jam.proposed.measures.delay_per_vehicle_s.mean > 1000
    assert "gridlock" in jam.summary
    assert any("gridlock" in warning for warning in jam.warnings)
    assert any("waiting to enter" in warning for warning in jam.warnings)


def test_trajectories_cross_each_stop_line_outside_the_red_of_their_own_timing():
    plan = plan_of(COUNTED.replace("min: 60, max: 90", "min: 90, max: 90"))
    result = simulate(plan, seeds=1, trajectories=True)
    assert (result.proposed.cycle, result.current.cycle) == (90, 80)
    for outcome, timing in ((result.proposed, plan.settings.timing), (result.current, plan.current.timing)):
        crossings = {"outbound": 0, "inbound": 0}
        for path in outcome.trajectories:
            sign = 1 if path.direction == "outbound" else -1
            assert 0 <= path.points[0][0] < path.points[-1][0] <= 4 * timing.cycle
            for (t0, y0), (t1, y1) in pairwise(path.points):
                assert sign * (y1 - y0) >= 0
                for line, signal in zip((0, 300, 750), timing.arteries[0].signals, strict=True):
                    beyond = line + 3 * sign
                    if min(y0, y1) <= beyond < max(y0, y1):
                        split = signal.through[path.direction]
                        time = t0 + (t1 - t0) * (beyond - y0) / (y1 - y0)
                        assert (time - split.start + 2) % timing.cycle < split.length + 2
                        crossings[path.direction] += 1
        assert min(crossings.values()) > 50


def test_an_export_runs_as_it_is_from_anywhere_and_is_the_same_each_time(tmp_path):
    folder = tmp_path / "Straße 1" / "sumo"
    assumptions = export_sumo(plan_of(COUNTED), folder)
    assert (folder / "assumptions.txt").read_text(encoding="utf-8").splitlines() == assumptions
    for name in ("proposed", "current"):
        command = [find_program("sumo"), "-c", folder / f"{name}.sumocfg", "--end", "200", "--verbose"]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert f"{name}.add.xml" in done.stdout
    export_sumo(plan_of(COUNTED), tmp_path / "a, b")
    assert all(file.read_bytes() == (tmp_path / "a, b" / file.name).read_bytes() for file in folder.iterdir())
