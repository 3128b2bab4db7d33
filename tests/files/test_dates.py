from datetime import date

import pytest

from maxband.files.dates import dates_in, order_of, split_date, weekdays_in

SPELLINGS = [
    *("2026-03-17", "2026/3/17", "17.03.2026", "3/17/26", "17-Mar-26", "17MAR2026", "20260317", "2026-Mar-17"),
    *("March 17, 2026", "Tuesday, 17th of March 2026", "Tue Mar 17th 2026", "17. March 2026"),
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_a_date_in_any_spelling(text):
    day, rest = split_date(f"{text} 07:15")
    assert (dates_in(text), dates_in(day), rest) == ({date(2026, 3, 17)}, {date(2026, 3, 17)}, "07:15")


def test_the_order_is_never_guessed():
    assert dates_in("1/5/2026") == {date(2026, 1, 5), date(2026, 5, 1)}
    assert dates_in("1/5/2026", "day-first") == {date(2026, 5, 1)}
    assert dates_in("260317") == {date(2026, 3, 17), date(2017, 3, 26)}
    assert dates_in("46098") == {date(2026, 3, 17)}


@pytest.mark.parametrize(
    ("texts", "order"),
    [
        ("1/5/2026 1/13/2026", "month-first"),
        ("1/5/2026 13/5/2026", "day-first"),
        ("1/5/2026 1/6/2026 1/7/2026", "month-first"),
        ("1/5/2026 1/6/2026", ""),
        ("13/1/2026 1/13/2026", ""),
    ],
)
def test_a_files_dates_may_show_their_order(texts, order):
    assert order_of(texts.split()) == order


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Tue-Thu", {1, 2, 3}),
        ("tues to thurs", {1, 2, 3}),
        ("Saturdays and Sundays", {5, 6}),
        ("Fri–Mon", {4, 5, 6, 0}),
        ("weekdays", {0, 1, 2, 3, 4}),
        ("all", set(range(7))),
        ("Monument", None),
        ("T", None),
    ],
)
def test_weekdays(text, days):
    assert weekdays_in(text) == days
