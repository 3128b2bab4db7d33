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


def index_entry(
    source: str, document: Mapping[str, Any], links: Iterable[str], failure: str | None = None
) -> IndexEntry:
    """The entry for a plan in the plan format."""
    settings = document["settings"]
    arteries = tuple(
        IndexArtery(a["name"], a["band_s"]["outbound"], None if a["one_way"] else a["band_s"]["inbound"])
        for a in settings["arteries"]
    )
    return IndexEntry(
        source=source,
        name=document["name"],
        links=tuple(links),
        status=document["status"],
        cycle=settings["cycle_s"],
        arteries=arteries,
        warnings=tuple(document["warnings"]),
        failure=failure,
    )


def render_index(entries: Iterable[IndexEntry], templates: Path | None = None) -> str:
    from maxband.report.templating import Templates

    return Templates(templates).render("index.html", entries=list(entries))
