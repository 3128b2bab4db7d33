"""What all commands share: help, messages and exit statuses."""

import json

import pytest

import maxband.read
from maxband import __version__
from maxband.cli import COMMANDS
from maxband.errors import InputError, Location, MaxbandError, Problem
from tests.build.repository import maxband as command
from tests.build.repository import run, write
from tests.paths import ROOT


def test_the_version_is_printed():
    assert command("--version").stdout == f"maxband {__version__}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_every_option_is_in_the_manual(name):
    result = command(name, "--help")
    assert (result.exit_code, result.stdout.split()[:3]) == (0, ["Usage:", "maxband", name])
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    options = [line.split()[0] for line in result.stdout.splitlines() if line.startswith("  --")]
    assert [option for option in options if option not in manual] == []


def test_help_loads_no_command():
    result = run("--help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert all(f"\n  {name} " in result.stdout for name in COMMANDS)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"maxband.read", "maxband.cli.options", "maxband.plan", "rich"}


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (InputError([Problem(Location("a.yaml", 2, 3), "wrong")]), 2, "a.yaml:2:3: wrong\n"),
        (MaxbandError("no luck"), 1, "no luck\n"),
        (PermissionError(13, "Permission denied", "a.yaml"), 1, "a.yaml: Permission denied\n"),
        (KeyboardInterrupt(), 1, "Stopped.\n"),
        (KeyError("x"), 1, "internal error: KeyError: 'x'\n"),
    ],
)
def test_a_failure_is_a_message_and_a_status(monkeypatch, error, status, message):
    def fail(path):
        raise error

    monkeypatch.delenv("MAXBAND_TRACEBACK", raising=False)
    monkeypatch.setattr(maxband.read, "read_scenario", fail)
    result = command("solve", "a.yaml")
    assert (result.exit_code, result.stdout) == (status, "")
    assert result.stderr.startswith(message)


@pytest.mark.parametrize(
    "option", ["--time-limit=0", "--time-limit=nan", "--time-limit=inf", "--effort=-1", "--effort=x", "--jobs=0"]
)
def test_a_senseless_limit_is_a_usage_error(tmp_path, option):
    result = command("solve", write(tmp_path / "a.yaml"), option)
    assert (result.exit_code, option.split("=")[0] in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "key"), [((), "arteries"), (("scenario",), "arteries"), (("plan",), "optimum")]
)
def test_the_schemas_are_printed(arguments, key):
    assert key in json.loads(command("schema", *arguments).stdout)["properties"]
