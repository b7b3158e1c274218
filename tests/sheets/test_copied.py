"""Text copied from a PDF or a web page, and files whose names say nothing of their kind."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from diligent.planner import InputError, load
from diligent.sheets.copied import line_readings

PASTED = Path(__file__).parents[1] / "data" / "pasted"
TWO = [("Linear Algebra 2", 4, 85), ("Art", 2.5, 70)]
COPIED = {
    "spaces": "Name Credits Mark\nLinear Algebra 2 4 85\nArt 2.5 70",
    "aligned": "Course Title       Credits   Mark\nLinear Algebra 2   4   85\nArt   2.5   70",
    "wide spaces": "Name\u3000Credits\u3000Mark\nLinear\xa0Algebra 2\u30004\u300085\nArt 2.5 70",
    "bars": "| Name | Credits | Mark |\n|---|---|---|\n| Linear Algebra 2 | 4 | 85 |\n|Art|2.5|70|",
    "codes": "Code Course Name Credits Mark\nMATH 101 Linear Algebra 2 4 85\nA1 Art 2.5 70",
    "an empty column": "No. Name Credits Mark Remark\n1 Linear Algebra 2 4 85\n2 Art 2.5 70",
    "points": "Name Credits Mark Grade Point\nLinear Algebra 2 4 85 3.7\nArt 2.5 70 2.0",
    "the mark first": "Name Mark Credits\nLinear Algebra 2 85 4\nArt 70 2.5",
    "terms": "Term Name Credits Mark\n2024-1 Linear Algebra 2 4 85\n2024-2 Art 2.5 70",
    "pages": (
        "Transcript of Records\nName Credits Mark\nFall 2024\nLinear Algebra 2 4 85\nPage 1 of 2\n"
        "\nName Credits Mark\nArt 2.5 70\nTotal credits: 6.5\nPage 2 of 2"
    ),
    "a wrapped name": "Name Credits Mark\nLinear\nAlgebra 2\n4 85\nArt 2.5 70",
    "a wrapped name beside its values": "Name Credits Mark\nLinear Algebra\n2 4 85\nArt 2.5 70",
    "a page's bare number": "Name Credits Mark\nLinear Algebra 2 4 85\n1\nArt 2.5 70\n2",
    "no mark yet": "Name Credits Mark\nLinear Algebra 2 4 85\nLaw 3\nArt 2.5 70",
    "side by side": "Name Credits Mark Name Credits Mark\nLinear Algebra 2 4 85 Art 2.5 70\nPE 1 P",
    "a cell to a line": "Name\tCredits\tMark\nLinear Algebra 2\n4\n85\nArt\n2.5\n70\n",
    "headers to a line": (
        "Marks\n\nNo.\nName\nCredits\nMark\n1\nLinear Algebra 2\n4\n85\n2\nArt\n2.5\n70"
    ),
    "empty lines": "Name\tCredits\tMark\n\nLinear Algebra 2\n\n4\n\n85\n\nArt\n\n2.5\n\n70\n",
    "tabs to a line": "Name\tCredits\tMark\nLinear Algebra 2\n\t\n4\n\t\n85\nArt\n\t\n2.5\n\t\n70",
    "an empty cell": "Name\tCredits\tMark\nLinear Algebra 2\n4\n85\nLaw\n3\n\nArt\n2.5\n70\n",
    "totals": "Name\nCredits\nMark\nLinear Algebra 2\n4\n85\nArt\n2.5\n70\nTotal\n6.5\nGPA\n3",
    "a last line of totals": "Name\nCredits\nMark\nLinear Algebra 2\n4\n85\nArt\n2.5\n70\nGPA: 3",
    "Course beside Credits": "Course Credits Mark\nLinear Algebra 2 4 85\nArt 2.5 70",
    "课程 beside 学分": "序号 课程 学分 成绩\n1 Linear Algebra 2 4学分 85分\n2 Art 2.5学分 70分",
    "signs": "Name Credits Mark\nLinear Algebra 2 4.0/4.0 85%\nArt (2.5) 70\nPE 1 60(免修)",
    "no credits": "Name Credits Mark\nLinear Algebra 2 4 85\n讲座 - 合格\nArt 2.5 70\nCET - 515",
    "L-T-P-C": "Name L-T-P-C Mark\nLinear Algebra 2 3-1-0-4 85\nArt 2-0-1-2.5 70",
    "L, T, P and C": "Name L T P C Mark\nLinear Algebra 2 3 1 0 4 85\nArt 2 0 1 2.5 70",
    "dated marks": "Name Credits Mark\nLinear Algebra 2 4 85 - 30/01/2026\nArt 2.5 70 (5 Jan 2026)",
    "dates": "Name Credits Mark Date\nLinear Algebra 2 4 85 30 Jan 2026\nArt 2.5 70 5 Feb 2026",
    "a heading": "Name\tCredits\tMark\nFall 2024\nLinear Algebra 2\n4\n85\nArt\n2.5\n70\nLog out",
}


def run(*words, **options):
    command = [sys.executable, "-m", "diligent", *words]
    return subprocess.run(command, capture_output=True, cwd=PASTED, **options)


@pytest.mark.parametrize(
    "case", json.loads((PASTED / "expected.json").read_bytes()), ids=lambda case: case["args"][1]
)
def test_a_sample_has_its_right_value(case):
    done = run(*case["args"], "--json")
    assert done.returncode == case["exit"], done.stderr
    assert json.loads(done.stdout)["score_exact"] == case["score_exact"]


@pytest.mark.parametrize("kind", COPIED)
def test_the_same_table(marks, kind):
    assert marks(COPIED[kind], extension="txt") == TWO


def test_chinese_with_words_for_marks(marks):
    text = """序号 课程名称 课程性质 学分 成绩 绩点
        2023-2024学年 第1学期
        1 高等数学 A 必修 5.0 92 4.2
        2 大学英语 3 必修 2.0 良好 3.5
        3 体育 必修 1.0 78 2.8
        4 军训 必修 2.0 合格
        第 1 页 共 1 页"""
    assert marks(text, grades={"良好": 85}) == [
        ("高等数学 A", 5, 92),
        ("大学英语 3", 2, 85),
        ("体育", 1, 78),
    ]


def test_the_end_of_a_long_name_is_not_taken_for_a_course(marks):
    text = """课程名称 课程性质 学分 成绩
        2023-2024 学年第 1 学期
        毛泽东思想和中国特色社会主义
        理论体系概论 必修 3 81
        实践课
        军训 必修 1 90
        习近平新时代中国特色社会主义
        思想概论
        必修 2 75"""
    assert marks(text) == [
        ("毛泽东思想和中国特色社会主义理论体系概论", 3, 81),
        ("军训", 1, 90),
        ("习近平新时代中国特色社会主义思想概论", 2, 75),
    ]


def test_the_number_in_a_code_is_not_the_credits(refusal):
    text = "Course Attempted Earned Grade Repeat Flag\nMATH 101 Algebra 3 3 92\nART 110 Film 2 2 70"
    assert '"MATH 101 Algebra | 3 | 3 | 92 | - | -"' in refusal(text)


def test_a_course_beside_a_heading_that_spanned_a_table(marks):
    text = "课程\t学分\t成绩\t课程\t学分\t成绩\n2023-2024学年\t体育\t1\t90\n高数\t5\t80\t\t\t"
    assert marks(text) == [("高数", 5, 80), ("体育", 1, 90)]


def test_a_line_with_two_readings_is_asked_about_and_either_answer_works(marks, refusal):
    text = "Name Credits Mark\nArt 2 70\nLaw 3 80\n"
    message = refusal(text + "Physics 2 4")
    assert "line 4" in message
    for answer, more in ("Physics 2 | 4 | -", []), ("Physics | 2 | 4", [("Physics", 2, 4)]):
        assert f'"{answer}"' in message
        assert marks(text + answer)[2:] == more


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name Credits Mark\nArt 2 70\n3 80", "line 3"),
        ("Name Credits Mark\nArt 2 70\nLaw 3 80 90 100", "does not fit"),
        ("Name Credits Mark\nArt 2 70\nLaw 3 80\nTotal Quality 2 4", "two ways"),
        ("Name\tCredits\tMark\nArt\n2\nLaw\n3\n80\nMusic\n1\n90", "line 5"),
        ("Name\tCredits\tMark\nArt\n2\n70\nLaw\n3", "line 5"),
        ("Name Credits Mark\nArt 2 7\n0", "line 3"),
        ("Name Credits Mark\nArt 2 70\n" + "\n".join("History of Modern Europe"), "one character"),
        ("Law 3 80\nName Credits Mark\nArt 2 70", "above the header"),
        pytest.param("Name Credits Mark\n" + "Art 2 70\n" * 5_000, "limit", id="long"),
    ],
)
def test_what_does_not_fit_is_refused(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize("between", [" ", "\n"])
def test_a_copy_gives_its_table_or_is_refused(marks, between):
    """Empty cells leave no trace in these copies."""
    dice, outcomes = random.Random(1), []
    for _ in range(300):
        order = dice.choice(["ncm", "incm", "knmc", "ncmp", "ntcmr", "knhcmp", "nctm"])
        headers = {"n": "Course Title", "c": "Credits", "m": "Mark", "i": "No.", "k": "Code"}
        headers |= {"p": "Grade Point", "t": "Type", "r": "Remark", "h": "Contact"}
        lines, courses = ["\t".join(headers[key] for key in order)], []
        style = dice.choice(["{}", "{}.0"])
        for number in range(dice.randint(3, 12)):
            name = f"{'ABCDEFGHIJKL'[number]}rt" + dice.choice(["", "", " and Law", " 2", " II"])
            credits, mark = dice.randint(1, 5), dice.choice([None, *range(55, 100, 3)])
            cells = {"n": name, "c": style.format(credits), "m": mark, "i": number + 1}
            cells |= {"k": f"AR {number + 100}", "p": mark and "3.0", "t": "Core", "h": 48}
            lines.append(between.join(str(cells[key]) for key in order if cells.get(key)))
            courses += [(name, credits, mark)] if mark else []
        if between == " ":
            lines[0] = lines[0].replace("\t", " ")
        try:
            assert marks("\n".join(lines)) == courses, "\n".join(lines)
            outcomes.append(True)
        except InputError:
            outcomes.append(False)
    assert sum(outcomes) > (200 if between == " " else 100)


def test_the_search_for_readings_has_a_limit(refusal, monkeypatch):
    monkeypatch.setattr(line_readings, "MAX_COPIED_STEPS", 10)
    assert "too many ways" in refusal(COPIED["spaces"])


def test_mangled_copies_are_read_or_refused(mangled):
    pieces = [" ", "  ", "\t", "\n", "", "-", " 9 ", "²", "٣", " Name ", " Credits ", "：", "\f"]
    assert mangled(list(COPIED.values()), pieces, 600) == {True, "refused"}


@pytest.mark.parametrize(
    "data", [COPIED["spaces"].encode("utf-16"), (PASTED / "reportlab-zh.pdf").read_bytes()], ids=len
)
def test_standard_input_is_read_as_a_file_is(data, tmp_path):
    (tmp_path / "a").write_bytes(data)
    piped = run("plan", "--json", "-", input=data)
    named = run("plan", "--json", tmp_path / "a")
    assert json.loads(piped.stdout)["score_exact"] == json.loads(named.stdout)["score_exact"]


@pytest.mark.parametrize("name", ["a", "a.et", "a.xlsb", "a.xml", "a.pdf", "a.dat", "a.txt"])
def test_contents_tell_the_kind(name):
    workbook = (PASTED.parent / "tables" / "saved.xlsx").read_bytes()
    assert load((name, workbook)).courses == load(("a.xlsx", workbook)).courses
    for text in (
        "sep=;\nName;Credits;Mark\nArt;2;70",
        "<table><tr><td>Name<td>Credits<td>Mark<tr><td>Art<td>2<td>70</table>",
        '# mine\n[[course]]\nname = "Art"\ncredits = 2\nmark = 70',
        '[[ course ]]\nname = "Art"\ncredits = 2\nmark = 70',
        'hours = 3\ncourse = [{name = "Art", credits = 2, mark = 70}]',
    ):
        assert [course.mark for course in load((name, text.encode())).courses] == [70]


def test_a_course_named_like_a_total_is_not_lost(marks):
    text = "课程 学分 成绩 绩点\n高数 5 88 3.8\n英语 2 90 4.0\n"
    text += "创新学分 2 95 4\n学分制概论 1 85\n总学分 10"
    assert marks(text)[2:] == [("创新学分", 2, 95), ("学分制概论", 1, 85)]


def test_a_tables_title_may_look_like_toml(marks):
    assert marks("hours = 3\nName,Credits,Mark\nArt,2,70") == [("Art", 2, 70)]


def test_a_heading_among_cells_to_a_line_may_name_a_minor(read):
    assert ": 民法." in read("课程\n学分\n成绩\n高数\n5\n88\n辅修课程\n民法\n2\n90").warnings[0]


def test_a_plan_file_under_any_name_keeps_its_errors():
    assert load(("a", b'course = [{name = "Art", credits = 2, mark = 70}]')).courses
    for text in b'# mine\n[[cours]\nname = "Art"', b"pace = = 2", b"[[course]]\nname = Art":
        said = []
        for name in "plan.toml", "plan.text":
            with pytest.raises(InputError) as caught:
                load((name, text))
            said.append(str(caught.value).replace(name, ""))
        assert said[0] == said[1]
