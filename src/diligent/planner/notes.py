"""What the planner has to tell a student besides the plan."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from diligent.planner.ladder import Ladder
from diligent.planner.model import Prize
from diligent.planner.plan import Plan
from diligent.planner.term import Term
from diligent.text.numerals import plain, rounded, rounded_up
from diligent.text.sentences import Sentence, listed


class Alarm(Sentence):
    """A warning that is shown before the plan."""


def warnings(term: Term, ladders: Mapping[int, Ladder]) -> Iterator[Sentence]:
    pass_mark = term.rules.pass_mark
    failed = [
        f"{course.name} ({plain(course.mark)})"
        for course in term.courses
        if not course.open
        and not course.made_up
        and course.mark is not None
        and course.mark < pass_mark
    ]
    if failed:
        names = listed(failed, most=50)
        yield Alarm(
            f"Finished below the pass mark of {plain(pass_mark)}: {names}. Such a mark counts as "
            "it is, and most schools then refuse the recommendation.",
            f"已结课但低于及格线 {plain(pass_mark)}：{names.chinese}。成绩照常计入；"
            "多数学校会因此取消推免资格。",
        )

    open_names = {term.courses[index].name for index in ladders}
    lifted = (name for c in term.contests for prize in c.prizes for name, _ in prize.lifts)
    if idle := [name for name in dict.fromkeys(lifted) if name not in open_names]:
        names = listed(idle, most=50)
        yield Sentence(
            f"Lifts on {names} are ignored: only an open course can be lifted.",
            f"对{names.chinese}的提升已忽略：只有在修课程才能提升。",
        )

    if assumed := [
        term.courses[i].name for i, ladder in ladders.items() if ladder.estimate.assumed
    ]:
        names = listed(assumed)
        yield Sentence(
            f"The hours for {names} are assumed, not measured. To replace them, give each course "
            "a mark and study points (Target 1 and Hours 1 in a table), or scale them with --pace.",
            f"{names.chinese}的小时数是假设值，并非实测。要替换它们，请为每门课填写当前成绩和学习估计"
            "（表格中的“目标1”“小时1”），或用 --pace 整体缩放。",
        )


def cannot_pass(term: Term, ladders: Mapping[int, Ladder]) -> Sentence:
    pass_mark = plain(term.rules.pass_mark)
    short = {i: ladder for i, ladder in ladders.items() if ladder.highest < term.rules.pass_mark}
    if short:
        names = listed(
            (f"{term.courses[i].name} ({plain(ladder.highest)})" for i, ladder in short.items()), 50
        )
        return Sentence(
            f"No plan passes, because the highest reachable mark is below {pass_mark} in {names}; "
            f"add a study point of {pass_mark} or more.",
            f"没有能全部及格的方案：{names.chinese}可达到的最高分低于 {pass_mark}；"
            f"请添加不低于 {pass_mark} 分的学习估计。",
        )
    names = listed(
        (
            term.courses[i].name
            for i, ladder in ladders.items()
            if max(ladder.start, ladder.estimate.top) < term.rules.pass_mark
        ),
        50,
    )
    return Sentence(
        f"No plan passes, because only prizes can lift {names} to {pass_mark}, and those prizes "
        f"cannot all count; add a study point of {pass_mark} or more.",
        f"没有能全部及格的方案：{names.chinese}只能靠奖项提升到 {pass_mark} 分，"
        f"而这些奖项不能同时计入；请添加不低于 {pass_mark} 分的学习估计。",
    )


def too_few_hours(budget: Fraction, passing: Plan) -> Sentence:
    needed, missing = rounded_up(passing.hours), rounded_up(passing.hours - budget)
    return Sentence(
        f"Passing every course takes {needed} hours, "
        f"{missing} more than the {plain(budget)} available.",
        f"全部及格需要 {needed} 小时，比现有的 {plain(budget)} 小时多 {missing} 小时。",
    )


def out_of_reach(target: Fraction, best: Plan, places: int) -> Sentence:
    score, hours = rounded(best.score, places, target), rounded_up(best.hours)
    return Sentence(
        f"No plan reaches {plain(target)}: "
        f"the highest score there is, {score}, takes {hours} hours.",
        f"没有方案能达到 {plain(target)} 分：最高只有 {score} 分，需要 {hours} 小时。",
    )


def not_counted(won: Prize, instead: Prize | None) -> Sentence:
    if instead:
        return Sentence(
            f"{won.name} is already won, but {instead.name} counts for this contest instead",
            f"已获{won.name}，但该竞赛改计{instead.name}",
        )
    return Sentence(
        f"{won.name} is already won, but the limit on contests leaves no room for it",
        f"已获{won.name}，但超出竞赛数量上限",
    )
