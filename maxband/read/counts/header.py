"""A count's vocabulary: the rows of its header, and the columns that are no figures."""

import re
from collections.abc import Sequence
from functools import lru_cache

from maxband.files.count_times import stamp_of
from maxband.files.dates import split_date
from maxband.files.sheets import Cell, Row, own_texts, texts_of
from maxband.read.counts import words
from maxband.read.counts.tallies import Stack
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, TOTAL, bearing_of, plain_words
from maxband.tables.layout import is_ignored
from maxband.tables.table import Table, Vocabulary, continues, figures_end, spread

_NAME = r"( (name|dir|direction|leg|arm|type|movement))*"
ROLES = {
    "class": r"((vehicle|veh) )?(class|classification|type)( name)?|mode|vehicle|road user",
    "intersection": r"int ?id|(id )?(intersection|junction|site|location|station|node|signal)"
    r"( id| name| no| number| code)?",
    "date": r"((start|end|count|survey) )?date",
    "day": r"((start|end|count) )?day|weekday|day of week",
    "end": r"to|(.* )?(end|ends|ending|ended|finish|until)( .*)?",
    "start": r"from|(.* )?(start|starts|starting|begin|begins|beginning|commencing)( .*)?",
    "time": r"hour|(.* )?(time|timestamp|datetime|interval|period)( .*)?",
    "minute": r"minutes?|min",
    "from": rf"(from|leg|arm|origin|entry|entrance){_NAME}",
    "to": rf"(to|destination|exit){_NAME}",
    "approach": rf"(approach|direction|dir|bound|travel){_NAME}",
    "movement": rf"(turn|turning|movement|mvmt|maneuver|manoeuvre){_NAME}",
    "lane": r"lane( no| number| id)?",
}
TIME_ROLES = ("start", "time", "end")
LABEL_ROLES = ("class", "from", "to", "approach", "movement", "lane")
_MIDNIGHT = re.compile(r"0?0(:00)+|12(:00)+ AM")
_SAMPLE = 200


@lru_cache(maxsize=4096)
def roles_of(text: str) -> list[str]:
    return [role for role, pattern in ROLES.items() if re.fullmatch(pattern, plain_words(text))]


@lru_cache(maxsize=16384)
def _sort_of(text: str) -> str:
    """What a heading tells of its row: `turn`, `leg`, `time`, `movement`, `from`, `to` or nothing."""
    if len(text) >= 80 or not any(map(str.isalpha, text)):
        return ""
    plain = words.by_compass(plain_words(text), {})[0]
    own, roles = words.own_words(plain), roles_of(text)
    if words.turns_in(own) and not words.unknown_in(own):
        return "turn"
    if {"movement", "to", "from"} & set(roles):
        return "movement" if "movement" in roles else roles[-1]
    if set(TIME_ROLES) & set(roles):
        return "time"
    return "leg" if not own or words.only_class(own) == PEOPLE or words.BARE_POINT.fullmatch(own) else ""


def _score(texts: Sequence[str]) -> int:
    """Two turns; or times beside a column of movements; or, least surely, times beside legs."""
    if sum(map(str.isdigit, texts)) > 1 and any(":" in text and is_clock(text) for text in texts):
        return 0
    sorts = list(filter(None, map(_sort_of, texts)))
    if sorts.count("turn") > 1:
        return 3
    if "time" not in sorts:
        # The times may have a heading of any name. Where they run across, the table is yet to be turned.
        is_long = "movement" in sorts and sum(map(bool, texts)) > 3 and not any(map(is_clock, texts))
        return 2 * (is_long and any("approach" in roles_of(text) for text in texts))
    if "movement" in sorts or "turn" in sorts or {"from", "to"} <= set(sorts):
        return 2
    return int(sorts.count("leg") > 1)


def _extent(rows: Sequence[Row], key: int) -> list[int]:
    def is_heading(row: Row) -> bool:
        texts = own_texts(row)
        is_title = (
            texts[0] and sum(map(bool, texts)) < 3 and not any(bearing_of(plain_words(t)) for t in texts[1:])
        )
        return not is_title and not any(text.isdigit() or is_clock(text) for text in texts)

    below = rows[key + 1] if key + 1 < len(rows) else []
    classes = {words.only_class(plain_words(cell.text)) for cell in below[1:]}
    has_figures = any(cell.text.isdigit() or is_clock(cell.text) for cell in below)
    has_classes = classes - {"", TOTAL, DERIVED, PEOPLE, BIKES} and not has_figures
    return [*(i for i in range(key) if is_heading(rows[i])), key, *([key + 1] if has_classes else [])]


def is_timed(row: Row) -> bool:
    """Whether it is a line of a count, which may have more labels than figures."""
    texts = own_texts(row)
    return any(map(str.isdigit, texts)) and any(map(is_clock, texts)) and "time" not in map(_sort_of, texts)


def _body_end(rows: Sequence[Row]) -> int:
    end = figures_end(rows)
    return next((own for own in range(len(rows), end, -1) if is_timed(rows[own - 1])), end)


COUNTS = Vocabulary(
    _score,
    "NBL, SBT trucks, from north, cars, total, bicycles, start, date, class, intersection",
    _extent,
    repeats=True,
    remarks=("# `maxband counts` takes them from the YAML file that --layouts names.",),
    body_end=_body_end,
)


@lru_cache(maxsize=4096)
def is_clock(text: str) -> bool:
    return ":" in text and stamp_of(local_time(text)) is not None


def local_time(text: str) -> str:
    """Without a date, or the zone that may follow one."""
    day, rest = split_date(text)
    return re.sub(r"(?<=:\d\d:\d\d)(\.\d+)? ?([Zz]|[+-]\d\d(:?\d\d)?)$", "", rest) if day else rest


def is_sure(table: Table) -> bool:
    """Whether its headings name turns, and not only legs."""
    return _score(own_texts(table.header[table.key])) > 1 or bool(table.file.layout.columns)


def times_down(rows: list[Row]) -> list[Row]:
    """A table with its times across and a line for each movement is turned. Any other comes back as it is."""
    clocks = [sum(map(is_clock, texts_of(row))) for row in rows[:_SAMPLE]]
    is_across = max(clocks, default=0) >= max(4, sum(map(bool, clocks)) + 1)
    if not is_across or any(_score(own_texts(row)) for row in rows[:_SAMPLE]):
        return rows
    first = clocks.index(max(clocks))
    lines = rows[first:]
    columns = ([row[i] if i < len(row) else Cell("", row[-1].at) for row in lines] for i in range(len(lines[0])))
    return [*rows[:first], *(column for column in columns if any(cell.text for cell in column))]


def roles_in(table: Table) -> dict[int, str]:
    """The columns that are no figures. Clock times outrank a heading, which may be over a serial number."""
    cells = (cell for row in table.body[:_SAMPLE] for cell in enumerate(texts_of(row)))
    times = {(index, local_time(text)) for index, text in cells if is_clock(text)}
    # A column of dates may show midnight on each.
    clocks = {index for index, time in times if not _MIDNIGHT.fullmatch(time)} or {index for index, _ in times}
    stated = table.file.layout.columns
    columns = {i: role for i, text in stated.items() for role in roles_of(text)[-1:] if i < table.width}
    columns |= {i: roles_of(stated[i])[0] for i in clocks & columns.keys() if columns[i] in ("from", "to")}
    key, lower = table.header[table.key], table.header[table.key + 1 :]
    has_times = bool(set(columns.values()) & set(TIME_ROLES))
    # Under headings that name the turns, a column `Movement` says something else.
    barred = ("movement", "to") if "turn" in map(_sort_of, texts_of(key)) else ()
    for row in (key, *lower, *table.header[: table.key][::-1][:2]):
        for index, text in enumerate(texts_of(row)):
            for role in roles_of(text) if index not in stated else ():
                if role in TIME_ROLES:
                    fits = index in clocks or (not clocks and (row is key or index == 0))
                    fits &= role not in columns.values() and not has_times
                else:
                    fits = row is key and index not in clocks and role not in (*barred, "minute" * bool(clocks))
                if fits:
                    columns.setdefault(index, role)
    if clocks - stated.keys() and not set(columns.values()) & set(TIME_ROLES):
        columns[min(clocks - stated.keys())] = "time"
    if "class" not in columns.values():
        free = (index for index in range(table.width) if index not in columns and index not in stated)
        columns |= dict.fromkeys([index for index in free if _names_classes(table, index)][:1], "class")
    return columns


def _names_classes(table: Table, index: int) -> bool:
    """Under any heading, a column that says `Bicycle` keeps those lines from the vehicles."""
    if is_ignored(table.header[table.key][index].text if index < len(table.header[table.key]) else ""):
        return False
    first = [row[index].text if index < len(row) else "" for row in table.body[:20] if is_timed(row)]
    if not first or not all(text[:1].isalpha() for text in first):
        return False
    labels = {texts[index] for texts in map(texts_of, table.body) if index < len(texts)}
    kinds = (words.only_class(plain_words(text)) for text in labels if text[2:])
    return len(labels) < _SAMPLE and any(kind in (PEOPLE, BIKES) for kind in kinds)


def stacks_of(table: Table) -> dict[int, Stack]:
    """The headings over each column. A column under none has no stack."""
    key, lower = table.header[table.key], table.header[table.key + 1 :]
    upper = [spread(row, table.width) for row in table.header[: table.key][::-1]]
    arms = table.file.layout.arms
    approaches = next(
        (
            row
            for row in upper
            if any(c and bearing_of(words.by_compass(plain_words(c.text), arms)[0]) for c in row)
        ),
        [None] * table.width,
    )
    turns = spread(key, table.width) if lower else [*key, *[None] * (table.width - len(key))]
    stacks = {}
    for index, cell in enumerate(turns):
        over = [above for row in upper if (above := row[index])]
        own = [c for c in (cell, *(row[index] for row in lower if index < len(row))) if c and c.text]
        if not own:
            # `Total` or `Peds` may stand above with nothing below.
            starts = [
                row[index] for row in table.header[: table.key] if index < len(row) and not continues(row, index)
            ]
            own = [c for c in starts if words.class_in(plain_words(c.text)).startswith("(")][-1:]
        if stated := table.stated(index):
            stacks[index] = Stack([stated], [], None, is_stated=True)
        elif own:
            is_worded = any(c.text in table.file.layout.words.values() for c in own)
            stacks[index] = Stack(own, [c for c in over if c not in own], approaches[index], is_worded)
    return stacks


def label_cell(cell: Cell, role: str) -> Cell:
    """In the words of a heading: `N` under `Leg` is `from N`."""
    is_bare = words.BARE_POINT.fullmatch(text := plain_words(cell.text)) or len(text) == 1
    if role in ("from", "to") and (is_bare or (role == "to" and not text.startswith("to"))):
        return cell._replace(text=f"{role} {cell.text}")
    return cell._replace(text=f"arm {cell.text}") if role == "approach" and re.fullmatch("[a-d]", text) else cell
