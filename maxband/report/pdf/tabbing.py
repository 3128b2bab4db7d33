"""Sets the figures of each phase as one line with tab stops, for the PDF alone.

Typesetting takes its time by the cell, and most of a report's cells are on the controller sheets.
"""

import re

_TABLE = re.compile(r'<table class="phases">.*?</table>', re.DOTALL)
_FIGURES = re.compile(r"(?:<td>[\d.–*]{1,6}</td>\s*){2,}(?=</tr>)")
_WIDEST = 11
"""In halves of a digit, which is the width of a point and of a space."""
# No other rule may move a figure from under its heading. A tab is a whole number of pixels.
_CSS = """<style>
.phases .figure { width: 21.75pt !important; padding-left: 3pt !important; padding-right: 3pt !important }
.phases .tabbed {
  white-space: pre !important; tab-size: 37px !important; text-align: left !important;
  font: 7.6pt/9.4pt "Liberation Sans", Arial, Helvetica, "DejaVu Sans" !important; font-kerning: none !important;
  padding-left: 1.8pt !important; letter-spacing: normal !important; word-spacing: normal !important
}
</style>"""


def tabbed(html: str) -> str:
    return _TABLE.sub(_table, html).replace("</head>", f"{_CSS}</head>", 1) if "</head>" in html else html


def _table(table: re.Match[str]) -> str:
    columns = table[0].count('<th class="figure">')

    def line(cells: re.Match[str]) -> str:
        figures = re.findall("<td>(.*?)</td>", cells[0])
        widths = [2 * len(figure) - figure.count(".") for figure in figures]
        if len(figures) > columns or max(widths) > _WIDEST:
            return cells[0]
        padded = ("\u00a0" * (_WIDEST - width) + figure for figure, width in zip(figures, widths, strict=True))
        return f'<td class="tabbed" colspan="{len(figures)}">' + "\t".join(padded) + "</td>"

    return _FIGURES.sub(line, table[0])
