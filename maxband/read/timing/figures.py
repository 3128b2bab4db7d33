"""The figures of a timing sheet, each with the signal, the plan and the time that its row and its column name."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from maxband.errors import Location, refusal
from maxband.files.numbers import parse_quantity
from maxband.files.sheets import Cell, Row
from maxband.files.spelling import means_nothing
from maxband.read.timing.actuation import force_off_in, recall_in
from maxband.read.timing.headings import is_remark, movement_served, path_of, unknown_column, way_out_of
from maxband.read.timing.labels import OF_A_CYCLE, PASSED, Label, label_of, plan_words, role_of
from maxband.read.timing.titles import titled_figures, titled_key, titled_plan
from maxband.tables.footnotes import without_mark
from maxband.tables.layout import is_ignored
from maxband.tables.questions import Query, about_cell, unanswered
from maxband.tables.table import Table
from maxband.wording import shown

_OF_A_PLACE = (("name",), ("id",), ("node",), ("distance",), ("station",), ("position",))


class Figure(NamedTuple):
    signal: Cell
    """Its name, where that first stands."""
    plan: str
    """Empty for what all the plans share."""
    heading: Cell
    """The one that it would have in a row a signal."""
    cell: Cell
    serving: str = ""
    """The phase, where the figure is the movement that it serves. That counts only if the phase has a split."""


class Grid:
    """A table's headings and its rows of data. `alone`: it is part of one signal's sheet."""

    def __init__(self, table: Table, headings: Row, body: list[Row], *, alone: bool) -> None:
        self.table, self.headings, self.body, self.alone = table, headings, body, alone
        self._word = table.file.layout.word
        self._paths = [path_of(cell.text) for cell in headings]
        self._phases = [index for index, path in enumerate(self._paths) if path[:1] == ("splits",)]
        roles = {index: self._role(index) for index, path in enumerate(self._paths) if not path}
        self.labels = {index: role for index, role in roles.items() if role}
        """The columns that say what the figures of a row are, with their roles."""
        if not alone and not any(role in ("plan", "phase", "time") for role in self.labels.values()):
            self.labels = {}
        self._questions: list[Query] = []

    def figures(self, wanted: str | None) -> list[Figure]:
        """`wanted` names a plan, whatever words it is in."""
        figures = list(self._of_body(wanted))
        titled = list(titled_figures(self.table)) if self.alone else []
        has_splits = any(path_of(own.heading.text)[:1] == ("splits",) for own in figures)
        if not self.alone or not has_splits or any(own.plan for own in figures):
            return figures
        figures += [own for label, cell in titled for own in self._of_cell(cell, figures[0].signal, label)]
        plan = titled_plan(self.table)
        return [own._replace(plan=plan) for own in figures]

    def _of_body(self, wanted: str | None) -> Iterator[Figure]:
        rows = [[*row, *[Cell("", row[0].at)] * (len(self.headings) - len(row))] for row in self.body]
        texts = (self._word(row[index].text) for row in rows for index in self.labels)
        # Under phases, `2` and `P2` are plans.
        marked = (label_of(text) for text in texts if not re.match(r"[Pp]? ?\d", text))
        is_down = "phase" in self.labels.values() or any(label and label.phase for label in marked)
        columns = self._figure_columns(is_down, wanted)
        labels = [self._label(row, columns, is_down, wanted) for row in rows]
        if self._questions:
            raise unanswered(self.table, self._questions)
        signals = self._signals(rows)
        kinds = Counter(
            (signal, own.key, own.phase, own.ticked) for signal, own in zip(signals, labels, strict=True)
        )
        last = {signal: label.plan for signal, label in zip(signals, labels, strict=True) if label.plan}
        plan = ""
        for row, signal, label in zip(rows, signals, labels, strict=True):
            plan = label.plan or plan
            # A row that names no plan is of the one above, unless it stands once, below all the plans.
            is_once = kinds[signal, label.key, label.phase, label.ticked] == 1 and plan == last.get(signal)
            if label.key in ("", "splits", *OF_A_CYCLE) or not is_once:
                label = label._replace(plan=plan)
            if label.key == PASSED:
                self.table.file.account.pass_rows([row])
            yield from self._of_row(row, signal, label, columns, needs_key=bool(self.labels) and not is_down)

    def _role(self, index: int) -> str:
        heading = self.headings[index].text
        role, texts = role_of(heading), {row[index].text for row in self.body if index < len(row)} - {""}
        keys = {label.key for text in texts if (label := label_of(self._word(text)))}
        if is_remark(heading):
            return ""
        if role == "plan":
            # In a table of signals, `Pattern` may be the order of the lefts.
            return "" if "pattern" in heading.lower() and not (self.alone or self._phases) else role
        # Beside a column of phases, `Split 1` is the split of plan 1.
        is_by_plan = all(re.fullmatch(r"splits? ?\d+", self.headings[i].text.lower()) for i in self._phases)
        if role == "phase" and is_by_plan and (not self._phases or any(map(str.isdigit, texts))):
            return role
        if self._phases and "splits" in keys and len(keys) > 1:
            return "time"
        if role == "movement" and not self._phases:
            return role
        leads = self.alone and index < min(self._phases, default=1)
        return "label" if texts and (role or (leads and not (heading and all(map(parse_quantity, texts))))) else ""

    def _signals(self, rows: list[list[Cell]]) -> list[Cell]:
        """Each row's. A name holds until the next."""
        if self.alone:
            return [Cell("", Location(self.table.at.file, sheet=self.table.at.sheet))] * len(rows)
        column = next((self._paths.index(path) for path in _OF_A_PLACE[:2] if path in self._paths), None)
        if column is None:
            message = "this is one signal's sheet, with no column of names; list the signals in the scenario"
            raise refusal(self.table.at, f"{message}, each with its `timing_sheet`, and the plan in `timing_plan`")
        signals = [row[column] for row in rows[:1]]
        for row in rows[1:]:
            signals.append(signals[-1] if row[column].text in ("", signals[-1].text) else row[column])
        if "plan" in self.labels.values():
            # Each plan may list all the signals again.
            first = {own.text: own for own in reversed(signals)}
            return [first[own.text] for own in signals]
        return signals

    def _figure_columns(self, is_down: bool, wanted: str | None) -> dict[int, Label]:
        """Those whose figures take part of their meaning from the row."""
        columns = {}
        for index, (cell, path) in enumerate(zip(self.headings, self._paths, strict=True)):
            label = label_of(cell.text, numbers_plans=is_down, lenient=self.alone) if cell.text else None
            if not label and not path and _is_plan(cell.text, wanted):
                label = Label(plan=cell.text)
            is_time = label and is_down and label.key not in OF_A_CYCLE and not label.served
            if index in self.labels:
                self.table.means(index, f"each row's {self.labels[index]}")
            elif label and (is_time or label.plan or label.key == PASSED or (label.phase and not label.key)):
                columns[index] = label
                self.table.means(index, str(label))
            elif cell.text:
                # Beside phases, `Position` is a place in the ring.
                is_known = path and not (self.alone and is_down and path == ("station",))
                self.table.means(index, ".".join(path) if is_known else "")
                if not is_known:
                    self._questions.append(about_cell(self.table, cell, unknown_column(cell.text), index))
        return columns

    def _label(self, row: Row, columns: dict[int, Label], is_down: bool, wanted: str | None) -> Label:
        """What a row's labels say together."""
        said = Label()
        for index, role in self.labels.items():
            if not _is_given(text := self._word(row[index].checked().text)):
                continue
            if role == "movement" and is_ignored(text):
                continue
            label = label_of(text, numbers_plans=not is_down or role == "plan", lenient=self.alone)
            names_time = label and (label.key or (is_down and label.phase))
            if role == "movement" and (served := _movements(text, said.phase)):
                label = Label(served=" ".join(served))
            elif (role == "plan" and not names_time) or (not label and _is_plan(text, wanted)):
                label = Label(plan=text)
            if label:
                said = said.under(label)._replace(plan=f"{said.plan} {label.plan}".strip())
            elif any(_is_given(row[i].text) for i in columns):
                way_out = "write it as `NBL`." if role == "movement" else way_out_of(text, of_phase=True)
                message = (
                    f"unknown row `{shown(without_mark(text))}`; {way_out} A label that starts with # is skipped"
                )
                self._questions.append(about_cell(self.table, row[index], message))
        return said

    def _of_row(
        self, row: Row, signal: Cell, label: Label, columns: dict[int, Label], *, needs_key: bool
    ) -> Iterator[Figure]:
        for index, cell in enumerate(row):
            heading = self.headings[index] if index < len(self.headings) else Cell("", cell.at)
            both = label.under(columns[index]) if index in columns else Label()
            # Among recalls a blank says that there is none.
            is_given = _is_given(cell.text) or (both.key == "recall" and both.phase)
            if not is_given or index in self.labels or is_remark(heading.text):
                continue
            if index in columns:
                if needs_key and not label.key and not label.plan:
                    raise refusal(cell.at, "the row does not say what its figures are; label it, as `Split`")
                key = both.key or (titled_key(self.table) if self.alone else "")
                yield from self._of_cell(cell, signal, both._replace(key=key))
            elif label.key != PASSED or not self.alone:
                # A signal's place may stand on the row of its first plan alone.
                is_shared = path_of(heading.text)[:1] in _OF_A_PLACE
                yield Figure(signal, "" if is_shared else label.plan, heading, cell)

    def _of_cell(self, cell: Cell, signal: Cell, label: Label) -> Iterator[Figure]:
        def figure(heading: str) -> Figure:
            return Figure(signal, label.plan, Cell(heading, cell.at), cell)

        unit, served = f" ({label.unit})" if label.unit else "", label.served.split()
        if label.key == PASSED:
            return
        if label.key in OF_A_CYCLE:
            yield figure(label.key + unit)
            return
        if not label.phase:
            raise refusal(cell.at, "the row does not say of which phase it is; label it, as `Ø2`")
        if label.key == "recall":
            if (recall := recall_in(self._word(cell.checked().text), label.ticked, label.phase)) is None:
                message = f"`{shown(cell.text)}` does not say which recall; write `none`, `min`, `ped` or `max`"
                raise unanswered(self.table, [about_cell(self.table, cell, message)])
            yield figure(f"recall Ø{label.phase}")._replace(cell=cell._replace(text=recall.value))
        elif label.key == "force_off":
            if mode := force_off_in(cell.text):
                yield figure(f"force_off Ø{label.phase}")._replace(cell=cell._replace(text=mode))
        elif label.key != "movement":
            yield figure(f"{label.key or 'splits'} Ø{label.phase}{unit}")
        elif not is_ignored(self._word(cell.text)) and not (
            served := _movements(self._word(cell.text), label.phase)
        ):
            message = f"`{shown(cell.text)}` is no movement; write the one that the phase serves, as `NBL`"
            raise unanswered(self.table, [about_cell(self.table, cell, message)])
        for movement in served:
            yield figure(f"{movement} phase")._replace(cell=cell._replace(text=label.phase), serving=label.phase)


def _is_given(text: str) -> bool:
    return bool(text) and not means_nothing(text)


def _is_plan(text: str, wanted: str | None) -> bool:
    return bool(text and wanted) and plan_words(text) == plan_words(wanted or "")


def _movements(text: str, phase: str) -> list[str]:
    served = [movement_served(part.strip(), phase) for part in re.split(r"[,&+]|(?<=\w\w)/", text)]
    return served if all(served) else []
