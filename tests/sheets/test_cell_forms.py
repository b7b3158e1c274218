"""Dates and values, which every reader knows by the same patterns."""

import pytest

from diligent.sheets.cell_dates import is_date, resembles_date, without_date
from diligent.sheets.cell_values import is_value, printed_number

DATES = ["30/01/2026", "1.2.26", "2026-01-30", "2026年1月", "30-Jan-26", "January 30, 2026"]


@pytest.mark.parametrize("date", DATES)
def test_a_date_is_known_wherever_it_stands(date):
    assert is_date(date)
    assert resembles_date(date)
    assert {without_date(form.format(date)) for form in ("85 {}", "85 - {}", "85（{}）")} == {"85"}
    assert without_date(date) == date


@pytest.mark.parametrize("text", ["2024 3 85", "Marketing 3 85", "20260130", "2024-1", "3-1-0"])
def test_what_may_be_other_cells_is_no_date(text):
    assert not is_date(text)


def test_only_a_likely_date_or_time_is_blamed_on_the_format_of_its_cell():
    assert all(map(resembles_date, ["5-Mar", "3月5日", "12:30:00", "2025-03-05 09:00:00"]))
    assert not any(map(resembles_date, ["(3.0)", "85 or 90", "100-120", "Sun"]))


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("credits", ["3", "(3)", "3/0", "3-1-0-4", "3学分"]),
        ("mark", ["3", "3*", "*3", "3%", "3分", "3/100", "3(免修)", "3(Make up)"]),
    ],
)
def test_the_number_is_found_in_each_form(kind, texts):
    assert {printed_number(kind, text) for text in texts} == {"3"}


@pytest.mark.parametrize("text", ["英语(4)", "#1", "4 (Lab)", "2023/2024", "1/2页", "3 1 0 4", ""])
def test_parts_of_names_and_headings_are_no_values(text):
    assert not is_value(text)
    assert printed_number("mark", text) == printed_number("credits", text) == ""
