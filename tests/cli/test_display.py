"""Tables, progress and the escaping of users' text."""

import html
import io
import sys
from math import inf

import pytest
from hypothesis import example, given, strategies
from markdown_it import MarkdownIt

from maxband.cli.progress import counting, search_line
from maxband.cli.tables import markdown_table, text_table
from maxband.cli.terminal import plain, tell
from maxband.plan.types import Progress


def test_control_codes_are_spelled_out_and_letters_are_not():
    assert plain("\x1b[2J\x9b\n\u202eRue de l'Église 銀座") == "\\x1b[2J\\x9b\\n\\u202eRue de l'Église 銀座"


def test_columns_line_up_under_wide_letters():
    assert text_table([["銀座", "1"], ["Oak", "2"]], indent="") == ["銀座  1", "Oak   2"]


@given(strategies.text("a1 \\`*_[]()|~#$@:/<>&;!-=").map(str.strip))
@example("[x](https://example.org) ![x](y) <img src=x> <https://example.org> &amp; **b** ~~c~~ `d` a|b \\| \\")
def test_a_markdown_cell_renders_as_the_same_text(text):
    page = MarkdownIt().enable(["table", "strikethrough"]).render("\n".join(markdown_table([["h"], [text]])))
    assert f"<td>{html.escape(text, quote=False)}</td>" in page


@pytest.mark.parametrize(
    ("progress", "words"),
    [
        (None, "no plan yet"),
        (Progress(None, inf, 1), "no plan yet"),
        (Progress(0.0, 2.0, 1), "best 0.0000, bound 2.0000"),
        (Progress(8.0, 10.0, 1), "best 8.0000, bound 10.0000, gap 25.0%"),
    ],
)
def test_a_search_is_put_in_one_line(progress, words):
    assert search_line(progress, 12.3) == f"Solving, 12 s: {words}"


@pytest.mark.parametrize("terminal", [True, False])
def test_a_bar_is_drawn_only_on_a_terminal_and_markup_stays_text(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with counting("Building") as step:
        step(1, 2)
        tell("[bold]Oak[/bold] :smile: [/nothing]")
    assert "[bold]Oak[/bold] :smile: [/nothing]" in screen.getvalue()
    assert ("1/2" if terminal else "Building: 1 of 2\n") in screen.getvalue()
    assert ("\x1b" in screen.getvalue()) == terminal
