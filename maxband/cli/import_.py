"""`maxband import`: a scenario from a Synchro UTDF file."""

import os
import re
from pathlib import Path

import click

from maxband.atomic import write_whole
from maxband.cli.messages import finding_lines
from maxband.cli.options import USER_PATH, Amount
from maxband.cli.terminal import emit, say, tell
from maxband.errors import Location, refusal
from maxband.utdf import import_network, import_nodes, import_streets, read_utdf
from maxband.utdf.importing import Aim
from maxband.utdf.listing import corridor_table
from maxband.utdf.output import refuse_to_replace
from maxband.utdf.timeplans import LONGEST_CYCLE


def _node_list(_context: click.Context, _option: click.Parameter, value: str | None) -> list[int] | None:
    if value is None:
        return None
    if not re.fullmatch(r"\s*[0-9]{1,9}([\s,;]+[0-9]{1,9})+[\s,;]*", value):
        raise click.BadParameter(f"{value!r} is not two or more node numbers, such as 3,225,7.")
    return [int(number) for number in re.findall("[0-9]+", value)]


def _whole_tenths(_context: click.Context, _option: click.Parameter, value: float | None) -> float | None:
    if value is not None and (value > LONGEST_CYCLE or round(value, 1) != value):
        raise click.BadParameter(f"{value:g} is not a cycle of up to {LONGEST_CYCLE} s, in tenths of a second.")
    return value


def _cycle_range(_context: click.Context, _option: click.Parameter, value: str | None) -> tuple[int, int] | None:
    if value is None:
        return None
    found = re.fullmatch(r"\s*([0-9]{2,3})\s*[-–]\s*([0-9]{2,3})\s*s?\s*", value)
    if not found or not 10 <= int(found[1]) <= int(found[2]) <= 600:
        raise click.BadParameter(f"{value!r} is not a range of whole seconds within 10 to 600, such as 70-130.")
    return int(found[1]), int(found[2])


@click.command("import")
@click.argument("file", type=USER_PATH)
@click.option("--list", "listing", is_flag=True, help="Show the corridors in the file.")
@click.option(
    "--street", "streets", multiple=True, metavar="NAME", help="Import this street. Repeat for a network."
)
@click.option("--from", "start", metavar="SIGNAL", help="Start the street at this node number or cross street.")
@click.option("--to", "end", metavar="SIGNAL", help="End the street at this node number or cross street.")
@click.option("--nodes", callback=_node_list, metavar="N,N,…", help="Import these signals, in outbound order.")
@click.option("--network", is_flag=True, help="Import every street's signals on one cycle.")
@click.option(
    "--cycle",
    type=Amount("s"),
    callback=_whole_tenths,
    metavar="SECONDS",
    help="Take the signals on this cycle, or on half of it. The default is the commonest.",
)
@click.option(
    "--all-signals", is_flag=True, help="Also take signals that are not on the cycle; scale their splits."
)
@click.option(
    "--objective",
    type=click.Choice(["maxband", "multiband", "traffic"]),
    help="What the plan is for: one band (the default), a band for each link, or least delay and stops.",
)
@click.option(
    "--cycle-range",
    callback=_cycle_range,
    metavar="MIN-MAX",
    help="Let the plan have any cycle in this range, such as 70-130. The default is today's cycle.",
)
@click.option("--output", "-o", type=USER_PATH, metavar="FILE", help="Write here, not to standard output.")
@click.option("--force", is_flag=True, help="Replace the output file if there is one.")
def command(
    file: Path,
    listing: bool,
    streets: tuple[str, ...],
    start: str | None,
    end: str | None,
    nodes: list[int] | None,
    network: bool,
    cycle: float | None,
    all_signals: bool,
    objective: str | None,
    cycle_range: tuple[int, int] | None,
    output: Path | None,
    force: bool,
) -> None:
    """Make a scenario from FILE, a Synchro model saved as UTDF (CSV).

    Whatever has to be assumed or left out is listed in the scenario, and reaches its report.
    """
    if sum(map(bool, (listing, streets, nodes, network))) != 1:
        raise click.UsageError("Give one of --list, --street, --nodes and --network. Start with --list.")
    if (start is not None or end is not None) and len(streets) != 1:
        raise click.UsageError("--from and --to go with a single --street.")
    if listing and (output or cycle or all_signals or objective or cycle_range):
        raise click.UsageError("--list shows every corridor and writes no file, so it takes no other option.")
    if output:
        refuse_to_replace(output, file, "the Synchro file")
        if os.path.lexists(output) and not force:
            message = "this file exists, and may hold your edits; give `-o` another name, or add `--force`"
            raise refusal(Location(str(output)), message)
    model = read_utdf(file).model
    if listing:
        say(*corridor_table(model))
        return
    aim = Aim(objective, cycle_range)
    if nodes:
        imported = import_nodes(model, nodes, cycle=cycle, aim=aim)
    elif network:
        imported = import_network(model, cycle=cycle, all_signals=all_signals, aim=aim)
    else:
        imported = import_streets(
            model, streets, start=start, end=end, cycle=cycle, all_signals=all_signals, aim=aim
        )
    tell(*finding_lines(file, imported.findings))
    if output is None:
        emit(imported.text)
        return
    write_whole(output, imported.text.encode())
    arteries = imported.scenario.arteries
    count = len({signal.intersection.node for artery in arteries for signal in artery.signals})
    where = arteries[0].name if len(arteries) == 1 else f"{len(arteries)} arteries"
    allowed = imported.scenario.cycle
    cycles = f"{allowed.min:g}" if allowed.min == allowed.max else f"{allowed.min:g} to {allowed.max:g}"
    say(f"Wrote {output}: {count} signals on {where}, at a cycle of {cycles} s.")
