"""What each format keeps of a cell. SheetJS saved the .xlsb files, and LibreOffice the rest."""

import io
import random
import struct
import time
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.planner import InputError
from diligent.sheets.formats import WORKBOOK_READER
from diligent.sheets.markup import read_markup
from diligent.sheets.workbook import read_workbook
from diligent.sheets.xls import workbook_stream, xls_errors
from tests.sheets.test_workbook import rewritten

DATA = Path(__file__).parents[1] / "data" / "workbooks"
XLSB_SHEET = "xl/worksheets/sheet1.bin"
XLSB_ERROR = b"\x0e\x08" + bytes(4) + b"\x07" + bytes(3)  # C3 of errors.xlsb
EXCEL = '<meta name=Generator content="Microsoft Excel 15">'


def saved(name):
    return (DATA / name).read_bytes()


def third_row(data):
    return read_workbook(data)[0].rows[2].cells


def test_an_xlsb_with_short_records_and_a_merged_cell(marks):
    assert marks(saved("merged.xlsb"), extension="xls", only=["课程性质=必修"]) == [
        ("高等数学", 5, Fraction("83.3")),
        ("线性代数", 3, 70),
    ]


@pytest.mark.parametrize("name", ["errors.xlsb", "errors.xml"])
def test_errors_are_named(refusal, name):
    message = refusal(saved(name), extension="xls")
    assert 'row 3, column C: Mark of "Calculus" is "#DIV/0!"' in message
    assert 'row 4, column C: Mark of "Physics" is "#N/A"' in message


def test_a_formula_of_excel_2003_may_give_zero_or_nothing(marks):
    assert marks(saved("formulas.xml"), extension="xls") == [("English", 2, 90), ("Calculus", 3, 0)]


@pytest.mark.parametrize(
    ("kind", "value", "text"),
    [
        (3, b"\x17", "#REF!"),
        (11, b"\x2b" + bytes(10), "#ERROR"),
        (62, struct.pack("<BI", 0, 1) + "优".encode("utf-16-le"), "优"),
    ],
)
def test_other_cells_of_an_xlsb(kind, value, text):
    cell = struct.pack("<BBII", kind, 8 + len(value), 2, 0) + value
    assert third_row(rewritten(saved("errors.xlsb"), XLSB_SHEET, XLSB_ERROR, cell))[2] == text


def test_a_far_cell_of_an_xlsb_is_refused():
    far = struct.pack("<BBI", 0, 4, 1_000_000) + struct.pack("<BBIIB", 4, 9, 50, 0, 1)
    with pytest.raises(InputError, match="far from the table"):
        read_workbook(rewritten(saved("errors.xlsb"), XLSB_SHEET, XLSB_ERROR, far))


ZERO = 'office:value-type="float" office:value="0"'
NOTE = "<office:annotation><text:p>#REF!</text:p></office:annotation>"


@pytest.mark.parametrize(
    ("attributes", "content", "text"),
    [
        (ZERO, "<text:p>错误:502</text:p>", "#错误:502"),
        (ZERO, NOTE + "<text:p><text:span>#WERT!</text:span></text:p>", "#WERT!"),
        (ZERO, NOTE + "<text:p>0</text:p>", "0"),
        (ZERO, "<text:p>###</text:p>", "0"),
        ('office:value-type="string"', "<text:p>教室:502</text:p>", "教室:502"),
        ('table:formula="of:=1>0"', "", "#FORMULA"),
        ('office:value="8.5E-1" office:value-type="percentage"', "", "85%"),
    ],
)
def test_cells_of_an_ods(attributes, content, text):
    old = f'table:formula="of:=1/0" {ZERO}><text:p>#DIV/0!</text:p>'
    new = f'table:number-columns-repeated="2" {attributes}>{content}'
    data = rewritten(saved("error-as-zero.ods"), "content.xml", old.encode(), new.encode())
    assert third_row(data) == {0: "Calculus", 1: "5", 2: text, 3: text}


def compound_file(stream, dice):
    """With the stream's sectors in any order, as after many saves."""
    pieces = [stream[at : at + 512].ljust(512, b"\0") for at in range(0, len(stream), 512)]
    order = dice.sample(range(2, len(pieces) + 2), len(pieces))
    table = {0: -3, 1: -2, **dict(zip(order, [*order[1:], -2], strict=True))}

    def entry(name, kind, child, first, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBx3i36xiQ", title, len(title), kind, -1, -1, child, first, size)

    listing = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, order[0], len(stream))
    header = saved("errors.xls")[:44] + struct.pack("<9i", 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    return (
        header.ljust(512, b"\xff")
        + struct.pack("<128i", *(table.get(sector, -1) for sector in range(128)))
        + listing.ljust(512, b"\0")
        + b"".join(piece for _, piece in sorted(zip(order, pieces, strict=True)))
    )


def test_the_errors_of_an_xls_whose_sectors_are_scattered():
    stream = workbook_stream(saved("errors.xls")).ljust(5000, b"\0")
    data = compound_file(stream, random.Random(1))
    assert workbook_stream(data) == stream
    assert third_row(data) == {0: "Calculus", 1: "5", 2: "#DIV/0!"}
    assert xls_errors(data) == xls_errors(saved("errors.xls"))


MOST = 2**31 - 1


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({1024 + 244: 2, 1024 + 248: MOST, 520: 2}, id="endless stream"),
        pytest.param({1024 + 248: 100, 60: 2, 64: MOST, 520: 2}, id="endless small sectors"),
        pytest.param({44: 109 + 127 * 10**7, 68: 2, 72: 10**7}, id="endless table"),
        pytest.param({30: 0x60028}, id="huge sectors"),
        pytest.param({30: 0x6FFFF}, id="absurd sectors"),
        pytest.param({1024 + 76: 99}, id="stream that is not listed"),
    ],
)
def test_a_hostile_xls_is_refused_at_once(changes):
    data = bytearray(compound_file(struct.pack("<I", 2) * 2000, random.Random(1)))
    for at, number in changes.items():
        struct.pack_into("<I", data, at, number)
    start = time.process_time()
    with pytest.raises(InputError, match="damaged"):
        read_workbook(bytes(data))
    assert time.process_time() - start < 1


def test_a_mangled_workbook_is_read_or_refused():
    def mangled(data):
        data = bytearray(data)
        for _ in range(5):
            data[dice.randrange(len(data))] = dice.choice([0, 1, 0x80, 0xFF, dice.randrange(256)])
        return bytes(data[: dice.choice([None, None, dice.randrange(80)])])

    dice, outcomes = random.Random(1), set()
    for name in ["errors.xls", "error-values.xls", "merged.xlsb", "errors.ods"] * 6:
        data = saved(name)
        if name.endswith(".xls"):
            changed = mangled(data)
        else:
            part = XLSB_SHEET if name.endswith(".xlsb") else "content.xml"
            whole = zipfile.ZipFile(io.BytesIO(data)).read(part)
            changed = rewritten(data, part, whole, mangled(whole))
        try:
            outcomes.add(bool(WORKBOOK_READER.read(changed, (), in_child=True)))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize(
    ("head", "cell", "text"),
    [
        (
            EXCEL,
            "<span style='display:none'>高</span>数<span style='display:\n none'>A</span>",
            "高数A",
        ),
        (EXCEL, "高数<span class=key style='display:none'>17</span>", "高数"),
        (EXCEL, "<ruby>高数<span style='display:none'><rt>gāo shù</rt></span></ruby>A", "高数A"),
        ("", "<ruby>高数<rp>(<rt>gāo shù<rp>)</ruby>A", "高数A"),
        ("", "高数<span style='display:none'>17</span>", "高数"),
        ("", "高<span style='display:none'><span>1</span>7</span>数", "高数"),
        ("", "高数<div style='DISPLAY: none'>17</div><label hidden>18</label>", "高数"),
        ("", "高数<span style='display:none'>never closed", "高数"),
    ],
)
def test_hidden_text_in_a_page(head, cell, text):
    [sheet] = read_markup(
        f"<html>{head}<table><tr><td>{cell}</td><td>5</td></table></html>", (), str
    )
    assert sheet.rows[0].cells == {0: text, 1: "5"}


def test_a_table_in_a_closed_tab_is_read():
    [sheet] = read_markup("<div style='display:none'><table><tr><td>高数</table></div>", (), str)
    assert sheet.rows[0].cells == {0: "高数"}


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('><Data ss:Type="Number">7.0000000000000007E-2</Data>', "0.07"),
        ('><Data ss:Type="String">12345678901234567</Data>', "12345678901234567"),
        (' ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data>', "#DIV/0!"),
        (' ss:Formula="=1+1">', "#FORMULA"),
        (
            '><Data ss:Type="Number">2.2000000000000002</Data>'
            '<Comment><ss:Data ss:Type="String">9</ss:Data></Comment>',
            "2.2",
        ),
    ],
)
def test_cells_of_excel_2003(cell, text):
    [sheet] = read_markup(
        f"<Workbook><Table><Row><Cell{cell}</Cell></Row></Table></Workbook>", (), str
    )
    assert sheet.rows[0].cells == {0: text}
