"""The page that lists every scenario of a repository."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class IndexArtery:
    """The bands of the controller settings, in seconds. A one-way artery has no inbound band."""

    name: str
    outbound: float
    inbound: float | None
    at_design_speeds: tuple[float, ...] = ()
    """The same bands at the design speeds, where the plan gives them."""


@dataclass(frozen=True)
class IndexEntry:
    source: str
    """The scenario's file, as the page should name it."""
    name: str = ""
    links: tuple[str, ...] = ()
    """Its output files, relative to the page, with forward slashes."""
    status: str | None = None
    cycle: float | None = None
    arteries: tuple[IndexArtery, ...] = ()
    warnings: tuple[str, ...] = ()
    failure: str | None = None
    """Why the scenario does not build now. Any links and figures are then shown as stale."""
    current_kept: bool = False
    delays: tuple[float, ...] = ()
    """With volumes: seconds for a vehicle at a signal, today if that is known, and then under the settings."""
    unfinished: bool = False
    """A build has yet to finish with it, so nothing is known of its files."""
    sheets: tuple[str, ...] = ()
    """A large network's PDFs of each artery's controller sheets, written like `links`."""


def index_entry(
    source: str, document: Mapping[str, Any], links: Iterable[str], failure: str | None = None
) -> IndexEntry:
    """The entry for a plan in the plan format."""
    settings = document["settings"]
    return IndexEntry(
        source=source,
        name=document["name"],
        links=tuple(links),
        status=document["status"],
        cycle=settings["cycle_s"],
        arteries=tuple(map(_artery, settings["arteries"])),
        warnings=tuple(document["warnings"]),
        failure=failure,
        current_kept=document.get("current_kept", False),
        delays=tuple(
            timing["traffic"]["delay_per_vehicle_s"]
            for timing in (document.get("current", {}), settings)
            if "traffic" in timing
        ),
    )


def _artery(artery: Mapping[str, Any]) -> IndexArtery:
    bands, design = artery["band_s"], artery.get("design_band_s")
    directions = ("outbound",) if artery["one_way"] else ("outbound", "inbound")
    at_design_speeds = tuple(design[d] for d in directions) if design else ()
    inbound = None if artery["one_way"] else bands["inbound"]
    return IndexArtery(artery["name"], bands["outbound"], inbound, at_design_speeds)


def render_index(
    entries: Iterable[IndexEntry], templates: Path | None = None, sets: Mapping[str, str] | None = None
) -> str:
    """`sets` gives the title of each set of plans, by its PDF, or where it has none by its workbook."""
    from maxband.report.templating import Templates

    return Templates(templates).render("index.html", entries=list(entries), sets=sets or {})
