"""Shares the typesetting of one or more documents between this process and others."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, TypeAlias

from maxband.cores import available_cores
from maxband.report.pdf import engine
from maxband.report.pdf.binding import bound, typeset_part
from maxband.report.pdf.parts import parts_of
from maxband.report.pdf.pieces import pieced
from maxband.workers import Crashed, Workers

MOST_PROCESSES = 4
"""Each takes about 150 MB."""

Typeset: TypeAlias = Callable[[Sequence[str]], Iterator[engine.Pdf]]
"""From pages of HTML to their PDFs. Other processes start at once, and this one joins in when it asks for them."""


@contextmanager
def typesetters(threads: int | None, *, standing_by: bool = False) -> Iterator[Typeset]:
    """With `standing_by`, one process loads the engine from the start."""
    with Workers(min(threads or MOST_PROCESSES, available_cores(), MOST_PROCESSES) - 1) as workers:
        if standing_by:
            workers.stand_by(partial(engine.typeset, "<p>."))
        yield partial(_typeset, workers)


def _typeset(workers: Workers, documents: Sequence[str]) -> Iterator[engine.Pdf]:
    pages = [pieced(html) for html in documents]
    jobs = [_jobs(html, parts_of(page)) for html, page in zip(documents, pages, strict=True)]
    every = [job for own in jobs for job in own]
    printed = _in_order(every, workers.results(every, helping=True))
    return (
        bound(page.head, list(islice(printed, len(own)))) if own[1:] else next(printed)
        for page, own in zip(pages, jobs, strict=True)
    )


def _jobs(html: str, parts: Sequence[str]) -> list[Callable[[], Any]]:
    if len(parts) == 1:
        return [partial(engine.typeset, html)]
    return [partial(typeset_part, part, first=not i) for i, part in enumerate(parts)]


def _in_order(jobs: Sequence[Callable[[], Any]], results: Iterator[tuple[int, Any]]) -> Iterator[Any]:
    """What another process died of is done again here, where its error can be told."""
    ended: dict[int, Any] = {}
    for index, job in enumerate(jobs):
        while index not in ended:
            ended.update([next(results)])
        result = ended.pop(index)
        yield job() if isinstance(result, Crashed) else result
