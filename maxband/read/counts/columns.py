"""What each column of a count's table counts, on a line with given labels."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from maxband.errors import InputError
from maxband.files.sheets import Cell, Row, texts_of
from maxband.read.counts import words
from maxband.read.counts.header import LABEL_ROLES, label_cell, stacks_of
from maxband.read.counts.tallies import LEFT_OUT, SUM, UNKNOWN, Stack, Tally, Unclear, tally_of
from maxband.read.counts.times import number_in
from maxband.read.counts.titles import title_of
from maxband.read.counts.words import BIKES, DERIVED, PEOPLE, bearing_of, plain_words
from maxband.tables.account import UNREAD
from maxband.tables.layout import is_ignored
from maxband.tables.questions import Query, about_cell, about_column, unanswered
from maxband.tables.sums import is_sum_of_neighbours
from maxband.tables.table import Table, continues
from maxband.wording import shown

_ROLE_WORDS = {"from": "leg", "to": "exit"}
_NOT_READ = Tally("", "", DERIVED)


class CountColumns:
    def __init__(self, table: Table, roles: dict[int, str], rows: Sequence[Row]) -> None:
        """`rows` are those with figures."""
        self._table, self._roles, self._rows, self._stacks = table, roles, rows, stacks_of(table)
        self.labels = {index: role for index, role in roles.items() if role in LABEL_ROLES}
        self.approach: Cell | None = None
        """The title or the sheet's name that stands for it, in a table of one approach."""
        self.questions: list[Query] = []
        self.unknown: dict[str, Cell] = {}
        """By scope, the label that is not understood."""
        self.classes: set[str] = set()
        """As the lines' labels have them."""
        self.left_out: dict[str, None] = {}
        self.unread: set[int] = set()
        """The columns whose headings say nothing of traffic."""

    @cached_property
    def filled(self) -> set[int]:
        """The columns with figures above 0. Those under no heading, left of the times, only number the lines."""
        every = set(range(min([*self._roles, *self._stacks], default=0), self._table.width)) - self._roles.keys()
        empty = set(every)
        for row in self._rows:
            texts = texts_of(row)
            own = (i for i in empty if i < len(texts) and number_in(texts[i]))
            empty -= {i for i in own if not row[i].is_copy}
        return every - empty

    @cached_property
    def indices(self) -> list[int]:
        """Of all that have figures or a heading, apart from times and labels."""
        headed = {i for i in self._stacks if i not in self._roles and not continues(self._table.header[-1], i)}
        return sorted(self.filled | headed)

    def tallies(self, labels: Sequence[Cell], scope: str) -> tuple[Tally, ...]:
        """By `indices`. What is not understood goes to `questions`."""
        table = self._table
        line, scope = self._line(labels, scope)
        lane = "".join(
            cell.text for cell, role in zip(labels, self.labels.values(), strict=False) if role == "lane"
        )
        for index, role in self._roles.items():
            table.means(index, f"the {_ROLE_WORDS.get(role, role)}")
        tallies: dict[int, Tally] = {}
        for index in self.indices:
            try:
                tally = self._tally(index, line, scope)
                # Columns to which a layout gives one meaning, such as two lanes, are added.
                if tally.is_motor and tally in tallies.values() and not table.stated(index):
                    way_out = "check that each approach's heading stands over its first turn"
                    raise Unclear(None, f"this is a second column of {tally.movement}; {way_out}")
                meaning = "what each line's labels name" if labels and tally.is_motor else str(tally)
            except Unclear as unclear:
                tally, meaning = _NOT_READ, self._asked(index, unclear, labels)
            if index in self.filled and tally.kind in (LEFT_OUT, BIKES, PEOPLE) and tally.part and scope != PEOPLE:
                self.left_out[table.heading(index) if is_ignored(tally.part) else tally.part] = None
            if tally.kind == LEFT_OUT and not (tally.movement or is_ignored(tally.part)):
                self.unread.add(index)
                meaning = UNREAD
            if not meaning or not table.meaning(index):
                table.means(index, meaning)
            if lane and tally.is_motor:
                tally = tally._replace(part=f"{tally.part} lane {lane}")
            is_apart = not tally.is_motor or tally in tallies.values()
            tallies[index] = tally._replace(column=index) if is_apart else tally
        self.questions += self._bare_approaches(tallies)
        return tuple(tallies.values())

    def lacking(self, what: str) -> InputError:
        """The refusal of a table that has no times or no movements, which asks about every other column."""
        table = self._table
        message = (
            f"{what}; a count has a column of times, and headings such as `NBL` and `NBT`, or `Northbound` over "
            "`Left`, `Through` and `Right`"
        )
        used = {index for row in (*table.written, *table.body[:50]) for index, cell in enumerate(row) if cell.text}
        unknown = [index for index in sorted(used) if index in self.unread or not table.meaning(index)]
        for index in unknown:
            table.means(index, "")
        return unanswered(table, [about_column(table, i, message)._replace(at=table.at) for i in unknown or used])

    def _line(self, labels: Sequence[Cell], scope: str) -> tuple[Stack, str]:
        """A line's labels as if they were headings, and the class that they name."""
        layout = self._table.file.layout
        own: list[Cell] = []
        over: list[Cell] = []
        scopes: list[str] = []
        for cell, role in zip(labels, self.labels.values(), strict=False):
            # A lane may be `Bike` or `All`.
            is_class = role == "class" or (role == "lane" and words.class_in(plain_words(layout.word(cell.text))))
            if cell.text and is_class:
                scopes.append(self._scope(cell))
            elif cell.text and role not in ("class", "lane"):
                worded = label_cell(cell._replace(text=layout.word(cell.text)), role)
                (own if role in ("movement", "to") else over).append(worded)
        # Where a line names its turn, its exit says nothing more.
        own = [cell for cell in own if not cell.text.startswith("to ")] or own
        named = (cell for cell in over if bearing_of(words.by_compass(plain_words(cell.text), layout.arms)[0]))
        return Stack(own, over, next(named, None)), min(
            scopes, key=lambda s: s not in (BIKES, PEOPLE), default=scope
        )

    def _scope(self, label: Cell) -> str:
        layout = self._table.file.layout
        title = title_of(label, layout)
        self.classes.add(label.text)
        if words.class_in(plain_words(layout.word(label.text))) == DERIVED:
            scope = DERIVED
        elif title.scope is None or (title.others and title.scope not in (PEOPLE, BIKES)):
            self.unknown[scope := UNKNOWN + label.text] = label
        else:
            scope = title.scope
        if scope in (PEOPLE, BIKES, DERIVED):
            self.left_out[label.text] = None
        return scope

    def _tally(self, index: int, line: Stack, scope: str) -> Tally:
        if (stack := self._stacks.get(index)) is None:
            raise Unclear(
                None, f"column {index + 1} has figures but no heading; name its movement, or head it `Total`"
            )
        heading = stack.own[0].text
        is_other = words.unknown_in(words.own_words(plain_words(heading))) or index not in self.filled
        if line.own and not stack.is_stated and is_other:
            return Tally("", "", LEFT_OUT, scope, heading)
        if self.approach and not (line.group or stack.group):
            title = self.approach._replace(text=self._table.file.layout.word(self.approach.text))
            stack = stack._replace(over=[*stack.over, title], group=title)
        is_stated = stack.is_stated or bool(line.own)
        whole = Stack([*line.own, *stack.own], [*line.over, *stack.over], line.group or stack.group, is_stated)
        return tally_of(whole, scope, self._table.file.layout.arms)

    def _asked(self, index: int, unclear: Unclear, labels: Sequence[Cell]) -> str:
        """The meaning of a column that needs no answer, or else nothing."""
        table, cell = self._table, unclear.cell
        if index not in self.filled:
            return "empty"
        label = next((own for own in (*labels, self.approach) if cell and own and own.at == cell.at), None)
        is_open = unclear.arms or label or table.stated(index)
        if not is_open and is_sum_of_neighbours(self._sample, self.indices.index(index)):
            return "the sum of the columns beside it, and passed over"
        if cell is None:
            self.questions.append(about_column(table, index, unclear.message))
        elif unclear.arms:
            self.questions += [Query(cell.at, unclear.message, "arms", arm) for arm in unclear.arms]
        else:
            is_own = cell in self._stacks[index].own
            self.questions.append(about_cell(table, label or cell, unclear.message, index if is_own else None))
        return ""

    def _bare_approaches(self, tallies: dict[int, Tally]) -> Iterator[Query]:
        """Beside `NBT`, a bare `NB` is the total. Without it, it may be the through."""
        throughs = {tally.approach for tally in tallies.values() if tally.turn == "T" and tally.is_motor}
        for index, tally in tallies.items():
            if tally.kind == SUM and index in self.filled and tally.approach not in throughs:
                cell = self._stacks[index].own[0]
                if (bearing := bearing_of(plain_words(cell.text))) and not bearing.doubt:
                    self._table.means(index, "")
                    message = f"`{shown(cell.text)}` could be the through or the approach's total"
                    way_out = f"write `{tally.approach}T` or `{tally.approach} Total`"
                    yield about_cell(self._table, cell, f"{message}; {way_out}", index)

    @cached_property
    def _sample(self) -> list[list[float]]:
        rows = [dict(enumerate(texts_of(row))) for row in self._rows[:500]]
        return [[number_in(texts.get(index, "")) or 0.0 for texts in rows] for index in self.indices]
