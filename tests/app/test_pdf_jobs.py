"""PDFs and copied text in Chromium, on the local server and in the one file."""

from pathlib import Path

from playwright.sync_api import expect

from benchmarks.drawing import pdf_of
from tests.chromium import browser  # noqa: F401

PASTED = Path(__file__).parents[1] / "data" / "pasted"


def test_pdfs_are_read_or_refused_with_the_cause(arrive, planned):
    student = arrive()
    page = student.page
    assert page.get_attribute("#chooser", "accept") is None  # a phone would hide renamed files
    student.opens({"name": "a.pdf", "mimeType": "application/pdf", "buffer": pdf_of([""])})
    expect(page.locator("#refusal")).to_contain_text("scan")
    student.opens(PASTED / "password.pdf")
    expect(page.locator("#refusal")).to_contain_text("password")
    for name in "chromium-zh-three.pdf", "reportlab-zh.pdf", "calc-en.pdf":
        student.opens(
            {"name": "a", "mimeType": "text/plain", "buffer": (PASTED / name).read_bytes()}
        )
        score = planned(PASTED / name)["score"]
        expect(page.locator("#check-totals")).to_contain_text(f"{score:.2f}")
        student.presses("Cancel")


def test_pasted_text_with_two_readings_is_asked_about(arrive):
    student = arrive()
    page, text = student.page, "Name Credits Mark\nArt 2 70\nLaw 3 80\n"
    page.click("#paste summary")
    page.fill("#pasted", text + "Physics 2 4")
    student.presses("Read it")
    expect(page.locator("#refusal")).to_contain_text('"Physics 2 | 4 | -"')
    expect(page.locator("#pasted")).to_have_value(text + "Physics 2 4")
    page.fill("#pasted", text + "Physics 2 | 4 | -")
    student.presses("Read it")
    expect(page.locator("#check-totals")).to_contain_text("76.00")
