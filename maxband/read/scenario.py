"""From a scenario's validated files to the `Scenario`, with every fault that shows on the way."""

import hashlib
import json
from dataclasses import replace
from functools import reduce

from maxband.read.arteries import STAND_IN, build_artery
from maxband.read.cycle import cycle_range, note_moved_seconds, within_cycle
from maxband.read.drafts import Draft, drafts_of
from maxband.read.faults import Faults
from maxband.read.fields import Fields, attempt
from maxband.read.merge import extended
from maxband.read.references import check_artery_names, check_ids, master_place, named_loops
from maxband.read.signals import Setting
from maxband.read.tree import Node, plain
from maxband.read.versions import FORMAT
from maxband.read.volumes import with_volumes_resolved
from maxband.scenario.types import Artery, CycleRange, Multiband, ReportOptions, Scenario, SolverLimits
from maxband.scenario.units import METRIC, UNITS, US, Units
from maxband.timing.checks import timing_problems


def build_scenario(layers: list[Node], faults: Faults) -> Scenario | None:
    """`layers` are a file and then its bases. None if anything is at fault."""
    top = Fields(reduce(lambda base, variant: extended(base, variant, faults), reversed(layers)), "", faults)
    attempt(_require, top, "maxband", f"start the file with `maxband: {FORMAT}`, the version of the format")
    attempt(_require, top, "arteries", "list the streets, each with its `name` and `signals`")
    units, cycle = attempt(_units, top), attempt(cycle_range, top)
    reference = attempt(top.value, "offset_reference") or "first-green"
    drafts = drafts_of(top)
    arteries = [build_artery(draft, Setting(units, cycle, reference)) for draft in drafts]
    arteries = with_volumes_resolved(arteries, drafts)
    if arteries and not any(artery.weight for artery in arteries):
        fields = drafts[0].fields
        fields.fault(fields.mapping.value["weight"], "every `weight` is 0, so no band counts; raise one")
    check_artery_names(drafts)
    arteries = _without_doubtful_meetings(arteries, drafts, check_ids(drafts))
    master, loops = attempt(master_place, top, drafts), attempt(named_loops, top, drafts)
    multiband = attempt(_multiband, top, cycle)
    if cycle is None or not arteries:
        return None
    scenario = Scenario(
        name=top.mapping.text_of("name") or arteries[0].name,
        cycle=cycle,
        arteries=tuple(arteries),
        units=units or METRIC,
        multiband=multiband,
        loops=loops or (),
        origin=top.origin(),
    )
    if master and scenario.signal(master) is not STAND_IN:
        scenario = replace(scenario, master=master)
    scenario = attempt(_with_options, scenario, top) or scenario
    if all(artery.signals for artery in arteries):
        faults.extend(timing_problems(scenario))
    if faults.problems or faults.omissions:
        return None
    note_moved_seconds(layers, [signal for draft in drafts for signal in draft.signals], cycle, faults)
    return replace(scenario, notes=tuple(faults.notes), digest=_digest(top.mapping))


def _require(top: Fields, key: str, way_out: str) -> None:
    if top.node(key) is None:
        raise top.omission(None, f"`{key}` is missing; {way_out}")


def _units(top: Fields) -> Units:
    if top.node("units") is None:
        top.faults.note(
            "The scenario gives no `units`, so distances are read as m and speeds as km/h. "
            "Add `units: metric`, or `units: us` for ft and mph."
        )
    return UNITS[top.value("units", default=METRIC.name)]


def _multiband(top: Fields, cycle: CycleRange | None) -> Multiband | None:
    if top.value("objective") != "multiband":
        if top.value("multiband") and top.node("objective") is None:
            top.faults.note("The `multiband` options have no effect without `objective: multiband`.")
        return None
    least = top.node("multiband", "min_through_band")
    return Multiband(
        power=top.value("multiband", "power", default=1),
        asymmetry=top.value("multiband", "asymmetry", default=1.0),
        min_through_band=within_cycle(top, "multiband.min_through_band", least, cycle),
    )


def _with_options(scenario: Scenario, top: Fields) -> Scenario:
    effort = top.value("solver", "effort")
    report = {key: top.value("report", key) for key in top.value("report", default={})}
    paper = "Letter" if scenario.units == US else "A4"
    return replace(
        scenario,
        queue_model=top.value("queue_model", default="jog"),
        resolution=top.value("resolution", default=1.0),
        solver=SolverLimits(
            time_limit=top.value("solver", "time_limit", default=None if effort else SolverLimits.time_limit),
            gap=top.value("solver", "gap", default=0.0),
            effort=effort,
        ),
        report=ReportOptions(**({"paper": paper} | report)),
    )


def _without_doubtful_meetings(arteries: list[Artery], drafts: list[Draft], misused: set[str]) -> list[Artery]:
    """Signals that share a controller with a faulty one cannot be judged, so they get stand-ins too."""
    doubtful: set[tuple[str, str | None]] = {("id", id_) for id_ in misused}
    for artery, draft in zip(arteries, drafts, strict=True):
        for signal, fields in zip(artery.signals, draft.signals, strict=True):
            if signal is STAND_IN:
                doubtful |= {(key, fields.mapping.text_of(key)) for key in ("id", "controller")}
    doubtful -= {("id", None), ("controller", None)}
    return [
        replace(
            artery,
            signals=tuple(
                STAND_IN if doubtful & {("id", s.id), ("controller", s.controller)} else s for s in artery.signals
            ),
        )
        for artery in arteries
    ]


def _digest(merged: Node) -> str:
    """Of the values alone: not of paths, comments, spelling, encoding, or the files they are spread over."""
    content = {key: value for key, value in plain(merged).items() if key != "extends"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
