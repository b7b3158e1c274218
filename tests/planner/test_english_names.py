"""A school's groups, prizes and shares, under their English names."""

from fractions import Fraction

import pytest

from diligent.model.rules import Group
from diligent.planner import best_score, dumps, load
from diligent.schools.listing import school_names
from diligent.text.errors import LONGEST_QUOTE
from diligent.text.spelling import folded
from diligent.text.voice import Voice

MARKS = "Name,Credits,Mark\nMaths,1,90\nArt,1,80\n"
PLAN = """
course = [{{ name = "Law", credits = 1, mark = 70, group = "{core}" }}]
[[group]]
name = "{core}"
courses = ["name=Maths"]
[[group]]
name = "Mine"
within = "{contests}"
[[contest]]
name = "Cup"
group = "{contests}"
prizes = [{{ name = "{prize}", hours = 9 }}]
won = "{won}"
"""


def plan_of(term):
    return best_score(term, 0)


@pytest.mark.parametrize("name", school_names())
def test_every_name_has_english_that_can_be_typed_as_it_is_shown(read, name):
    core = {"courses": ["Core courses:name=Maths"]} if name == "jxufe-2025" else {}
    tree = read(MARKS, school=name, **core).tree
    lists = [tree.listed(group, key) for group in tree.groups for key in Group.LISTS]
    for names in tree.groups, *lists:
        shown = list(map(Voice("en").name, names))
        assert all(each.isascii() and len(each) <= LONGEST_QUOTE for each in shown)
        assert len(set(map(folded, shown))) == len(shown)
    for group in tree.groups.values():
        listed = {name for key in Group.LISTS for name, _ in getattr(group, key)}
        assert dict(group.english).keys() == {group.name, *listed}


@pytest.mark.parametrize("won", ["Ⅰ类银奖", "Class I silver"])
@pytest.mark.parametrize(
    ("core", "contests", "prize"),
    [("主干课程", "竞赛类", "Ⅰ类银奖"), ("Core courses", "contests", "Class I silver")],
)
def test_either_name_gives_one_plan(read, core, contests, prize, won):
    own = PLAN.format(core=core, contests=contests, prize=prize, won=won)
    term = read(MARKS, own, school="jxufe-2025")
    plan = plan_of(term)
    assert plan.score == 56 + 24 + 7
    assert (plan.contests[0].group, plan.contests[0].prize) == ("竞赛类", "Ⅰ类银奖")
    assert term.tree.groups["Mine"].within == "竞赛类"
    assert "Cup: Class I silver" in str(plan)
    assert str(plan_of(load(("saved.toml", dumps(term).encode())))) == str(plan)


def test_a_table_takes_the_english_names(read):
    prizes = "Contest,Prize,Hours,Group\nCup,National first prize,0,Contests\n"
    term = read(MARKS, prizes, school="ysu")
    assert (plan_of(term).bonus, len(term.groups)) == (Fraction("0.2"), 1)


def test_a_students_own_names_stay_their_own(read):
    own = """group = [{ name = "Contests" }]
        [[contest]]
        name = "Cup"
        group = "Contests"
        prizes = [{ name = "国家级一等奖", hours = 0, bonus = 0.3 }]"""
    plan = plan_of(read(MARKS, own, school="ysu"))
    assert plan.bonus == Fraction("0.3")  # and not the half that the school's group gives
    assert "Cup: 国家级一等奖" in str(plan)
    assert any('name yours "竞赛"' in warning for warning in plan.warnings)


def test_a_saved_warning_keeps_both_names(read):
    own = '[[contest]]\nname = "Cup"\nprizes = [{ hours = 0, bonus = 0.1 }]\n'
    saved = load(("saved.toml", dumps(read(MARKS, own, school="ysu")).encode()))
    (note,) = (each for each in saved.notes if each.kind == "school.outside_groups")
    assert ("Contests" in str(note), "竞赛" in Voice("zh").tell(note)) == (True, True)


def test_a_question_about_a_schools_group_is_all_in_english(refusal):
    assert refusal(MARKS, school="jxufe-2025").startswith('jxufe-2025, group "Core courses": ')


def test_a_misspelt_english_name_draws_the_right_one(refusal):
    own = '[[contest]]\nname = "Cup"\ngroup = "Contets"\nprizes = [{ hours = 0, bonus = 1 }]\n'
    assert 'did you mean "Contests"' in refusal(MARKS, own, school="ysu")
