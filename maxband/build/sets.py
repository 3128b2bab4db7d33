"""One PDF for the plans that name the same `report.set`. Like the index, it follows from the records."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from maxband.atomic import write_together
from maxband.build import digests
from maxband.build.events import Event, Failed, Joined
from maxband.build.names import folded
from maxband.build.outputs import Outputs, stale_name
from maxband.build.records import Ledger, Record
from maxband.errors import Location, MaxbandError, refusal
from maxband.failures import failure_of

SET = ".set"


def set_name(title: str) -> str:
    """`Station Road` gives `station-road.set`. Titles that give one name are one set."""
    return (re.sub(r"\W+", "-", title.casefold())[:60].strip("-") or "plans") + SET


def set_files(ledger: Ledger) -> dict[str, str]:
    """The title of each set that has a current PDF, by that file's name."""
    titles = {f"{set_name(record.set_title)}.pdf": record.set_title for record in ledger if record.set_title}
    return {name: title for name, title in sorted(titles.items()) if (ledger.out / name).is_file()}


def write_sets(
    ledger: Ledger, is_current: Callable[[Record], bool], templates: Path | None, recipe: str, joining: bool
) -> Iterator[Event]:
    """A set is joined only while all its plans are current. Otherwise its PDF is renamed as stale."""
    sets = defaultdict(list)
    for record in ledger:
        if record.set_title and record.outputs:
            sets[set_name(record.set_title)].append(record)
    reports = {folded(record.name) for record in ledger if record.name}
    for name in sorted({*sets, *(stamp.stem for stamp in ledger.folder.glob(f"*{SET}.stamp"))}):
        members = sorted(sets[name], key=lambda record: (record.period or "~", folded(record.source)))
        files, stamp = Outputs(ledger.out, name), ledger.folder / f"{name}.stamp"
        pdf = files.path(".pdf")
        stale = stale_name(pdf)
        try:
            if folded(name) in reports:
                stamp.unlink(missing_ok=True)
                if members and joining:
                    message = "a scenario's report has this set's name; rename the scenario, or `report.set`"
                    raise refusal(Location(str(pdf)), message)
            elif not members:
                for path in (pdf, stale, stamp):
                    path.unlink(missing_ok=True)
            elif not all(is_current(record) and ".pdf" in record.outputs for record in members):
                if pdf.is_file():
                    pdf.replace(stale)
            elif digests.of_file(stamp) != digests.of_bytes(_stamp(members, recipe, digests.of_file(pdf))):
                if pdf.is_file():
                    pdf.replace(stale)
                if joining and (content := _joined(members, ledger.out, templates)):
                    write_together({pdf: content, stamp: _stamp(members, recipe, digests.of_bytes(content))})
                    stale.unlink(missing_ok=True)
                    yield Joined(pdf, len(members))
        except (MaxbandError, OSError) as error:
            yield Failed(None, failure_of(error))


def _stamp(members: Sequence[Record], recipe: str, digest: str) -> bytes:
    return digests.of_data([recipe, [record.outputs for record in members], digest]).encode()


def _joined(members: Sequence[Record], out: Path, templates: Path | None) -> bytes | None:
    from maxband.report.plan_set import SetMember, render_set

    def member(record: Record) -> SetMember:
        files = Outputs(out, record.name or "")
        document = json.loads(files.path(".json").read_bytes())
        return SetMember(document, files.path(".pdf").read_bytes(), record.period, record.peak_hour)

    return render_set(members[0].set_title, [member(record) for record in members], templates)
