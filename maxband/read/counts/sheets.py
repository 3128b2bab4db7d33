"""Which sheets of a count's file are read, and the class that each stands for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from maxband.errors import InputError, Location, refusal
from maxband.files.sheets import Cell, sheet_names
from maxband.read.counts.blocks import CountLines, blocks_of, lines_of_blocks
from maxband.read.counts.classes import has_cars
from maxband.read.counts.header import is_sure
from maxband.read.counts.lines import CountTable, tallies_in
from maxband.read.counts.tallies import UNKNOWN
from maxband.read.counts.titles import Title, day_in, is_approach, scope_in, sheet_title, title_of
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL, motor_in
from maxband.tables.questions import Query, unanswered
from maxband.tables.table import TableFile
from maxband.wording import listed, shown


@dataclass(eq=False)
class _Sheet:
    name: Title
    blocks: list[CountTable] = field(default_factory=list)
    fault: InputError | None = None
    """It counts only if the sheet is needed."""

    @property
    def timed(self) -> list[CountTable]:
        return [block for block in self.blocks if block.rows.timed]


def lines_of(file: TableFile, chosen: str | None) -> CountLines:
    """Raises `InputError`."""
    names: Sequence[str | None] = sheet_names(file.data, file.name) if chosen is None else [chosen]
    sheets = [_sheet(file, name, alone=len(names) < 2) for name in names or [None]]
    others = [own for own in sheets if own.name.scope in (PEOPLE, BIKES)]
    counts = [
        own for own in sheets if own not in others and (own.fault or any(is_sure(b.table) for b in own.timed))
    ]
    counts = counts or [min(sheets, key=lambda own: (not own.timed, own in others, not own.blocks))]
    if any(has_cars(own.name.scope or "") for own in counts):
        counts = [own for own in counts if not (own.fault and own.name.scope == TOTAL)]
    found = CountLines()
    for sheet in sheets:
        own = CountLines()
        if sheet in counts:
            scope = _scope(sheet, counts)
            if sheet.fault:
                raise sheet.fault
            own = lines_of_blocks(sheet.timed, sheet.name, scope)
        elif sheet in others:
            with suppress(InputError):
                own = lines_of_blocks(sheet.timed, sheet.name, sheet.name.scope or "")
        elif sheet.timed and motor_in(sheet.name.scope or ""):
            # Its vehicles would be missing from those of the other sheets.
            sheet.timed[0].columns.tallies([], "")
            raise sheet.timed[0].lacking()
        if sheet.name.others and sheet not in counts:
            found.left_out.append(sheet.name.cell.text)
        if not own.lines and sheet.name.cell.text:
            file.account.pass_over(f"the sheet {shown(sheet.name.cell.text)}")
        found = CountLines(found.lines + own.lines, found.left_out + own.left_out, found.doubts + own.doubts)
    if not any(tally.is_motor for tally in tallies_in(found.lines)):
        raise _no_vehicles(counts[0], file)
    return found


def _sheet(file: TableFile, name: str | None, *, alone: bool) -> _Sheet:
    """A class of motor vehicles that is chosen, or the only one, stands for them all."""
    title = sheet_title(name or "", file)
    sheet = _Sheet(title._replace(scope="") if alone and title.scope not in (None, PEOPLE, BIKES) else title)
    try:
        sheet.blocks = [] if sheet.name.scope == DERIVED else blocks_of(file, name)
    except InputError as error:
        sheet.fault = error
    return sheet


def _scope(sheet: _Sheet, counts: list[_Sheet]) -> str:
    """Beside others, a sheet whose name and titles give no class or day could hold anything."""
    name = sheet.name.cell.text
    if sheet.name.scope is not None or len(counts) == 1 or day_in(name):
        return sheet.name.scope or ""
    if any(is_approach(sheet.name.cell, block.table.file.layout) for block in sheet.timed):
        return ""
    titled = {other: {scope_in(block.titles) for block in other.timed} for other in counts}
    own = titled.pop(sheet)
    if len(own) == 1 and None not in own and not any(own & other for other in titled.values()):
        return ""
    # Beside classes that are known, it may yet prove to be their sum.
    if any(other.name.scope is not None for other in counts) and not sheet.fault:
        return UNKNOWN + name
    names = [other.name.cell.text for other in counts]
    message = f"the sheets {listed([f'`{shown(own)}`' for own in names[:10]])} all hold counts"
    message += "; choose one with `sheet` in `counts`, or with --sheet"
    at = Location(sheet.name.cell.at.file)
    questions = [Query(at, message, "words", other.name.cell.text) for other in counts if other.name.scope is None]
    tables = [block.table for other in counts for block in other.timed]
    raise unanswered(tables[0], questions) if tables else refusal(at, message)


def _no_vehicles(sheet: _Sheet, file: TableFile) -> InputError:
    block = next(iter(sheet.timed or sheet.blocks), None)
    if block is None:
        return refusal(Location(file.name), "no rows of figures are found; export the count again")
    labels = [title_of(Cell(text, block.table.at), file.layout) for text in sorted(block.columns.classes)]
    titles = (*block.titles, sheet.name, *labels)
    if named := [own.cell.text for own in titles if own.scope in (PEOPLE, BIKES, DERIVED)]:
        message = f"by `{shown(named[0])}` no motor vehicles are counted here; say `vehicles` if they are"
        return unanswered(block.table, [Query(block.table.at, message, "words", named[0])])
    return block.lacking()
