"""The worksheet, and what the controller sheets say of intervals."""

import pytest

from tests.intervals import FOUR_PHASE, main_street
from tests.report.reports import html_of, parsed, rows_of, text_of, with_class

ELM = (
    f"{FOUR_PHASE}, grade: {{NB: -4%}}, clearing_distance: {{NBT: 130 ft}}, crosswalk: {{4: 70 ft}}, "
    "yellow: {2: calculated}, walk: calculated, ped_clearance: calculated, leading_walk: 5, "
    "current: {offset: 0, walk: {4: 5}, ped_clearance: {4: 12}, leading_walk: 0}"
)


def page(elm=ELM, **options):
    return parsed(html_of(main_street(elm, limit="35 mph", oak="green: 55%, current: {offset: 0}", **options)))


@pytest.mark.parametrize(
    ("units", "formula", "inputs", "length"),
    [
        ("us", "1 + 1.47 V ÷ (20 + 64.4 G)", ["35", "42", "−4", "130"], "70"),
        ("metric", "1 + 0.2784 V ÷ (6.096 + 19.63 G)", ["56.3", "67.6", "−4", "39.6"], "21.3"),
    ],
)
def test_the_worksheet_has_the_formula_and_every_input(units, formula, inputs, length):
    root = page(units=units)
    vehicles, crossings = map(rows_of, with_class(root, "worksheet")[:2])
    assert formula in text_of(root)
    assert vehicles[0] == ["Ø2", "NBT", *inputs, "4.54", "4.5", "4", "4.5", "1.43", "1.4", "1.5", "1.5"]
    assert vehicles[2][6:] == ["4.09", "4.1", "4", "4*", "–", "–", "1.5", "1.5"]
    assert crossings == [["Ø4", length, "20.00", "20", "12", "20", "5.33", "7", "5", "7"]]


def test_the_sheet_has_the_leading_walk_what_is_new_and_the_wait():
    sheet = with_class(page(), "controller")[0]
    (table,) = with_class(sheet, "phases")
    row = dict(zip(map(text_of, table.iter("th")), rows_of(table)[1], strict=True))
    assert [row[key] for key in ("Split", "Green", "Walk", "Lead. walk", "Least split")] == [
        "40",
        "29.5",
        "7",
        "5",
        "32.5",
    ]
    assert "the yellow of Ø2 (today 4); the walk of Ø4 (today 5)" in text_of(sheet)
    # 89² ÷ 200, and 91² ÷ 200.
    assert "mean wait: Ø4 40 s (today 41)" in text_of(sheet)
    assert len(with_class(sheet, "leading_walk")) == 1


def test_a_cross_streets_calculated_yellow_is_on_the_sheet():
    (table,) = with_class(with_class(page("green: 50%, yellow: calculated"), "controller")[0], "phases")
    row = dict(zip(map(text_of, table.iter("th")), rows_of(table)[-1], strict=True))
    assert (row["Yellow"], row["All-red"]) == ("3.4", "–")


def test_without_inputs_there_is_no_worksheet():
    text = main_street("green: 50%").replace("cross_speed_limit: 25 mph, ", "")
    assert "pedestrian times" not in text_of(parsed(html_of(text)))
