"""Where the shipped schemas and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def _shipped(folder: str) -> Path:
    # A wheel holds these folders inside the package, a checkout beside it.
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


SCHEMAS = _shipped("schemas")
TEMPLATES = _shipped("templates")
