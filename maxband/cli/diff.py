"""`maxband diff`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maxband.cli import options
from maxband.cli.solving import solved
from maxband.cli.terminal import emit, say, tell
from maxband.errors import InputError, Problem
from maxband.failures import BAD_INPUT

if TYPE_CHECKING:
    from maxband.diff.changes import ChangeGroup, Changes
    from maxband.diff.plans import PlanFacts
    from maxband.scenario.types import Scenario

NO_CHANGES = "No changes in cycle, bands, offsets, sequences, splits or speeds."
LEGEND = "Times are seconds. Pairs are outbound / inbound. Signals and cells that did not change are left out."


@click.command("diff")
@click.argument("paths", metavar="OLD NEW | --against REVISION [PATH]", nargs=-1, type=options.USER_PATH)
@click.option("--against", metavar="REVISION", help="Compare a scenario or a folder with this git revision.")
@click.option("--markdown", is_flag=True, help="Print Markdown, for a pull request.")
@options.time_limit
@options.effort
@options.jobs
@click.pass_context
def command(
    context: click.Context,
    paths: tuple[Path, ...],
    against: str | None,
    markdown: bool,
    time_limit: float | None,
    effort: float | None,
    jobs: int | None,
) -> None:
    """Say what changed in cycle, delay, bands, offsets, sequences, splits and phases from OLD to NEW.

    Each is a scenario, which is solved, or a plan: the .json that `build` or `solve --json` wrote. The controller
    settings are compared. The exit status is 0 whether or not they differ.

    With --against, each scenario of PATH, or of the current folder, is compared with what it was in git, with the
    bases, tables and counts of that time.
    """
    from maxband.diff.changes import compare
    from maxband.diff.plans import PlanFacts, plan_facts

    def facts(scenario: Scenario) -> PlanFacts:
        return plan_facts(solved(scenario, time_limit, effort, jobs).to_dict(), scenario.origin.item.file)

    if against is not None:
        if len(paths) > 1:
            raise click.UsageError("--against takes one PATH: a scenario, or a folder of them.")
        context.exit(_compare_with(against, paths[0] if paths else Path(), facts, markdown))
    if len(paths) != 2:
        raise click.UsageError("Give OLD and NEW, or compare with git, as in: maxband diff --against HEAD")
    plans = {path: side if isinstance(side, PlanFacts) else facts(side) for path, side in _read(*paths).items()}
    changes = compare(plans[paths[0]], plans[paths[1]])
    _print(changes.groups, _closing(changes), markdown)


def _compare_with(revision: str, path: Path, facts: Callable[[Scenario], PlanFacts], markdown: bool) -> int:
    """Returns the exit status. A fault in the revision is history, and does not fail the command."""
    from maxband.diff.changes import ChangeGroup
    from maxband.diff.pairs import missed_submodules, pair_changes, scenario_pairs
    from maxband.diff.revision import checked_out

    with checked_out(revision, path) as checkout:
        pairs = scenario_pairs(path, checkout)
        for submodule in missed_submodules(pairs, checkout):
            advice = "if it has not moved, run `git submodule update --init` or fetch in it"
            tell(f"{submodule}: left out, since no submodule there has its commit of {revision}; {advice}")
        changed = [pair for pair in pairs if not pair.same or pair.old_path != pair.path]
        tables = False
        for pair in changed:
            groups = pair_changes(pair, checkout, facts)
            tables |= any(group.table for group in groups)
            _print(groups, [""], markdown)
    total = f"Scenarios that differ from {revision}: {len(changed)} of {len(pairs)}"
    _print([ChangeGroup(total, ())], ["", LEGEND] if tables else [], markdown)
    return BAD_INPUT if any(pair.new and pair.new.problems for pair in pairs) else 0


def _read(*paths: Path) -> dict[Path, PlanFacts | Scenario]:
    """Both files, so that the faults of both are told before any solving."""
    from maxband.diff.plans import stored_plan
    from maxband.read import read_scenario

    sides: dict[Path, PlanFacts | Scenario] = {}
    problems: list[Problem] = []
    for path in paths:
        try:
            sides[path] = stored_plan(path) or read_scenario(path)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return sides


def _print(groups: Sequence[ChangeGroup], closing: list[str], markdown: bool) -> None:
    if markdown:
        emit("".join(f"{line}\n" for line in (*_markdown(groups), *closing)))
    else:
        say(*_text(groups), *closing)


def _text(groups: Sequence[ChangeGroup]) -> Iterator[str]:
    from maxband.cli.tables import text_table, without_empty_columns

    for section in groups:
        if section is not groups[0]:
            yield ""
        yield section.title
        yield from (f"  {fact}" for fact in section.facts)
        if section.table:
            yield from text_table(without_empty_columns(section.table))


def _markdown(groups: Sequence[ChangeGroup]) -> Iterator[str]:
    from maxband.cli.tables import markdown_table, markdown_text, without_empty_columns

    for section in groups:
        title = markdown_text(section.title)
        yield from [f"### {title}"] if section is groups[0] else ["", f"#### {title}"]
        if section.facts:
            yield from ("", *(f"- {markdown_text(fact)}" for fact in section.facts))
        if section.table:
            yield from ("", *markdown_table(without_empty_columns(section.table)))


def _closing(changes: Changes) -> list[str]:
    if not changes:
        return ["", NO_CHANGES]
    return ["", LEGEND] if any(section.table for section in changes.details) else []
