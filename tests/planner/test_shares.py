"""A contest's share, given by a name on a group's list."""

from fractions import Fraction

import pytest

from diligent.planner import Contest, Course, Group, Prize, Term, best_score, dumps, load

GROUPS = """
course = [{ name = "Maths", credits = 1, mark = 80 }]
[[group]]
name = "Outer"
share = 0.1
shares = { leader = 1, member = 0.8, "2 of 3" = "2/3" }
[[group]]
name = "Inner"
within = "Outer"
shares = { member = 0.5 }
[[group]]
name = "Apart"
"""


def cup(group, share):
    prizes = "prizes = [{ hours = 0, bonus = 6 }]"
    return f'[[contest]]\nname = "Cup"\ngroup = "{group}"\nshare = "{share}"\n{prizes}\n'


def table(group, *shares):
    rows = (f"Cup,Prize {at},0,6,{group},{share}\n" for at, share in enumerate(shares))
    return "Contest,Prize,Hours,Bonus,Group,My Share Of Bonus\n" + "".join(rows)


@pytest.mark.parametrize("written", [cup, table])
@pytest.mark.parametrize(
    ("group", "share", "bonus"),
    [
        ("Outer", "member", "4.8"),
        ("Inner", "Member", "3"),
        ("Inner", "leader", "6"),
        ("Inner", "2 of 3", "4"),
        ("Inner", "1/3", "2"),
    ],
)
def test_the_nearest_list_gives_the_share(read, written, group, share, bonus):
    term = read(GROUPS, written(group, share))
    assert best_score(term, 0).bonus == Fraction(bonus)
    assert f'share = "{share}"' in dumps(term)
    assert load(("saved.toml", dumps(term).encode())) == term


def test_in_the_library():
    contest = Contest("Cup", [Prize("Gold", 0, 6)], group="Teams", share="member")
    groups = [Group("Teams", shares={"member": 0.5})]
    plan = best_score(Term([Course("Maths", 1, 80)], [contest], groups=groups), 0)
    assert (plan.score, plan.contests[0].share) == (83, Fraction(1, 2))
    assert "6 × your share of 0.5" in str(plan)


@pytest.mark.parametrize(("written", "place"), [(cup, 'contest "Cup"'), (table, "row 2")])
@pytest.mark.parametrize(
    ("group", "share", "cure"),
    [
        ("Inner", "captain", 'one of "member", "leader" and "2 of 3"'),
        ("Apart", "leader", 'on the list of the group "Outer"'),
        ("Apart", "captain", "write a number such as 0.8"),
    ],
)
def test_an_unknown_name(refusal, written, place, group, share, cure):
    text = refusal(GROUPS, written(group, share))
    assert place in text
    assert cure in text


def test_the_rows_of_a_contest_agree_on_its_share(refusal):
    assert "leader and 0.5" in refusal(GROUPS, table("Outer", "leader", "0.5"))


@pytest.mark.parametrize(("shares", "cure"), [("2 = 0.5", "use a word"), ("pair = 80", "0.8")])
def test_a_bad_list(refusal, shares, cure):
    assert cure in refusal(f"{GROUPS}shares = {{ {shares} }}\n")


def test_a_students_share_adds_to_the_schools(read):
    own = '[[group]]\nname = "竞赛"\nshares = { "Team of 2" = 0.5 }\n'
    term = read("Name,Credits,Mark\nMaths,1,80\n", own, school="bupt-2026")
    shares = term.tree.listed("竞赛", "shares")
    assert (shares["2人"], shares["4人"]) == (Fraction("0.5"), Fraction("0.7"))
