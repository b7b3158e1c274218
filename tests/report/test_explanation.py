"""The score as sums, in the terminal, in `str(plan)` and in JSON."""

import json
import os
import random
import re
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from rich.cells import cell_len
from rich.text import Text

from diligent.planner import Contest, Course, Group, Prize, Rules, Term, best_score, load

ROOT = Path(__file__).parents[2]
FORMULA = ROOT / "tests" / "data" / "plans" / "every-part.toml"
SUMS = [
    "Score 80.3507 ≈ mean grade points (converted) 3.4179 → 88.3582 × 0.7"
    " + Sport 6 + Conduct 10 + Bonus 2.5",
    "Sport 6 = default mean (no courses) 60 × 0.1",
    "Conduct 10 = base 9 + Mentoring 1.5 − excess (score cap 10) 0.5",
    "Bonus 2.5 = Contests 1.8 + Honours 2 × 0.5 − excess (bonus cap 2.5) 0.3",
    "Contests 1.8 = Innovation 1.8",
    "Honours 2 = Scholarship 2",
    "Prizes add 3.5 to the score in all.",
    "A sum with ≈ has rounded figures; the score uses the exact ones.",
]
OPEN = '[[course]]\nname = "A"\ncredits = 1\nmark = 70\nstudy = [{ mark = 90, hours = 20 }]\n'


def squeezed(text):
    return " ".join(text.split())


def sums_of(*courses, contests=(), **more):
    text = str(best_score(Term(courses, contests, **more), hours=10))
    return [line for line in text.splitlines() if re.search(r"\d [=≈] ", line)]


@pytest.fixture
def planned(diligent, tmp_path):
    def run(text, *words):
        (tmp_path / "t.toml").write_text(text, encoding="utf-8")
        return diligent("plan", tmp_path / "t.toml", *words).out

    return run


def test_the_manual_shows_what_its_example_prints(diligent, monkeypatch):
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").rglob("*.md"))
    section = manual.partition("# The score, explained")[2]
    command, shown = re.search(r"\$ diligent (.*?)\n(.*?)```", section, re.DOTALL).groups()
    monkeypatch.chdir(ROOT)
    printed = diligent(*shlex.split(command)).out
    assert "excess" in shown
    assert [piece for piece in shown.split("…\n") if piece not in printed] == []


def test_the_terminal_and_the_library_show_the_same_sums(diligent):
    for text in diligent("plan", FORMULA).out, str(best_score(load(FORMULA))):
        assert "\n".join(SUMS) in "\n".join(map(squeezed, text.splitlines()))
        assert "2 × your share of 0.9" in text
        assert "Papers" not in text


def test_an_aim_shows_its_letter_and_points(diligent):
    assert "Systems 4 73 90 A- 3.7 30" in squeezed(diligent("plan", FORMULA).out)
    assert "Systems: 73 to 90 (A-, 3.7 points), 30 hours" in str(best_score(load(FORMULA)))


def test_chinese(diligent):
    text = squeezed(diligent("plan", FORMULA, "--lang", "zh").out)
    assert "总分 80.3507 ≈ 平均绩点（折算） 3.4179 → 88.3582 × 0.7" in text
    assert "Conduct 10 = 基础分 9 + Mentoring 1.5 − 超出部分（得分上限 10） 0.5" in text


def test_the_curve_explains_its_highest_score(diligent):
    assert "Score 80.9776 ≈ mean grade points" in squeezed(diligent("curve", FORMULA).out)


@pytest.mark.parametrize("width", [36, 56, 80])
def test_a_terminal_of_any_width_loses_no_figure(diligent, monkeypatch, width):
    for name, value in {"FORCE_COLOR": "1", "COLUMNS": str(width), "TERM": "xterm"}.items():
        monkeypatch.setenv(name, value)
    text = Text.from_ansi(diligent("plan", FORMULA).out).plain
    assert max(map(cell_len, text.splitlines())) <= width
    assert " ".join(SUMS) in squeezed(text)
    assert "− excess (bonus cap 2.5) 0.3" in text
    assert "3.7" in text


def test_an_encoding_without_the_signs_gets_plain_ones():
    command = [sys.executable, "-m", "diligent", "plan", FORMULA, "--brief"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert b"~ mean grade points (converted) 3.4179 -> 88.3582 x 0.7" in done.stdout
    assert b"\\" not in done.stdout


def test_a_plain_mean_needs_no_sum():
    assert sums_of(Course("A", 1, 80), groups=[Group("Empty", bonus_cap=1)]) == []


@pytest.mark.parametrize(
    ("rules", "line"),
    [
        ({}, "Score 83.00 = mean 80 + prizes 3"),
        (
            {"mean_factor": "0.5", "base_score": -5},
            "Score 38.00 = mean 80 × 0.5 − base 5 + prizes 3",
        ),
        ({"bonus_cap": 0}, "Score 80.00 = mean 80 + prizes 3 − excess (bonus cap 0) 3"),
        (
            {"bonus_cap": 2, "score_cap": 79},
            "Score 79.00 = mean 80 + prizes 3 − excess (bonus cap 2) 1 − excess (score cap 79) 3",
        ),
    ],
)
def test_one_level_of_rules_is_one_line(rules, line):
    won = [Contest("C", [Prize("first", 0, 3)])]
    assert sums_of(Course("A", 1, 80), contests=won, rules=Rules(**rules)) == [line]


def test_the_figures_add_up_or_say_that_they_are_rounded():
    chance, signs = random.Random(1), set()

    def number(most):
        return Fraction(chance.randint(1, most * 7), chance.choice([7, 8, 10]))

    for _ in range(100):
        groups = [
            Group("G", mean_factor=number(1), factor=number(2), score_cap=number(90)),
            Group("H", within="G", base_score=number(9) - 4, bonus_cap=number(2)),
        ]
        courses = [
            Course(f"c{i}", number(5), 60 + number(40), group=g)
            for i, g in enumerate([None, "G"] * 2)
        ]
        won = [Contest(name, [Prize("p", 0, number(2))], group="H") for name in "XY"]
        for line in sums_of(*courses, contests=won, groups=groups):
            total, sign, working = re.search(r"(\S+) ([=≈]) (.*)", line).groups()
            addends = re.findall(
                r"(^|[+−]) ?[^\d−]+? ([\d.]+)(?: × (\S+))?", re.sub(r" \(.*?\)", "", working)
            )
            by_hand = sum(
                Fraction(size) * Fraction(factor or 1) * (-1 if before == "−" else 1)
                for before, size, factor in addends
            )
            half = Fraction(1, 2 * 10 ** max(2, len(total.partition(".")[2])))
            off = abs(by_hand - Fraction(total))
            assert off <= half if sign == "=" else half <= off < Fraction(1, 20), line
            signs.add(sign)
    assert signs == {"=", "≈"}


def test_json(diligent):
    found = json.loads(diligent("plan", FORMULA, "--json").out)
    root, *groups = found["parts"]
    assert (root["name"], root["mean_exact"], root["bonus"]) == (None, "229/67", found["bonus"])
    assert Fraction(root["marks_exact"]) + Fraction(7, 2) == Fraction(found["score_exact"])
    keys = "name", "within", "mean", "marks", "bonus", "capped"
    conditions = "min_mean", "min_mean_exact"
    assert set(root) == {*keys, "mean_exact", "marks_exact", "bonus_exact", *conditions}
    assert [tuple(map(part.get, keys)) for part in groups] == [
        ("Sport", None, 60, 6, 0, False),
        ("Conduct", None, None, 9, 1, True),
        ("Bonus", None, None, 0, 2.5, True),
        ("Contests", "Bonus", None, 0, 1.8, False),
        ("Honours", "Bonus", None, 0, 2, False),
        ("Papers", "Bonus", None, 0, 0, False),
    ]
    grades = [(each["mark"], each["points"], each["letter"]) for each in found["courses"]]
    assert grades == [(None, 3.42, None), (90, 3.7, "A-"), (83, 3, "B")]
    nearest = json.loads(diligent("plan", FORMULA, "--json", "--target", 99).out)["nearest"]
    assert nearest["parts"][0]["marks"] + nearest["bonus"] == pytest.approx(nearest["score"])


def test_a_course_with_only_points_is_no_guess(diligent):
    assert "guess" not in diligent("plan", FORMULA).out


def test_the_average_needed_on_a_named_scale_is_of_points(diligent):
    assert re.search(
        r"Average needed .* grade points", diligent("plan", FORMULA, "--target", 79).out
    )


def test_a_cap_may_leave_no_average_that_is_enough(planned):
    assert "none is enough\n" in planned(f"[rules]\nscore_cap = 80\n{OPEN}", "--target", 85)
    capped = f'[[group]]\nname = "G"\ncourses = "rest"\nmean_factor = 1\nscore_cap = 80\n{OPEN}'
    prize = '[[contest]]\nname = "C"\nprizes = [{ name = "p", hours = 5, bonus = 9 }]'
    assert "none is enough, so a new prize is needed" in planned(capped + prize, "--target", 85)
    finished = '[[course]]\nname = "A"\ncredits = 1\nmark = 70'
    assert "Average needed" not in planned(finished, "--target", 85)


def test_a_groups_course_is_named_so_and_reminders_are_notes(planned):
    rules = '[rules]\nconvert = [[60, 1], [100, 5]]\nreminders = ["Pass CET-4."]\n'
    group = '[[group]]\nname = "Sport"\nmean_factor = 0.1\ncourses = "name=B"\n'
    text = planned(rules + group + OPEN + OPEN.replace('"A"', '"B"'), "--hours", 20)
    assert "Warning" not in text
    assert "B 1 70 70 0 in Sport" in squeezed(text)
    assert "Note: Pass CET-4." in text
