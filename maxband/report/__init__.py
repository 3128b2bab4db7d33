"""From a plan to its report: HTML, PDF, CSV and JSON. Nothing here writes a file."""

from maxband.report.index import IndexArtery, IndexEntry, index_entry, render_index
from maxband.report.render import Rendered, render_report

__all__ = ["IndexArtery", "IndexEntry", "Rendered", "index_entry", "render_index", "render_report"]
