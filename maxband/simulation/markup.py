"""Writing SUMO's XML, in which users' names stay text."""

import re
from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, indent

_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, children: Iterable[Element] = (), /, **attributes: str | float) -> Element:
    """A trailing underscore is dropped from an attribute's name, as in `from_`."""
    made = Element(tag, {key.rstrip("_"): text(value) for key, value in attributes.items()})
    made.extend(list(children))
    return made


def text(value: str | float) -> str:
    if isinstance(value, str):
        return _NOT_ALLOWED_IN_XML.sub(" ", value)
    return f"{value:.3f}".rstrip("0").rstrip(".")


def write_xml(path: Path, tag: str, children: Iterable[Element]) -> None:
    tree = ElementTree(element(tag, children))
    indent(tree, "    ")
    tree.write(path, encoding="UTF-8", xml_declaration=True)
