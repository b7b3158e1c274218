"""PDFs as Chromium, LibreOffice and ReportLab write them, and small ones that are drawn here."""

import json
import random
import subprocess
from fractions import Fraction
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import pypdfium2 as pdfium
import pytest

from benchmarks.drawing import pdf_of, typed
from diligent.planner import InputError, load
from diligent.sheets.limits import PDF_LIMITS

PASTED = Path(__file__).parents[1] / "data" / "pasted"
PRINTED = json.loads((PASTED / "printed.json").read_bytes())
HEADER = ["Name", "Credits", "Mark"]
TABLE = typed([HEADER, ["Linear Algebra", "4", "85"], ["Art", "2.5", "70"]])
TWO = [("Linear Algebra", 4, 85), ("Art", 2.5, 70)]
PICTURE = "q 500 0 0 700 40 40 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q\n"


def drawn(*texts):
    return "".join(f"BT /F 10 Tf {x} {800 - y} Td ({text}) Tj ET\n" for x, y, text in texts)


def boxed(edges, levels, rows):
    """A ruled table with these edges, and these distances of its rules from the top."""
    return "".join(
        f"{x} {800 - low} {right - x} {low - top} re S " + drawn((x + 3, top + 12, text))
        for (top, low), row in zip(pairwise(levels), rows, strict=True)
        for (x, right), text in zip(pairwise(edges), row, strict=True)
    )


def courses_of(*contents, **settings):
    term = load(("a.pdf", pdf_of(contents)), **settings)
    return [(course.name, course.credits, course.mark) for course in term.courses]


@pytest.mark.parametrize(
    ("name", "language"), [(name, key) for key in PRINTED for name in PRINTED[key]["files"]]
)
def test_every_course_is_read_in_order(name, language):
    term, rows = load((name, (PASTED / name).read_bytes())), PRINTED[language]["courses"]
    printed = [row.split("|") for row in rows]
    if name == "calc-zh.pdf":  # both halves run over the page, and a page is read whole
        printed = printed[:28] + printed[35:63] + printed[28:35] + printed[63:]
    assert [(course.name, course.credits, course.mark) for course in term.courses] == [
        (name, Fraction(credits), Fraction(mark)) for name, credits, mark in printed if mark
    ]
    assert [row.name for row in term.left_out] == [name for name, _, mark in printed if not mark]
    assert not term.warnings


@pytest.mark.parametrize(
    "page",
    [
        f"0 1 -1 0 842 -200 cm {TABLE}",
        f"-1 0 0 -1 595 842 cm {TABLE}",
        f".5 0 0 .5 0 0 cm {TABLE}",
        TABLE + "BT /F 10 Tf .8 .6 -.6 .8 260 770 Tm (COPY 99) Tj ET",
        TABLE + "BT /F 60 Tf 200 770 Td (COPY 99) Tj ET",
        TABLE + "20 20 555 802 re S",
        typed([["Name Credits Mark"], ["Linear Algebra 4 85"], ["Art 2.5 70"]]),
        typed([HEADER, ["Linear", "4", "85"], ["Algebra"], ["Art", "2.5", "70"]], (40, 90, 150)),
        TABLE.replace("(Name)", "()"),
        TABLE + drawn((40, 50, "Winter Term 2025"), (260, 50, "Bachelor of Science")),
        typed([["Session: One"], HEADER, ["Linear Algebra", "4", "85"], ["Art", "2.5", "70"]]),
        drawn((260, -12, "Credit")) + TABLE.replace("(Credits)", "(Points)"),
    ],
    ids=[
        *("sideways", "upside down", "small", "watermark", "stamp", "frame", "prose"),
        *("typewritten", "no header for names", "a wide heading", "details close above"),
        "a header in two lines",
    ],
)
def test_the_same_table(page):
    assert courses_of(page) == TWO


def test_a_name_with_a_colon_is_a_course_beside_any_form_of_credits():
    rows = [["Module", "L-T-P-C", "Total"], ["Art", "2-0-0-2", "70"], ["Law: I", "3-1-0-4", "85"]]
    assert courses_of(typed(rows)) == [("Art", 2, 70), ("Law: I", 4, 85)]


def test_a_page_without_a_header_goes_on_with_the_last():
    second = typed([["Law", "", ""], ["Music", "1", "90"], ["Latin", "2", ""], ["", "2 / 2"]])
    assert courses_of(TABLE, second) == [*TWO, ("Music", 1, 90)]


def test_columns_of_terms_are_read_down_and_then_across():
    left = [["Fall 2024"], HEADER, ["Art", "2", "70"], ["Spring 2025"], HEADER, ["Law", "3", "80"]]
    right = [
        ["Latin", "1", "60"],
        ["Music", "1", "90"],
        ["Fall 2025"],
        HEADER,
        ["Logic", "4", "75"],
    ]
    page = typed(left, (40, 180, 240)) + typed(right, (320, 460, 520))
    assert [name for name, *_ in courses_of(page)] == ["Art", "Law", "Latin", "Music", "Logic"]


def test_a_tall_row_beside_two_short_ones_is_one_course():
    left = boxed((20, 180, 240, 300), (0, 16, 32, 48), [HEADER, ["A", 1, 61], ["B", 2, 62]])
    right = boxed((300, 460, 520, 580), (0, 16, 48), [HEADER, ["C", 3, 63]])
    assert courses_of(left + right) == [("A", 1, 61), ("B", 2, 62), ("C", 3, 63)]


def test_a_key_to_the_grades_under_the_table_is_no_course():
    table = boxed((20, 180, 240, 300), (0, 16, 32), [HEADER, ["A", 1, 61]])
    key = boxed((100, 215, 290), (60, 76, 92), [["Range", "100-85"], ["Worth", "4.0"]])
    assert courses_of(table + key) == [("A", 1, 61)]


def test_details_across_the_page_do_not_move_the_edge_between_tables():
    details = drawn((20, -20, "Year: 2"), (270, -20, "Major: Physics"), (450, -20, "Class: 1"))
    rows = [HEADER * 2, ["A", 1, 61, "B", 2, 62]]
    table = boxed((20, 220, 265, 300, 500, 545, 580), (0, 16, 32), rows)
    assert courses_of(details + table) == [("A", 1, 61), ("B", 2, 62)]


def test_tables_side_by_side_with_an_unknown_first_header():
    rows = [["Esame", "Credits", "Mark"] * 2, ["A", 1, 61, "B", 2, 62]]
    page = typed(rows, (20, 150, 220, 300, 450, 520))
    with pytest.raises(InputError, match='"Esame", "Credits" and "Mark";'):
        courses_of(page)
    assert courses_of(page, column=["name=Esame"]) == [("A", 1, 61), ("B", 2, 62)]


def test_a_name_in_two_languages_that_are_drawn_apart():
    values = drawn((260, 30, 4), (370, 30, 85), (260, 60, 2), (370, 60, 70))
    names = drawn((40, 24, "Algebra"), (40, 54, "Kunst"), (40, 36, "Maths"), (40, 66, "Art"))
    page = typed([HEADER]) + drawn((40, 11, "*" * 95)) + values + names
    assert courses_of(page) == [("Algebra Maths", 4, 85), ("Kunst Art", 2, 70)]


def test_a_heading_under_the_last_mark_is_no_part_of_it():
    page = drawn((40, 0, "Name"), (260, 0, "Credits"), (370, 0, "Mark"))
    page += drawn((40, 14, "Art"), (260, 14, 2), (370, 14, 70), (345, 28, "Spring 2025"))
    assert courses_of(page) == [("Art", 2, 70)]


def test_a_mark_that_is_broken_over_two_lines_is_not_read_as_its_end():
    page = typed([HEADER]) + drawn((40, 32, "Art"), (260, 32, 2), (370, 20, 10), (370, 32, 0))
    with pytest.raises(InputError, match="10 0"):
        courses_of(page)


def test_courses_under_no_header_are_not_lost_in_silence():
    first = typed([["Law", "3", "80"], ["Latin", "2", "75"], ["Music", "1", "90"]])
    warnings = " ".join(load(("a.pdf", pdf_of([first, TABLE]))).warnings)
    assert all(text in warnings for text in ("page 1", "Law 3 80", "Latin 2 75", "Music 1 90"))
    (warning,) = load(("a.pdf", pdf_of([typed([["Law", "3", "B+"]]), TABLE]))).warnings
    assert 'looks like a course, but could not be read as one: "Law 3 B+"' in warning


@pytest.mark.parametrize("totals", ["Cum GPA 3.000", "Total: 6.5", "Earned 6.5", "Average 79.2"])
@pytest.mark.parametrize("gap", [8, 10, 12, 14])
def test_a_line_of_totals_close_under_the_last_row(totals, gap):
    rows = [HEADER, ["Linear Algebra", "4", "85"], ["Art", "2.5", "70"]]
    assert courses_of(typed(rows, (40, 110, 170)) + drawn((40, 28 + gap, totals))) == TWO


@pytest.mark.parametrize("name", ["calc-zh.pdf", "chromium-en-bottom.pdf"])
@pytest.mark.parametrize(("shown", "drawn"), [(90, 0), (180, 0), (0, 90), (180, 180), (270, 270)])
def test_a_rotated_page_reads_as_an_upright_one(name, shown, drawn):
    upright, turned = pdfium.PdfDocument(PASTED / name), pdfium.PdfDocument.new()
    for at in range(len(upright)):
        half, form = max(upright[at].get_size()) / 2, upright.page_as_xobject(at, turned)
        turn = pdfium.PdfMatrix().translate(-half, -half).rotate(drawn, ccw=True)
        page, content = turned.new_page(2 * half, 2 * half), form.as_pageobject()
        content.transform(turn.translate(half, half))
        page.insert_obj(content)
        page.gen_content()
        page.set_rotation(shown)
    turned.save(saved := BytesIO())
    assert load((name, saved.getvalue())) == load((name, (PASTED / name).read_bytes()))


def test_unknown_headers_are_asked_for():
    page = typed([["Esame", "CFU", "Voto"], ["Fisica", "6", "28"]])
    with pytest.raises(InputError, match='"CFU" and "Voto"'):
        courses_of(page)
    named = ["name=Esame", "credits=CFU", "mark=Voto"]
    assert courses_of(page, column=named) == [("Fisica", 6, 28)]


def test_a_scanned_page_among_others_is_named():
    (warning,) = load(("a.pdf", pdf_of([TABLE, PICTURE]))).warnings
    assert "page 2" in str(warning)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf_of([PICTURE]), "scan"),
        (pdf_of([PICTURE + typed([["Scanned with a phone"]])]), "scan"),
        (pdf_of([PICTURE + "3 Tr " + TABLE]), "scan"),
        (pdf_of([typed([[r"\001\002\003\004\005\006"] * 3] * 3)]), "fonts"),
        (pdf_of([typed([["Dear student, we are pleased to tell you this."]])]), "no table"),
        (pdf_of([TABLE] * 501), "500 pages"),
        ((PASTED / "password.pdf").read_bytes(), "password"),
        (b"%PDF-1.7 and no more", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusal_names_the_cause(refusal, data, cause):
    assert "1.pdf" in (message := refusal(data, extension="pdf"))
    assert cause in message


@pytest.mark.parametrize(("limit", "most"), [("characters", 3), ("on_page", 99)])
def test_limits(monkeypatch, limit, most):
    monkeypatch.setitem(PDF_LIMITS, limit, most)
    with pytest.raises(InputError, match="past the limit"):
        courses_of(TABLE + "20 20 555 802 re S " * 30)


def test_the_guard_turns_a_crash_or_a_hang_into_an_error(refusal, monkeypatch):
    def hang(command, **_):
        raise subprocess.TimeoutExpired(command, 60)

    monkeypatch.setattr(subprocess, "run", hang)
    assert "60 seconds" in refusal(pdf_of([TABLE]))
    crash = subprocess.CompletedProcess([], -11, b"", b"")
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: crash)
    assert "damaged" in refusal(pdf_of([TABLE]))


def test_mangled_pdfs_are_read_or_refused():
    dice, outcomes = random.Random(1), set()
    rules = "".join(f"{x} {y} 110 14 re S\n" for x in (35, 145, 255, 365) for y in (768, 782, 796))
    pieces = ["0", "-1", "99999999999", ".0001", "()", "(Name)", "(Credits)", "re", "cm", "f", "S"]
    real = (PASTED / "reportlab-zh.pdf").read_bytes()
    for turn in range(500):
        words = dice.choice([TABLE, TABLE + rules, TABLE * 2]).split()
        for _ in range(3):
            words[dice.randrange(len(words))] = dice.choice(pieces)
        data = bytearray(pdf_of([" ".join(words), TABLE][: 1 + turn % 2]) if turn % 10 else real)
        for _ in range(dice.choice([0, 0, 4])):
            data[dice.randrange(4, len(data))] = dice.randrange(256)
        try:
            outcomes.add(bool(load(("a.pdf", data)).courses))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
