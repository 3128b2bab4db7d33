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
_HARMLESS = {*_JOINS, *_FILLERS, _BREAK}
_QUARTER = f"(?:(?:{'|'.join(sorted(QUARTERS))}) )?"


class CountLabels(NamedTuple):
    names: tuple[str, ...]
    """Of its intersection, and of its file."""
    titles: tuple[str, ...]


def sites_named(labels: CountLabels, streets: Mapping[Site, tuple[str, Sequence[str]]]) -> list[Site]:
    """`streets` has each signal's artery and its other streets. Labels that disagree give several."""
    fitting, foreign = [], []
    for text in (*labels.names, *labels.titles):
        label = _words(text)
        scores = {site: _fit(label, text in labels.names, *names) for site, names in streets.items()}
        if best := max(scores.values()):
            fitting.append({site for site in streets if scores[site] == best})
        elif _is_pair(label):
            foreign.append(label)
    agreed = (set.intersection(*fitting) or set.union(*fitting)) if fitting else set()
    # `elm.csv` is not of this artery if its title is Oak Avenue at Elm Street.
    return [
        site
        for site, (artery, others) in streets.items()
        if site in agreed and not any(_streets_in(label, {artery, *others})[0] for label in foreign)
    ]


def _is_pair(label: list[str]) -> bool:
    telling = [word for word in label if word not in _FILLERS and word != _BREAK]
    return not _JOINS.isdisjoint(telling[1:-1])


def _fit(label: list[str], is_name: bool, artery: str, others: Sequence[str]) -> int:
    """Above 0 where it names two of a signal's streets, or its cross street and nothing else."""
    scores, rest = _streets_in(label, {artery, *others})
    if len(scores) > 1:
        return 2 + sum(scores.values())
    # A title with a number may be an address.
    is_all = all(word in _HARMLESS or (word.isdigit() and is_name) for word in rest)
    return sum(scores.values()) if is_all and artery not in scores and not _is_pair(label) else 0


def _streets_in(label: list[str], names: set[str]) -> tuple[dict[str, int], list[str]]:
    """Each that it names, with 2 for the whole name and 1 for that without its kind; and the other words."""
    rest, found = f" {' '.join(label)} ", dict[str, tuple[int, bool, re.Match[str]]]()
    for name in sorted(names, key=lambda name: (-len(name), name)):
        whole = [word for word in _words(name) if word != _BREAK]
        bare = whole[:-1] if len(whole) > 1 and whole[-1] in ALL_KINDS else whole
        for score, words in ((2, whole), (1, bare)):
            # Belt Line and Beltline are one.
            letters = " ?".join(map(re.escape, "".join(words)))
            if words and name not in found and (at := re.search(f" {_QUARTER}{letters} {_QUARTER}", rest)):
                found[name] = score, words[-1] in ALL_KINDS, at
                rest = rest[: at.start()] + _BREAK.center(len(at[0])) + rest[at.end() :]

    def stands_alone(has_kind: bool, at: re.Match[str]) -> bool:
        """Old Elm Street, Elm Ridge Road and 200 ft east of Elm Street are not Elm Street."""
        beside = rest[: at.start()].split()[-1:] + ([] if has_kind else rest[at.end() :].split()[:1])
        return all(word in _HARMLESS or word.isdigit() for word in beside)

    return {
        name: score for name, (score, has_kind, at) in found.items() if stands_alone(has_kind, at)
    }, rest.split()


def _words(text: str) -> list[str]:
    text = re.sub(r"['’]|(?i:(?<=intersection) of\b)", "", text)
    text = re.sub(r"(?<=[^\W_])(?=[A-Z][a-z])", " ", re.sub(r"[&@+]|/(?!\d)", " and ", text))
    text = re.sub(r"[^\w|]+|_", " ", re.sub(r"[,;:()\[\]|]| [-–—] ", f" {_BREAK} ", text))
    return plain_name(text).split()
