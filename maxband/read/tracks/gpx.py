"""The track points of a GPX file, each with its line. Entities are refused, and nothing is fetched."""

from xml.parsers.expat import ErrorString, ExpatError, ParserCreate

from maxband.errors import Location, refusal
from maxband.read.tracks.written import WrittenFix


def gpx_fixes(text: str, name: str) -> list[WrittenFix]:
    """Each `trk` is a log. Its segments are joined, since a logger starts a new one after a dropout."""
    body = text.lstrip()
    skipped = text[: len(text) - len(body)].count("\n")
    parser, fixes, path, words, logs = ParserCreate(), list[WrittenFix](), list[str](), list[str](), 0

    def here() -> Location:
        return Location(name, parser.CurrentLineNumber + skipped, parser.CurrentColumnNumber + 1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal logs
        path.append(tag.rpartition(":")[2].lower())
        words.clear()
        if path[0] != "gpx":
            raise refusal(here(), "this is XML but not GPX; export the track as GPX or CSV")
        logs += path[-1] == "trk"
        if path[-1] == "trkpt":
            fixes.append(WrittenFix(here(), str(logs), "", attributes.get("lat", "?"), attributes.get("lon", "?")))

    def end(_: str) -> None:
        if path[-2:] == ["trkpt", "time"]:
            fixes[-1] = fixes[-1]._replace(time="".join(words).strip())
        path.pop()

    def refuse_entity(*_: object) -> None:
        raise refusal(here(), "the file declares an XML entity, which is never expanded; export the track again")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = words.append, refuse_entity
    try:
        parser.Parse(body, True)
    except ExpatError as error:
        at = Location(name, error.lineno + skipped, error.offset + 1)
        raise refusal(at, f"the GPX is damaged ({ErrorString(error.code)}); export the track again") from None
    return fixes
