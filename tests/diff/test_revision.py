"""`maxband diff --against`, on repositories whose bands are the green less 5 s."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.build.repository import BASE, BROKEN, TABLE, TABLED, VARIANT, maxband, write

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")
WIDER = "Outbound band: 25.0 s (41.7%) -> 35.0 s (58.3%), +10.0 s"


def git(*arguments):
    command = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def commit():
    git("add", "-A")
    git("commit", "-m", "Plans")


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    git("init")
    write("common/base.yaml", BASE)
    write("scenarios/am.yaml", VARIANT, base="../common/base.yaml")
    write("scenarios/east/pm.yaml", TABLED, table="pm.csv")
    write("scenarios/east/pm.csv", TABLE)
    commit()


def test_a_base_outside_the_folder_is_taken_from_the_revision():
    write("common/base.yaml", BASE, green=40)
    git("add", "common")
    before = git("status", "--porcelain")
    result = maxband("diff", "--against", "HEAD", "scenarios")
    assert result.exit_code == 0
    assert result.stdout.startswith("scenarios/am.yaml\n") and WIDER in result.stdout
    assert "differ from HEAD: 1 of 2" in result.stdout
    assert git("status", "--porcelain") == before


@pytest.mark.parametrize("path", [[], ["pm.yaml"], [".."]])
def test_a_table_from_a_subfolder(monkeypatch, path):
    write("scenarios/east/pm.csv", TABLE, green=40)
    monkeypatch.chdir("scenarios/east")
    assert WIDER in maxband("diff", "--against", "HEAD", *path).stdout


def test_a_changed_count_changes_the_plan():
    def count(eastbound):
        Path("common/oak.csv").write_text(f"Start,EBT,WBT,NBT\n07:00-08:00,{eastbound},300,600")

    count(600)
    Path("scenarios/counted.yaml").write_text(
        "maxband: 1\nunits: metric\ncycle: 60\n"
        "defaults: {speed: 54, yellow: 4, all_red: 1, capacities: {EBT: 1800, WBT: 1800, NBT: 1800}}\n"
        "arteries:\n- name: Main\n  directions: eastbound\n  signals:\n"
        "  - {name: Oak, counts: ../common/oak.csv}\n  - {name: Elm, distance: 450, green: 80%}\n"
    )
    commit()
    assert "0 of 3" in maxband("diff", "--against", "HEAD", "scenarios").stdout
    count(900)
    output = maxband("diff", "--against", "HEAD", "scenarios").stdout
    assert output.startswith("scenarios/counted.yaml\n") and "1 of 3" in output
    assert "Outbound band: 25.0 s (41.7%) -> 30.0 s (50.0%)" in output


def test_new_deleted_and_moved_files():
    shutil.rmtree("scenarios/east")
    Path("scenarios/am.yaml").rename("scenarios/morning.yaml")
    write("scenarios/night.yaml", green=20)
    output = maxband("diff", "--against", "HEAD", "scenarios").stdout
    assert "scenarios/east/pm.yaml\n  Deleted" in output
    assert "scenarios/morning.yaml\n  Moved from scenarios/am.yaml" in output
    assert "New scenario.\n  Cycle: 60 s\n  Bands on Main Street: 15.0 s (25.0%) / 15.0 s (25.0%)" in output
    assert "Deleted" in maxband("diff", "--against", "HEAD", "scenarios/east/pm.yaml").stdout


def test_only_a_present_fault_fails():
    write("scenarios/am.yaml", BROKEN)
    write("scenarios/east/pm.csv", TABLE, green=40)
    result = maxband("diff", "--against", "HEAD", "scenarios")
    assert result.exit_code == 2 and "Fault: scenarios/am.yaml:10:" in result.stdout and WIDER in result.stdout
    commit()
    write("scenarios/am.yaml")
    result = maxband("diff", "--against", "HEAD", "scenarios")
    assert result.exit_code == 0 and "it had a fault: HEAD:scenarios/am.yaml:10:" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--against", "mian"], "git knows no revision `mian`"),
        (["--against=--all"], "git knows no revision `--all`"),
        (["--against", "HEAD", "nowhere.yaml"], "nowhere.yaml"),
        (["scenarios/am.yaml"], "Give OLD and NEW"),
    ],
)
def test_bad_arguments(arguments, words):
    result = maxband("diff", *arguments)
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_diff_keeps_names_as_text():
    branch = "it's$(HOME)`id`;#1"
    git("branch", branch)
    maxband("init")
    write("scenarios/<b>[x].yaml")
    command = [
        "make",
        "-s",
        "diff",
        f"AGAINST={branch}",
        f"MAXBAND={sys.executable} -m maxband",
        "FLAGS=--markdown",
    ]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    output = subprocess.run(command, check=True, capture_output=True, text=True, env=environment).stdout
    assert "### scenarios/&lt;b>\\[x\\].yaml" in output
    assert "differ from it's\\$(HOME)\\`id\\`;\\#1: 2 of 4" in output


@pytest.mark.skipif(sys.platform == "win32", reason="the hook is a shell script")
def test_from_the_pre_commit_hook_of_a_worktree(tmp_path, monkeypatch):
    hook, told = Path(".git/hooks/pre-commit"), tmp_path / "told.txt"
    hook.parent.mkdir(exist_ok=True)
    hook.write_text(f'#!/bin/sh\n"{sys.executable}" -m maxband diff --against HEAD scenarios > "{told}"\n')
    hook.chmod(0o755)
    git("worktree", "add", "trial")
    monkeypatch.chdir("trial")
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    write("common/base.yaml", BASE, green=40)
    git("commit", "-am", "Wider")
    assert WIDER in told.read_text() and "1 of 2" in told.read_text()
    assert git("show", "--name-only", "--format=") == "common/base.yaml\n"


@pytest.fixture
def with_submodule(monkeypatch):
    """The base lies in a repository of its own, at `city standards`."""
    write("city standards/base.yaml", BASE)
    with monkeypatch.context() as inside:
        inside.chdir("city standards")
        git("init", "--separate-git-dir", "../.git/standards")
        commit()
    write("scenarios/am.yaml", VARIANT, base="../city standards/base.yaml")
    commit()


def test_a_base_in_a_submodule_is_taken_at_the_commit_that_the_revision_names(with_submodule):
    assert "0 of 2" in maxband("diff", "--against", "HEAD", "scenarios").stdout
    write("city standards/base.yaml", BASE, green=40)
    git("-C", "city standards", "commit", "-am", "Wider")
    result = maxband("diff", "--against", "HEAD", "scenarios")
    assert WIDER in result.stdout and "left out" not in result.stderr


def test_a_submodule_that_lacks_its_commit_is_named(with_submodule):
    os.remove("city standards/.git")
    result = maxband("diff", "--against", "HEAD", "scenarios")
    assert "city standards: left out" in result.stderr and "it had a fault" in result.stdout


def test_a_repository_that_only_the_environment_names(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("GIT_DIR", os.path.relpath(shutil.move(".git", tmp_path_factory.mktemp("apart"))))
    monkeypatch.setenv("GIT_WORK_TREE", ".")
    write("common/base.yaml", BASE, green=40)
    assert WIDER in maxband("diff", "--against", "HEAD", "scenarios").stdout


def test_a_missed_submodule_is_named_only_where_it_bears_on_a_scenario(with_submodule):
    write("scenarios/am.yaml")
    commit()
    os.remove("city standards/.git")
    write("city standards/own.yaml")
    assert "left out" not in maxband("diff", "--against", "HEAD", "scenarios").stderr
    assert "city standards: left out" in maxband("diff", "--against", "HEAD").stderr


def test_gits_complaint_is_about_the_repository_of_the_path(tmp_path, tmp_path_factory, monkeypatch):
    Path(".git/config").write_text("[broken")
    monkeypatch.chdir(tmp_path_factory.mktemp("elsewhere"))
    assert "bad config" in maxband("diff", "--against", "HEAD", tmp_path).stderr
