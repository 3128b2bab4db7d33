"""`maxband schema`."""

import click

from maxband.cli.terminal import emit
from maxband.resources import SCHEMAS


@click.command("schema")
@click.argument("kind", type=click.Choice(["scenario", "plan"], case_sensitive=False), default="scenario")
def command(kind: str) -> None:
    """Print the JSON Schema of a scenario (the default) or of a plan."""
    emit((SCHEMAS / f"{kind}.schema.json").read_text(encoding="utf-8"))
