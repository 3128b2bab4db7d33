"""HTML to PDF, the same bytes every time, with nothing fetched."""

import gc
import io
import logging
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cache
from typing import Any

PANGO_ADVICE = """no PDF was written, because WeasyPrint cannot load the Pango library. To install it:
  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation
  macOS:          brew install pango
  Windows:        install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its shell, and set
                  WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin
The HTML, CSV and JSON are complete, and a browser can print the HTML."""

# Pango is not safe to share between threads, and `_typesetting` changes the whole process.
_engine = threading.Lock()


@dataclass(frozen=True)
class Pdf:
    content: bytes | None
    why_missing: str | None = None
    missing_letters: str = ""
    """Those that no installed font has. The PDF shows each as an empty box."""
    refused: tuple[str, ...] = ()
    """The addresses outside the page that it asked for."""


class _MissingLetters(logging.Handler):
    """WeasyPrint tells of them only in its log."""

    def __init__(self) -> None:
        super().__init__()
        self.letters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if match := re.match(r"\.notdef glyph.*\(U\+([0-9A-F]+)\)$", record.getMessage(), re.DOTALL):
            self.letters.add(chr(int(match[1], 16)))


def why_missing() -> str | None:
    """None if a PDF can be made, or else what to install."""
    with _engine:
        return _load()


@cache
def _load() -> str | None:
    try:
        # Without Pango, WeasyPrint prints advice of its own on standard output.
        with redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return PANGO_ADVICE
    logging.getLogger("fontTools").addHandler(logging.NullHandler())
    return None


def typeset(html: str) -> Pdf:
    return typeset_with(html, lambda document: document)


def typeset_with(html: str, amend: Callable[[Any], Any]) -> Pdf:
    """`amend` is given WeasyPrint's document once it is laid out, and returns the one to write."""
    if advice := why_missing():
        return Pdf(None, advice)
    import weasyprint

    asked: list[str] = []

    class NothingOutside(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.lower().startswith("data:"):
                asked.append(url)
                raise ValueError(f"a report fetches nothing: {url}")
            return super().fetch(url, headers)

    with _engine, _typesetting() as missing:
        # With no base at all, a relative address would be dropped in silence.
        page = weasyprint.HTML(string=html, base_url="report:", url_fetcher=NothingOutside())
        content = amend(page.render()).write_pdf()
        del page  # So that it is collected with the layout.
    return Pdf(content, None, "".join(sorted(missing.letters)), tuple(asked))


@contextmanager
def _typesetting() -> Iterator[_MissingLetters]:
    """Stop fontTools from dating the fonts, and the collector from walking the layout over and over."""
    epoch, thresholds = os.environ.get("SOURCE_DATE_EPOCH"), gc.get_threshold()
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    gc.set_threshold(1_000_000, *thresholds[1:])
    log, missing = logging.getLogger("weasyprint"), _MissingLetters()
    log.addHandler(missing)
    try:
        yield missing
    finally:
        log.removeHandler(missing)
        gc.collect(1)  # The layout is full of circles, and the next part needs its memory.
        gc.set_threshold(*thresholds)
        if epoch is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = epoch
