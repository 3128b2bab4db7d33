"""The files of one report."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, product
from pathlib import Path
from typing import TYPE_CHECKING

from maxband.atomic import write_together, write_whole
from maxband.build import digests
from maxband.errors import MaxbandError

if TYPE_CHECKING:
    from maxband.plan.types import Plan
    from maxband.report import Rendered

PHASES = ".phases"
# The PDF is replaced first: it is the one that a viewer may hold locked, and then nothing else has changed.
SUFFIXES = (".pdf", ".html", ".csv", f"{PHASES}.csv", ".json")
STALE = ".stale"
SHEETS = ".sheets"
"""The folder of a large network's controller sheets. Each of its files has a suffix that starts with this."""


@dataclass(frozen=True)
class Outputs:
    out: Path
    name: str

    def path(self, suffix: str) -> Path:
        return self.out / f"{self.name}{suffix}"

    @property
    def extracts(self) -> Path:
        """The folder for the PDFs of single arteries and controllers."""
        return self.path(".extracts")

    def present(self) -> list[str]:
        return [suffix for suffix in SUFFIXES if os.path.isfile(self.path(suffix))]

    def unedited(self, written: Mapping[str, str]) -> dict[str, str]:
        """Those of some digests, by suffix, that the files still have."""
        return {suffix: own for suffix, own in written.items() if digests.of_file(self.path(suffix)) == own}

    def write(self, contents: Mapping[str, bytes], along_with: Mapping[Path, bytes] | None = None) -> Path | None:
        """Replace the reports. If there is no new PDF, an older one is renamed, and its new path returned."""
        if digests.of_bytes(contents[".html"]) != digests.of_file(self.path(".html")):
            self._outdate_extracts()
        write_together({**{self.path(suffix): data for suffix, data in contents.items()}, **(along_with or {})})
        self.clear_flag()
        for path in (self.path(suffix) for suffix in contents if suffix.endswith(".pdf")):
            _delete(stale_name(path))
        pdf = self.path(".pdf")
        return pdf.replace(stale_name(pdf)) if ".pdf" not in contents and pdf.is_file() else None

    def flag(self, reason: str) -> None:
        """Put a notice beside the reports, for whoever opens the folder and not the index."""
        name = Path(self.name).name
        notice = f"The reports named {name} in this folder are OUT OF DATE. Do not use their timing.\n\n{reason}\n"
        try:
            write_whole(self.path(f"{STALE}.txt"), notice.encode(errors="backslashreplace"))
        finally:
            self._outdate_extracts()

    def clear_flag(self) -> None:
        _delete(self.path(f"{STALE}.txt"))

    def discard(self, written: Mapping[str, str]) -> None:
        """Delete the files that still have the digests they were written with, even if marked as stale since."""
        for suffix in self.unedited(written):
            self.path(suffix).unlink()
        for suffix in sheets_among(written):
            if digests.of_file(marked := stale_name(self.path(suffix))) == written[suffix]:
                marked.unlink()
        with suppress(OSError):
            self.path(SHEETS).rmdir()

    def remove(self, written: Mapping[str, str]) -> list[Path]:
        """Discard the report. Return the files that stay, since someone has edited them."""
        self.discard(written)
        self._vacate()
        return [self.path(suffix) for suffix in self.present()]

    def move(self, name: str, written: Mapping[str, str]) -> None:
        target = Outputs(self.out, name)
        for suffix in (*self.present(), *sheets_among(self.unedited(written))):
            target.path(suffix).parent.mkdir(parents=True, exist_ok=True)
            self.path(suffix).replace(target.path(suffix))
        self.discard(written)
        self._vacate()

    def _outdate_extracts(self) -> None:
        """The sheets of each artery are extracts too."""
        patterns = product((self.extracts, self.path(SHEETS)), ("artery-*.pdf", "controller-*.pdf"))
        faults = []
        for path in sorted(path for folder, pattern in patterns for path in folder.glob(pattern)):
            try:
                if not path.name.endswith(f"{STALE}.pdf"):
                    path.replace(_free_stale_name(path))
            except OSError as error:
                faults.append(f"cannot mark {path} as out of date: {error.strerror}")
        if faults:
            raise MaxbandError("\n".join(faults))

    def _vacate(self) -> None:
        self._outdate_extracts()
        self.clear_flag()
        with suppress(OSError):
            for folder in Path(self.name).parents[:-1]:
                (self.out / folder).rmdir()


def sheets_among(suffixes: Iterable[str]) -> list[str]:
    return [suffix for suffix in suffixes if suffix.startswith(SHEETS)]


def stale_name(pdf: Path, number: int = 1) -> Path:
    """`a.pdf` gives `a.stale.pdf`, and then `a.2.stale.pdf`."""
    return pdf.with_suffix(f"{STALE}.pdf" if number == 1 else f".{number}{STALE}.pdf")


def _free_stale_name(pdf: Path) -> Path:
    """The first may be taken by a user's own copy of an earlier plan."""
    names, free = (stale_name(pdf, number) for number in count(1)), (digests.ABSENT, digests.of_file(pdf))
    return next(name for name in names if digests.of_file(name) in free)


def _delete(path: Path) -> None:
    if os.path.isfile(path):
        path.unlink()


def contents_of(rendered: Rendered) -> dict[str, bytes]:
    """The files of a report, by suffix."""
    texts = {
        ".html": rendered.html,
        ".csv": rendered.csv,
        f"{PHASES}.csv": rendered.phases_csv,
        ".json": rendered.json,
    }
    pdf = {} if rendered.pdf is None else {".pdf": rendered.pdf}
    sheets = {f"{SHEETS}/{name}": content for name, content in rendered.sheets.items()}
    return pdf | sheets | {suffix: text.encode() for suffix, text in texts.items()}


def write_report(plan: Plan, out: Path, templates: Path | None = None) -> list[Path]:
    """Write a plan's reports, named after its scenario's file. Without Pango: a warning, and no PDF."""
    from maxband.report import render_report

    scenario = plan.scenario
    file = scenario.origin.item.file
    outputs = Outputs(out, "report" if file.startswith("<") else Path(file).stem)
    origins = [scenario.origin, *(scenario.signal(place).origin for place in scenario.places())]
    inputs = {os.path.realpath(name) for name in {origin.item.file for origin in origins}}
    for path in map(outputs.path, SUFFIXES):
        if os.path.realpath(path) in inputs:
            raise MaxbandError(f"the report would replace {path}, which the scenario reads; choose another folder")
    rendered = render_report(plan, templates=templates)
    contents = contents_of(rendered)
    outputs.write(contents)
    for warning in filter(None, (*rendered.warnings, rendered.pdf_missing)):
        warnings.warn(warning, RuntimeWarning, stacklevel=3)
    # Scripts unpack these four, so the table of phases and the sheets are not among them.
    return [outputs.path(suffix) for suffix in contents if not suffix.startswith((PHASES, SHEETS))]
