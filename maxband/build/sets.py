"""A PDF and a workbook for the plans of one `report.set`. Like the index, they follow from the records."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, cast

from maxband.atomic import write_together
from maxband.build import digests
from maxband.build.events import Event, Failed, Joined
from maxband.build.names import folded
from maxband.build.outputs import STALE, Outputs
from maxband.build.records import Ledger, Record
from maxband.errors import Location, MaxbandError, refusal
from maxband.failures import failure_of
from maxband.version import __version__

if TYPE_CHECKING:
    from maxband.report.sets.part import SetPart

SET = ".set"


def set_name(title: str) -> str:
    """`Station Road` gives `station-road.set`. Titles that give one name are one set."""
    return (re.sub(r"\W+", "-", title.casefold())[:60].strip("-") or "plans") + SET


def set_files(ledger: Ledger) -> dict[str, str]:
    """The title of each current set, by the name of its PDF, or without Pango of its workbook."""
    titles = {set_name(record.set_title): record.set_title for record in ledger if record.set_title}
    files = {
        name: next(filter(Path.is_file, _SetFiles(Outputs(ledger.out, name))), None) for name in sorted(titles)
    }
    return {path.name: titles[name] for name, path in files.items() if path}


def write_sets(
    ledger: Ledger, is_current: Callable[[Record], bool], templates: Path | None, recipe: str, joining: bool
) -> Iterator[Event]:
    """A set is joined only while all its plans are current. Otherwise its files are renamed as stale."""
    sets = defaultdict(list)
    for record in ledger:
        if record.set_title and record.outputs:
            sets[set_name(record.set_title)].append(record)
    reports = {folded(record.name) for record in ledger if record.name}
    for name in sorted({*sets, *(stamp.stem for stamp in ledger.folder.glob(f"*{SET}.stamp"))}):
        members = sorted(sets[name], key=lambda record: (record.period or "~", folded(record.source)))
        files, stamp = _SetFiles(Outputs(ledger.out, name)), ledger.folder / f"{name}.stamp"
        try:
            if folded(name) in reports:
                stamp.unlink(missing_ok=True)
                if members and joining:
                    message = "a scenario's report has this set's name; rename the scenario, or `report.set`"
                    raise refusal(Location(str(files.pdf)), message)
            elif not members:
                for path in (*files, *map(_stale, files), stamp):
                    path.unlink(missing_ok=True)
            elif not all(
                is_current(record) and record.set_part.get("version") == __version__ for record in members
            ):
                files.mark_stale()
            elif not _is_joined(members, files, stamp, recipe):
                files.mark_stale()
                if joining:
                    contents = dict(zip(files, _joined(members, ledger.out, templates), strict=True))
                    written = (digests.of_bytes(own) if own else digests.ABSENT for own in contents.values())
                    made = {path: own for path, own in contents.items() if own}
                    write_together({**made, stamp: _stamp(members, recipe, written)})
                    for path in made:
                        _stale(path).unlink(missing_ok=True)
                    yield Joined(next(iter(made)), len(members))
        except (MaxbandError, OSError) as error:
            yield Failed(None, failure_of(error))


class _SetFiles:
    def __init__(self, outputs: Outputs) -> None:
        self.pdf, self.workbook = outputs.path(".pdf"), outputs.path(".xlsx")

    def __iter__(self) -> Iterator[Path]:
        return iter((self.pdf, self.workbook))

    def mark_stale(self) -> None:
        for path in filter(Path.is_file, self):
            path.replace(_stale(path))


def _is_joined(members: Sequence[Record], files: _SetFiles, stamp: Path, recipe: str) -> bool:
    """Pango may have been missing for the set alone, and be back."""
    if not files.pdf.is_file() and all(".pdf" in record.outputs for record in members):
        return False
    return digests.of_file(stamp) == digests.of_bytes(_stamp(members, recipe, map(digests.of_file, files)))


def _stale(path: Path) -> Path:
    return path.with_suffix(STALE + path.suffix)


def _stamp(members: Sequence[Record], recipe: str, files: Iterable[str]) -> bytes:
    """`files` are the digests of the set's own."""
    return digests.of_data([recipe, [[record.outputs, record.set_part] for record in members], *files]).encode()


def _joined(members: Sequence[Record], out: Path, templates: Path | None) -> tuple[bytes | None, bytes]:
    from maxband.report.plan_set import SetMember, render_set

    def member(record: Record) -> SetMember:
        files = Outputs(out, record.name or "")
        document = json.loads(files.path(".json").read_bytes())
        report = files.path(".pdf").read_bytes() if ".pdf" in record.outputs else None
        return SetMember(document, report, record.period, record.peak_hour, cast("SetPart", record.set_part))

    return render_set(members[0].set_title, [member(record) for record in members], templates)
