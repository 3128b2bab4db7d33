"""All that users' files and scripts can depend on, as a set of lines. A later release may only add lines.

python -m tests.release.surface FOLDER    prints them, for the scenarios that FOLDER/optima.csv lists
"""

import csv
import inspect
import json
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import maxband
from maxband.cli import main
from maxband.findings.kinds import KINDS
from tests.paths import ROOT
from tests.release.frozen import HERE, JSON_TYPES, optima_in, plan_of, run

EVERY_KEY = HERE.parent / "read" / "format-1"


def commands():
    context = click.Context(main)
    for name in main.list_commands(context):
        yield f"command {name}"
        parameters = main.get_command(context, name).params
        for place, argument in enumerate(own for own in parameters if isinstance(own, click.Argument)):
            yield f"command {name} argument {place}"
            yield from [f"command {name} argument {place} repeats"] * (argument.nargs == -1)
        for option in (own for own in parameters if isinstance(own, click.Option)):
            for flag in (*option.opts, *option.secondary_opts):
                line = f"command {name} {flag}"
                yield f"{line} {'is a switch' if option.is_flag else 'takes a value'}"
                yield from [f"{line} repeats"] * option.multiple
                yield from [f"{line} is optional"] * (not option.required)
                yield from (f"{line} takes {choice}" for choice in getattr(option.type, "choices", ()))
                if isinstance(option.default, str | int | float) and not option.is_flag:
                    yield f"{line} is {option.default} by default"


def api():
    for name in maxband.__all__:
        yield f"api {name}"
        if inspect.isfunction(function := getattr(maxband, name)):
            for place, own in enumerate(inspect.signature(function).parameters.values()):
                yield f"api {name} takes {own.name}" + f" as argument {place}" * (own.kind is not own.KEYWORD_ONLY)
                yield from [f"api {name} needs no {own.name}"] * (own.default is not own.empty)


def scenario_keys():
    """A signal's keys are listed once, though they may stand under `defaults` too."""
    schema = json.loads(run("schema", "scenario"))

    def visit(part, path):
        if "$ref" in part:
            name = part["$ref"].rpartition("/")[2]
            yield from visit(schema["$defs"][name], "signal" if name == "signal" else path)
        yield from (f"scenario {path} takes {value}" for value in part.get("enum", ()))
        for key, own in part.get("properties", {}).items():
            yield f"scenario {path}.{key}"
            yield from visit(own, f"{path}.{key}")
        others = [part.get(word) for word in ("items", "additionalProperties", "then", "else")]
        for own in [*others, *part.get("anyOf", ()), *part.get("oneOf", ()), *part.get("allOf", ())]:
            yield from visit(own, path) if isinstance(own, dict) else ()

    return visit(schema, "top")


def findings():
    """A scenario names them under `accept`."""
    return (f"finding {kind}" for kind in KINDS)


def templates():
    folder = ROOT / "templates"
    yield from (f"template {path.relative_to(folder).as_posix()}" for path in folder.rglob("*.*"))
    yield from (f"block {name}" for name in re.findall(r"{% block (\w+)", (folder / "report.html").read_text()))


def keys_in(value, path):
    """Whether a value is null depends on the plan, so that is no type."""
    yield f"{path} {JSON_TYPES[type(value)]}" if value is not None else path
    for key, item in value.items() if isinstance(value, dict) else ():
        yield from keys_in(item, f"{path}.{key}")
    for item in value if isinstance(value, list) else ():
        yield from keys_in(item, f"{path}[]")


def plan_keys(folder):
    for name in optima_in(folder):
        yield from keys_in(json.loads(json.dumps(plan_of(folder / name).to_dict())), "plan ")


def printed_keys(folder):
    calls = {
        "counts": [folder / "examples/station-road/counts/ring-road.csv"],
        "evaluate": [folder / "examples/least-delay.yaml"],
        "groups": [folder / "imported/grid.yaml"],
        "runs": [EVERY_KEY / "driven.yaml"],
    }
    for command, arguments in calls.items():
        yield from keys_in(json.loads(run(command, *arguments, "--json")), f"{command} ")


def simulated_keys(folder):
    scenario = folder / "imported/lost-time.yaml"
    return keys_in(json.loads(run("simulate", scenario, "--seeds=2", "--json")), "simulate ")


def files(folder):
    with TemporaryDirectory() as out:
        paths = maxband.render(plan_of(folder / "imported/lost-time.yaml"), out)
        yield f"render returns {' '.join(path.name for path in paths)}"
        for path in Path(out).iterdir():
            yield f"render writes {path.name}"
            if path.suffix == ".csv":
                headings = next(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
                yield from (f"column {place} of {path.name} is {name}" for place, name in enumerate(headings))


def parts_of(folder):
    """For each part of the surface, a function that gives its lines."""
    fixed = {part.__name__: part for part in (commands, api, scenario_keys, findings, templates)}
    run_on = (plan_keys, printed_keys, simulated_keys, files)
    return fixed | {part.__name__: lambda part=part: part(folder) for part in run_on}


if __name__ == "__main__":
    for title, lines in parts_of(Path(sys.argv[1]).resolve()).items():
        print(f"[{title}]", *sorted(set(lines())), sep="\n")
