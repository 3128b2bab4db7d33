"""The index page. It follows from the records and the files, so it also covers scenarios outside this build."""

import json
from collections.abc import Container
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from pathlib import Path

from maxband.atomic import write_together
from maxband.build import digests
from maxband.build.names import INDEX, folded
from maxband.build.outputs import STALE, Outputs
from maxband.build.records import Ledger, Record
from maxband.build.sets import set_files
from maxband.errors import InputError, MaxbandError

_UNFINISHED = (
    "A build was working on it when this page was written, so its files may be old or new. "
    "If no build is running, build again."
)


@dataclass(frozen=True)
class _Row:
    source: str
    links: tuple[str, ...]
    sheets: tuple[str, ...]
    plan: str | None
    """The digest that its JSON had when it was written."""
    warnings: tuple[str, ...]
    failure: str | None
    waiting: bool


def write_index(
    ledger: Ledger, current: Container[str], waiting: Container[str], templates: Path | None, recipe: str
) -> None:
    """Bring the page up to date. `current` holds the keys of the records just checked or built.

    Those in `waiting` are about to be rebuilt. They get no figures, since the page may outlive them.
    """
    records = [record for record in ledger if record.failure or record.outputs]
    rows = [_row(record, ledger, record.source in current, record.source in waiting) for record in records]
    sets = set_files(ledger)
    rows.sort(key=lambda row: (folded(row.source), row.source))
    page, stamp = Outputs(ledger.out, INDEX), ledger.folder / "index.stamp"

    def stamp_for(digest: str) -> bytes:
        return digests.of_data([recipe, [astuple(row) for row in rows], sets, digest]).encode()

    if digests.of_file(stamp) == digests.of_bytes(stamp_for(digests.of_file(page.path(".html")))):
        return
    try:
        try:
            html, fault = _render(rows, sets, ledger.out, templates), None
        except InputError as error:
            # The page that lists the failures must survive the firm's template that caused them.
            html, fault = _render(rows, sets, ledger.out, None), error
        write_together({page.path(".html"): html, stamp: b"" if fault else stamp_for(digests.of_bytes(html))})
    except MaxbandError:
        # The old page may call a report current that no longer is. Renaming works on a full disk too.
        with suppress(OSError):
            if page.path(".html").is_file():
                page.path(".html").replace(page.path(f"{STALE}.html"))
        raise
    page.path(f"{STALE}.html").unlink(missing_ok=True)
    if fault:
        raise fault


def _row(record: Record, ledger: Ledger, current: bool, waiting: bool) -> _Row:
    file, outputs = Path(record.source), ledger.outputs(record)
    return _Row(
        source=f"{record.name}{file.suffix}" if record.name else file.name,
        links=tuple(f"{outputs.name}{suffix}" for suffix in outputs.present()) if outputs else (),
        sheets=tuple(f"{record.name}{own}" for own in record.sheets if outputs and outputs.path(own).is_file()),
        plan=record.outputs.get(".json"),
        warnings=tuple(record.headlines or record.warnings),
        failure=None if current else why_stale(record, ledger),
        waiting=waiting,
    )


def why_stale(record: Record, ledger: Ledger) -> str | None:
    if record.failure:
        return record.failure
    if ledger.is_gone(record):
        return "Its scenario has been moved or deleted."
    if not ledger.inputs_match(record):
        return "Its scenario has changed since this report was built."
    if not ledger.outputs_match(record):
        return "Files of this report have been edited or deleted since it was built."
    return None


def _render(rows: list[_Row], sets: dict[str, str], out: Path, templates: Path | None) -> bytes:
    from maxband.report import IndexEntry, index_entry, render_index

    def entry(row: _Row) -> IndexEntry:
        if row.waiting:
            return IndexEntry(row.source, links=row.links, failure=_UNFINISHED, unfinished=True)
        data = next(((out / link).read_bytes() for link in row.links if link.endswith(".json")), b"")
        if digests.of_bytes(data) != row.plan:
            return IndexEntry(row.source, links=row.links, failure=row.failure)
        current = index_entry(row.source, json.loads(data), row.links, row.failure)
        return replace(current, warnings=row.warnings, sheets=row.sheets)

    return render_index(map(entry, rows), templates, sets).encode(errors="backslashreplace")
