"""Text files, however they were saved."""

import base64

import pytest

CSV = "课程名称,学分,成绩\n高等数学,2.5,83.5\n大学英语,3,75\n"
COURSES = [("高等数学", 2.5, 83.5), ("大学英语", 3, 75)]
HEAD = "<tr><th>课程名称</th><th>学分</th><th>成绩</th></tr>"
BODY = "<tr><td>高等数学<td>2.5<td>83.5<tr><td><a>大学英语</a>&nbsp;<td>3<td>\n75"
PAGE = f"<html><table>{HEAD}{BODY}</table></html>"


def xml_row(*texts, first=""):
    cells = [f'<Data ss:Type="String">{text}</Data></Cell>' for text in texts]
    return f"<Row><Cell{first}>{'<Cell>'.join(cells)}</Row>"


SAVED = {
    **{name: CSV.encode(name) for name in ("utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be")},
    "old Mac": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "semicolons and decimal commas": CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CSV.replace("2.5", '"2,5"'),
    "full-width commas": CSV.replace(",", "，"),
    "full-width digits": CSV.replace("83.5", "８３．５"),
    "sep line": "sep=|\r\n" + CSV.replace(",", "|"),
    "a title with other separators": "a;b;c;d;e;f\n" + CSV,
    "padding": CSV.replace(",", " ,\t").replace("数学", "数学\0\0"),
    "kept as text": CSV.replace("83.5", '="83.5"').replace("75", "'75"),
    "units": CSV.replace("2.5", "2.5学分").replace("83.5", "83.5%").replace("75", "75 分"),
    "trailing commas": CSV.replace("5\n", "5,,\n"),
    "code fence": f"```csv\n{CSV}```\n",
    "page": PAGE.encode("gbk"),
    "page in UTF-16": PAGE.encode("utf-16"),
    "page with scripts": PAGE.replace("83.5", "83.5<script>show(1)</script><!-- 7 -->"),
    "page laid out in a table": f"<table><tr><td>Menu<td>{PAGE}</table>",
    "page with its header apart": f"<table>{HEAD}</table><table>{BODY}</table>",
    "web archive": (
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        "Content-Type: text/html\nContent-Transfer-Encoding: base64\n\n"
        f"{base64.b64encode(PAGE.encode()).decode()}\n--b--\n"
    ),
    "Excel 2003 XML": (
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="a"><Table>'
        + xml_row("序号", "课程名称", "学分", "成绩")
        + xml_row("1", "<![CDATA[高等数学]]>", "2.5", "83.5")
        + xml_row("大学英语", "3", "75", first=' ss:Index="2"')
        + "</Table></Worksheet></Workbook>"
    ),
}


@pytest.mark.parametrize("extension", ["csv", "XLS"])
@pytest.mark.parametrize("kind", SAVED)
def test_the_same_table(marks, kind, extension):
    assert marks(SAVED[kind], extension=extension) == COURSES


def test_a_stray_quote_within_a_line_is_text(marks):
    assert marks('Name,Credits,Mark\n"Big" Data,2,80\n3" Disks,1,70\n') == [
        ("Big Data", 2, 80),
        ('3" Disks', 1, 70),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("%PDF-1.7", "PDF"),
        (CSV.replace("高等", '"高等'), 'line 2: a quote (") is never closed'),
        (CSV.replace("83.5", "83,5"), "row 2"),
        ("Name,Credits,Mark,Target 1,Hours 1\nA,2,5,83,5,,\n", "7 cells under a header of 5"),
        (PAGE[:-20], "ends in the middle"),
        ("<html><p>Please log in</p></html>", "no table"),
        ("What,Worth,Mark\nA,1,80\n", 'column="name=HEADER"'),
        ("What,Worth,Load,Mark\nA,1,3,80\n", 'column="credits=HEADER"'),
        ("Name,Credits,Mark\n", "no table lists one"),
        pytest.param(CSV + "x" * 200_000, "limit", id="long cell"),
        pytest.param("Name,Credits," * 300, "limit", id="wide header"),
        pytest.param(CSV + "x," * 20_000, "limit", id="wide row"),
        pytest.param("<table><tr><td colspan=999999999>a<td>b</table>", "limit", id="wide span"),
    ],
)
def test_refusal_names_the_cause(refusal, content, cause):
    assert "1.csv" in (message := refusal(content))
    assert cause in message


def test_mangled_text_is_read_or_refused(mangled):
    pieces = [*',;"\n<>=', "", "学分", "Name", "Contest", "Prize", "Hours 1", "Total", "优", "9"]
    assert mangled([CSV, PAGE, CSV * 2], pieces, 400) == {True, "refused"}
