"""A build from start to end: find, compare with the records, solve what changed, write, and index."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic

from maxband.build import digests
from maxband.build.candidates import ScenarioFile
from maxband.build.events import Event, Extracted, Failed, Ready, Skipped, Starting, Waiting
from maxband.build.folder import sole_use, sweep_drafts
from maxband.build.index import why_stale, write_index
from maxband.build.names import name_problems
from maxband.build.outputs import SHEETS, Outputs
from maxband.build.records import Ledger, Record
from maxband.build.retire import retire
from maxband.build.sets import write_sets
from maxband.build.sources import Bases, FoundSources, find_sources
from maxband.build.task import Made, Task, Watch, perform, perform_one_of_many
from maxband.cores import share_cores
from maxband.errors import InputError, MaxbandError
from maxband.failures import Failure, bad_input, failure_of

_WORK_PER_INDEX = 50
"""While building, the index is renewed after this many times as long as it last took to write."""


@dataclass(frozen=True)
class Settings:
    out: Path
    templates: Path | None = None
    jobs: int | None = None
    time_limit: float | None = None
    force: bool = False
    extracts: tuple[str, ...] = ()


def build(
    paths: Sequence[Path], settings: Settings, notify: Callable[[Event], None], watch: Watch = nullcontext
) -> None:
    """Bring the reports of the scenarios in `paths` up to date. `watch` serves a build of a single scenario."""
    found = find_sources(paths)
    if not found.sources:
        raise InputError(found.problems)
    with sole_use(settings.out, lambda: notify(Waiting())):
        _Build(settings, notify, watch).run(found)


class _Build:
    def __init__(self, settings: Settings, notify: Callable[[Event], None], watch: Watch) -> None:
        self.settings, self.notify, self.watch = settings, notify, watch
        self.ledger = Ledger(settings.out)
        self.recipe = digests.of_recipe(settings.templates, settings.out)
        self.current: set[str] = set()
        self.waiting: set[str] = set()
        """The keys of those whose reports may be replaced at any moment."""
        self.index_due = 0.0

    def run(self, found: FoundSources) -> None:
        for problem in found.problems:
            self.notify(Failed(None, bad_input([problem])))
        for path in found.foreign:
            self.notify(Skipped(path, base=False))
        pending = [candidate for candidate in self._admit(found) if not self._settle(candidate)]
        try:
            if pending:
                self._solve(pending)
            self._write_sets()
            if self.settings.extracts:
                self._write_extracts()
        finally:
            self.waiting.clear()
            try:
                self._write_index()
            except MaxbandError as error:
                self.notify(Failed(None, failure_of(error)))

    def _admit(self, found: FoundSources) -> list[ScenarioFile]:
        """The scenarios that get reports: all but the incomplete bases and those whose names are refused."""
        ledger, settings = self.ledger, self.settings
        files = [ScenarioFile(source, ledger, self.recipe, settings.force) for source in found.sources]
        extended = Bases(base for file in files for base in file.bases)
        names = {
            file.key: None if file.facts.incomplete and file.source.path in extended else file.name
            for file in files
        }
        others = [record for record in ledger if record.source not in names]
        inputs = [path for file in files for path in file.files]
        inputs += [ledger.path(record).parent / name for record in others for name in record.inputs]
        refused = name_problems([file for file in files if names[file.key]], others, inputs, ledger)
        admitted = [file for file in files if names[file.key] and file.key not in refused]

        sweep_drafts(settings.out, (file.name for file in admitted))
        bases = {key for key, name in names.items() if name is None}
        for event in retire(ledger, {file.key: file.name for file in admitted}, bases, found.folders):
            self.notify(event)
        for file in files:
            if file.key in refused:
                self._fail(file, bad_input([refused[file.key]]), ledger.get(file.key).name)
            elif names[file.key] is None:
                with suppress(MaxbandError):  # The record only saves reading the base next time.
                    ledger.save(replace(file.facts, failure=None))
                self.notify(Skipped(file.source.path, base=True))
        return admitted

    def _settle(self, candidate: ScenarioFile) -> bool:
        """Deal with a scenario that needs no solving, being current or at fault. False for any other."""
        record = self.ledger.get(candidate.key)
        # A record inherited with a name has no recipe: its reports are another scenario's.
        unchanged = candidate.unchanged and record.recipe == self.recipe
        if unchanged and self.ledger.outputs_match(record) and not self._has_more_time(record):
            pdf_missing = None if ".pdf" in record.outputs else _why_no_pdf()
            if ".pdf" in record.outputs or pdf_missing:
                self.ledger.save(replace(record, failure=None))
                self._outputs(candidate).clear_flag()
                self._ready(candidate, record, None, pdf_missing)
                return True
        if isinstance(failure := candidate.reading.result, Failure):
            self._fail(candidate, failure, candidate.name)
            return True
        return False

    def _has_more_time(self, record: Record) -> bool:
        """A time limit matters only to a plan that it cut short, and only a longer one can do better."""
        return record.cut_at is not None and (self.settings.time_limit or record.own_limit or inf) > record.cut_at

    def _solve(self, pending: list[ScenarioFile]) -> None:
        self.waiting = {candidate.key for candidate in pending}
        self._write_sets(joining=False)
        if any(self.ledger.get(candidate.key).outputs for candidate in pending):
            self._renew_index()
        settings = self.settings
        workers, threads = share_cores(len(pending), settings.jobs)
        scenarios = [candidate.reading.result for candidate in pending]
        tasks = [
            Task(scenario, settings.time_limit, settings.templates, threads)
            for scenario in scenarios
            if not isinstance(scenario, Failure)
        ]
        self.notify(Starting(len(tasks)))
        with closing(self._results(tasks, workers)) as results:
            for index, result in results:
                candidate = pending[index]
                try:
                    if isinstance(result, Made):
                        self._publish(candidate, tasks[index], result)
                    else:
                        self._fail(candidate, result, candidate.name)
                except (MaxbandError, OSError) as error:
                    self._fail(candidate, failure_of(error), candidate.name)
                self.waiting.remove(candidate.key)
                if self.waiting and monotonic() >= self.index_due:
                    self._renew_index()

    def _results(self, tasks: list[Task], workers: int) -> Generator[tuple[int, Made | Failure], None, None]:
        if len(tasks) == 1:
            yield 0, perform(tasks[0], self.watch)
            return

        from maxband.workers import Crashed, Workers

        with Workers(workers) as pool:
            for index, result in pool.results([partial(perform_one_of_many, task) for task in tasks]):
                yield index, Failure((str(result),)) if isinstance(result, Crashed) else result

    def _publish(self, candidate: ScenarioFile, task: Task, made: Made) -> None:
        outputs, contents = self._outputs(candidate), made.contents
        written = {suffix: digests.of_bytes(data) for suffix, data in contents.items()}
        previous = self.ledger.get(candidate.key).outputs
        same_page = written[".html"] == previous.get(".html")
        kept = {suffix: own for suffix, own in previous.items() if suffix.endswith(".pdf")}
        if made.pdf_missing and same_page and outputs.unedited(kept) == kept:
            contents = {suffix: outputs.path(suffix).read_bytes() for suffix in kept} | contents
            written |= kept
        own_limit = task.scenario.solver.time_limit
        record = replace(
            candidate.reading.record,
            name=candidate.name,
            outputs=written,
            warnings=made.warnings,
            headlines=made.headlines,
            cut_at=(task.time_limit or own_limit) if made.timed_out else None,
            own_limit=own_limit,
            set_title=task.scenario.report.set,
            set_part=made.set_part,
            period=str(task.scenario.period or ""),
            peak_hour=str(task.scenario.counts.peak) if task.scenario.counts else "",
        )
        older_pdf = outputs.write(contents, self.ledger.file(record))
        self.ledger.note(record)
        if not made.pdf_missing:
            outputs.discard({suffix: own for suffix, own in previous.items() if suffix not in written})
        self._ready(candidate, record, made.summary, None if ".pdf" in written else made.pdf_missing, older_pdf)

    def _ready(
        self,
        candidate: ScenarioFile,
        record: Record,
        summary: str | None,
        pdf_missing: str | None,
        older_pdf: Path | None = None,
    ) -> None:
        self.current.add(candidate.key)
        report = self._outputs(candidate).path(".html" if pdf_missing else ".pdf")
        warnings = tuple(record.warnings)
        self.notify(Ready(candidate.source.path, report, summary, warnings, record.cut_at, pdf_missing, older_pdf))
        if summary and record.sheets:
            self.notify(Extracted("Each artery's controller sheets", self._outputs(candidate).path(SHEETS)))

    def _fail(self, candidate: ScenarioFile, failure: Failure, name: str | None) -> None:
        reason = "\n".join(failure.lines)
        record = replace(self.ledger.get(candidate.key), name=name, failure=reason)
        outputs = self.ledger.outputs(record)
        stale = [outputs.path(suffix) for suffix in outputs.present()] if outputs else []
        # On a full disk this fails too. The message and the exit status still tell.
        with suppress(MaxbandError):
            self.ledger.save(record)
        events = [Failed(candidate.source.path, failure, stale[0] if stale else None)]
        try:
            if outputs and (stale or record.sheets):
                outputs.flag(f"They are from the last good build. The latest one failed:\n\n{reason}")
        except MaxbandError as error:
            events.append(Failed(None, failure_of(error)))
        for event in events:
            self.notify(event)

    def _outputs(self, candidate: ScenarioFile) -> Outputs:
        return Outputs(self.settings.out, candidate.name)

    def _write_sets(self, joining: bool = True) -> None:
        def is_current(record: Record) -> bool:
            key = record.source
            return key in self.current or not (key in self.waiting or why_stale(record, self.ledger))

        for event in write_sets(self.ledger, is_current, self.settings.templates, self.recipe, joining):
            self.notify(event)

    def _write_extracts(self) -> None:
        from maxband.build.extracts import write_extracts

        reports = [self.ledger.outputs(self.ledger.get(key)) for key in sorted(self.current)]
        for event in write_extracts(self.settings.extracts, [*filter(None, reports)], self.settings.jobs):
            self.notify(event)

    def _renew_index(self) -> None:
        """Should the build be killed, the index then has no figures that a finished report contradicts."""
        start = monotonic()
        with suppress(MaxbandError):
            self._write_index()
        self.index_due = start + (monotonic() - start) * _WORK_PER_INDEX

    def _write_index(self) -> None:
        write_index(self.ledger, self.current, self.waiting, self.settings.templates, self.recipe)


def _why_no_pdf() -> str | None:
    from maxband.report.pdf.engine import why_missing

    return why_missing()
