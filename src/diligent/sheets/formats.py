"""Which reader a file needs. Its contents decide, since exports are often misnamed."""

import re
from collections.abc import Callable

from diligent.sheets.delimited import read_delimited
from diligent.sheets.sheet import Sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, in_file
from diligent.text.reading import Source, text_of

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WEB_ARCHIVE = re.compile(rb"^content-type:\s*multipart/related", re.I | re.M)
_WIDE_TEXT = re.compile(rb"\A(\xff\xfe|\xfe\xff)|[\r\n]\0|\0\n|<\0")  # UTF-16 or UTF-32
_MARKUP = re.compile(r"<(html|table|workbook)[\s>]", re.I)


def read_sheets(source: Source, is_header: Callable[[str], object]) -> list[Sheet]:
    """`is_header` helps to tell which character separates the cells of a text file."""
    data, place = source.data, in_file(source.name)
    if not data.strip():
        raise InputError(Message("file.empty", place))
    if data.startswith(b"%PDF"):
        raise InputError(Message("file.pdf", place))
    if data.startswith(_WORKBOOK):
        return _workbook(data, place, source.guarded)
    if _WEB_ARCHIVE.search(data[:2000]):
        from diligent.sheets.markup import read_web_archive

        return read_web_archive(data, place)
    if not _WIDE_TEXT.search(data[:100_000]):
        data = data.replace(b"\0", b"")  # fixed-width exports pad with it
    text = text_of(data, place)
    if text.lstrip().startswith("<") and _MARKUP.search(text):
        from diligent.sheets.markup import read_markup

        return read_markup(text, place)
    return [read_delimited(text, place, is_header)]


def _workbook(data: bytes, place: Place, guarded: bool) -> list[Sheet]:
    if guarded:
        from diligent.sheets.guard import read_in_own_process as read
    else:
        from diligent.sheets.workbook import read_workbook as read
    try:
        sheets = read(data)
    except InputError as error:
        raise InputError(*(problem.at(place) for problem in error.problems)) from None
    return [Sheet(place + sheet.place, sheet.rows, sheet.hidden) for sheet in sheets]
