"""Cells that calamine would pass on as something else, rewritten as the text that they show.

It gives an error, or a formula with no saved result, as an empty cell, and 85% as 0.85.
"""

import io
import re
import zipfile
from decimal import Decimal
from functools import reduce
from xml.etree import ElementTree

from diligent.sheets.limits import MAX_AREA, MAX_UNPACKED_BYTES
from diligent.sheets.sheet import Allowance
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
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_ODS_ERROR = re.compile(rb' office:string-value="" calcext:value-type="error"')
_ODS_PERCENT = re.compile(rb'office:value-type="percentage" office:value="([-\d.]+)"')
# The BOOLERR and FORMULA records of an .xls, where they hold one of Excel's seven errors.
_XLS_ERROR = re.compile(rb"(\x05\x02\x08\x00.{6})[\x00\x07\x0f\x17\x1d\x24\x2a]\x01", re.S)
_XLS_FORMULA = re.compile(
    rb"(\x06\x00.{8})\x02\x00[\x00\x07\x0f\x17\x1d\x24\x2a]\x00{3}(?=\xff\xff)", re.S
)


def unmasked_zip(data: bytes) -> bytes:
    """An .xlsx or .ods. zipfile unpacks no more than a part declares, so the limit holds."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as book, zipfile.ZipFile(copy, "w") as plain:
        if sum(part.file_size for part in book.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(Message("file.unpacks_too_far", limit=MAX_UNPACKED_BYTES >> 20))
        percent, allowance = _percent_styles(book), Allowance(())
        for part in book.infolist():
            content = _unpacked(book, part)
            if "worksheets" in part.filename:
                allowance.spend(cells=content.count(b"<v>") - content.count(b"<v><"))
                _check_area(content)
                content = _CELL.sub(lambda cell: _shown(cell, percent), content)
            elif part.filename == "content.xml":
                content = _ODS_ERROR.sub(b"", content)
                content = _ODS_PERCENT.sub(_ods_percent, content)
            plain.writestr(part.filename, content)
    return copy.getvalue()


def unmasked_binary(data: bytes) -> bytes:
    """An .xls whose errors have become TRUE, as there is no room for text in their place."""
    data = _XLS_ERROR.sub(lambda found: found[1] + b"\1\0", data)
    return _XLS_FORMULA.sub(lambda found: found[1] + b"\1\0\1\0\0\0", data)


def _check_area(sheet: bytes) -> None:
    """Calamine makes room for the whole rectangle around a sheet's values, or aborts."""
    columns, rows = set(), 0
    for cell in _FILLED.finditer(sheet):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    numbers = [reduce(lambda total, letter: 26 * total + letter - 64, name, 0) for name in columns]
    if numbers and rows * (max(numbers) - min(numbers) + 1) > MAX_AREA:
        raise InputError(Message("file.too_wide", limit=MAX_AREA))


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


def _shown(cell: re.Match[bytes], percent: set[int]) -> bytes:
    prefix, attributes, value = cell["prefix"], cell["attributes"], cell["value"]
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    style = _STYLE.search(attributes) if percent else None
    if kind == b"e":
        text = value or b"#ERROR"
    elif cell["formula"] and not value and kind != b"str":
        text = b"#FORMULA"
    elif kind == b"n" and value and style and int(style[1]) in percent:
        text = _percentage(value)
    else:
        return cell[0]
    start = b'<%bc%b t="str">' % (prefix, _TYPE.sub(b"", attributes))
    return start + b"<%bv>%b</%bv></%bc>" % (prefix, text, prefix, prefix)


def _ods_percent(found: re.Match[bytes]) -> bytes:
    return b'office:value-type="string" office:string-value="%b"' % _percentage(found[1])


def _percentage(value: bytes) -> bytes:
    return f"{Decimal(f'{float(value):.15g}').scaleb(2):f}%".encode()
