import csv
from functools import cache
from pathlib import Path

from click.testing import CliRunner

import maxband
from maxband.cli import main

HERE = Path(__file__).parent
JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}


def optima_in(folder):
    return {row["scenario"]: row for row in csv.DictReader((folder / "optima.csv").read_text().splitlines())}


OPTIMA = optima_in(HERE)


@cache
def plan_of(name):
    return maxband.solve(maxband.load(HERE / name))


def run(*arguments):
    """What a command that must succeed prints."""
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout
