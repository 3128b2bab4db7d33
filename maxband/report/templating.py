"""Jinja over the shipped templates, with a firm's own files taking their place one by one."""

import base64
import mimetypes
import re
import traceback
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from maxband.errors import InputError, InternalError, Location, MaxbandError, Problem, refusal
from maxband.files.text import location_at, read_bytes, read_text
from maxband.report import figures, words
from maxband.resources import TEMPLATES
from maxband.timing.types import is_half
from maxband.version import __version__

LARGEST_FILE = 10_000_000
SHIPPED = "maxband/"
"""With this prefix, a firm's template can extend or include the one that it replaces."""

# Control codes have no glyph, and a direction override would turn round the figures that follow a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc][^A-Za-z:;,]*")


class _Compiled(jinja2.BytecodeCache):
    """Compiling takes longer than rendering, so a process does it once. Jinja notices a changed source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


class Templates:
    def __init__(self, own: Path | None = None) -> None:
        if own is not None and not own.is_dir():
            raise refusal(Location(str(own)), "there is no such folder of templates")
        self._own = own
        self._own_texts: dict[str, str] = {}
        self._jinja = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
            bytecode_cache=_COMPILED,
            optimized=False,  # Folding constants takes longer than it saves in a single report.
            finalize=_printable,
        )
        formats = (figures.fixed, figures.trimmed, figures.signed, figures.change, figures.percent, figures.whole)
        self._jinja.filters |= {format_.__name__: format_ for format_ in formats} | {
            "pt": _points,
            "about": figures.about,
            "still_assumed": words.still_assumed,
        }
        self._jinja.globals |= {"version": __version__, "stylesheet": self.verbatim, "embed": self._embed}
        self._jinja.tests["half_of"] = is_half

    def render(self, name: str, /, **context: object) -> str:
        """Raises `InputError`, with file and line, for a fault in a firm's template."""
        try:
            return self._jinja.get_template(name).render(context)
        except MaxbandError:
            raise
        except Exception as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in self._own_texts]
            if not frames and not self._own_texts:
                raise
            # A shipped template can trip over something that a firm's file no longer defines.
            where = Location(frames[-1].filename, frames[-1].lineno or 1) if frames else Location(str(self._own))
            raise refusal(where, f"the template failed: {_reason(error)}") from None

    def refuse(self, addresses: list[str]) -> Exception:
        """The error for a page that refers to other files, pointing to the template that does."""
        if not self._own_texts:
            return InternalError(f"the report refers to {addresses[0]}, but must fetch nothing")
        advice = "a report fetches nothing; put the file among the templates, and write {{ embed('FILE') }}"
        return InputError(Problem(self._find(a), f"cannot use {a}: {advice}") for a in addresses)

    def _find(self, address: str) -> Location:
        tail = address.rsplit("/", 1)[-1].split("%")[0]
        found = ((name, text) for name, text in self._own_texts.items() if tail in text)
        return next((location_at(name, text, text.index(tail)) for name, text in found), Location(str(self._own)))

    def _path(self, name: str) -> Path:
        parts = jinja2.loaders.split_template_path(name.removeprefix(SHIPPED))
        folders = [TEMPLATES] if self._own is None or name.startswith(SHIPPED) else [self._own, TEMPLATES]
        for folder in folders:
            if folder.joinpath(*parts).exists():
                return folder.joinpath(*parts)
        raise jinja2.TemplateNotFound(name)

    def _source(self, name: str) -> tuple[str, str, None]:
        path = self._path(name)
        decoded = read_text(path, LARGEST_FILE)
        if decoded.ambiguous:
            first = next(i for i, letter in enumerate(decoded.text) if not letter.isascii())
            message = "this file's encoding is unclear, so its letters could come out wrong; save it as UTF-8"
            raise refusal(location_at(str(path), decoded.text, first), message)
        text = re.sub(r"\r\n?", "\n", decoded.text)
        if not path.is_relative_to(TEMPLATES):
            self._own_texts[str(path)] = text
        return text, str(path), None

    def verbatim(self, name: str) -> Markup:
        """CSS or a script as it is written: it is not a template, since `{#` is ordinary CSS."""
        return Markup(self._source(name)[0])

    def _embed(self, name: str) -> str:
        """A file among the templates, such as a logo, as a data address."""
        content = base64.b64encode(read_bytes(self._path(name), LARGEST_FILE)).decode()
        return f"data:{mimetypes.guess_type(name)[0] or 'application/octet-stream'};base64,{content}"


def _reason(error: Exception) -> str:
    if isinstance(error, jinja2.TemplateNotFound):
        return f"there is no file {error.name} among the templates"
    if isinstance(error, RecursionError):
        return f'it uses itself; to build on the shipped file, put "{SHIPPED}" before its name'
    return (error.message if isinstance(error, jinja2.TemplateError) else None) or str(error)


def _printable(value: object) -> object:
    if not isinstance(value, str) or isinstance(value, Markup) or (value.isascii() and value.isprintable()):
        return value
    # A left-to-right mark keeps the figures that follow an Arabic or Hebrew name from joining it.
    return _RIGHT_TO_LEFT.sub("\\g<0>\u200e", _UNPRINTABLE.sub(" ", value))


def _points(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"
