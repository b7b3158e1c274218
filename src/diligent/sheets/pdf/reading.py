"""Reads a PDF as sheets, or says why it cannot be read."""

from itertools import compress, count

from diligent.sheets.child_process import Reader
from diligent.sheets.copied.space_separated import read_space_separated
from diligent.sheets.limits import PDF_LIMITS
from diligent.sheets.pdf.fragments import Page, in_lines, line_text
from diligent.sheets.pdf.sheet_builder import SheetBuilder
from diligent.sheets.sheet import Sheet
from diligent.sheets.text_kinds import Role
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

_READER = Reader(
    "diligent.sheets.pdf.pages:read_pages",
    slow="pdf.slow",
    large=Message("pdf.too_long", **PDF_LIMITS),
    damaged="pdf.damaged",
)
_FEW = 100  # words


def read_pdf(data: bytes, place: Place, role: Role, *, in_child: bool) -> list[Sheet]:
    """Return one sheet for all the text, and an empty one for each page that may be unread."""
    pages: list[Page] = _READER.read(data, place, in_child=in_child)
    text = "".join(fragment.text for page in pages for fragment in page.fragments)
    if 5 * text.count("\ufffd") > len(text):
        raise InputError(Message("pdf.no_characters", place))
    builder = SheetBuilder(place, role)
    counts = [builder.add_page(page.fragments) for page in pages]
    # A scanner's app often adds a few words of its own.
    scans = [
        not page.fragments or (page.has_picture and not found.rows and len(page.fragments) < _FEW)
        for page, found in zip(pages, counts, strict=True)
    ]
    lines = (line_text(line) for page in pages for line in in_lines(page.fragments))
    if any(found.rows for found in counts):
        sheet = builder.sheet
        unread = [scan or found.strays > 2 for scan, found in zip(scans, counts, strict=True)]
    elif as_text := read_space_separated(list(lines), place, role):
        sheet, unread = as_text, [not page.fragments for page in pages]
    else:
        is_scan = 2 * sum(scans) >= len(pages)
        raise InputError(Message("pdf.scan" if is_scan else "pdf.no_table", place))
    return [sheet, *(Sheet((*place, Step("page", n))) for n in compress(count(1), unread))]
