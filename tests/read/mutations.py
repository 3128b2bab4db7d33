"""Seeded damage to a file, of the kinds that typing and saving do."""

import re

ODD_VALUES = [
    *(
        "",
        "0",
        "-1",
        "1",
        "2",
        "0.5",
        "100%",
        "0 s",
        "100 s",
        "-5 s",
        "1e300",
        "1e-300",
        "1e-300 s",
        ".nan",
        "1,5",
    ),
    *(
        "null",
        "true",
        "volumes",
        "all",
        "A",
        "B",
        "Main",
        "x",
        "é",
        "[]",
        "{}",
        "[1, 2]",
        "[[]]",
        "[{}]",
        "[null]",
    ),
    *("{outbound: 1}", "{inbound: 0}", "{through: 5}", "*a", "&a x", "!x", '"', '"\\0"', '"\\ud800"', "9" * 400),
]
_WORD = re.compile(r"[\w.%-]+(?: s\b)?")
_VALUE = re.compile(r"(?<=: )(?:\{[^{}]*\}|\[[^\[\]]*\]|[^,{}\[\]\n]+)|(?<=,)[\w.]*(?=,|\n)")
_ENTRY = re.compile(r"\w+: (?:\{[^{}]*\}|[^,{}\[\]\n]+),?")


def mutated(text, rng):
    """The file's bytes after one to three changes, mostly ones that keep it parsable."""
    for _ in range(rng.choice((1, 1, 2, 3))):
        text = rng.choice((_odd_value, _odd_value, _odd_value, _other_word, _move_entry, _lines))(text, rng)
    data = text.encode()
    if rng.random() < 0.1:
        cut = rng.randrange(len(data) + 1)
        data = data[:cut] + rng.choice((b"", rng.randbytes(2) + data[cut:]))
    return data


def _replace(pattern, text, rng, new):
    matches = list(pattern.finditer(text))
    match = rng.choice(matches) if matches else None
    return text[: match.start()] + new + text[match.end() :] if match else text


def _odd_value(text, rng):
    return _replace(_VALUE, text, rng, rng.choice(ODD_VALUES))


def _other_word(text, rng):
    return _replace(_WORD, text, rng, rng.choice(_WORD.findall(text) or [""]))


def _move_entry(text, rng):
    return _replace(_ENTRY, text, rng, rng.choice(("", rng.choice(_ENTRY.findall(text) or [""]))))


def _lines(text, rng):
    lines = text.split("\n")
    at = rng.randrange(len(lines))
    lines[at : at + 1] = rng.choice(([], [lines[at]] * 2, ["  " + lines[at]], [lines[at], rng.choice(lines)]))
    return "\n".join(lines)
