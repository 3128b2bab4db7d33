"""Writing YAML as a person would, with comments, which no YAML library for writing keeps."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping

from maxband.scenario.directions import DIRECTIONS, Both
from maxband.wording import one_line

WIDTH = 110
_PLAIN = re.compile(r"[^\W\d_][\w .'()/&-]*")
_KEYWORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null", "nan", "inf"}


def text(value: str) -> str:
    """A user's text, quoted unless YAML could take it for nothing else."""
    value = one_line(value)
    plain = _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS
    return value if plain else json.dumps(value, ensure_ascii=False)


def number(value: float) -> str:
    return f"{value + 0.0:.3f}".rstrip("0").rstrip(".")


def flow(values: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in values.items()) + "}"


def pair(values: Both[str]) -> str:
    """One value where both directions agree."""
    return values.outbound if values.outbound == values.inbound else flow({d: values[d] for d in DIRECTIONS})


def comment(words: str, indent: str = "") -> list[str]:
    start = f"{indent}# "
    return textwrap.wrap(one_line(words), WIDTH, initial_indent=start, subsequent_indent=f"{start}  ")


def sequence(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def entries(values: Mapping[str, str], indent: str) -> Iterator[str]:
    """A flow mapping that is too long for a line goes on below its first key."""
    for key, value in values.items():
        start = f"{indent}{key}: "
        if not value.startswith("{") or len(start + value) <= WIDTH:
            yield start + value
            continue
        whole_items = re.sub(r"(?<!,) | (?![A-Z0-9]+:)", "~", value)
        lines = textwrap.wrap(whole_items, WIDTH, initial_indent=start, subsequent_indent=" " * (len(start) + 1))
        yield from (line.replace("~", " ") for line in lines)


def ring_list(rings: Iterable[Iterable[Iterable[str]]]) -> str:
    """Of each ring's phases between each two barriers."""
    lines = (" | ".join(" ".join(part) or "-" for part in ring) for ring in rings)
    return sequence(line if line[0] != "-" and " " in line else f'"{line}"' for line in lines)
