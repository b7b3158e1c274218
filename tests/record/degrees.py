"""Seeded degrees, and the transcripts that a school would export of them term by term."""

from dataclasses import dataclass, replace
from random import Random

TERMS = ["2023-2024-1", "2023-2024-2", "2024-2025-1", "2024-2025-2"]
NAMES = [
    *["高等数学", "线性代数", "概率论", "大学物理", "大学英语", "数据结构", "操作系统", "网络"],
    *["离散数学", "电路分析", "编译原理", "数据库", "软件工程", "数字逻辑", "近代史纲要"],
    *["军事理论", "信号与系统", "机器学习", "算法设计"],
]
ELECTIVES = ["电影赏析", "摄影", "茶文化", "音乐欣赏"]
CORE = NAMES[0]  # one school needs a core course with a mark
EVERY_TERM = ["形势与政策", "体育"]
WORDS = {"优秀": 95, "良好": 85, "中等": 75}
FIRST, RESIT, RETAKE = "正常考试", "补考", "重修"


@dataclass(frozen=True)
class Attempt:
    term: int
    code: str
    name: str
    credits: float
    mark: int | str
    kind: str = "必修"
    sitting: str = FIRST


@dataclass(frozen=True)
class Export:
    """Which columns a school's export has, and whether it lists the courses in progress."""

    codes: bool
    terms: bool
    sittings: bool
    blanks: bool

    def text(self, attempts):
        shown = [True, True, self.terms, self.codes, True, True, True, True, self.sittings]
        rows = ["学号 姓名 学期 课程代码 课程名称 学分 成绩 课程性质 考试性质".split()]  # noqa: SIM905
        rows += [
            [
                "2023110042",
                "王小明",
                TERMS[a.term],
                a.code,
                a.name,
                a.credits,
                a.mark,
                a.kind,
                a.sitting,
            ]
            for a in attempts
        ]
        cells = ([str(cell) for cell, on in zip(row, shown, strict=True) if on] for row in rows)
        return "".join(",".join(row) + "\n" for row in cells).encode()


class Degree:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.export = Export(*(bool(seed >> bit & 1) for bit in range(4)))
        self.attempts, self.finished = [], random.choice([3, 4])
        names, again = random.sample(NAMES[1:], len(NAMES) - 1), []
        for term in range(len(TERMS)):
            courses = [names.pop() for _ in range(random.randint(2, 4))] + [CORE] * (not term)
            firsts = [self._first(term, name) for name in courses]
            rows = firsts + [
                replace(each, term=term, mark=self._mark(), sitting=RETAKE) for each in again
            ]
            resits = [
                self._resit(each) for each in firsts if is_fail(each) and random.random() < 0.6
            ]
            latest = {each.name: each for each in rows + resits}
            again = [each for each in latest.values() if self._is_retaken(each)]
            rows += [self._every_term(term, name) for name in EVERY_TERM]
            rows += [self._first(term, ELECTIVES[term], "任选")] * (random.random() < 0.6)
            self.attempts += random.sample(rows, len(rows)) + resits

    def _mark(self):
        return (
            self.random.randint(50, 55)
            if self.random.random() < 0.25
            else self.random.randint(60, 99)
        )

    def _first(self, term, name, kind="必修"):
        random = self.random
        mark = random.choice([*WORDS, "合格"]) if random.random() < 0.2 else self._mark()
        mark = self._mark() if name == CORE else mark
        code = f"0{(NAMES + ELECTIVES).index(name) + 4100}"
        return Attempt(term, code, name, random.choice([1, 2, 2.5, 3, 4]), mark, kind)

    def _resit(self, attempt):
        return replace(attempt, mark=self._mark(), sitting=RESIT)

    def _every_term(self, term, name):
        mark = self.random.choice([85, 90, "良好"])  # often the same as the term before
        return Attempt(term, f"P{EVERY_TERM.index(name)}", name, 0.5, mark)

    def _is_retaken(self, attempt):
        # With no sign of it, a lone row for a passed course can only be read as a correction.
        can_be_told = self.export.terms or (self.export.sittings and attempt.sitting == FIRST)
        is_improved = can_be_told and isinstance(attempt.mark, int) and self.random.random() < 0.1
        return is_fail(attempt) or is_improved

    def half_marked(self, last, first):
        """The file of a term whose resits are to come, and of whose marks only some are out."""
        rows = [
            replace(each, mark="") if each.term == last and self.random.random() < 0.5 else each
            for each in self.attempts
            if first <= each.term <= last and (each.term < last or each.sitting != RESIT)
        ]
        return f"term-{last + 1}-so-far.csv", self.export.text(rows)

    def transcript(self, last, first=0):
        """The file with the marks of these terms, and perhaps the next one's courses."""
        rows = [each for each in self.attempts if first <= each.term <= last]
        if self.export.blanks:
            coming = (a for a in self.attempts if a.term == last + 1 and a.sitting != RESIT)
            rows += [replace(each, mark="") for each in coming]
        return f"terms-{first + 1}-to-{last + 1}.csv", self.export.text(rows)

    def in_turn(self, is_cumulative):
        for last in range(self.finished):
            first = 0 if is_cumulative else last
            # With no terms, a file of one term that is fetched twice could be two terms.
            if last and (is_cumulative or self.export.terms) and self.random.random() < 0.3:
                yield self.half_marked(last, first)
            yield self.transcript(last, first)

    def whole(self):
        return self.transcript(self.finished - 1)


def is_fail(attempt):
    return isinstance(attempt.mark, int) and attempt.mark < 60
