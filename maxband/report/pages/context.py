"""All that the report's templates are given."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from maxband.analysis.grouping import grouping_of
from maxband.analysis.types import Analysis, ArteryAnalysis
from maxband.findings.groups import by_kind
from maxband.plan.types import Plan
from maxband.report import words
from maxband.report.drawing.charts import Chart, design_speed, scan_chart, speed_chart
from maxband.report.drawing.panels import Room
from maxband.report.drawing.space_time import Panel, SpaceTime
from maxband.report.pages import sizes
from maxband.report.pages.changes import network_change
from maxband.report.pages.controller_sheet import controller_sheets
from maxband.report.pages.counts import counts_part
from maxband.report.pages.digest import digest_of
from maxband.report.pages.findings import report_findings
from maxband.report.pages.intervals import intervals_part
from maxband.report.pages.overview import SignalRow, block_delay, controller_tags, signal_rows
from maxband.report.pages.pins import pin_rows
from maxband.report.pages.runs import runs_parts
from maxband.report.pages.safety import safety_notes
from maxband.report.pages.summary import BandFigures, band_figures, lengths, mean_band, section_band
from maxband.report.pages.traffic import traffic_part
from maxband.scenario.directions import Both, Direction, each
from maxband.scenario.intersections import across_traffic
from maxband.scenario.loops import loops_of
from maxband.scenario.network import Network, network_of
from maxband.scenario.types import Artery, Place
from maxband.timing.traps import yellow_traps
from maxband.timing.types import Measured

if TYPE_CHECKING:
    from maxband.simulation.types import Simulation


@dataclass(frozen=True)
class Diagram:
    key: str
    """Unique in the report."""
    measured: Measured
    panels: list[Panel]


@dataclass(frozen=True)
class ArteryPart:
    """What the report shows of one artery."""

    index: int
    artery: Artery
    short: Both[str]
    """The directions' short names."""
    titles: Both[str]
    bands: dict[Direction, BandFigures]
    signals: list[SignalRow]
    analysis: ArteryAnalysis
    diagram: Diagram
    today: Diagram | None
    simulated: Diagram | None
    speed_chart: Chart | None
    design_speed: float | None

    @property
    def splits_change(self) -> bool:
        """Whether any through split of the settings differs from today's."""
        pairs = ((lengths(r.today.through), lengths(r.settings.through)) for r in self.signals if r.today)
        return any(abs(old[d] - new[d]) > 0.01 for old, new in pairs for d in self.artery.directions)


def report_context(plan: Plan, analysis: Analysis, simulation: Simulation | None) -> dict[str, object]:
    scenario, network = plan.scenario, network_of(plan.scenario)
    rows, tags, single = signal_rows(plan, network), controller_tags(network), len(scenario.arteries) == 1
    findings = (*plan.findings, *report_findings(plan, simulation))
    digest = digest_of(findings)
    left = sizes.left_on_page_one(plan, digest, [simulation.summary] if simulation and simulation.worse else [])
    parts = [_artery_part(plan, analysis, simulation, rows, a, left) for a in range(len(scenario.arteries))]
    bands = [band for part in parts for band in part.bands.values()]
    loops = () if single else loops_of(scenario)
    traps = list(yellow_traps(scenario, plan.settings.timing))
    piece_tags = _piece_tags(plan, network)
    return {
        "plan": plan,
        "scenario": scenario,
        "units": scenario.units,
        "analysis": analysis,
        "simulation": simulation,
        "arteries": parts,
        "rows": rows,
        "sheets": controller_sheets(plan, network, tags, traps),
        "traps": traps,
        "pins": list(pin_rows(plan, network)) if analysis.pins else [],
        "counts": counts_part(scenario),
        "intervals": intervals_part(scenario),
        "runs": runs_parts(plan),
        "across": across_traffic(scenario.driving_side).value,
        "network": network,
        "shared": [(tag, [rows[place] for place in _lead_first(network, i)]) for i, tag in tags.items()],
        "loops": loops,
        "grouping": None if single else grouping_of(scenario),
        "changes": None if single else network_change(plan, [part.bands for part in parts]),
        "main_streets": sizes.main_streets_in(left),
        "controller_tag": lambda controller: piece_tags[controller.number][0],
        "piece_tags": lambda controller: " ".join(piece_tags[controller.number]),
        "large": sizes.is_large_network(scenario),
        "mean": mean_band(bands),
        "own_speeds": any(band.depends_on_speeds for band in bands),
        "rounding_cost": max(band.rounding_cost for band in bands),
        "rounding_gain": max(-band.rounding_cost for band in bands),
        "findings": by_kind(findings),
        "safety_notes": safety_notes(scenario, findings, piece_tags),
        "digest": digest,
        "first_warnings": len(digest.kinds),  # For a firm's template that lists `plan.warnings`.
        "bands_on_page_one": sizes.bands_on_page_one(scenario),
        "schematic": None if single else _schematic(plan, network, loops, tags, left),
        "scan_chart": scan_chart(analysis.scan, plan.settings.timing.cycle) if analysis.scan else None,
        "traffic": traffic_part(plan, network),
        "words": words,
        "lengths": lengths,
        "section_band": section_band,
        "block_delay": block_delay,
    }


def _artery_part(
    plan: Plan,
    analysis: Analysis,
    simulation: Simulation | None,
    rows: dict[Place, SignalRow],
    a: int,
    page_one: float,
) -> ArteryPart:
    scenario, own = plan.scenario, analysis.arteries[a]
    artery, units = scenario.arteries[a], scenario.units
    signals = [rows[Place(a, s)] for s in range(len(artery.signals))]
    in_text = sizes.room_in_text(scenario, artery)
    taller = replace(in_text, wanted=1.4 * in_text.wanted)
    if len(scenario.arteries) == 1:
        main = sizes.room_on_page_one(scenario, artery, page_one)
    elif not sizes.is_large_network(scenario):
        main = sizes.room_above_sheet(scenario, artery, first=a == 0)
    else:
        main = sizes.room_among_arteries(scenario, artery)

    def diagram(key: str, measured: Measured, room: Room) -> Diagram:
        traces = simulation.proposed.trajectories if simulation and key == "simulated" else ()
        traffic = plan.traffic_change.today if key == "today" and plan.traffic_change else plan.traffic
        return Diagram(f"{key}-{a + 1}", measured, SpaceTime(artery, a, measured, traces, traffic).panels(room))

    return ArteryPart(
        index=a,
        artery=artery,
        short=each(lambda d: words.short_direction(artery, d)),
        titles=each(lambda d: words.direction_title(artery, d)),
        bands={d: band_figures(plan, analysis, a, d) for d in artery.directions},
        signals=signals,
        analysis=own,
        diagram=diagram("settings", plan.settings, main),
        today=diagram("today", plan.current, in_text) if plan.current else None,
        simulated=diagram("simulated", plan.settings, taller) if simulation else None,
        speed_chart=speed_chart(artery, own.speed_curve, units) if own.speed_curve else None,
        design_speed=design_speed(artery, units),
    )


def _piece_tags(plan: Plan, network: Network) -> dict[int, list[str]]:
    """By a controller's number, the extracts that it is in: its own, and then its arteries'."""
    return {
        controller.number: [f"controller-{k}", *sorted({f"artery-{place.artery + 1}" for place in places})]
        for k, (controller, places) in enumerate(zip(plan.scenario.controllers, network.places, strict=True), 1)
    }


def _lead_first(network: Network, index: int) -> list[Place]:
    return sorted(network.places[index], key=lambda place: place != network.leads[index])


def _schematic(
    plan: Plan, network: Network, loops: tuple[tuple[int, ...], ...], tags: dict[int, str], height: float
) -> object:
    # Its layout needs networkx, which a single artery should not wait for.
    from maxband.report.drawing.schematic import schematic

    return schematic(plan.scenario, network, loops, tags, sizes.schematic_height(plan.scenario, height))
