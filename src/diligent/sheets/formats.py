"""Chooses the reader for a file. Its contents decide, since exports are often misnamed."""

import re
from dataclasses import replace

from diligent.sheets.cell_values import is_number
from diligent.sheets.child_process import Reader
from diligent.sheets.copied.cell_per_line import read_cell_per_line
from diligent.sheets.copied.merged_headings import restore_merged_headings
from diligent.sheets.copied.space_separated import read_space_separated
from diligent.sheets.delimited import read_delimited
from diligent.sheets.limits import MAX_AREA
from diligent.sheets.sheet import Sheet
from diligent.sheets.signatures import PDF, WORKBOOK
from diligent.sheets.text_kinds import Role, is_header
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, in_file
from diligent.text.reading import Source, text_of

WORKBOOK_READER = Reader(
    "diligent.sheets.workbook:read_workbook",
    slow="file.slow_workbook",
    large=Message("file.too_wide", limit=MAX_AREA),
    damaged="file.damaged_workbook",
)

_WEB_ARCHIVE = re.compile(rb"^content-type:\s*multipart/related", re.I | re.M)
_WIDE_TEXT = re.compile(rb"\A(\xff\xfe|\xfe\xff)|[\r\n]\0|\0\n|<\0")  # UTF-16 or UTF-32
_MARKUP = re.compile(r"<(html|table|workbook)[\s>]", re.I)


def read_sheets(source: Source, role: Role) -> list[Sheet]:
    """Return a file's sheets. `role` knows the headers, which locate a text's or a PDF's cells."""
    data, place = source.data, in_file(source.name)
    if not data.strip():
        raise InputError(Message("file.empty", place))
    if start := PDF.match(data):
        from diligent.sheets.pdf.reading import read_pdf

        return read_pdf(data[start.end() - 4 :], place, role, in_child=source.guarded)
    if data.startswith(WORKBOOK):
        sheets = WORKBOOK_READER.read(data, place, in_child=source.guarded)
        return [replace(sheet, place=place + sheet.place) for sheet in sheets]
    if _WEB_ARCHIVE.search(data[:2000]):
        from diligent.sheets.markup import read_web_archive

        return read_web_archive(data, place, role)
    if not _WIDE_TEXT.search(data[:100_000]):
        data = data.replace(b"\0", b"")  # fixed-width exports pad with it
    text = text_of(data, place)
    if text.lstrip().startswith("<") and _MARKUP.search(text):
        from diligent.sheets.markup import read_markup

        return read_markup(text, place, role)
    return [_plain_text(text, place, role)]


def _plain_text(text: str, place: Place, role: Role) -> Sheet:
    """Read delimited text or, only where separators show no table, copied text."""
    sheet = read_delimited(text, place, role)
    rows = [row.cells.values() for row in sheet.rows]
    at = next((at for at, row in enumerate(rows) if is_header(row, role)), None)
    if at is not None and any(len(row) > 1 and any(map(is_number, row)) for row in rows[at:]):
        restore_merged_headings(sheet, sheet.rows[at])
        return sheet
    lines = text.splitlines()
    copied = read_cell_per_line(lines, place, role)
    return copied or (read_space_separated(lines, place, role) if at is None else None) or sheet
