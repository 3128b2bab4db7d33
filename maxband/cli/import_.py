"""`maxband import`: a scenario from a Synchro UTDF file, or from a map."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

import click

from maxband.atomic import write_whole
from maxband.cli.messages import finding_lines
from maxband.cli.options import USER_PATH, Amount
from maxband.cli.terminal import emit, say, tell
from maxband.errors import Location, refusal
from maxband.findings.types import Finding
from maxband.importing.output import refuse_to_replace
from maxband.importing.scenario_text import Aim
from maxband.scenario.intersections import DrivingSide
from maxband.scenario.types import Scenario
from maxband.utdf import import_network, import_nodes, import_streets, read_utdf
from maxband.utdf.listing import corridor_table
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
    help="Take the signals on this cycle, or on half of it. The default is the commonest. With a map: the cycle.",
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
    help="Let the plan have any cycle in this range, such as 70-130. The default is today's, or 60-140 for a map.",
)
@click.option("--counts", type=USER_PATH, metavar="FOLDER", help="With a map: match these counts to its signals.")
@click.option("--driving-side", type=click.Choice(["right", "left"]), help="With a map that does not show it.")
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
    counts: Path | None = None,
    driving_side: DrivingSide | None = None,
) -> None:
    """Make a scenario from FILE, a Synchro model saved as UTDF (CSV), or a map as `.osm` or `.osm.pbf`.

    Whatever has to be assumed or left out is listed in the scenario, and reaches its report.
    """
    if sum(map(bool, (listing, streets, nodes, network))) != 1:
        raise click.UsageError("Give one of --list, --street, --nodes and --network. Start with --list.")
    if (start is not None or end is not None) and len(streets) != 1:
        raise click.UsageError("--from and --to go with a single --street.")
    if listing and (output or cycle or all_signals or objective or cycle_range or counts or driving_side):
        raise click.UsageError("--list shows every corridor and writes no file, so it takes no other option.")
    is_map = bool(re.search(r"\.(osm(\.(xml|gz|bz2))?|pbf)$", file.name.lower())) or _starts_as_map(file)
    if is_map and (nodes or all_signals or (cycle and cycle_range)):
        raise click.UsageError(
            "A map takes no --nodes or --all-signals, and only one of --cycle and --cycle-range."
        )
    if not is_map and (counts or driving_side):
        raise click.UsageError("--counts and --driving-side go with a map.")
    if output:
        refuse_to_replace(output, file, "the map" if is_map else "the Synchro file")
        if os.path.lexists(output) and not force:
            message = "this file exists, and may hold your edits; give `-o` another name, or add `--force`"
            raise refusal(Location(str(output)), message)
    if is_map:
        from maxband.osm.importing import MapJob
        from maxband.osm.job import import_from_map, list_map

        if listing:
            say(*list_map(file))
            return
        aim = Aim(objective, (cycle, cycle) if cycle else cycle_range)
        job = MapJob(aim, counts, output.parent if output else Path(), driving_side)
        text, scenario = import_from_map(file, streets, start, end, job)
        _write(file, text, scenario, scenario.findings, output)
        return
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
    _write(file, imported.text, imported.scenario, imported.findings, output)


def _starts_as_map(file: Path) -> bool:
    """A download may have no ending."""
    if not (os.path.isfile(file) and os.access(file, os.R_OK)):
        return False
    with open(file, "rb") as opened:
        return bool(re.match(rb"(?s).{0,16}OSMHeader|\s*(<\?xml[^>]*>\s*)?<osm\b", opened.read(200)))


def _write(file: Path, text: str, scenario: Scenario, findings: Iterable[Finding], output: Path | None) -> None:
    tell(*finding_lines(file, findings))
    if output is None:
        emit(text)
        return
    write_whole(output, text.encode())
    arteries, allowed = scenario.arteries, scenario.cycle
    where = arteries[0].name if len(arteries) == 1 else f"{len(arteries)} arteries"
    cycles = f"{allowed.min:g}" if allowed.min == allowed.max else f"{allowed.min:g} to {allowed.max:g}"
    say(f"Wrote {output}: {len(scenario.intersections)} signals on {where}, at a cycle of {cycles} s.")
