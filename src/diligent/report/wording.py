"""An answer in words, in English and Chinese, for the terminal and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from diligent.planner.advice import MORE_HOURS, Advice, ContestWorth
from diligent.planner.notes import Alarm
from diligent.planner.plan import NoPlan, Plan, PlannedPrize
from diligent.planner.planning import Planner
from diligent.text.numerals import plain, rounded, rounded_up
from diligent.text.sentences import Sentence, in_language


@dataclass(frozen=True)
class Answer:
    """A question about a term, with what came of it."""

    planner: Planner
    budget: Fraction | None
    target: Fraction | None
    result: Plan | NoPlan
    advice: Advice | None = None
    language: str = "en"

    @property
    def plan(self) -> Plan | None:
        """The plan to show: the one that was asked for, or else the nearest."""
        return self.result if isinstance(self.result, Plan) else self.result.nearest

    def say(self, english: str, chinese: str) -> str:
        return self.local(Sentence(english, chinese))

    def local(self, text: str) -> str:
        return in_language(text, self.language)

    def score(self, score: Fraction) -> str:
        return rounded(score, self.planner.places, self.target)

    def hours(self, hours: Fraction, places: int = 1) -> str:
        shown = rounded_up(hours, places=places)
        return self.say(f"{shown} hour{'s' * (shown != '1')}", f"{shown} 小时")

    def question(self) -> str:
        if self.budget is not None:
            return self.say(
                f"For {plain(self.budget)} hours.", f"按 {plain(self.budget)} 小时计算。"
            )
        if self.target is not None:
            return self.say(
                f"For a score of {plain(self.target)}.", f"按目标 {plain(self.target)} 分计算。"
            )
        return self.say("For just passing.", "按仅求及格计算。")

    def headline(self) -> str:
        if isinstance(self.result, NoPlan):
            return self.local(self.result.reason)
        score, hours = self.score(self.result.score), self.hours(self.result.hours)
        if self.budget is not None:
            used, budget = rounded_up(self.result.hours, self.budget), plain(self.budget)
            return self.say(
                f"Best score: {score}, using {used} of your {budget} hours.",
                f"最高 {score} 分：{budget} 小时中用去 {used} 小时。",
            )
        if self.target is not None:
            target = plain(self.target)
            return self.say(
                f"Reaching {target} takes {hours}; the score is then {score}.",
                f"达到 {target} 分最少需要 {hours}，届时为 {score} 分。",
            )
        return self.say(
            f"Passing every course takes {hours}; the score is then {score}.",
            f"全部及格最少需要 {hours}，届时为 {score} 分。",
        )

    def prize(self, prize: PlannedPrize) -> tuple[str, str, str]:
        """Its name, bonus and cost."""
        cost = self.hours(prize.hours) if prize.hours else self.say("already won", "已获得")
        name = self.say(f"{prize.name}: {prize.prize}", f"{prize.name}：{prize.prize}")
        return name, f"+{plain(prize.bonus)}", cost

    def remark(self, plan: Plan, index: int) -> str:
        """What to know about an open course's hours."""
        course, own = plan.courses[index], self.planner.units.ladders[index].estimate.mark
        remarks = [self.say("assumed", "假设")] if course.assumed else []
        if course.start > own:
            remarks.append(self.say(f"lifted from {plain(own)}", f"由 {plain(own)} 提升"))
        return self.say(", ", "，").join(remarks)

    def open_courses(self, plan: Plan) -> list[int]:
        """Their indexes, those that take the most hours first."""
        return sorted(self.planner.units.ladders, key=lambda index: -plan.courses[index].hours)

    def capped(self, plan: Plan) -> str:
        """Empty unless a cap cuts the plan's bonuses."""
        if plan.bonus == sum(prize.bonus for prize in plan.contests):
            return ""
        bonus = plain(plan.bonus)
        return self.say(
            f"A cap cuts the bonuses to {bonus} in all.", f"受上限限制，加分合计 {bonus}。"
        )

    def finished(self) -> str:
        done = [course for course in self.planner.term.courses if not course.open]
        if not done:
            return ""
        count, credits = len(done), plain(sum((course.credits for course in done), Fraction(0)))
        courses = (
            "1 finished course counts as it is"
            if count == 1
            else f"{count} finished courses count as they are"
        )
        text = self.say(
            f"{courses} ({credits} credits).",
            f"另有 {count} 门已结课程（{credits} 学分）照常计入。",
        )
        if count < len(self.planner.term.courses):
            return text
        return text + self.say(
            " No course is open: in a table, --unmarked open plans those with no mark yet.",
            "没有在修课程：用 --unmarked open 可以规划表格中尚无成绩的课程。",
        )

    def questions(self) -> Iterator[tuple[str, str]]:
        """Short questions and their answers."""
        advice, plan = self.advice, self.plan
        if not advice or not plan:
            return
        if advice.average_needed is not None:
            question = self.say("Average needed in open courses", "在修课程所需平均")
            yield question, self._average(advice.average_needed)
        yield (
            self.say("Score now, with no more study", "不再学习的当前分数"),
            self.score(advice.score_now),
        )
        if any(prize.hours for prize in plan.contests):
            question = self.say("Same marks, but you win no new prize", "各科成绩不变、但未获新奖")
            yield question, self.score(advice.score_without_new_prizes)
        yield self.say("Hours just to pass", "仅求及格所需时间"), self.hours(advice.hours_to_pass)
        more = advice.score_with_more_hours
        gain = self._difference(more, plan.score)
        yield (
            self.say(f"With {MORE_HOURS} more hours", f"再多 {MORE_HOURS} 小时"),
            f"{self.score(more)} (+{gain})"
            if more > plan.score
            else self.say("no higher", "不会更高"),
        )

    def worths(self) -> list[tuple[str, str, str, str]]:
        """Each contest with a prize to win: its name, the outcome without and with, a verdict."""

        def outcome(value: Fraction | None) -> str:
            if value is None:
                return self.say("no plan", "无方案")
            return self.hours(value) if self.budget is None else self.score(value)

        return [
            (
                worth.name,
                outcome(worth.without),
                outcome(worth.with_new_prize),
                self._verdict(worth),
            )
            for worth in (self.advice.contests if self.advice else ())
            if worth.offers_new_prize
        ]

    def alarms(self) -> list[str]:
        return [self.local(text) for text in self.result.warnings if isinstance(text, Alarm)]

    def notes(self) -> list[str]:
        return [self.local(text) for text in self.result.warnings if not isinstance(text, Alarm)]

    def left_out(self) -> dict[str, list[str]]:
        """The names under each reason."""
        names: dict[str, list[str]] = {}
        for row in self.result.left_out:
            names.setdefault(self.local(row.reason), []).append(row.name)
        return names

    def _average(self, needed: Fraction) -> str:
        points = self.planner.term.rules.points
        if needed <= 0:
            return self.say("any", "任意")
        average = rounded_up(needed, places=self.planner.places)
        if points:
            average += self.say(" grade points", " 绩点")
        if needed > (points[-1][1] if points else 100):
            return average + self.say(", so a new prize is needed", "，因此必须再获奖")
        if not self.worths():
            return average
        return average + self.say(", with no new prize", "（不计新奖项）")

    def _verdict(self, worth: ContestWorth) -> str:
        if worth.with_new_prize is None:
            return self.say("out of reach", "无法兼顾")
        if worth.without is None:
            return self.say("needed", "必须参加")
        change = worth.with_new_prize - worth.without
        if not change:
            return self.say("no difference", "没有差别")
        if self.budget is None:
            hours = self.hours(abs(change))
            if change < 0:
                return self.say(f"worth it: saves {hours}", f"值得：节省 {hours}")
            return self.say(f"skip: costs {hours}", f"不值得：多花 {hours}")
        points = self._difference(worth.with_new_prize, worth.without)
        if change > 0:
            return self.say(f"worth it: +{points}", f"值得：+{points}")
        return self.say(f"skip: -{points}", f"不值得：-{points}")

    def _difference(self, one: Fraction, other: Fraction) -> str:
        """As a reader would subtract the scores shown, unless that hides it."""
        apart = abs(Fraction(self.score(one)) - Fraction(self.score(other))) or abs(one - other)
        # Rounding never crosses a target, so this one keeps a small difference off 0.00.
        return rounded(apart, self.planner.places, Fraction(1, 10**9))
