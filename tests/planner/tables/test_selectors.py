"""Selectors that filter courses, put them in groups and weigh them."""

import json
import shlex
from fractions import Fraction

import pytest

from diligent.planner import InputError, dumps, load

TABLE = (
    "课程号,课程名称,学分,成绩,课程类别,学位课\n"
    "M1,高数,4,90,主干,是\nP1,体育一,1,80,通识,否\nE1,英语,2,70,通识,是\n"
)
GROUP = '[[group]]\nname = "Core"\nmean_factor = 0.5\n'
COURSE = '[[course]]\nname = "{}"\ncredits = 1\nmark = 60\n'


def names(things):
    return [thing.name for thing in things]


@pytest.mark.parametrize(
    ("settings", "counted"),
    [
        ({"exclude": ["name~体育"]}, ["高数", "英语"]),
        ({"only": ["NAME ～ 体育"]}, ["体育一", "体育二"]),
        ({"exclude": ["name=体育二"]}, ["高数", "体育一", "英语"]),
        ({"only": ["type=主干"]}, ["高数", "体育二"]),
        ({"only": ["type=主干", "课程类别~通"]}, ["高数", "体育一", "英语", "体育二"]),
        ({"exclude": ["code~p"]}, ["高数", "英语", "体育二"]),
    ],
)
def test_filters(read, settings, counted):
    term = read(TABLE, COURSE.format("体育二"), **settings)
    assert names(term.courses) == counted
    assert len(term.courses) + len(term.left_out) == 4
    assert read(dumps(term)) == term


def test_a_literal_header_filters_only_its_own_tables(read):
    files = "Name,Credits,Mark\nA,1,80\nB,1,70\n", "课程,学分,成绩\nC,1,60\n", COURSE.format("D")
    assert names(read(*files, only=["name=A"]).courses) == ["A", "C", "D"]
    assert names(read(*files, only=["name~A"]).courses) == ["A"]


def test_a_plan_file_that_is_filtered_away_says_why(refusal):
    assert "every row is left out" in refusal(COURSE.format("A"), exclude=["name=A"])


def test_the_first_group_and_the_first_weight_count(read):
    groups = (
        f'{GROUP}courses = ["学位课=是"]\n'
        '[[group]]\nname = "Others"\nmean_factor = 0.2\ncourses = ["type=通识", "name~体育"]\n'
    )
    own = COURSE.format("体育二") + COURSE.format("体育三") + "weight = 1\n"
    term = read(TABLE, groups + own, weights={"name~体育": 0.5, "type=通识": 2})
    assert term.course_groups == ["Core", "Others", "Core", "Others", "Others"]
    assert [course.weight for course in term.courses] == [1, 0.5, 2, 0.5, 1]
    assert read(dumps(term)) == term


def test_a_weight_in_a_cell_beats_the_rule(read):
    term = read("Name,Credits,Mark,Weight\nA1,1,80,1\nA2,1,80,\n", weights=["name~A=1.2"])
    assert [course.weight for course in term.courses] == [1, Fraction("1.2")]


def test_your_estimates_keep_the_group_and_weight_of_the_transcripts_row(read):
    plan = f'{GROUP}courses = "type=主干"\n{COURSE.format("高数")}open = true\n'
    term = read(TABLE.replace("90", ""), plan, unmarked="open", weights={"学位课=是": 2})
    last = term.courses[-1]
    assert (last.name, last.mark, last.group, last.weight) == ("高数", 60, "Core", 2)


@pytest.mark.parametrize(
    ("plan", "settings", "said"),
    [
        (f'{GROUP}courses = "类型=主干"', {}, '2.toml, group "Core": "类型=主干" in courses'),
        ("[rules]", {"weights": ["类型=主干=2"]}, 'the headers are "课程号"'),
        ("[rules]", {"weights": ["主干=2"]}, "HEADER~TEXT"),
        (GROUP, {"courses": ["Core:类型~主"]}, 'no table has the header "类型"'),
        (GROUP, {"courses": ["Core:type=主"]}, 'the values there are "主干" and "通识"'),
        (GROUP, {"courses": ["Coer:type=主干"]}, 'did you mean "Core"'),
        (GROUP, {"courses": ["type=主干"]}, "GROUP:HEADER=VALUE"),
        ('[[group]]\nname = "Core"', {"courses": ["Core:type=主干"]}, "mean_factor"),
    ],
)
def test_a_faulty_selector_is_refused(refusal, plan, settings, said):
    assert said in refusal(TABLE, plan, **settings)


def test_a_weight_that_matches_nothing_draws_a_warning(read):
    assert '"学位课=Y" in `weights` matches no' in read(TABLE, weights=["学位课=Y=2"]).warnings[0]


def merged(table, exclude, weights):
    """The names that count under ready-made rules, and the warnings."""
    rules = f"[rules]\nready_made = true\nexclude = {json.dumps(exclude)}\n[rules.weights]\n"
    rules += "".join(f'"{text}" = {weight}\n' for text, weight in weights.items())
    term = load(("a.csv", table.encode()), ("school.toml", rules.encode()))
    return names(term.courses), list(term.warnings)


def test_a_school_needs_only_one_spelling_of_a_header():
    exclude = ["课程性质~通识", "课程类别~通识", "课程类别~辅修", "name~慕课"]
    assert merged(TABLE, exclude, {"是否学位课程=是": 2, "学位课=是": 2}) == (["高数"], [])


def test_the_headers_that_a_school_misses_share_one_warning():
    exclude = ["type~通识", "type~辅修", "name~体育"]
    table = "课程,学分,成绩\n高数,4,90\n"
    counted, (warning,) = merged(table, exclude, {"是否学位课程=是": 2, "学位课=是": 2})
    assert counted == ["高数"]
    assert "(course type and 是否学位课程)" in warning


def test_an_empty_group_offers_the_kinds_of_course(read):
    with pytest.raises(InputError) as caught:
        read(TABLE, GROUP)
    (question,) = caught.value.problems
    assert question.setting == "courses"
    assert question.choices == ("Core:课程类别=主干", "Core:课程类别=通识")
    term = read(TABLE, GROUP, courses=["core：课程类别=主干"])
    assert (term.course_groups, term.warnings) == (["Core", None, None], ())
    assert read(dumps(term)) == term


@pytest.mark.parametrize("table", [["1.csv"], []])
def test_an_empty_group_with_no_kinds_is_asked_for_by_name(diligent, read, table):
    read("Name,Credits,Mark\nB,1,80\n", COURSE.format("A"))
    with open("3.toml", "w", encoding="utf-8") as file:
        file.write(GROUP)
    outcome = diligent("plan", *table, "2.toml", "3.toml")
    assert shlex.split(outcome.err.splitlines()[-1])[-2:] == ["--courses", "Core:name~TEXT"]
    assert diligent("plan", *table, "2.toml", "3.toml", "--courses", "Core:name~A").code == 0


def test_ordinary_headers_mean_nothing_new(read):
    courses = "Name,Credits,Mark,Group,Points\nA,1,80,Core,4\nB,1,70,,3\n"
    contests = "Contest,Prize,Hours,Bonus,Share\nC,gold,0,2,50%\n"
    term = read(courses, contests)
    assert {(c.group, c.points) for c in term.courses} == {(None, None)}
    assert term.contests[0].share is None
    term = read(courses, contests, GROUP, column=["group=Group", "points=Points", "share=Share"])
    assert [(c.group, c.points) for c in term.courses] == [("Core", 4), (None, 3)]
    assert term.contests[0].share == 0.5


@pytest.mark.parametrize("bonus", ["", ",Bonus"])
def test_a_prize_takes_its_bonus_from_the_list(read, refusal, bonus):
    plan = f'[[group]]\nname = "G"\nbonuses = {{ gold = 3 }}\n{COURSE.format("A")}'
    table = f"Contest,Prize,Hours,Group,本人加分份额{bonus}\nC,Gold,0,g,1/3\n"
    term = read(table, plan)
    assert term.tree.bonus(term.contests[0], term.contests[0].prizes[0]) == 1
    assert "row 2" in refusal(table.replace("Gold", "tin"), plan)
    assert "the shares 1/3 and 0.5" in refusal(f"{table},gold,9,,0.5\n", plan)
