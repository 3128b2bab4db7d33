"""A network's table of contents. It is read from the finished page, so it follows a firm's own sections too."""

import re
from itertools import count

from markupsafe import Markup

from maxband.report.templating import Templates

_PLACE = "<!-- contents -->"
_HEADING = re.compile(r'<h2(?=[^>]*\bid="([^"]*)")[^>]*>(.*?)</h2>', re.DOTALL)


def with_anchors(html: str) -> str:
    """Gives every section an id, where there are contents to point to it."""
    numbers = count(1)
    if _PLACE not in html:
        return html
    return re.sub(r"<h2(?![^>]*\bid=)(?=[\s>])", lambda _: f'<h2 id="section-{next(numbers)}"', html)


def with_contents(html: str, pages: Templates) -> str:
    before, place, after = html.partition(_PLACE)
    if not place:
        return html
    sections = [(Markup(id_), Markup(re.sub("<[^>]*>", "", text))) for id_, text in _HEADING.findall(after)]
    return before + pages.render("sections/contents.html", sections=sections) + after
