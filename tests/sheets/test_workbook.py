"""Workbooks. The `saved` and `faulty` files were saved by LibreOffice."""

import io
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from xlsxwriter import Workbook

DATA = Path(__file__).parents[1] / "data" / "tables"


def workbook(change=lambda book, sheet: None):
    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Marks")
        sheet.write_row("A1", ["Name", "Credits", "Mark", "Weight"])
        sheet.write_row("A2", ["Algebra", 2, 80])
        change(book, sheet)
    return data.getvalue()


def rewritten(data, part, old, new):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as book, zipfile.ZipFile(copy, "w") as changed:
        assert old in book.read(part)
        for name in book.namelist():
            changed.writestr(name, book.read(name).replace(old, new))
    return copy.getvalue()


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods", "html"])
def test_merged_cells_formulas_and_far_formatting(marks, extension):
    data = (DATA / f"saved.{extension}").read_bytes()
    assert marks(data, extension="xls", only=["课程性质=必修"]) == [
        ("高等数学", Fraction(3, 10), 83.5),
        ("线性代数", 2, 71.5),
    ]


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_errors_and_dates_are_all_reported(refusal, extension):
    message = refusal((DATA / f"faulty.{extension}").read_bytes(), extension=extension)
    assert f'1.{extension}, sheet "Marks", row 2, column C: Mark of "A" is "#' in message
    assert 'row 3, column B: Credits of "B" is "2025-03-05"; it looks like a date' in message
    assert 'row 4, column C: Mark of "C" is "#' in message
    assert ("row 5" in message) == (extension == "xls")  # which does not say that 0.85 is 85%


def test_a_formula_with_no_saved_result(refusal):
    data = workbook(lambda _, sheet: sheet.write_formula("D2", "=1+1", None, 7))
    data = rewritten(data, "xl/worksheets/sheet1.xml", b"<v>7</v>", b"<v/>")
    assert "no saved result" in refusal(data, extension="xlsx")


def test_numbers_are_read_as_they_are_shown(read):
    def change(book, sheet):
        sheet.write("B2", 1.1 * 3)
        sheet.write("C2", 1, book.add_format({"num_format": "0.0%"}))
        sheet.write("D2", 1.2, book.add_format({"num_format": 9}))
        sheet.write_blank("XFD1048576", None, book.add_format({"bold": True}))

    [course] = read(workbook(change), extension="xlsx").courses
    assert (course.credits, course.mark, course.weight) == (Fraction("3.3"), 100, Fraction("1.2"))


def test_every_sheet_is_read_or_noted(read):
    def change(book, _):
        book.add_worksheet("Notes").write("A1", "Do not edit")
        hidden = book.add_worksheet("Old")
        hidden.write_row("C3", ["Name", "Credits", "Mark"])
        hidden.write_row("C4", ["Logic", 1, 70])
        hidden.hide()

    term = read(workbook(change), extension="xlsx")
    assert [course.name for course in term.courses] == ["Algebra", "Logic"]
    notes, old = term.warnings
    assert 'sheet "Notes": there is no table' in notes
    assert 'sheet "Old": the sheet is hidden' in old


@pytest.mark.parametrize("cell", ["XFD1048576", "CA1048576", "M1048576"])
def test_a_far_cell_is_refused(refusal, cell):
    data = workbook(lambda _, sheet: sheet.write(cell, "x"))
    assert "far from the table" in refusal(data, extension="xlsx")


def test_a_row_repeated_without_end_is_refused(refusal):
    row = b'<table:table-row table:style-name="ro1"'
    data = (DATA / "faulty.ods").read_bytes()
    data = rewritten(
        data, "content.xml", row + b">", row + b' table:number-rows-repeated="999999999">'
    )
    assert "limit" in refusal(data, extension="ods")


def test_a_workbook_that_unpacks_past_the_limit(refusal):
    data = io.BytesIO(workbook())
    with (
        zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(257):
            part.write(bytes(1 << 20))
    assert "unpacks past the limit" in refusal(data.getvalue(), extension="xlsx")


@pytest.mark.parametrize("name", ["saved.xlsx", "saved.xls", "saved.ods"])
def test_half_a_workbook_is_damaged(refusal, name):
    data = (DATA / name).read_bytes()
    assert "damaged" in refusal(data[: len(data) // 2], extension="xls")


def test_a_missing_library_is_named(refusal, monkeypatch, tmp_path):
    (broken := tmp_path / "broken").mkdir()
    (broken / "olefile.py").write_text("raise ModuleNotFoundError(name='olefile')")
    monkeypatch.syspath_prepend(broken)  # the child process takes our path
    assert "1.xlsx: reading it needs olefile" in refusal(workbook(), extension="xlsx")


def test_an_encrypted_workbook(refusal):
    assert "no password" in refusal((DATA / "encrypted.xlsx").read_bytes(), extension="xlsx")
