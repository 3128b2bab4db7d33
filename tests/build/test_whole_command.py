"""The real command, in real processes, with real typesetting."""

import os
import resource
import shutil
import signal
from pathlib import Path

import pytest

import maxband
from tests.build.repository import BASE, TABLE, TABLED, VARIANT, band, report_of, reports, run, start, write
from tests.paths import ROOT
from tests.processes import children_of, has_ended, has_loaded, on_linux, wait_until

# No search proves this within a test's lifetime.
HARD = ROOT / "benchmarks" / "instances" / "grid-10x10.yaml"
HEAVY = {"jinja2", "jsonschema", "networkx", "numpy", "pyscipopt", "rich", "weasyprint", "yaml"}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    write(folder / "scenarios/a.yaml")
    write(folder / "scenarios/base.yaml", BASE)
    write(folder / "scenarios/b.yaml", VARIANT, base="base.yaml")
    result = run("build", "scenarios", cwd=folder)
    assert result.returncode == 0, result.stderr
    assert "[2/2] scenarios/" in result.stderr
    assert "\x1b" not in result.stderr
    return folder


@pytest.fixture
def built(original):
    shutil.copytree(original, ".", dirs_exist_ok=True)
    return {name: content for name, content in reports().items() if name != "index.html"}


def kept(files):
    return {name: content for name, content in reports().items() if name in files}


def start_two_long_searches(*options):
    os.remove("scenarios/base.yaml")
    for name in "ab":
        shutil.copy(HARD, f"scenarios/{name}.yaml")
    process = start("build", "scenarios", "--time-limit", 600, *options, start_new_session=True)
    wait_until(lambda: workers_of(process))
    return process


def workers_of(process):
    """Those that have begun to solve."""
    return [pid for pid in children_of(process.pid) if has_loaded(pid, "scip")]


def test_an_unchanged_repository_loads_no_heavy_library(built):
    result = run("build", "scenarios", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "0 built, 2 unchanged" in result.stdout
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & HEAVY


def test_one_worker_for_both_and_the_python_api_give_the_same_bytes(built):
    assert built["a.pdf"].startswith(b"%PDF")
    assert run("build", "scenarios", "--jobs", 1, "--out", "serial").returncode == 0
    assert reports("serial") == reports()
    maxband.render(maxband.solve(maxband.load("scenarios/b.yaml")), "api")
    assert reports("api") == {name: built[name] for name in report_of("b")}


def test_the_python_api_never_replaces_a_table():
    write("a.csv", TABLE)
    plan = maxband.solve(maxband.load(write("a.yaml", TABLED, table="a.csv")))
    with pytest.raises(maxband.MaxbandError, match="which the scenario reads"):
        maxband.render(plan, ".")


@on_linux
@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
def test_a_stopped_build_leaves_the_last_good_reports_flagged_and_no_worker(built, how):
    process = start_two_long_searches()
    workers = workers_of(process)
    if how == "kill":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGINT)
    _, stderr = process.communicate(timeout=120)
    wait_until(lambda: all(map(has_ended, workers)))
    assert stderr.splitlines()[1:] == ([] if how == "kill" else ["Stopped."])
    assert kept(built) == built
    flag = ">unfinished<" if how == "kill" else "has changed since"
    assert Path("reports/index.html").read_text(encoding="utf-8").count(flag) == 2


@on_linux
def test_a_build_killed_between_two_reports_shows_neither_with_old_figures(built):
    old = f"{band('a'):.1f}"
    assert old in Path("reports/index.html").read_text(encoding="utf-8")
    write("scenarios/a.yaml", green=42)
    os.remove("scenarios/base.yaml")
    shutil.copy(HARD, "scenarios/b.yaml")
    process = start("build", "scenarios", "--time-limit", 600, "--jobs", 2, start_new_session=True)
    try:
        wait_until(lambda: band("a") == 37)
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate(timeout=120)
    index = Path("reports/index.html").read_text(encoding="utf-8")
    assert old not in index and "A build was working on it" in index


@on_linux
def test_a_crashed_worker_fails_its_scenario_alone(built):
    shutil.copy(HARD, "scenarios/a.yaml")
    write("scenarios/base.yaml", BASE, green=36)
    process = start("build", "scenarios", "--time-limit", 600, "--jobs", 1)
    wait_until(lambda: workers_of(process))
    os.kill(workers_of(process)[0], signal.SIGKILL)
    _, stderr = process.communicate(timeout=120)
    assert (process.returncode, band("b")) == (1, 31)
    assert "scenarios/a.yaml: the process that was building it died" in stderr
    assert reports()["a.pdf"] == built["a.pdf"]


@on_linux
def test_a_second_build_waits_for_the_first_and_sweeps_up_after_it(built):
    first = start_two_long_searches("--jobs", 1)
    draft = Path("reports/.maxband-0123456789abcdef.part")
    draft.touch()
    write("scenarios/a.yaml")
    second = start("build", "scenarios/a.yaml")
    try:
        assert second.stderr.readline().startswith("Waiting for another build")
        assert draft.exists()
    finally:
        first.kill()
        first.communicate()
    assert "1 unchanged" in second.communicate(timeout=120)[0]
    assert not draft.exists()


def test_a_write_cut_off_half_way_leaves_the_last_good_report(built):
    write("scenarios/a.yaml", green=36)
    result = run(
        "build",
        "scenarios",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        env={"PYTHONDONTWRITEBYTECODE": "1"},  # Python would leave its own cache files cut off.
    )
    assert result.returncode == 1
    assert "cannot write reports/a.pdf" in result.stderr
    assert kept(built) == built
    assert "a.stale.txt" in reports()


def test_without_pango_the_advice_names_each_system_and_the_rest_is_written():
    # WeasyPrint fails in this way when it cannot load Pango.
    write("broken/weasyprint.py", "raise OSError(\"cannot load library 'libpango-1.0-0'\")")
    result = run("build", write("a.yaml"), env={"PYTHONPATH": os.pathsep.join(["broken", str(ROOT)])})
    assert result.returncode == 0
    assert all(word in result.stderr for word in ("Debian", "libpango", "macOS", "brew install pango", "Windows"))
    assert set(reports()) == {"index.html", "a.html", "a.csv", "a.phases.csv", "a.json"}
