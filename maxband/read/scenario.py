"""From a scenario's validated files to the `Scenario`, with every fault that shows on the way."""

import hashlib
import json
from dataclasses import replace
from functools import reduce
from typing import Any

from maxband.findings.accepting import reviewed
from maxband.findings.types import Finding
from maxband.read.controllers.pins import with_master_pinned
from maxband.read.controllers.unused import unused_actuation
from maxband.read.counts.signals import findings_of_counts, with_counts
from maxband.read.document.fields import Fields, attempt
from maxband.read.document.merge import extended
from maxband.read.document.sources import Sources
from maxband.read.document.timing_sheets import without_idle_times
from maxband.read.document.tree import Node, plain
from maxband.read.document.versions import FORMAT
from maxband.read.interval_method import checks_intervals, interval_method
from maxband.read.job_options import with_job_options
from maxband.read.network.arteries import STAND_IN, build_arteries
from maxband.read.network.captions import caption_findings
from maxband.read.network.findings import acceptances_of, note_imported
from maxband.read.network.locks import timing_problems
from maxband.read.network.names import check_artery_names, check_ids, master_place, named_loops
from maxband.read.network.volumes import with_volumes_resolved
from maxband.read.streets.assumed import with_assumed
from maxband.read.streets.cycle import cycle_range, longest_cycle, note_moved_seconds, todays_cycle, within_cycle
from maxband.read.streets.drafts import Draft, drafts_of
from maxband.read.streets.entries import Setting
from maxband.read.streets.plausible import implausible_values
from maxband.read.streets.positions import distances_against_positions, with_projected_positions
from maxband.read.tracks.keys import with_runs
from maxband.scenario.types import (
    Artery,
    CycleRange,
    Multiband,
    ReportOptions,
    Rung,
    Scenario,
    SolverLimits,
    TrafficOptions,
)
from maxband.scenario.units import METRIC, UNITS, US, Units
from maxband.timing.interval_findings import interval_findings


def build_scenario(layers: list[Node], sources: Sources, tracks: bool) -> Scenario | None:
    """`layers` are a file and then its bases. None if anything is at fault."""
    faults, read = sources.faults, sources.named_file
    merged = reduce(lambda base, variant: extended(base, variant, faults), reversed(layers))
    top = Fields(sources.with_timing_sheets(merged), "", faults)
    attempt(_require, top, "maxband", f"start the file with `maxband: {FORMAT}`, the version of the format")
    attempt(_require, top, "arteries", "list the streets, each with its `name` and `signals`")
    units, cycle = attempt(_units, top), attempt(_cycle_range, top)
    tables = {file.name for file in sources.table_files}
    drafts = [replace(d, signals=tuple(without_idle_times(s, tables) for s in d.signals)) for d in drafts_of(top)]
    setting = _setting(top, drafts, units, cycle)
    drafts = with_projected_positions(with_assumed(drafts, setting.across), units)
    drafts, period, counts = with_counts(top, drafts, setting.across, read)
    arteries, frames = build_arteries(drafts, setting, check_ids(drafts))
    arteries = with_volumes_resolved(arteries, drafts, frames)
    if arteries and not any(artery.weight for artery in arteries):
        fields = drafts[0].fields
        fields.fault(fields.mapping.value["weight"], "every `weight` is 0, so no band counts; raise one")
    check_artery_names(drafts)
    master, loops = attempt(master_place, top, drafts), attempt(named_loops, top, drafts)
    multiband = attempt(_multiband, top, cycle)
    if cycle is None or not arteries:
        return None
    scenario = Scenario(
        name=top.mapping.text_of("name") or arteries[0].name,
        cycle=cycle,
        arteries=tuple(arteries),
        units=units or METRIC,
        driving_side=setting.driving_side,
        allow_yellow_traps=setting.allow_yellow_traps,
        multiband=multiband,
        traffic=attempt(_traffic, top, arteries),
        loops=loops or (),
        period=period,
        counts=counts,
        origin=top.origin(),
    )
    if master and scenario.signal(master) is not STAND_IN:
        scenario = attempt(with_master_pinned, replace(scenario, master=master), top) or scenario
    scenario = attempt(_with_options, scenario, top) or scenario
    scenario = attempt(with_job_options, scenario, top) or scenario
    if all(artery.signals for artery in arteries):
        faults.extend(timing_problems(scenario))
    note_imported(top)
    acceptances = acceptances_of(top, scenario)
    scenario = with_runs(replace(scenario, acceptances=acceptances), top, drafts, read if tracks else None)
    if faults.problems or faults.omissions:
        return None
    scenario = replace(scenario, intervals=setting.intervals if checks_intervals(top, drafts, scenario) else None)
    unused = (*unused_actuation(scenario, drafts, tables), *interval_findings(scenario))
    for finding in (*implausible_values(scenario, drafts), *distances_against_positions(scenario), *unused):
        faults.note(finding)
    note_moved_seconds(layers, [signal for draft in drafts for signal in draft.signals], cycle, faults)
    for table in sources.tables:
        for finding in caption_findings(table, cycle.current, top.node("offset_reference") is not None):
            faults.note(finding)
    for finding in (*findings_of_counts(scenario), *(sources.unused() if tracks else ())):
        faults.note(finding)
    findings = reviewed(faults.findings, acceptances)
    return replace(scenario, findings=findings, digest=_digest(top.mapping, scenario))


def _require(top: Fields, key: str, way_out: str) -> None:
    if top.node(key) is None:
        raise top.omission(None, f"`{key}` is missing; {way_out}")


def _setting(top: Fields, drafts: list[Draft], units: Units | None, cycle: CycleRange | None) -> Setting:
    locked = any(attempt(signal.value, "locked") for draft in drafts for signal in draft.signals)
    return Setting(
        units=units,
        cycle=cycle,
        offset_reference=attempt(top.value, "offset_reference") or "first-green",
        driving_side=attempt(top.value, "driving_side") or "right",
        allow_yellow_traps=attempt(top.value, "allow_yellow_traps") is not False,
        longest_cycle=longest_cycle(cycle, locked) if cycle else 0.0,
        free_splits=attempt(top.value, "objective") == "traffic" and attempt(_holds_splits, top) is False,
        keeps_orders=attempt(_change, top) not in (Rung.ORDERS, None),
        intervals=attempt(interval_method, top, units),
    )


def _change(top: Fields) -> Rung:
    return Rung(top.value("traffic", "change") or "orders") if top.value("objective") == "traffic" else Rung.ORDERS


def _holds_splits(top: Fields) -> bool:
    return bool(top.value("traffic", "hold_splits")) or _change(top) is Rung.OFFSETS


def _cycle_range(top: Fields) -> CycleRange:
    cycle, node = cycle_range(top), top.node("traffic", "change")
    if node is None or _change(top).reaches(Rung.CYCLE):
        return cycle
    today = todays_cycle(top, cycle, node, f"`change: {node.value}` keeps today's cycle")
    return CycleRange(today, today, None, today)


def _units(top: Fields) -> Units:
    if top.node("units") is None:
        read_as = "so distances are read as m and speeds as km/h."
        wording = f"The scenario gives no `units`, {read_as} Add `units: metric`, or `units: us` for ft and mph."
        top.faults.note(Finding("no-units", "", f"No units are given, {read_as}", wording=wording))
    return UNITS[top.value("units", default=METRIC.name)]


def _multiband(top: Fields, cycle: CycleRange | None) -> Multiband | None:
    if top.value("objective") != "multiband":
        if top.value("multiband") and top.node("objective") is None:
            wording = "The `multiband` options have no effect without `objective: multiband`."
            detail = "Options for variable bands are given, but the plan has uniform bands."
            top.faults.note(Finding("unused-options", "", detail, wording=wording))
        return None
    least = top.node("multiband", "min_through_band")
    return Multiband(
        power=top.value("multiband", "power", default=1),
        asymmetry=top.value("multiband", "asymmetry", default=1.0),
        min_through_band=within_cycle(top, "multiband.min_through_band", least, cycle),
    )


def _traffic(top: Fields, arteries: list[Artery]) -> TrafficOptions | None:
    if top.value("objective") != "traffic":
        if top.value("traffic") and top.node("objective") is None:
            wording = "The `traffic` options have no effect without `objective: traffic`."
            detail = "Options for tuning to traffic are given, but the plan is chosen for its bands."
            top.faults.note(Finding("unused-options", "", detail, wording=wording))
        return None
    signals = [signal for artery in arteries for signal in artery.signals]
    served = (m for signal in signals for m in signal.intersection.movements if m.band_phases or m.free)
    if not any(signal is STAND_IN for signal in signals) and not any(m.volume for m in served):
        message = "`objective: traffic` needs the signals' `volumes`; add them, or take `objective: maxband`"
        raise top.omission(top.node("objective"), message)
    given = top.options("traffic")
    return replace(TrafficOptions(**given), change=_change(top), hold_splits=_holds_splits(top))


def _with_options(scenario: Scenario, top: Fields) -> Scenario:
    effort = top.value("solver", "effort")
    report: dict[str, Any] = top.options("report")
    paper = "Letter" if scenario.units == US else "A4"
    return replace(
        scenario,
        queue_model=top.value("queue_model", default="jog"),
        resolution=top.value("resolution", default=1.0),
        resolution_given=top.value("resolution") is not None,
        solver=SolverLimits(
            time_limit=top.value("solver", "time_limit", default=None if effort else SolverLimits.time_limit),
            gap=top.value("solver", "gap", default=0.0),
            effort=effort,
        ),
        report=ReportOptions(**{"paper": paper, **report}),
    )


def _digest(merged: Node, scenario: Scenario) -> str:
    """Of the values alone: not of paths, comments, spelling, encoding, or the files they are spread over."""
    content = {key: value for key, value in plain(merged).items() if key not in ("extends", "layouts")}
    for artery in content["arteries"]:
        artery.pop("runs", None)
    if scenario.runs:
        content["runs"] = [[run.when, str(run.start), run.points] for run in scenario.runs]
    if counts := scenario.counts:
        for artery in content["arteries"]:
            for signal in artery["signals"]:
                signal.pop("counts", None)
        content["counts"] = [counts.places, [hour.count.intervals for hour in counts.hours]]
        if classes := [
            [o.heavy_vehicles, o.conflicting_peds] for o in counts.hours if o.count.heavy or o.count.pedestrians
        ]:
            content["counts"].append(classes)
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
