"""The command line. Each command is a module that exposes `command`, and is imported only when it runs."""

import keyword
from importlib import import_module
from typing import Any

import click

from maxband.cli.terminal import tell
from maxband.failures import FAILED, failure_of
from maxband.process import tune_process
from maxband.version import __version__

COMMANDS = {
    "init": "Start a repository of scenarios.",
    "check": "Find the faults in scenarios, without solving them.",
    "counts": "Find the peak hour and volumes of turning-movement counts.",
    "intervals": "Calculate yellow, all-red and pedestrian times.",
    "solve": "Find the widest bands, and print the controller settings.",
    "evaluate": "Measure today's timing, with no optimising.",
    "groups": "Advise which signals belong together, and on what cycle.",
    "build": "Write the reports of the scenarios that changed.",
    "diff": "Say what changed between two scenarios or plans, or since a git revision.",
    "import": "Make a scenario from a Synchro UTDF file or a map.",
    "export": "Write a plan for Synchro or SUMO.",
    "simulate": "Compare a plan with today's timing in SUMO.",
    "runs": "Measure travel times and stops from GPS tracks.",
    "schema": "Print the JSON Schema of scenarios or plans.",
}


class Commands(click.Group):
    """Loads commands on demand, and turns whatever they raise into a message and an exit status."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        tune_process()
        return super().__call__(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = f"{cmd_name}_" if keyword.iskeyword(cmd_name) else cmd_name
        command: click.Command = import_module(f"{__name__}.{module}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            tell("Stopped.")
            ctx.exit(FAILED)
        except Exception as error:
            failure = failure_of(error)
            tell(*failure.lines)
            ctx.exit(failure.status)


@click.group("maxband", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="maxband", message="%(prog)s %(version)s")
def main() -> None:
    """Coordinate traffic signals into green waves, from a YAML scenario to a PDF report.

    Exit status: 0 for success, 2 for bad input or usage, 1 otherwise.
    """
