"""Which reader a file needs. Its contents decide, since exports are often misnamed."""

import re
from collections.abc import Callable

from diligent.planner.tables.delimited import read_delimited
from diligent.planner.tables.limits import MAX_TABLE_BYTES
from diligent.planner.tables.sheet import Sheet
from diligent.text.decoding import decode, read_bytes
from diligent.text.errors import InputError, printable

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WEB_ARCHIVE = re.compile(rb"^content-type:\s*multipart/related", re.I | re.M)
_WIDE_TEXT = re.compile(rb"\A(\xff\xfe|\xfe\xff)|[\r\n]\0|\0\n|<\0")  # UTF-16 or UTF-32
_MARKUP = re.compile(r"<(html|table|workbook)[\s>]", re.I)


def read_sheets(path: str, is_header: Callable[[str], object]) -> list[Sheet]:
    data, place = read_bytes(path, MAX_TABLE_BYTES), printable(path)
    if not data.strip():
        raise InputError(f"{place}: the file is empty; export or save it again")
    if data.startswith(b"%PDF"):
        raise InputError(f"{place}: this is a PDF; export the transcript for Excel instead")
    if data.startswith(_WORKBOOK):
        from diligent.planner.tables.workbook import read_workbook

        return read_workbook(data, place)
    if _WEB_ARCHIVE.search(data[:2000]):
        from diligent.planner.tables.markup import read_web_archive

        return read_web_archive(data, place)
    if not _WIDE_TEXT.search(data[:100_000]):
        data = data.replace(b"\0", b"")  # fixed-width exports pad with it
    text = decode(data, place)
    if text.lstrip().startswith("<") and _MARKUP.search(text):
        from diligent.planner.tables.markup import read_markup

        return read_markup(text, place)
    return [read_delimited(text, place, is_header)]
