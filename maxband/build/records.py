"""What earlier builds did, kept in the output folder as one small file a scenario."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from maxband.atomic import write_whole
from maxband.build import digests
from maxband.build.outputs import Outputs, sheets_among
from maxband.build.sources import identity

FOLDER = ".maxband"


@dataclass(frozen=True)
class Record:
    """A scenario's last good build, and the failure since then, if any. Its paths survive a moved repository."""

    source: str
    """The scenario's file, from the output folder."""
    name: str | None = None
    """Its reports' path below the output folder, without a suffix. None where it may write none."""
    inputs: dict[str, str] = field(default_factory=dict)
    """The digest of each file read, by its path from the scenario's folder."""
    bases: Sequence[str] = ()
    recipe: str = ""
    incomplete: bool = False
    outputs: dict[str, str] = field(default_factory=dict)
    """The digest of each report, by suffix."""
    warnings: Sequence[str] = ()
    headlines: Sequence[str] = ()
    """The warnings as the index gives them."""
    cut_at: float | None = None
    """The time limit that cut the search short, in seconds."""
    own_limit: float | None = None
    """The scenario's own time limit."""
    failure: str | None = None
    set_title: str = ""
    period: str = ""
    peak_hour: str = ""
    set_part: dict[str, Any] = field(default_factory=dict)
    """What its set needs of it beyond its reports."""

    @property
    def sheets(self) -> list[str]:
        """The suffixes of a large network's PDFs of controller sheets."""
        return sheets_among(self.outputs)


class Ledger:
    """The records of one output folder. One that is damaged counts as absent, and so costs only a rebuild."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self.folder = out / FOLDER
        self._root = os.path.realpath(out)
        loaded = map(_load, sorted(self.folder.glob("*.record")))
        self._records = {record.source: record for record in loaded if record}
        self._listings: dict[Path, set[str] | None] = {}

    def __iter__(self) -> Iterator[Record]:
        return iter(list(self._records.values()))

    def key(self, path: Path) -> str:
        try:
            return Path(os.path.relpath(identity(path), self._root)).as_posix()
        except ValueError:  # On another Windows drive.
            return identity(path).as_posix()

    def path(self, record: Record) -> Path:
        return Path(os.path.normpath(os.path.join(self._root, record.source)))

    def get(self, key: str) -> Record:
        return self._records.get(key) or Record(key)

    def outputs(self, record: Record) -> Outputs | None:
        return None if record.name is None else Outputs(self.out, record.name)

    def file(self, record: Record) -> dict[Path, bytes]:
        """The record as a file, to be written together with the reports that it describes."""
        fields = asdict(record)
        content = json.dumps({"digest": digests.of_data(fields), "record": fields}, indent=1)
        return {self._place(record): content.encode()}

    def note(self, record: Record) -> None:
        self._records[record.source] = record

    def save(self, record: Record) -> None:
        if record != self._records.get(record.source):
            self.note(record)
            write_whole(*self.file(record).popitem())

    def forget(self, record: Record) -> None:
        self._records.pop(record.source, None)
        self._place(record).unlink(missing_ok=True)

    def inputs_match(self, record: Record) -> bool:
        folder = self.path(record).parent
        return bool(record.inputs) and all(
            digests.of_file(folder / name) == digest for name, digest in record.inputs.items()
        )

    def outputs_match(self, record: Record) -> bool:
        outputs = self.outputs(record)
        if outputs is None or not record.outputs:
            return False
        return outputs.unedited(record.outputs) == record.outputs and set(outputs.present()) <= set(record.outputs)

    def is_gone(self, record: Record) -> bool:
        """Its scenario was deleted or renamed, if only in letter case. An unreadable folder proves nothing."""
        path = self.path(record)
        if path.parent not in self._listings:
            self._listings[path.parent] = _listing(path.parent)
        names = self._listings[path.parent]
        return names is not None and path.name not in names

    def _place(self, record: Record) -> Path:
        return self.folder / f"{digests.of_data(record.source)[:24]}.record"


def _listing(folder: Path) -> set[str] | None:
    try:
        return set(os.listdir(folder))
    except (FileNotFoundError, NotADirectoryError):
        return set()
    except OSError:
        return None


def _load(path: Path) -> Record | None:
    try:
        content = json.loads(path.read_bytes())
        if content["digest"] != digests.of_data(content["record"]):
            return None
        fields = content["record"].items()
        record = Record(**{key: tuple(value) if isinstance(value, list) else value for key, value in fields})  # type: ignore[arg-type]
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None
    # A build deletes files by this name and these suffixes, so they must lie inside the output folder.
    paths = [Path(f"{record.name or ''}{suffix}") for suffix in ("", *record.outputs)]
    return None if any(path.anchor or ".." in path.parts for path in paths) else record
