"""Which signals a count's names and titles speak of. A near miss must fit none."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from maxband.importing.names import ALL_KINDS, QUARTERS, plain_name
from maxband.osm.sites import Site

_JOINS = {"and", "at"}
_FILLERS = {"count", "counts", "tmc", "turning", "movement", "study", "intersection", "location", "name", "site"}
_FILLERS |= {"am", "pm", "peak", "day", "week", "weekday", "final"}
_BREAK = "|"


class CountLabels(NamedTuple):
    names: tuple[str, ...]
    """Of its intersection, and of its file."""
    titles: tuple[str, ...]


def sites_named(labels: CountLabels, streets: Mapping[Site, tuple[str, Sequence[str]]]) -> list[Site]:
    """`streets` has each signal's artery and its other streets. Labels that disagree give several."""
    texts = [(_words(text), text in labels.names) for text in (*labels.names, *labels.titles)]
    fitting = []
    for label, is_name in texts:
        scores = {site: _fit(label, is_name, *names) for site, names in streets.items()}
        best = max(scores.values())
        fitting.append({site for site in streets if best and scores[site] == best})
    # `elm.csv` is not of this artery if its title is Oak Avenue at Elm Street.
    foreign = [label for (label, _), sites in zip(texts, fitting, strict=True) if not sites and _is_pair(label)]
    if not (found := [sites for sites in fitting if sites]):
        return []
    agreed = set.intersection(*found) or set.union(*found)
    return [site for site in streets if site in agreed and not _is_contradicted(foreign, texts, *streets[site])]


def _is_contradicted(
    foreign: Sequence[list[str]], texts: Sequence[tuple[list[str], bool]], artery: str, others: Sequence[str]
) -> bool:
    names = {artery, *others}
    has_pair = any(len(_streets_in(label, names)[0]) > 1 for label, _ in texts)
    return not has_pair and any(_streets_in(label, names)[0] for label in foreign)


def _is_pair(label: list[str]) -> bool:
    """Whether it has the form of two streets."""
    telling = [word for word in label if word not in _FILLERS and word != _BREAK]
    return not _JOINS.isdisjoint(telling[1:-1]) or sum(word in ALL_KINDS for word in telling) > 1


def _fit(label: list[str], is_name: bool, artery: str, others: Sequence[str]) -> int:
    """Above 0 where it names two of a signal's streets, or its cross street and nothing else."""
    scores, rest = _streets_in(label, {artery, *others})
    if len(scores) > 1:
        return 2 + sum(scores.values())
    # A title with a number may be an address.
    is_all = all(word in (*_FILLERS, *_JOINS, _BREAK) or (word.isdigit() and is_name) for word in rest)
    return sum(scores.values()) if is_all and artery not in scores and not _is_pair(label) else 0


def _streets_in(label: list[str], names: set[str]) -> tuple[dict[str, int], list[str]]:
    """Each that it names, with 2 for the whole name and 1 for that without its kind; and the other words."""
    text, scores = f" {' '.join(label)} ", dict[str, int]()
    quarter = f"(?:(?:{'|'.join(sorted(QUARTERS))}) )?"
    for name in sorted(names, key=lambda name: (-len(name), name)):
        whole = [word for word in _words(name) if word != _BREAK]
        bare = whole[:-1] if len(whole) > 1 and whole[-1] in ALL_KINDS else whole
        for score, words in ((2, whole), (1, bare)):
            # Belt Line and Beltline are one.
            letters = " ?".join(map(re.escape, "".join(words)))
            if words and name not in scores and (found := re.search(f" {quarter}{letters} {quarter}", text)):
                has_kind = words[-1] in ALL_KINDS
                text = f"{text[: found.start()]} \0{len(scores)}{'.' * has_kind} {text[found.end() :]}"
                scores[name] = score
    words = [_BREAK, *text.split(), _BREAK]
    for i, word in enumerate(words):
        # Old Elm Street, Elm Court and 200 ft east of Elm Street are not Elm Street.
        beside = [words[i - 1]] if word.endswith(".") else words[i - 1 : i + 2 : 2]
        if word.startswith("\0") and not all(map(_may_adjoin, beside)):
            scores[list(scores)[int(word.strip("\0."))]] = 0
    return {name: own for name, own in scores.items() if own}, [word for word in words if word[0] != "\0"]


def _may_adjoin(word: str) -> bool:
    return word in (*_FILLERS, *_JOINS, _BREAK) or word.isdigit() or word.startswith("\0")


def _words(text: str) -> list[str]:
    text = re.sub(r"['’]|(?i:(?<=intersection) of\b)", "", text)
    text = re.sub(r"(?<=[^\W_])(?=[A-Z][a-z])", " ", re.sub(r"[&@+]|/(?!\d)", " and ", text))
    text = re.sub(r"[^\w|]+|_", " ", re.sub(r"[,;:()\[\]|]| [-–—] ", f" {_BREAK} ", text))
    return plain_name(text).split()
