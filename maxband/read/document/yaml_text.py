"""Ready a text for the YAML parser, and put the parser's complaints into plain words."""

import re

import yaml

from maxband.errors import InputError, Location, refusal
from maxband.files.limits import MAX_NESTING
from maxband.files.text import location_at
from maxband.wording import shown

_ODD_SPACES = re.compile("[\t\x85\xa0\u2000-\u200a\u2028\u2029\u202f\u3000]")
_TAB_INDENT = re.compile(r"^ *+\t[ \t]*+[^#\n]", re.MULTILINE)
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_CONFLICT = re.compile(r"^<<<<<<< ", re.MULTILINE)
_LONG_DASH = re.compile(r"^( *)[‐-―−•－](?= +(?:\{|\w[\w ]*: ))", re.MULTILINE)
_BLOCK_OF_TEXT = re.compile(r": +[|>][-+]? *$", re.MULTILINE)
_LOOKALIKES = {
    "[：，｛｝［］]": "it has a full-width colon, comma or bracket; retype that as the plain sign",
    "^[‐-―−•－]": "it starts with a long dash or a bullet; retype that as a plain `-`",
    "[“”„]": 'it has curly quotes, which protect no signs; retype them as straight ones, `"`',
    ": -$": "a lone dash starts a list; leave the key out, or write `N/A`",
}

_QUOTE = "put the text in quotes"
_ALIGN = "check the indentation: keys of one item start in the same column, as do the dashes of one list"
_WAYS_OUT = {
    "nesting depth": f"check the brackets, which may nest at most {MAX_NESTING} levels deep",
    "mapping values are not allowed": f"if a text holds `: `, {_QUOTE}; else check the indentation, and that "
    "the line above has a colon and a space after its key",
    "could not find expected ':'": "write `key: value`, with a space after the colon",
    "unexpected ':'": f"give the key a value, after a space; if a text holds a colon, {_QUOTE}",
    "cannot start any token": f"if a text starts with a sign such as @, % or `, {_QUOTE}",
    "quoted scalar": "close the quotes; inside double quotes write / for \\",
    "flow mapping": f"close the {{ with }}, with commas between the keys; if a text holds signs, {_QUOTE}",
    "flow sequence": "close the [ with ], with commas between the items",
    "flow node": "look for a doubled comma, or a bracket that is not closed",
    "anchor": f"if a text starts with &, {_QUOTE}",
    "alias": f"if a text starts with *, {_QUOTE}",
}


def tidied(text: str, name: str) -> str:
    """The text with plain line ends and spaces, every character still on its line and column."""
    text = text.removeprefix("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if tab := _TAB_INDENT.search(text):
        message = "this line is indented with a tab, which YAML forbids; replace the file's tabs with spaces"
        raise refusal(location_at(name, text, text.index("\t", tab.start())), message)
    text = _ODD_SPACES.sub(" ", text)
    if control := _CONTROL.search(text):
        message = f"the control character U+{ord(control[0]):04X} cannot stand in a scenario; delete it"
        raise refusal(location_at(name, text, control.start()), message)
    if conflict := _CONFLICT.search(text):
        message = "git left a merge conflict here; keep one side, and delete the marker lines"
        raise refusal(location_at(name, text, conflict.start()), message)
    return text if _BLOCK_OF_TEXT.search(text) else _LONG_DASH.sub(r"\1-", text)


def syntax_error(error: yaml.MarkedYAMLError, text: str, name: str) -> InputError:
    said = f"{error.problem} {error.context or ''}".strip()
    cause = next((cause for cause in _WAYS_OUT if cause in said), "")
    # The parser notices an open bracket or a missing colon only further on; the fault is where it began.
    began_earlier = cause.startswith(("could not find", "quoted", "flow mapping", "flow sequence"))
    mark = (error.context_mark if began_earlier else None) or error.problem_mark
    lines = text.split("\n")
    at = Location(name, min(mark.line + 1, len(lines)), mark.column + 1) if mark else Location(name)
    line = shown(lines[at.line - 1].strip())
    what = f"`{line}` is not valid YAML" if line else "the YAML breaks off here"
    lookalike = next((way for sign, way in _LOOKALIKES.items() if re.search(sign, lines[at.line - 1].strip())), "")
    return refusal(at, f"{what} ({shown(str(error.problem), 80)}); {lookalike or _WAYS_OUT.get(cause, _ALIGN)}")
