"""Opening a plan file, showing it as a form, and saving it."""

import json
import re
import tomllib
from copy import deepcopy
from pathlib import Path
from random import Random

import pytest

from diligent.app.fields import FIELDS
from diligent.planner import InputError, load
from diligent.text.voice import entry
from tests.oracles.planner import to_toml
from tests.planner.small_terms import small_term

ROOT = Path(__file__).parents[2]
PLAN_FILES = [*ROOT.glob("examples/*.toml"), *ROOT.glob("tests/data/plans/*.toml")]
EVERY_KEY = """# Top
hours = "200/3"
hours_from = 2026-12-27
target = 3
ask = "target"
cutoff = 3.5

[rules]  # Mine
school = "ysu"
ready_made = true
pass_mark = "D"
max_contests = 2
bonus_cap = 3
min_mean = 1
mean_factor = 0.9
base_score = -1
interpolate = false
pace = 1.5
scale = "us-4"
points = [[90, 4.0, "A", "Good, very"], [75, 2.5], [61, 1.0, "D"]]
linear_points = true
grade_points = { "优秀" = 3.9 }
convert = [[1, 60], [4, 100]]
score_cap = 200
reminders = ["Ask the office."]
weights = { "Type=Core" = 1.5 }
courses = ["Maths:name~X"]
retake_points = 1
only = "Type=Core"
exclude = ["Type=Other"]
column = ["mark=Final"]
grades = ["A=95"]
repeats = ["101"]
unmarked = "open"
retakes = "best"
retake_mark = 70
margin = 2
date_order = "dmy"

# Term time
[calendar]
free = [3, 3, 3, 3, 2.5, 6, 0]
except = { "2027/1/1" = 0 }
start = 2026-12-28
end = "2027年1月20日"

# The hard one
[[course]]
name = "C# \\"#1\\""
credits = 2.5
mark = 50  # a guess
weight = 1.2
ceiling = 80
date = 2027-01-12
coursework = [{ name = "labs", share = 20, mark = "A" }]
min_mark = 65
code = "CS 1"
term = "2026-1"
result = 71
result_points = 2
exam_result = 68
awaited = true
resit = true
passed = true
counts = true
imported = true
status = "Deferred"
cells = { Type = "Core", Room = "" }
studied = { earlier = 4, "2026-12-27" = 2.5 }
[[course.study]]
mark = 70
hours = 1e1

[[course]]
name = "101"
credits = 1
mark = 40
made_up = true
points_ceiling = 2

[[course]]
name = "As ever"
credits = 2
usual = { hours = 30, mark = "A" }

[[course]]
name = "To come"
credits = 20
later = true

[[course]]
name = "So far"
credits = 60
points = 3.42
group = "Maths"

[[group]]
name = "Maths"
within = "G"
factor = 0.5
base_score = 2
score_cap = 90
mean_factor = 1
courses = ["name=101"]
default_mean = 2
min_mean = 1
convert = [[0, 0], [4, 10]]
english = { Maths = "Mathematics" }

[[group]]
name = "G"
share = "1/3"
shares = { leader = 1 }
bonuses = { "1" = 3, gold = 5 }
max_contests = 1
bonus_cap = 0

[[contest]]
name = "Cup"
group = "G"
share = 0.8
date = 2027-01-08
enter = false
won = "gold"
missed = true
awaited = true
studied = 3
prizes = [
  # An old prize
  { hours = 0, bonus = "1/3", lifts = [["c# \\"#1\\"", 60], ["Gone", "A"]] },
  { name = "gold", hours = 9, chance = "30%" },
]

[[left_out]]
name = "Gone"
reason = "it was dropped"

[[warning]]
text = "Check this."
"""
TABLE = ("t.csv", b"Name,Credits,Final,Type\nX,2,A,Core\nY,2,50,Other\n")
COURSE = '[[course]]\nname = "A"\ncredits = 1\nmark = 70\n'


def loaded(text, *more):
    return load(("plan.toml", text.encode()), *more)


@pytest.mark.parametrize("path", PLAN_FILES, ids=lambda path: path.name)
def test_a_plan_file_is_saved_whole(tab, path):
    tab.open(path)
    saved = tab.saved()
    assert loaded(saved) == load(path)
    for comment in re.findall(r"# (.*)", path.read_text(encoding="utf-8")):
        assert comment.strip() in saved


def test_seeded_terms_are_saved_whole(tab):
    random = Random(0)
    for _ in range(60):
        text = to_toml(small_term(random))
        tab.open(("t.toml", text))
        assert loaded(tab.saved()) == loaded(text)


def test_every_key_and_comment_is_kept_and_has_a_control(tab):
    tab.open(("t.toml", EVERY_KEY))
    saved, editor = tab.saved(), tab.parts()["editor"]
    assert loaded(saved, TABLE) == loaded(EVERY_KEY, TABLE)
    for kind in "rules", "calendar":
        assert set(tomllib.loads(saved)[kind]) == set(FIELDS[kind])
    for kind in "course", "group", "contest":
        assert set().union(*tomllib.loads(saved)[kind]) | {"open"} >= set(FIELDS[kind])
    for comment in (
        "# Top\n",
        "# Mine\n[rules]",
        "# The hard one\n# mark: a guess\n",
        "# An old prize",
        "# Term time\n[calendar]",
    ):
        assert comment in saved
    assert tomllib.loads(saved).keys() >= FIELDS[""].keys()
    for kind in FIELDS.keys() - {""}:
        at = {"rules": "rules", "calendar": "calendar", "prizes": "contest/0/prizes/0"}.get(
            kind, f"{kind}/0"
        )
        for key, field in FIELDS[kind].items():
            assert f'id="draft/{"course/1" if key == "open" else at}/{key}"' in editor
            assert entry(f"label.{field.label}") or key == "prizes"
    tab.open(("t.toml", saved))
    assert tab.saved() == saved


def test_lifts_and_groups_follow_a_rename_and_a_removal(tab):
    tab.open(ROOT / "examples" / "baoyan.toml")
    draft = tab.state["draft"]
    draft["course"][5]["name"], draft["group"][0]["name"] = "Renamed", "Too"
    contest = loaded(tab.saved()).contests[0]
    assert (contest.group, contest.prizes[0].lifts) == ("Too", (("Renamed", 80),))
    draft["course"][5] = draft["group"][0] = None
    contest = loaded(tab.saved()).contests[0]
    assert (contest.group, contest.prizes[0].lifts) == (None, ())


@pytest.mark.parametrize(
    ("path", "typed", "cure"),
    [
        ("hours", "-1", "Write 0 or more"),
        ("rules/bonus_cap", "x", "Write a number"),
        ("rules/points/2/1", "", "Write a number"),
        ("course/1/mark", "", "Give its mark"),
        ("course/2/name", "大学物理", "Another course has this name"),
        ("course/5/study/1/0", "101", "Write a mark from 0 to 100"),
        ("group/1/max_contests", "1.5", "Write a whole number"),
        ("contest/0/name", "", "Give it a name"),
        ("contest/0/prizes/1/hours", "", "Write a number"),
        ("contest/0/prizes/1/lifts/1/1", "x", "Write a mark"),
        ("contest/0/prizes/1/lifts/1/0", "Nothing", "It lifts"),
    ],
)
def test_a_bad_value_is_marked_at_its_own_field(tab, path, typed, cure):
    tab.open(ROOT / "examples" / "baoyan.toml")
    node = draft = tab.state["draft"]
    # Entries that are removed or still empty come before the one at fault.
    draft["course"][0] = draft["contest"][0]["prizes"][0] = None
    draft["rules"]["points"][0] = draft["course"][5]["study"][0] = ["", ""]
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
    for step in steps:
        node = node[step]
    node[last] = typed
    parts = tab.parts()
    found = re.findall(r'id="cure:draft/([^"]*)">([^<]*)', parts["editor"] + parts["question"])
    assert [(at, text[: len(cure)]) for at, text in found] == [(path, cure)]
    assert "result" not in parts


def test_a_bad_value_in_a_file_opens_and_is_saved_as_it_was(tab):
    tab.open(("t.toml", COURSE.replace("70", '"about 70"')))
    assert 'id="cure:draft/course/0/mark"' in tab.parts()["editor"]
    with pytest.raises(InputError, match="about 70"):
        loaded(tab.saved())


@pytest.mark.parametrize(
    "text",
    [
        COURSE + "spent = 3\n",
        COURSE + "weight = [1]\n",
        COURSE + "open = 1\n",
        COURSE + "study = 3\n",
        COURSE + "name = =\n",
        "hours = {}\n" + COURSE,
        "[rules]\npoints = [1, 2]\n" + COURSE,
        "[rules]\npoints = [[1, 2, 3]]\n" + COURSE,
        "[rules]\ninterpolate = 'no'\n" + COURSE,
        "[rules]\ngrades = ['A']\n" + COURSE,
        "[rules]\nonly = 5\n" + COURSE,
        "[rules]\npace = 0x" + "f" * 9000 + "\n" + COURSE,
        "[calendar]\nfree = [1, 2]\n" + COURSE,
        "[calendar]\nfree = {}\n" + COURSE,
        "calendar = 3\n" + COURSE,
        COURSE + "coursework = 3\n",
        COURSE + "studied = [1]\n",
        COURSE + "[[contest]]\nname = 'C'\nprizes = []\nenter = 'yes'\n",
        "%PDF-1.4",
    ],
    ids=lambda text: text[-30:],
)
def test_what_a_form_cannot_hold_is_refused_by_name(tab, text):
    assert "t.toml" in tab.open(("t.toml", text))["parts"]["refusal"]
    assert tab.state["draft"] is None


def test_a_long_list_is_shown_a_page_at_a_time_with_its_problems(tab):
    tab.open(("t.toml", "".join(COURSE.replace('"A"', f'"A{n}"') for n in range(450))))
    tab.state["draft"]["course"][300]["mark"] = "x"
    editor = tab.parts()["editor"]
    assert editor.count('class="entry done"') == 202
    assert 'id="cure:draft/course/300/mark"' in editor
    tab.state["shown"] = 600
    assert tab.parts()["editor"].count('class="entry done"') == 450


def test_every_remark_can_be_shown(tab):
    tab.open(("t.toml", COURSE + '[[warning]]\ntext = "Look."\nmessage = 2020-01-01\n' * 201))
    assert "Show more (1 hidden)" in tab.parts()["editor"]
    tab.state["shown"] = 400
    assert tab.parts()["editor"].count("Look.") == 201


def test_a_difference_in_hours_is_that_of_the_figures_beside_it(tab):
    tab.open(ROOT / "examples" / "term.toml")
    tab.state["pinned"] = dict(tab.state)
    tab.state["draft"] = tab.state["draft"] | {"hours": "70"}
    assert '<td>160</td><td>70 <span class="by">−90<' in tab.parts()["compare"]


@pytest.mark.parametrize("hours", ["", "70"])
@pytest.mark.parametrize("ask", ["hours", "target"])
def test_the_saved_file_asks_what_the_screen_does(tab, planned, tmp_path, hours, ask):
    tab.open(ROOT / "examples" / "term.toml")
    tab.state["draft"] |= {"hours": hours, "target": "86", "ask": ask}
    (file := tmp_path / "plan.toml").write_text(tab.saved(), encoding="utf-8")
    shown = tab.parts()["brief"]
    assert float(shown.split()[0]) == pytest.approx(planned(file)["score"], abs=0.0051)
    tab.open(file)
    assert (tab.state["draft"]["target"], tab.parts()["brief"]) == ("86", shown)


def test_a_bad_target_that_is_not_asked_for_stands_in_nobodys_way(tab):
    tab.open(ROOT / "examples" / "term.toml")
    tab.state["draft"]["target"] = "8x"
    assert "result" in tab.parts()
    assert loaded(tab.saved()).hours == 160
    tab.state["draft"]["ask"] = "target"
    assert 'id="cure:draft/target"' in tab.parts()["question"]


def test_every_button_that_adds_something_leaves_a_form_that_shows(tab):
    tab.open(("t.toml", EVERY_KEY))
    draft = deepcopy(tab.state["draft"])
    buttons = re.findall("""data-add="(.*?)" data-value='(.*?)'""", tab.parts()["editor"])
    assert len(buttons) > 20
    for path, value in buttons:
        tab.state["draft"] = node = deepcopy(draft)
        for step in path.split("/")[1:]:
            node = node[int(step) if step.isdigit() else step]
        node.append(json.loads(value))
        assert f'id="{path}/{len(node) - 1}"' in tab.do("show", address="edit")["parts"]["editor"]


def test_an_edit_clears_what_it_outdates(tab):
    tab.open(("t.toml", EVERY_KEY))
    cleared = dict(
        re.findall('data-path="draft/(\\S*)" data-clears="(.*?)"', tab.parts()["editor"])
    )
    assert cleared["contest/0/date"] == "draft/contest/0/awaited draft/contest/0/missed"
    assert cleared["course/0/mark"] == "draft/course/0/status"
