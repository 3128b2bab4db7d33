"""Gather a scenario's file, its bases and its tables, each checked against the schema."""

import os
from collections.abc import Iterator
from functools import reduce
from pathlib import Path

from maxband.errors import InputError, Location, refusal
from maxband.files.limits import MAX_BASES, MAX_BYTES, MAX_SIGNALS, MAX_VALUES
from maxband.files.sheets import ChoiceNeeded, is_workbook
from maxband.files.text import UnreadableFile, decode, read_bytes
from maxband.findings.types import Finding
from maxband.read.document.faults import Faults
from maxband.read.document.interpret import Interpreter
from maxband.read.document.layouts import Layouts
from maxband.read.document.merge import overlay
from maxband.read.document.repeats import repeated_keys
from maxband.read.document.signal_table import Captioned, TableChoice, signal_rows
from maxband.read.document.survey import Survey, written_entry
from maxband.read.document.timing_sheets import validated_sheet
from maxband.read.document.tree import FAULTY, Entries, Node, marked_faulty
from maxband.read.document.validate import schema_errors, validated
from maxband.read.document.versions import upgraded
from maxband.read.document.yaml_tree import parse_yaml
from maxband.scenario.schema import artery_schema, scenario_schema, signal_schema
from maxband.tables.table import TableFile
from maxband.wording import listed, shown


class Sources:
    """Reads the files of one scenario, within the limits that they share."""

    def __init__(self, faults: Faults) -> None:
        self.faults = faults
        self.files: list[Path] = []
        self.bases: list[Path] = []
        self.tables: list[Captioned] = []
        self.table_files: list[TableFile] = []
        """Each with how it was read."""
        self.layouts = Layouts()
        self._bytes = self._values = 0
        self._named: dict[Path, TableFile] = {}
        self._plan: Node | None = None
        self._has_plans: dict[str, bool] = {}
        """By the name of each table's file."""
        self._interpreter = Interpreter(Survey([]))
        self._sheets: dict[str, Node] = {}
        """By artery, each `sheet` that has not yet met its workbook, which a base may name."""

    def layers_of_file(self, path: Path) -> list[Node] | None:
        """The file and then each of its bases, tables filled in. None if a faulty `extends` hides the rest."""
        written, chain, is_whole = self._chain(path)
        layers = self._layers(written, [file.parent for file in chain])
        return layers if is_whole else None

    def layouts_of_file(self, path: Path) -> Layouts:
        """Those of the file and its bases, which need have nothing else."""
        self._read_ahead(self._chain(path)[0], self.faults)
        return self.layouts

    def _chain(self, path: Path) -> tuple[list[Node], list[Path], bool]:
        written = [self._parse(self._text(path), str(path), 0)]
        chain = [path]
        while extends := written_entry(written[-1], "extends"):
            extends = Interpreter(Survey([])).interpret(extends, scenario_schema()["properties"]["extends"])
            if next(schema_errors({"extends": extends.value}), None):
                return written, chain, False
            base = _named_path(chain[-1].parent, extends)
            self.bases.append(base)
            text = self._text(base, extends)
            if os.path.realpath(base) in map(os.path.realpath, chain):
                circle = " → ".join(shown(file.name) for file in (*chain, base))
                raise refusal(extends.at, f"`extends` runs in a circle ({circle}); remove one of them")
            if len(chain) > MAX_BASES:
                raise refusal(extends.at, f"the chain of `extends` is over the limit of {MAX_BASES} bases")
            written.append(self._parse(text, str(base), len(chain)))
            chain.append(base)
        return written, chain, True

    def layers_of_text(self, text: str, name: str) -> list[Node] | None:
        self._spend(Location(name), size=len(text))
        [root] = self._layers([self._parse(text, name, 0)], [None])
        if extends := root.get("extends"):
            raise _no_folder(extends)
        return [root]

    def named_file(self, named_by: Node) -> TableFile:
        """A count or a track. Its path starts from the file that names it."""
        path = self._path_from_own_file(named_by)
        if path not in self._named:
            self.files.append(path)
            try:
                self._named[path] = self._table_file(read_bytes(path, MAX_BYTES), path)
            except UnreadableFile as error:
                raise refusal(named_by.at, f"cannot read `{shown(named_by.value, 200)}`: {error.reason}") from None
        return self._named[path]

    def with_timing_sheets(self, root: Node) -> Node:
        """In the merged files, each signal's sheet is laid under its own keys."""
        arteries = []
        for a, artery in enumerate(root.items_of("arteries")):
            if any(signal.get("timing_sheet") for signal in artery.items_of("signals")):
                signals = [self._with_sheet(root, a, s) for s in range(len(artery.items_of("signals")))]
                artery = artery.with_key("signals", artery.value["signals"].holding(signals))
            arteries.append(artery)
        return root.with_key("arteries", root.value["arteries"].holding(arteries)) if arteries else root

    def _with_sheet(self, root: Node, a: int, s: int) -> Node:
        artery, signal = root.descend(("arteries", a)), root.descend(("arteries", a, "signals", s))
        if (given := signal.get("timing_sheet")) is None:
            return signal
        signal = signal.holding({key: node for key, node in signal.value.items() if key != "timing_sheet"})
        parts = given.value if given.is_mapping else {"file": given}
        if given.value is None:
            return signal
        if "file" not in parts:
            self.faults.omission(given.at, "`timing_sheet` has no `file`; name the CSV file or the workbook")
        elif FAULTY not in (node.value for node in parts.values()):
            choice = TableChoice(parts["file"], parts.get("sheet"), parts.get("plan") or self._plan, alone=True)
            if table := self._table(self._path_from_own_file(parts["file"]), choice):
                own = self._interpreter.interpret(table.signals[0], signal_schema(), ("arteries", a, "signals", s))
                own = validated_sheet(own, signal, artery, self._interpreter.repeats, self.faults)
                self.tables.append(table._replace(signals=[own]))
                return overlay(own, signal)
        return marked_faulty(signal, ("splits",))

    def unused(self) -> Iterator[Finding]:
        """What is said of tables, but bears on none."""
        yield from self.layouts.findings()
        if self._plan and not any(self._has_plans.values()):
            detail = (
                f"The plan “{shown(self._plan.value)}” is asked for, but no timing sheet or table names any plan."
            )
            yield Finding("doubtful-table", "", detail, "Remove `timing_plan`, or choose a workbook's `sheet`.")
        elif self._plan and (same := [f"“{shown(name)}”" for name, has in self._has_plans.items() if not has]):
            detail = (
                f"No plan is named in {listed(same[:5])}, whose splits are taken for “{shown(self._plan.value)}”."
            )
            yield Finding("doubtful-table", "", detail, "Name their plan in a title, or in a column `Plan`.")

    def _path_from_own_file(self, named_by: Node) -> Path:
        if not self.files:
            raise _no_folder(named_by)
        return _named_path(Path(named_by.at.file).parent, named_by)

    def _table_file(self, data: bytes, path: Path) -> TableFile:
        self.table_files.append(TableFile(data, str(path), self.layouts.of(str(path))))
        return self.table_files[-1]

    def _read_ahead(self, written: list[Node], faults: Faults) -> None:
        """The keys by which every file's tables are read."""
        found = []
        for root in written:
            own = (entry for key in ("layouts", "timingplan") if (entry := written_entry(root, key)))
            found.append(
                validated(Interpreter(Survey([])).interpret(root.holding(Entries(own)), scenario_schema()), faults)
            )
        merged = reduce(overlay, reversed(found))
        self.layouts = Layouts(merged.get("layouts"), self.faults)
        self._plan = merged.get("timing_plan") if merged.text_of("timing_plan") else None

    def _read(self, path: Path, named_by: Node | None = None) -> bytes:
        self.files.append(path)
        try:
            data = read_bytes(path, MAX_BYTES)
        except UnreadableFile as error:
            if named_by is None:
                raise
            raise refusal(named_by.at, f"cannot read `{shown(named_by.value, 200)}`: {error.reason}") from None
        self._spend(named_by.at if named_by else Location(str(path)), size=len(data))
        return data

    def _text(self, path: Path, named_by: Node | None = None) -> str:
        return self._decoded(self._read(path, named_by), path)

    def _decoded(self, data: bytes, path: Path) -> str:
        decoded = decode(data, str(path))
        if decoded.ambiguous:
            self.faults.note(
                Finding(
                    "doubtful-encoding",
                    "",
                    "A file is not in UTF-8 and was read as cp1252, but seems to be in another encoding, "
                    "so names may be misspelt.",
                    "Save the scenario, its bases and its tables as UTF-8.",
                )
            )
        return decoded.text

    def _spend(self, at: Location, size: int = 0, values: int = 0) -> None:
        self._bytes += size
        self._values += values
        if self._bytes > MAX_BYTES or self._values > MAX_VALUES:
            limit = f"{MAX_BYTES / 1e6:g} MB" if self._bytes > MAX_BYTES else f"{MAX_VALUES:,} values"
            raise refusal(at, f"with its bases and tables the scenario is over the limit of {limit}; split it")

    def _parse(self, text: str, name: str, layer: int) -> Node:
        written, count = parse_yaml(text, name, layer=layer, room=MAX_VALUES - self._values)
        self._spend(written.at, values=count)
        if not isinstance(written.value, Entries):
            raise refusal(written.at, "this is not a scenario, which is `key: value` lines such as `maxband: 1`")
        return upgraded(written)

    def _layers(self, written: list[Node], folders: list[Path | None]) -> list[Node]:
        survey = Survey(written)
        interpreter = self._interpreter = Interpreter(survey)
        self._read_ahead(written, Faults())
        layers = [
            self._layer(root, folder, survey, interpreter) for root, folder in zip(written, folders, strict=True)
        ]
        for sheet in self._sheets.values():
            self.faults.add(sheet.at, "`sheet` is given, but the artery's `signals` name no workbook; remove it")
        stated = any(written_entry(root, "units") for root in written)
        if not stated and interpreter.in_us_units and interpreter.without_unit:
            us, bare = interpreter.in_us_units[0], interpreter.without_unit[0]
            message = (
                f"`{shown(us.text)}` is in US units, but without `units` a bare `{shown(bare.text)}` is metric"
            )
            self.faults.omission(us.at, f"{message}; add `units: us` for ft and mph, or `units: metric`")
        return layers

    def _layer(self, written: Node, folder: Path | None, survey: Survey, interpreter: Interpreter) -> Node:
        root = interpreter.interpret(written, scenario_schema())
        root = self._with_tables(root, folder, survey, interpreter)
        self.faults.extend(repeated_keys(root, interpreter.repeats))
        interpreter.repeats.clear()
        root = validated(root, self.faults)
        for index, artery in enumerate(root.items_of("arteries")):
            if artery.text_of("signals"):  # A table that could not be read.
                root = marked_faulty(root, ("arteries", index, "signals"))
        return root

    def _with_tables(self, root: Node, folder: Path | None, survey: Survey, interpreter: Interpreter) -> Node:
        arteries, signals = [], 0
        for index, artery in enumerate(root.items_of("arteries")):
            key = survey.artery_key(artery.text_of("name") or "")
            if artery.text_of("sheet"):
                self._sheets.setdefault(key, artery.value["sheet"])
                artery = artery.holding({name: node for name, node in artery.value.items() if name != "sheet"})
            if artery.text_of("signals") and (table := self._signals(artery.value["signals"], key, folder)):
                rows = artery.value["signals"].holding(table.signals)
                schema = artery_schema()["properties"]["signals"]
                rows = interpreter.interpret(rows, schema, ("arteries", index, "signals"))
                artery = artery.with_key("signals", rows)
                self.tables.append(table._replace(signals=rows.value))
            arteries.append(artery)
            signals += len(artery.items_of("signals"))
            if signals > MAX_SIGNALS:
                raise refusal(artery.at, f"the scenario is over the limit of {MAX_SIGNALS:,} signals; split it")
        return root.with_key("arteries", root.value["arteries"].holding(arteries)) if arteries else root

    def _signals(self, named_by: Node, artery: str, folder: Path | None) -> Captioned | None:
        if folder is None:
            raise _no_folder(named_by)
        return self._table(
            _named_path(folder, named_by), TableChoice(named_by, self._sheets.pop(artery, None), self._plan)
        )

    def _table(self, path: Path, choice: TableChoice) -> Captioned | None:
        table, named_by = None, choice.named_by
        try:
            if (file := self._named.get(path) if choice.alone else None) is None:
                file = self._named[path] = self._table_file(self._read(path, named_by), path)
            if not is_workbook(file.data):
                self._decoded(file.data, path)
            table = signal_rows(file, choice, MAX_VALUES - self._values)
        except ChoiceNeeded as error:
            self.faults.omissions.update(error.problems)
        except InputError as error:
            self.faults.extend(error.problems)
        if table is None:
            return None
        self._spend(named_by.at, values=table.values)
        if table.has_plans or (choice.alone and table.has_splits):
            self._has_plans[path.name] = self._has_plans.get(path.name, False) or table.has_plans
        for finding in table.findings:
            self.faults.note(finding)
        return Captioned(table.captions, table.signals)


def _named_path(folder: Path, named_by: Node) -> Path:
    """Backslashes are taken as Windows users mean them, so that a repository works everywhere."""
    return folder / str(named_by.value).replace("\\", "/")


def _no_folder(named_by: Node) -> InputError:
    message = (
        f"a scenario given as text has no folder in which to find `{shown(named_by.text)}`; save it as a file"
    )
    return refusal(named_by.at, message)
