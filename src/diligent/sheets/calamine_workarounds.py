"""Rewrites the cells that calamine would misread as the text that they show.

It gives an error, or a formula with no saved result, as an empty cell, and 85% as 0.85.
"""

import io
import re
import zipfile
from functools import reduce
from xml.etree import ElementTree

from diligent.sheets.displayed_values import (
    ERROR,
    UNSAVED,
    percentage_text,
)
from diligent.sheets.limits import MAX_UNPACKED_BYTES
from diligent.sheets.ods import refuse_encrypted_ods, rewrite_ods_cells
from diligent.sheets.sheet import CellCounter, check_area
from diligent.sheets.xlsb import rewrite_xlsb_sheet
from diligent.text.errors import InputError
from diligent.text.messages import Message

_CELL = re.compile(
    rb"<(?P<prefix>\w+:|)c(?P<attributes> [^<>]*+)(?<!/)>\s*+"
    rb"(?P<formula><(?P=prefix)f\b[^<]*+(?:</(?P=prefix)f>)?\s*+)?"
    rb"(?:<(?P=prefix)v ?/>|<(?P=prefix)v>(?P<value>[^<]*+)</(?P=prefix)v>)?\s*+</(?P=prefix)c>"
)
_FILLED = re.compile(rb"""<(?:\w+:)?c [^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})[^<>]*+(?<!/)>\s*+<\w""")
_TYPE = re.compile(rb""" t=["'](\w+)["']""")
_STYLE = re.compile(rb""" s=["'](\d+)["']""")
_XLSB_SHEET = re.compile(r"worksheets/(?!binaryIndex)[^/]+\.bin$")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def rewrite_zip(data: bytes) -> bytes:
    """Return a copy of an .xlsx, .xlsb or .ods that calamine reads rightly."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as book, zipfile.ZipFile(copy, "w") as plain:
        # zipfile unpacks no more than a part declares, so the limit holds.
        if sum(part.file_size for part in book.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(Message("file.unpacks_too_far", limit=MAX_UNPACKED_BYTES >> 20))
        percent, counter = _percent_styles(book), CellCounter(())
        for part in book.infolist():
            content = _unpacked(book, part)
            if _XLSB_SHEET.search(part.filename):
                content = rewrite_xlsb_sheet(content, counter)
            elif "worksheets" in part.filename:
                counter.add(cells=content.count(b"<v>") - content.count(b"<v><"))
                _check_xlsx_area(content)
                content = _CELL.sub(lambda cell: _rewrite_xlsx_cell(cell, percent), content)
            elif part.filename == "content.xml":
                content = rewrite_ods_cells(content)
            elif part.filename == "META-INF/manifest.xml":
                refuse_encrypted_ods(content)
            plain.writestr(part.filename, content)
    return copy.getvalue()


def _check_xlsx_area(sheet: bytes) -> None:
    columns, rows = set(), 0
    for cell in _FILLED.finditer(sheet):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    numbers = [reduce(lambda total, letter: 26 * total + letter - 64, name, 0) for name in columns]
    check_area(rows, max(numbers, default=0) - min(numbers, default=0) + 1)


def _unpacked(book: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    with book.open(part) as file:
        return file.read(part.file_size + 1)


def _percent_styles(book: zipfile.ZipFile) -> set[int]:
    if "xl/styles.xml" not in book.namelist():
        return set()
    try:
        styles = ElementTree.fromstring(_unpacked(book, book.getinfo("xl/styles.xml")))
    except ElementTree.ParseError:  # calamine is more lenient, and has the last word
        return set()
    codes = {"9": "0%", "10": "0.00%"}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.get("numFmtId", "")] = _LITERAL.sub("", custom.get("formatCode", ""))
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, style in used if "%" in codes.get(style.get("numFmtId", ""), "")}


def _rewrite_xlsx_cell(cell: re.Match[bytes], percent: set[int]) -> bytes:
    prefix, attributes, value = cell["prefix"], cell["attributes"], cell["value"]
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    style = _STYLE.search(attributes) if percent else None
    if kind == b"e":
        text = value or ERROR.encode()
    elif cell["formula"] and not value and kind != b"str":
        text = UNSAVED.encode()
    elif kind == b"n" and value and style and int(style[1]) in percent:
        text = percentage_text(float(value)).encode()
    else:
        return cell[0]
    start = b'<%bc%b t="str">' % (prefix, _TYPE.sub(b"", attributes))
    return start + b"<%bv>%b</%bv></%bc>" % (prefix, text, prefix, prefix)
