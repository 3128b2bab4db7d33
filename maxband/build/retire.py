"""Reports that no scenario stands behind any more, or not under that name."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from maxband.build.events import Event, Failed, Moved, Removed
from maxband.build.names import folded
from maxband.build.outputs import Outputs
from maxband.build.records import Ledger, Record
from maxband.errors import MaxbandError
from maxband.failures import failure_of


def retire(
    ledger: Ledger, granted: Mapping[str, str], bases: Container[str], searched: Sequence[Path]
) -> Iterator[Event]:
    """Move or remove such reports. `granted` gives this build's names by key, and `bases` its skipped bases.

    Reports whose name passes to another file, as from a.yaml to a.yml, stay as that file's last good ones.
    """
    roots = [folder.resolve() for folder in searched]
    heirs = {name: key for key, name in granted.items()}
    taken = set(map(folded, heirs))

    def reason_to_leave(record: Record, outputs: Outputs) -> str | None:
        if record.source in granted:
            return None if record.name == granted[record.source] else "it has a new name"
        if record.source in bases:
            return "its scenario is now only a base"
        if folded(outputs.name) in taken:
            return "its name has passed to another scenario"
        if not outputs.present():
            return "its files are gone" if record.outputs or ledger.is_gone(record) else None
        # A scenario outside the folders searched may only be on a drive that is not there today.
        searched_for = any(map(ledger.path(record).is_relative_to, roots))
        return "its scenario is gone" if searched_for and ledger.is_gone(record) else None

    bequests = []
    for record in ledger:
        outputs = ledger.outputs(record)
        try:
            if outputs is None:
                if ledger.is_gone(record):
                    ledger.forget(record)
            elif reason := reason_to_leave(record, outputs):
                new_name = granted.get(record.source)
                if new_name and outputs.present() and not Outputs(ledger.out, new_name).present():
                    outputs.move(new_name, record.outputs)
                    ledger.save(replace(record, name=new_name))
                    yield Moved(outputs.path(""), ledger.out / new_name)
                    continue
                if outputs.name in heirs:
                    bequests.append(Record(heirs[outputs.name], outputs.name, outputs=record.outputs))
                else:
                    yield from _remove(outputs, record, reason)
                ledger.forget(record)
        except (MaxbandError, OSError) as error:
            yield Failed(None, failure_of(error))
    for record in bequests:
        ledger.note(record)


def _remove(outputs: Outputs, record: Record, reason: str) -> Iterator[Removed]:
    present = outputs.present()
    edited = outputs.remove(record.outputs)
    if edited:
        outputs.flag(f"The report was withdrawn, since {reason}.")
    if present:
        yield Removed(outputs.path(""), reason, tuple(edited))
