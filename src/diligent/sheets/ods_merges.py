"""The cells of an .ods that are merged downwards, which calamine does not report."""

import io
import re
import zipfile
from xml.etree import ElementTree

Merge = tuple[tuple[int, int], tuple[int, int]]  # the first and the last (row, column), from 0

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TALL = re.compile(rb'number-rows-spanned="(?!1")')


def ods_merges(data: bytes) -> dict[str, list[Merge]]:
    """By the name of the sheet. Any other kind of workbook has none."""
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        content = book.read("content.xml") if "content.xml" in book.namelist() else b""
    if not _TALL.search(content):
        return {}
    merges: dict[str, list[Merge]] = {}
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
