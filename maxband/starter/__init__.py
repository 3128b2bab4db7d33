"""The files of a new repository of scenarios."""

import json
import re
from importlib import metadata
from pathlib import Path

from maxband.resources import SCHEMAS

_FILES = Path(__file__).parent / "files"
# Stored under plain names, so that git and editors do not act on them where they lie.
_PLACES = {
    "README.md": _FILES / "README.md",
    "Makefile": _FILES / "starter.mk",
    ".gitignore": _FILES / "gitignore",
    ".github/workflows/reports.yml": _FILES / "workflow.yml",
    ".vscode/extensions.json": _FILES / "vscode-extensions.json",
    ".vscode/settings.json": _FILES / "vscode-settings.json",
    "schemas/scenario.schema.json": SCHEMAS / "scenario.schema.json",
    "scenarios/main-street.yaml": _FILES / "main-street.yaml",
}


def starter_files(source: str | None) -> dict[str, bytes]:
    """Each file's content, by its path in the repository. The Makefile installs maxband from `source`."""
    texts = {name: path.read_text(encoding="utf-8") for name, path in _PLACES.items()}
    in_make = (source or "").replace("$", "$$").replace("#", r"\#")
    texts["Makefile"] = texts["Makefile"].replace(" @SOURCE@", f" {in_make}".rstrip())
    return {name: text.encode() for name, text in texts.items()}


def install_source() -> str | None:
    """Where pip got this copy, as an address that pip takes again. None if that is not on record."""
    try:
        return source_from(metadata.distribution("maxband").read_text("direct_url.json") or "")
    except metadata.PackageNotFoundError:
        return None


def source_from(direct_url: str) -> str | None:
    """From the record that installers keep in `direct_url.json`. A git source is pinned to its commit."""
    try:
        origin = json.loads(direct_url)
        # The Makefile is committed, so a password or a token must not go into it.
        address = re.sub(r"^(https?://)[^/]*@", r"\1", origin["url"])
        if control := origin.get("vcs_info"):
            address = f"{control['vcs']}+{address}@{control['commit_id']}"
        if origin.get("subdirectory"):
            address += f"#subdirectory={origin['subdirectory']}"
    except (ValueError, KeyError, TypeError):
        return None
    return address
