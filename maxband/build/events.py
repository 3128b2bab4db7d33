"""What a build tells its caller as it goes."""

from dataclasses import dataclass
from pathlib import Path

from maxband.failures import Failure


@dataclass(frozen=True)
class Waiting:
    """Another build is using the output folder."""


@dataclass(frozen=True)
class Skipped:
    """An incomplete base, or another tool's file."""

    source: Path
    base: bool


@dataclass(frozen=True)
class Removed:
    stem: Path
    """The reports' path without a suffix."""
    reason: str
    edited: tuple[Path, ...]
    """Files that were kept, since someone has changed them."""


@dataclass(frozen=True)
class Moved:
    """A scenario was reached through another folder than before, so its reports have a new name."""

    old: Path
    new: Path


@dataclass(frozen=True)
class Starting:
    """`count` scenarios are about to be solved. Each ends in a `Ready` or a `Failed`."""

    count: int


@dataclass(frozen=True)
class Ready:
    """A scenario whose reports are current."""

    source: Path
    report: Path
    """The PDF, or failing that the HTML."""
    summary: str | None
    """The plan in a few words. None where nothing had to be rebuilt."""
    warnings: tuple[str, ...]
    cut_at: float | None
    """The time limit that cut the search short, in seconds."""
    pdf_missing: str | None
    older_pdf: Path | None = None
    """The new name of a PDF that could not be replaced."""


@dataclass(frozen=True)
class Failed:
    source: Path | None
    """None where the fault is no one scenario's."""
    failure: Failure
    stale: Path | None = None
    """Its last good report."""


@dataclass(frozen=True)
class Joined:
    """The PDF of a set of plans was written."""

    pdf: Path
    plans: int


@dataclass(frozen=True)
class Extracted:
    """The PDF of one artery or controller was written, or a folder of them."""

    title: str
    pdf: Path


Event = Waiting | Skipped | Removed | Moved | Starting | Ready | Failed | Joined | Extracted
