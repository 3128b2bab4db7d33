"""A finished page as a row of pieces, from which a PDF takes those that it needs.

A template starts a piece with a comment, such as `<!-- piece artery-3 detail -->`. It runs to the next one.

| tag | the piece |
|---|---|
| `artery-N`, `controller-N` | is in that extract |
| `title` | is in every extract |
| `lead` | introduces the pieces after it, as far as the next `lead` or piece with no tag, and goes where they go |
| `detail` | is left out of a large network's PDF |
| `whole` | is left out of that too, unless the scenario asks for the whole |
| `sheets` | likewise, and is in its artery's PDF of sheets |
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

REPORT_ENDS = "<!-- the report ends -->"
"""What follows this is for the browser."""
_MARK = re.compile(r"<!-- piece([a-z0-9 -]*?) -->")
_CONTAINER = re.compile(r"<(/?)(?:div|section|main|article|aside|header|footer|table|center)[\s>]", re.IGNORECASE)
_STYLE = re.compile(r"<style[\s>].*?</style>", re.DOTALL | re.IGNORECASE)


@dataclass(frozen=True)
class Piece:
    tags: frozenset[str]
    html: str


@dataclass(frozen=True)
class PiecedPage:
    head: str
    """All before the body's content, with a copy of any styles that the body has."""
    pieces: tuple[Piece, ...]

    @property
    def html(self) -> str:
        return self.head + "".join(f"<!-- piece {' '.join(sorted(p.tags))} -->{p.html}" for p in self.pieces)

    def holding(self, pieces: Iterable[Piece]) -> "PiecedPage":
        return replace(self, pieces=tuple(pieces))

    def without(self, *tags: str) -> "PiecedPage":
        return self.holding(piece for piece in self.pieces if piece.tags.isdisjoint(tags))

    def about(self, *tags: str) -> "PiecedPage":
        """The pieces that have all these tags, with the title and their leads."""
        kept: list[Piece] = []
        lead: list[Piece] = []
        for piece in self.pieces:
            if "lead" in piece.tags or not piece.tags:
                lead = [piece] if piece.tags else []
            elif piece.tags.issuperset(tags) or "title" in piece.tags:
                kept += [*lead, piece]
                lead = []
        return self.holding(kept)

    @property
    def nested(self) -> bool:
        """Whether a piece starts inside an element, as where a firm's template wraps the sections in one."""
        return any(sum(-1 if end else 1 for end in _CONTAINER.findall(piece.html)) for piece in self.pieces)


def pieced(html: str) -> PiecedPage:
    opening = re.search(r"<body[^>]*>", html, re.IGNORECASE)
    head, body = html[: opening.end() if opening else 0], html[opening.end() if opening else 0 :]
    first, *rest = _MARK.split(body)
    marked = (Piece(frozenset(tags.split()), text) for tags, text in zip(rest[::2], rest[1::2], strict=True))
    return PiecedPage(head + "".join(_STYLE.findall(body)), (Piece(frozenset({"title"}), first), *marked))
