"""`maxband check`."""

from pathlib import Path

import click

from maxband.build.sources import Bases, find_sources
from maxband.cli import options
from maxband.cli.messages import Messages, counted, finding_lines, reading_lines, skipped
from maxband.cli.terminal import say, tell
from maxband.failures import BAD_INPUT, bad_input
from maxband.findings.kinds import STILL_ASSUMED


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.USER_PATH)
@options.explain
@click.pass_context
def command(context: click.Context, paths: tuple[Path, ...], explain: bool) -> None:
    """Find every fault in scenarios, without solving them.

    A PATH is a scenario, or a folder of them. A base that is incomplete on its own is checked through the
    scenarios that extend it.
    """
    from maxband.read import inspect

    found = find_sources(paths)
    tell(*map(str, found.problems), *(skipped(path, base=False) for path in found.foreign))
    inspections = {source.path: inspect(source.path) for source in found.sources}
    extended = Bases(base for inspection in inspections.values() for base in inspection.bases)
    if explain:
        files = (file for inspection in inspections.values() for file in inspection.tables)
        say(*(line for own in dict.fromkeys(tuple(reading_lines([file])) for file in files) for line in own))
    messages = Messages()
    valid = faulty = 0
    for path, inspection in inspections.items():
        if inspection.scenario:
            valid += 1
            findings = inspection.scenario.findings
            tell(*finding_lines(path, (own for own in findings if own.kind not in STILL_ASSUMED)))
            # These are a list of what is left to do, so every place is named.
            tell(*(line for own in findings if own.kind in STILL_ASSUMED for line in finding_lines(path, [own])))
        elif inspection.incomplete and path in extended:
            tell(skipped(path, base=True))
        else:
            faulty += 1
            messages.tell_new(bad_input(inspection.problems).lines)
    if faulty or found.problems:
        if valid + faulty > 1:
            tell(f"{valid} valid, {faulty} with faults.")
        context.exit(BAD_INPUT)
    say(f"{counted(valid, 'scenario')} checked: no faults.")
