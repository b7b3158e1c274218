"""Finds what calamine would miss in an .ods: its password, errors, percentages and merged cells."""

import re
from xml.etree import ElementTree
from zipfile import ZipFile

from diligent.sheets.displayed_values import (
    ERROR,
    UNSAVED,
    percentage_text,
)
from diligent.sheets.sheet import MergedRange
from diligent.text.errors import InputError
from diligent.text.messages import Message

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TALL = re.compile(rb'number-rows-spanned="(?!1")')
_CELL = re.compile(
    rb"""<table:table-cell(?P<attributes>(?:\s++[\w:.-]++=(?:"[^"<]*+"|'[^'<]*+'))++)\s*+"""
    rb"(?:/>|>(?P<content>(?:[^<]++|<(?!/?table:table))*+)</table:table-cell>)"
)
_ATTRIBUTE = re.compile(rb"""([\w:.-]++)=(["'])(.*?)\2""", re.S)
_TAG = re.compile(rb"<[^<>]*+>")
# Both forms follow the program's language: #VALUE! or #WERT!, and Err:502 or 错误:502.
_ERROR = re.compile(r"#[^\W\d]\S*|[^\W\d]+ ?[:：] ?\d{3}")


def refuse_encrypted_ods(manifest: bytes) -> None:
    if b":encryption-data" in manifest:
        raise InputError(Message("file.encrypted"))


def rewrite_ods_cells(content: bytes) -> bytes:
    return _CELL.sub(_rewrite_cell, content)


def _rewrite_cell(cell: re.Match[bytes]) -> bytes:
    given = {name: value for name, _, value in _ATTRIBUTE.findall(cell["attributes"])}
    text = _displayed_text(given, (cell["content"] or b"").rpartition(b"</office:annotation>")[2])
    if not text:
        return cell[0]
    kept = b"".join(b' %b="%b"' % pair for pair in given.items() if b"table:number-" in pair[0])
    start = b'<table:table-cell%b office:value-type="string">' % kept
    return start + b"<text:p>%b</text:p></table:table-cell>" % text.encode()


def _displayed_text(given: dict[bytes, bytes], content: bytes) -> str:
    """Return what a cell shows if its value says something else, or else nothing."""
    kind, value = given.get(b"office:value-type"), given.get(b"office:value")
    text = _TAG.sub(b"", content).decode(errors="replace").strip()
    # The format has no errors, so programs save 0 or nothing, and show the error as text.
    void = given.get(b"office:string-value") == b"" if kind == b"string" else not float(value or 0)
    if given.get(b"calcext:value-type") == b"error" or (void and _ERROR.fullmatch(text)):
        return "#" + text.removeprefix("#") if text else ERROR
    if b"table:formula" in given and not (kind or value or content.strip()):
        return UNSAVED
    return percentage_text(float(value)) if kind == b"percentage" and value else ""


def ods_merges(book: ZipFile) -> dict[str, list[MergedRange]]:
    """Return each sheet's cells that are merged downwards. Any other format has none."""
    content = book.read("content.xml") if "content.xml" in book.namelist() else b""
    if not _TALL.search(content):
        return {}
    merges: dict[str, list[MergedRange]] = {}
    for sheet in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        found, top = merges.setdefault(sheet.get(f"{_TABLE}name", ""), []), 0
        for row in sheet.iter(f"{_TABLE}table-row"):
            left = 0
            for cell in row:
                if (height := _count(cell, "rows-spanned")) > 1:
                    found.append(((top, left), (top + height - 1, left)))
                left += _count(cell, "columns-repeated")
            top += _count(row, "rows-repeated")
    return merges


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
