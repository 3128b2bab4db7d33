"""Synchro's UTDF files: scenarios from a model's streets, and a plan's settings back into a copy of it."""

from maxband.utdf.corridors import Corridor, find_corridors
from maxband.utdf.exporting import Exported, export_timing
from maxband.utdf.importing import Imported, import_corridors, import_network, import_nodes, import_streets
from maxband.utdf.parse import UtdfFile, read_utdf

__all__ = [
    "Corridor",
    "Exported",
    "Imported",
    "UtdfFile",
    "export_timing",
    "find_corridors",
    "import_corridors",
    "import_network",
    "import_nodes",
    "import_streets",
    "read_utdf",
]
