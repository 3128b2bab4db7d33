"""A timing sheet with several rows a signal, one each for split, yellow, red and so on, as one row a signal."""

from maxband.errors import refusal
from maxband.files.sheets import Cell, Row
from maxband.files.spelling import means_nothing
from maxband.tables.column_keys import Path, heading_of, is_remark, way_out_of
from maxband.tables.footnotes import without_mark
from maxband.wording import shown


def unstacked(headings: Row, body: list[Row]) -> tuple[Row, list[Row]]:
    """Any other table comes back as it is."""
    paths = [_path(cell.text) for cell in headings]
    phases = [index for index, path in enumerate(paths) if path[:1] == ("splits",)]
    if ("name",) not in paths or not phases or (labels := _label_column(paths, body)) is None:
        return headings, body
    plain = [index for index in range(len(headings)) if index != labels and index not in phases]
    wide = {cell.text: cell for cell in (headings[index] for index in plain) if cell.text}
    signals: list[tuple[Cell, dict[str, Cell]]] = []
    for short in body:
        row = [*short, *[Cell("", short[0].at)] * (len(headings) - len(short))]
        name = row[paths.index(("name",))]
        if not signals or name.text not in ("", signals[-1][0].text):
            signals.append((name, {}))
        cells = [(headings[index], row[index]) for index in plain if not is_remark(headings[index].text)]
        cells += [(Cell("", cell.at), cell) for cell in row[len(headings) :]]
        cells += _labelled(row[labels], [(headings[index], row[index]) for index in phases])
        for heading, cell in (pair for pair in cells if pair[1].text and not means_nothing(pair[1].text)):
            wide.setdefault(heading.text, heading)
            if (first := signals[-1][1].setdefault(heading.text, cell)).text != cell.text:
                message = f"`{shown(heading.text)}` is already `{shown(first.text)}` on line {first.at.line}"
                raise refusal(cell.at, f"{message}; name each signal on its first row, and give each plan a sheet")
    return list(wide.values()), [[own.get(text, Cell("", name.at)) for text in wide] for name, own in signals]


def _path(text: str) -> Path:
    return heading_of(without_mark(text)).path or ()


def _label_column(paths: list[Path], body: list[Row]) -> int | None:
    """The one under no signal key that says `Split` and another of a phase's times."""
    for index in (index for index, path in enumerate(paths) if not path):
        texts = {row[index].text for row in body if index < len(row) and row[index].text}
        keys = {_path(f"{without_mark(text)} Ø2")[:1] for text in texts} - {()}
        if ("splits",) in keys and len(keys) > 1:
            return index
    return None


def _labelled(label: Cell, by_phase: list[tuple[Cell, Cell]]) -> list[tuple[Cell, Cell]]:
    """Each cell with the heading that it would have in a row a signal. An `Offset` is of no one phase."""
    text = without_mark(label.text)
    filled = [(heading, cell) for heading, cell in by_phase if cell.text]
    if is_remark(text) or not filled:
        return []
    if not text:
        raise refusal(filled[0][1].at, "the row does not say what its figures are; label it, as `Split`")
    if key := _path(f"{text} Ø2"):
        unit = heading_of(text).unit
        return [(label._replace(text=_wide_heading(key[0], unit, own)), cell) for own, cell in filled]
    if _path(text)[:1] == ("current",):
        return [(label, cell) for _, cell in filled]
    way_out = way_out_of(text, of_phase=True)
    raise refusal(label.at, f"unknown row `{shown(text)}`; {way_out} A label that starts with # is skipped")


def _wide_heading(key: str, unit: str, of_phase: Cell) -> str:
    """The same however the label is spelt. The unit and the movement in a phase's heading are its split's."""
    own = heading_of(without_mark(of_phase.text))
    unit, served = (unit or own.unit, own.served) if key == "splits" else (unit, "")
    return " ".join(filter(None, [key, f"Ø{_path(of_phase.text)[1]}", served, unit and f"({unit})"]))
