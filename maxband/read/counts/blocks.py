"""The tables of a count's sheet, each with the class, the day and the intersection that its titles give it."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from maxband.errors import InputError, refusal
from maxband.files.limits import MAX_TABLES
from maxband.files.sheets import Cell, Row, own_texts
from maxband.read.counts.header import COUNTS, is_sure, is_timed, times_down
from maxband.read.counts.lines import CountTable, TimedLine, tallies_in
from maxband.read.counts.tallies import SUM, UNKNOWN
from maxband.read.counts.titles import (
    Title,
    date_in,
    day_in,
    intersection_in,
    is_approach,
    says_ending,
    scope_in,
    title_of,
    unexplained,
)
from maxband.read.counts.totals import doubts_of_total_rows
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL, bearing_of, by_compass, plain_words
from maxband.tables.account import line_of
from maxband.tables.questions import Query, unanswered
from maxband.tables.table import Table, TableFile, tables_in
from maxband.wording import listed, shown


@dataclass
class CountLines:
    lines: list[TimedLine] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    doubts: list[tuple[TimedLine, str]] = field(default_factory=list)
    """Each holds wherever that line is used."""


def blocks_of(file: TableFile, sheet: str | None) -> list[CountTable]:
    """Raises `InputError`."""
    blocks: list[CountTable] = []
    tables = tables_in(file, times_down(file.rows(COUNTS, sheet)), COUNTS)
    for table in (part for whole in tables for part in _parts(whole)):
        try:
            block = CountTable(table)
        except InputError:
            if is_sure(table):
                raise
            continue
        file.account.pass_rows([*table.titles, *([] if block.rows.timed else table.written), *block.rows.others])
        last = next((own for own in blocks[::-1] if own.rows.timed), None)
        if last and not block.rows.timed and _headings(block) == _headings(last):
            # A summary under the same headings.
            last.rows.totals.extend((row, len(last.rows.timed)) for row, _ in block.rows.totals)
        blocks.append(block)
    return blocks


def _parts(table: Table) -> Iterator[Table]:
    """A class or an intersection may start with a title alone, under the same headings."""

    def is_title(row: Row) -> bool:
        texts = own_texts(row)
        if len(texts) - texts.count("") > 2 or not (cells := [cell for cell in row if cell.text]):
            return False
        scope = None if any(map(str.isdigit, texts)) else title_of(cells[0], table.file.layout).scope
        return scope not in (None, "", TOTAL, DERIVED) or bool(intersection_in([row]))

    titles, start = table.titles, 0
    cuts = [i for i, row in enumerate(table.body[:-1]) if is_title(row) and is_timed(table.body[i + 1])]
    if len(cuts) > MAX_TABLES:
        raise refusal(table.at, f"the sheet is over the limit of {MAX_TABLES:,} tables; split it")
    for cut in cuts:
        if cut > start:
            yield replace(table, titles=titles, body=table.body[start:cut])
        titles, start = [*(titles if cut == start else []), table.body[cut]], cut + 1
    yield replace(table, titles=titles, body=table.body[start:])


def lines_of_blocks(blocks: Sequence[CountTable], name: Title, scope: str) -> CountLines:
    """`blocks` have timed rows. `name` and `scope` are their sheet's. Raises `InputError`."""
    _date(blocks, name.cell.text)
    _head(blocks, name)
    _classify(blocks, name, scope)
    found, has_peak = CountLines(), False
    for block in blocks:
        has_peak |= _speaks_of_peak(block.above)
        try:
            lines = list(block.lines(repeated=bool(found.lines) and has_peak))
        except InputError:
            is_needed = is_sure(block.table) or not any(is_sure(own.table) for own in blocks)
            if is_needed and block.scope not in (PEOPLE, BIKES):
                raise
            block.table.file.account.pass_over(f"the table at {line_of(block.table.at)}")
            lines = []
        has_peak |= _speaks_of_peak([*block.rows.others, *(row for row, _ in block.rows.totals)])
        if block.scope in (PEOPLE, BIKES, DERIVED):
            found.left_out += [title.cell.text for title in block.titles if title.scope == block.scope]
        found.left_out += block.columns.left_out
        found.doubts += [(lines[0], doubt) for doubt in _title_doubts(block, name, lines)]
        found.lines += lines
    sites = dict.fromkeys(filter(None, (intersection_in(own.table.titles) for own in blocks if not own.site)))
    if len(sites) > 1 and found.lines and not found.lines[0].sites:
        names = listed([f"“{shown(site)}”" for site in list(sites)[:3]])
        found.doubts.append((found.lines[0], f"the tables of {names} are read as one intersection's."))
    found.doubts += doubts_of_total_rows(found.lines)
    return found


def _headings(block: CountTable) -> list[list[str]]:
    return [own_texts(row)[1:] for row in block.table.header]


def _speaks_of_peak(rows: Sequence[Row]) -> bool:
    return any("peak" in text.lower() for row in rows for text in own_texts(row))


def _date(blocks: Sequence[CountTable], sheet: str) -> None:
    date, ending = day_in(sheet), False
    for block in blocks:
        block.date = date = date_in(block.above) or date
        ending |= says_ending(block.above)
        block.marks = "end" if ending and block.marks == "time" else block.marks


def _head(blocks: Sequence[CountTable], name: Title) -> None:
    """A table of turns alone may have its approach for a title. Of several such tables, each must."""
    for block in (own for own in blocks if not _ways(own)):
        last = _last_title(block)
        named = (cell for cell in (*last, name.cell) if is_approach(cell, block.table.file.layout))
        is_bare = len(blocks) > 1 and not block.table.key
        block.columns.approach = next(named, last[0] if last and is_bare and not block.columns.labels else None)


def _last_title(block: CountTable) -> list[Cell]:
    """Its cell, if there is one."""
    return [cell for row in block.table.titles[-1:] for cell in row if cell.text and not cell.is_copy][-1:]


def _ways(block: CountTable) -> frozenset[str]:
    arms = block.table.file.layout.arms
    texts = (by_compass(plain_words(text), arms)[0] for row in _headings(block) for text in row)
    stated = (plain_words(text) for text in block.table.file.layout.columns.values())
    return frozenset(own.approach for text in (*texts, *stated) if (own := bearing_of(text)))


def _start(block: CountTable) -> Hashable:
    """Equal for tables that count the same traffic from the same time on."""
    first, ways = block.rows.timed[0], block.columns.approach.text if block.columns.approach else _ways(block)
    return first.stamp, first.date or block.date, first.sites, block.site, tuple(_headings(block)[-1]), ways


def _classify(blocks: Sequence[CountTable], name: Title, scope: str) -> None:
    """A table goes on from the one before, unless it counts the same times again. Then its title must say why."""
    summaries = [own for own in blocks[1:] if _speaks_of_peak(own.table.titles) and scope_in(own.titles) is None]
    sites, site = [intersection_in(block.table.titles) for block in blocks], ""
    if len(set(sites) - {""}) > 1 and len(set(map(_start, blocks))) < len(blocks):
        for block, own in zip(blocks, sites, strict=True):
            block.site = site = own or site
    starts, last = Counter(_start(block) for block in blocks if block not in summaries), scope
    for block in blocks:
        titled, is_again = scope_in(block.titles), block not in summaries and starts[_start(block)] > 1
        cells = _last_title(block)
        if scope.startswith(UNKNOWN):
            block.columns.unknown[scope] = name.cell
        elif titled is not None and scope not in (PEOPLE, BIKES):
            last = scope or titled if titled in ("", TOTAL) else titled
        elif is_again and scope not in (PEOPLE, BIKES):
            last = UNKNOWN + cells[-1].text if cells else scope
            block.columns.unknown |= dict(zip([last], cells, strict=False))
        block.scope = last


def _title_doubts(block: CountTable, name: Title, lines: list[TimedLine]) -> Iterator[str]:
    """A title that speaks only of people or bicycles is asked about."""
    tallies = tallies_in(lines)
    if not any(tally.is_motor for tally in tallies):
        return
    others = {
        BIKES if t.kind == BIKES else PEOPLE for t in tallies if t.approach and not t.is_motor and t.kind != SUM
    }
    others |= {tally.kind for tally in tallies if tally.kind == BIKES}
    is_said = scope_in(block.titles) is not None or name.scope
    for title in unexplained([*block.titles, name], others):
        text = shown(title.cell.text)
        if title.names_vehicles and (title.scope is not None or not is_said):
            yield f"“{text}” names people or bicycles too, but its turns are all read as motor vehicles."
        elif not is_said:
            message = f"`{text}` may mean that people or bicycles are counted here; say `vehicles` if they are not"
            at = block.table.at if title is name else title.cell.at
            raise unanswered(block.table, [Query(at, message, "words", title.cell.text)])
