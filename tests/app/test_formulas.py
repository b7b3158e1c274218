"""Schools, groups, letters and grade points in the app, without a browser."""

import json
import re
import tomllib
from copy import deepcopy
from html import unescape
from random import Random

import pytest

from diligent.app.fields import FIELDS
from diligent.model.limits import MAX_CONTESTS
from diligent.planner import best_score, dumps, load
from diligent.schools.listing import school_names

TRANSCRIPT = """课程名称,课程性质,是否学位课程,学分,成绩
高等数学,必修,是,5,88.6
体育(一),必修,否,1,78
电影,任选,否,2,95
大学物理,必修,是,4,
"""
TEN_POINT = "Course,Credits,Grade\nMaths,4,8\nPhysics,3,9\nChemistry,2,7\nDSA,4,\n"
NESTED = """
[[course]]
name = "A"
credits = 1
mark = 70
group = "Inner"
[[group]]
name = "Outer"
bonuses = { gold = 3 }
[[group]]
name = "Inner"
within = "Outer"
mean_factor = 1
"""


def text(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def cures(tab):
    return dict(re.findall(r'id="cure:draft/([^"]*)">([^<]*)', tab.parts()["editor"]))


def saved_term(tab):
    return load(("plan.toml", tab.saved().encode()))


def score(term):
    return best_score(term, 40).score


def edit(tab, name, value=""):
    tab.edits(name, school=value)
    return tab.state["draft"]


def imported(tab, table=TRANSCRIPT, added=False, **answers):
    tab.open(("t.csv", table), added=added)
    tab.state["checking"]["answers"] |= answers
    assert tab.do("accept")
    return tab.state["draft"]


def from_table(**settings):
    return load(("t.csv", TRANSCRIPT.encode()), unmarked="open", **settings)


def group(draft, name):
    return next(each for each in draft["group"] if each and each["name"] == name)


def core_of(school):
    return ["主干课程:name=高等数学"] if school == "jxufe-2025" else []


@pytest.mark.parametrize("school", school_names())
def test_a_school_gives_the_librarys_score_and_can_be_made_ones_own(tab, school):
    imported(tab, school=school, courses=dict.fromkeys(core_of(school), True))
    expected = score(from_table(school=school, courses=core_of(school)))
    assert score(saved_term(tab)) == expected
    document = tomllib.loads(tab.saved())
    assert document["rules"].pop("courses", []) == core_of(school)
    assert (document["rules"], document.get("group")) == (
        {"school": school, "unmarked": "open"},
        None,
    )
    assert "result" in tab.parts()

    tab.open(("t.toml", saved := tab.saved()))
    assert tab.saved() == saved
    edit(tab, "adopt school")
    assert "school" not in tomllib.loads(tab.saved())["rules"]
    assert score(saved_term(tab)) == expected


@pytest.mark.parametrize("school", school_names())
def test_every_prize_on_offer_is_on_its_groups_list(tab, school):
    draft = imported(tab, school=school, courses=dict.fromkeys(core_of(school), True))
    buttons = re.findall(
        """data-value='([^']*)' data-focus="/prizes/0/hours">.*?"count">([^<]*)""",
        tab.parts()["editor"],
    )
    assert bool(buttons) == any(each.bonuses for each in saved_term(tab).groups)
    bonuses = []
    for start in range(0, len(buttons), MAX_CONTESTS):
        draft["contest"] = []
        for number, (value, _) in enumerate(buttons[start : start + MAX_CONTESTS]):
            draft["contest"].append(json.loads(value) | {"name": str(number), "share": "1"})
            draft["contest"][-1]["prizes"][0]["hours"] = "1"
        term = saved_term(tab)
        bonuses += [float(term.tree.bonus(each, each.prizes[0])) for each in term.contests]
    assert bonuses == [float(shown) for _, shown in buttons]


def test_a_share_is_picked_by_name(tab):
    draft = imported(tab, school="bupt-2026")
    prizes = [{"name": "S类一等奖", "hours": "0"}]
    draft["contest"].append({"name": "Cup", "group": group(draft, "竞赛")["id"], "prizes": prizes})
    editor = tab.parts()["editor"]
    assert 'list="offered:draft/contest/0/share"' in editor
    assert '<option value="Team of 2">Team of 2 · 0.8</option>' in editor
    draft["contest"][0]["share"] = "Team of 2"
    assert float(best_score(saved_term(tab), 40).bonus) == 2.4
    draft["contest"][0]["share"] = "Captain"
    assert "Team of 6" in cures(tab)["contest/0/share"]


def test_the_form_shows_and_takes_a_schools_names_in_english(tab):
    plan = """rules.school = "jxufe-2025"
        calendar = { free = 2, end = 2099-01-01, start = 2098-12-01 }
        course = [{name = "Maths", credits = 1, mark = 90}, {name = "Art", credits = 1, mark = 80}]
        group = [{ name = "Core courses", courses = ["name=Maths"] }]
        [[contest]]
        name = "Cup"
        group = "Contests"
        date = 2020-01-01
        awaited = true
        prizes = [{ name = "Class I silver", hours = 0 }, { name = "Ⅰ类金奖", hours = 9 }]"""
    tab.open(("t.toml", plan))
    parts = tab.parts()
    assert not cures(tab)
    assert not re.search("主干|竞赛|奖", text("".join(parts.values())))
    assert "Class I gold" in parts["passed"]
    assert 'placeholder="7"' in parts["editor"]
    assert score(saved_term(tab)) == 63 + 24 + 7
    edit(tab, "adopt school")
    assert "Cup: Class I silver" in text("".join(tab.parts().values()))


def test_a_rule_of_the_schools_is_changed_and_brought_back(tab):
    draft = imported(tab, school="sit-2025")
    draft["rules"] |= {"margin": "3", "pace": "2"}  # these are the student's, not the school's
    before = tab.saved()
    draft["rules"]["bonus_cap"], group(draft, "体育")["factor"] = "1", "1"
    assert saved_term(tab).tree.groups["体育"].factor == 1
    assert "You have changed: Bonus cap, PE · Factor" in text(tab.parts()["editor"])
    edit(tab, "restore school")
    assert tab.saved() == before


def test_a_problem_in_a_schools_group_is_at_its_field(tab):
    draft = imported(tab, school="sit-2025")
    group(draft, "体育")["bonuses"] = [["", ""], ["gold", "x"]]
    group(draft, "美育")["default_mean"] = "60"
    assert set(cures(tab)) == {"group/2/bonuses/1/1", "group/3/mean_factor"}


def test_a_group_that_is_given_a_name_of_the_schools_stays_the_students(tab):
    draft = imported(tab, school="sit-2025")
    draft["group"].append({"name": "体育"})
    assert list(cures(tab)) == ["group/6/name"]
    assert '<input id="draft/group/6/name"' in tab.parts()["editor"]


@pytest.mark.parametrize("school", [name for name in school_names() if not core_of(name)])
def test_a_school_picked_after_the_import_sorts_the_rows_as_if_picked_before(tab, school):
    imported(tab)
    edit(tab, "school", school)
    assert 'id="read-again"' not in tab.parts()["editor"]
    assert saved_term(tab).courses == from_table(school=school).courses


def test_a_school_picked_for_courses_with_no_rows_warns_until_the_marks_are_updated(tab):
    tab.open(("t.toml", dumps(from_table())))
    draft = tab.state["draft"]
    draft["course"][3] |= {"mark": "70", "study": [["90", "30"]], "comment": "Hard"}
    draft["course"].append({"name": "Typed", "credits": "1", "mark": "80"})
    draft["contest"].append(
        {"name": "Cup", "prizes": [{"hours": "0", "bonus": "0.1", "lifts": [[3, "75"]]}]}
    )
    edit(tab, "school", "ysu")["confirmed"]["contest=0"] = True  # it is in no group
    parts = tab.parts()
    assert 'id="read-again"' in parts["editor"]
    assert "the score may be wrong" in parts["result"]
    assert "the score may be wrong" in "".join(saved_term(tab).warnings)

    imported(tab, added=True)
    term = saved_term(tab)
    assert "may be wrong" not in "".join(term.warnings)
    weights = [course.weight for course in from_table(school="ysu").courses]
    assert [course.weight for course in term.courses] == [*weights, 1] != [1] * 5
    assert (term.courses[3].mark, term.courses[3].study) == (70, ((90, 30),))
    assert term.contests[0].prizes[0].lifts == (("大学物理", 75),)
    assert "# Hard" in tab.saved()


def test_a_school_picked_before_any_course_draws_no_warning_and_reads_added_tables(tab):
    tab.do("new")
    edit(tab, "school", "xmu-informatics-2025")
    imported(tab, added=True)
    assert not saved_term(tab).warnings
    assert score(saved_term(tab)) == score(from_table(school="xmu-informatics-2025"))


def test_another_school_takes_the_place_of_the_first_ones_groups(tab):
    imported(tab, school="jxufe-2025", courses={"主干课程:课程性质=必修": True})
    edit(tab, "school", "ysu")
    term = saved_term(tab)
    assert [each.name for each in term.groups] == ["竞赛"]
    assert {course.group for course in term.courses} == {None}


def test_the_courses_of_a_group_are_ticked_in_the_check(tab):
    tab.open(("t.csv", TRANSCRIPT))
    answers = tab.state["checking"]["answers"]
    answers["school"] = "jxufe-2025"
    asked = tab.parts()["check"].partition("Which courses are in")[2].partition("</fieldset>")[0]
    in_view, _, folded = map(text, asked.partition("<details"))
    assert re.findall(r"All with (\S+)", in_view) == ["课程性质"] * 2
    assert re.findall(r"All with (\S+)", folded) == ["是否学位课程"] * 2
    assert "高等数学" in in_view
    assert tab.do("accept") == {}
    answers["courses"] = {"主干课程:是否学位课程=是": True, "主干课程:name=电影": False}
    shown = text(tab.parts()["check"])
    assert "Which courses are in" in shown
    assert "Mean so far: Core courses 88.60 Mean so far: Other courses 89.33" in shown


def test_the_courses_of_a_group_are_ticked_in_the_form(tab):
    imported(tab)
    draft = edit(tab, "school", "jxufe-2025")
    assert cures(tab)["group/0/members"].startswith("Which courses are in")
    assert 'data-path="draft/course/1/group" data-on="0"' in tab.parts()["editor"]
    draft["course"][1]["group"] = 0
    assert saved_term(tab).course_groups == ["非主干课程", "主干课程", "非主干课程", "非主干课程"]


def test_the_check_shows_points_and_weights(tab):
    tab.open(("t.csv", TRANSCRIPT))
    tab.state["checking"]["answers"]["school"] = "ysu"
    tab.state["checking"]["all"] = True
    shown = text(tab.parts()["check"])
    assert "Grade points 4 · Weight 1.2" in shown
    assert f"GPA so far {(6 * 4 + 1 * 3 + 2 * 4.3) / 9:.4f}" in shown


def test_a_column_of_grade_points_is_asked_about(tab):
    tab.open(("t.csv", TEN_POINT))
    assert (
        """data-path="checking/answers/column/points" data-on='"Grade"'""" in tab.parts()["check"]
    )
    answers = tab.state["checking"]["answers"]
    answers["column"]["points"] = "Grade"
    assert "Which scale" in text(tab.parts()["check"])
    answers["scale"] = "india-10"
    assert "GPA so far 8.1111" in text(tab.parts()["check"])
    tab.do("accept")
    assert [course.points for course in saved_term(tab).courses] == [8, 9, 7, None]
    tab.state["pinned"] = dict(tab.state)
    assert "changes" in tab.parts()["compare"]


@pytest.mark.parametrize("scale", ["", "india-10"])
def test_typed_marks_that_are_grade_points_are_moved_with_one_tap(tab, scale):
    draft = imported(tab, TEN_POINT, scale="100")
    draft["rules"]["scale"] = scale
    assert set(cures(tab)) == {"rules/scale"}
    assert 'data-edit="marks as points"' in tab.parts()["editor"]
    edit(tab, "marks as points")["rules"]["scale"] = "india-10"
    assert [course.points for course in saved_term(tab).courses] == [8, 9, 7, None]


def test_the_tab_counts_the_fields_that_the_plan_waits_for(tab):
    tab.do("new")
    tab.state["draft"]["contest"].append({"name": "Cup", "prizes": [{"bonus": "1"}]})
    parts = tab.parts()
    assert "The plan waits for 1 field." in parts["blocked"]
    assert parts["brief"] == "1 to mend"


def test_a_gpa_so_far_asks_for_its_points(tab):
    draft = imported(tab, scale="china-4")
    draft["course"].append({"name": "So far", "credits": "60", "by_points": True})
    assert cures(tab) == {"course/4/points": "Write a number, such as 2.5"}


def test_letters_are_typed_with_the_whole_keyboard(tab):
    def keyboard():
        return re.search('<input id="draft/course/0/mark"[^>]*', tab.parts()["editor"])[0]

    draft = imported(tab)
    draft["course"][0]["mark"] = "B+"
    assert "inputmode" in keyboard()
    assert "choose a" in cures(tab)["course/0/mark"]
    draft["rules"]["scale"] = "us-4"
    assert "inputmode" not in keyboard()
    assert saved_term(tab).courses[0].mark == 87


def test_groups_within_groups_follow_a_rename(tab):
    tab.open(("t.toml", NESTED))
    outer, inner = tab.state["draft"]["group"]
    outer["name"], inner["name"] = "Out", "In"
    term = saved_term(tab)
    assert (term.groups[1].within, term.courses[0].group) == ("Out", "In")
    outer["within"] = 1
    assert "circle" in cures(tab)["group/0/within"]


def test_no_slip_in_a_formula_breaks_the_form(tab):
    random, slips = Random(0), ["", "x", "B+", "0", "-1", "2/3", "rest", "name~体", "体育", "1e9"]
    edits = ["school", "own formula", "restore school", "adopt school", "marks as points", "term"]
    for school in school_names():
        sound = imported(tab, school=school, courses=dict.fromkeys(core_of(school), True))
        for _ in range(15):
            tab.state["draft"] = draft = deepcopy(sound)
            for _ in range(3):
                kind = random.choice(["rules", "course", "group" if draft["group"] else "rules"])
                entry = draft[kind] if kind == "rules" else random.choice(draft[kind])
                field = random.choice(list(FIELDS[kind].values()))
                entry[field.key] = {
                    "rows": [random.choices(slips, k=len(field.columns))],
                    "switch": random.random() < 0.5,
                    "group": random.choice([*range(len(draft["group"])), "Lost"]),
                }.get(field.kind, random.choice(slips))
            edit(tab, random.choice(edits), random.choice(["", *school_names()]))
            for each in draft, tab.state["draft"]:
                tab.state["draft"] = each
                parts = tab.parts()
                assert tab.shows(random.choice(["school", "term", "time", "goal", "review"]))
                assert "result" in parts or 'class="alarm"' in parts["blocked"]
                assert tomllib.loads(tab.saved())


def test_a_draft_may_lack_any_key(tab):
    tab.state["draft"] = {"course": [None, {"name": "A", "credits": "1", "mark": "70"}]}
    assert tab.parts()["brief"].startswith("70.00")


def test_a_picked_prize_keeps_its_group_through_a_change_of_school(tab):
    draft = imported(tab, school="ysu")
    offer = re.search("data-value='([^']*)' data-focus=\"/prizes", tab.parts()["editor"])
    draft["contest"].append(json.loads(offer[1]))
    draft["contest"][-1]["prizes"][0]["hours"] = "5"
    picked = saved_term(tab).contests[-1]
    edit(tab, "school", "")
    assert 'id="cure:draft/contest/0/group"' in tab.parts()["editor"]
    edit(tab, "school", "ysu")
    assert picked.group
    assert saved_term(tab).contests[-1] == picked
