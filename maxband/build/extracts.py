"""The extracts that a build was asked for, from the reports that it has brought up to date."""

from collections.abc import Iterator, Sequence

from maxband.atomic import write_whole
from maxband.build.events import Event, Extracted, Failed
from maxband.build.outputs import Outputs, stale_name
from maxband.errors import MaxbandError
from maxband.failures import BAD_INPUT, Failure, failure_of
from maxband.report.extracts import Extract, extracts_in, extracts_named, typeset_extracts, why_unknown


def write_extracts(names: Sequence[str], reports: Sequence[Outputs], threads: int | None) -> Iterator[Event]:
    """A name need be found in only one of the reports."""
    known: list[Extract] = []
    for report in reports:
        try:
            html = report.path(".html").read_text(encoding="utf-8")
            own = extracts_in(html)
            known += own
            wanted = list({e.tag: e for name in names for e in extracts_named(name, own)}.values())
            for extract, printed in zip(wanted, typeset_extracts(html, wanted, threads), strict=True):
                if printed.content is None:
                    raise MaxbandError(printed.why_missing or "")
                path = report.extracts / extract.file_name
                write_whole(path, printed.content)
                stale_name(path).unlink(missing_ok=True)
                yield Extracted(extract.title, path)
        except (MaxbandError, OSError) as error:
            yield Failed(None, failure_of(error))
    for name in names:
        if reports and not extracts_named(name, known):
            yield Failed(None, Failure((f"--extract: {why_unknown(name, known)}",), BAD_INPUT))
