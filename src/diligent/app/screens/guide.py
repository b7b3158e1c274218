"""The guide's questions after the marks: the school, this term, the time, the goal and contests."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction

from diligent.app.fields import Draft, entries
from diligent.app.form_to_record import typed_number
from diligent.app.question import PlanQuestion
from diligent.app.screens import Step, Visit
from diligent.app.screens.editor import Editor
from diligent.app.screens.so_far import score_so_far
from diligent.record.estimating import later_credits
from diligent.record.weeks import DIFFICULTIES, Weeks
from diligent.text.numerals import as_mark, plain


def steps(visit: Visit) -> Iterator[Step]:
    asked = PlanQuestion(visit.state["draft"], visit.today, visit.voice)
    view, form = visit.view("guide"), Editor(asked, visit)
    weeks = Weeks(asked.record, asked.reading, visit.today)
    match visit.screen:
        case "school":
            so_far = None if asked.cures else score_so_far(asked.reading, visit.voice)
            html = visit.view("school").screen(visit, form, Interview(asked), so_far)
        case "term":
            html = view.term(visit, form, _open_courses(asked, weeks), weeks)
        case "time":
            html = view.time(visit, weeks)
        case "goal":
            so_far = score_so_far(asked.reading, visit.voice)
            cutoff = asked.record.settings.get("cutoff")
            html = view.goal(visit, form, later_credits(asked.record), so_far, cutoff)
        case _:
            html = view.contests(form)
    yield {"parts": {"guide": html}}


def _open_courses(asked: PlanQuestion, weeks: Weeks) -> dict[int, Draft]:
    """Return what is shown of each course of the term, by its position in the draft.

    One that is still being typed is listed too.
    """
    valid, grading = {entry.id for entry in asked.record.courses}, asked.reading.rules.grading
    listed = {}
    for at, entry in entries(asked.draft, "course"):
        course = weeks.ahead.get(entry["id"])
        has_cure = any(f"{path}/".startswith(f"draft/course/{at}/") for path in asked.cures)
        if course:
            marks = {name: weeks.usual_mark(course, name) for name in DIFFICULTIES}
            shown = {name: grading.letter(mark) or as_mark(mark) for name, mark in marks.items()}
            listed[at] = {"marks": shown, "difficulty": weeks.difficulty(course)}
        elif entry["open"] and (entry["id"] not in valid or has_cure):
            listed[at] = {"marks": dict.fromkeys(DIFFICULTIES, ""), "difficulty": "usual"}
    return listed


class Interview:
    """What the questions about a school that is not listed can ask of a draft.

    `bonus` is the position of the one group that holds all the bonus, if there is such a group.
    `kinds` has how many courses there are of each kind, by the transcript's header. Those that
    do not count are `left_out`.
    """

    def __init__(self, asked: PlanQuestion) -> None:
        draft, self._rules = asked.draft, asked.draft["rules"]
        self.groups = [(at, g) for at, g in entries(draft, "group") if not g["mean_factor"].strip()]
        outermost = [at for at, group in self.groups if group["within"] == ""]
        self.bonus = outermost[0] if len(outermost) == 1 else None
        self.is_begun = not self._rules["school"] and bool(
            entries(draft, "group") or self._rules["ready_made"]
        )
        kinds: dict[str, Counter[str]] = defaultdict(Counter)
        for header, text in (cell for entry in asked.record.courses for cell in entry.cells):
            kinds[header][text] += 1
        self.left_out = [row.name for row in asked.reading.findings.left_out]
        self.kinds = {header: counts for header, counts in kinds.items() if len(counts) > 1}
        self.with_members = [
            at
            for at, group in entries(draft, "group")
            if f"draft/group/{at}/members" in asked.cures
            or any(course["group"] == group["id"] for _, course in entries(draft, "course"))
        ]

    @property
    def fields_shown(self) -> list[str]:
        """The paths of the fields that may be on screen, and so can be mended there."""
        keys = ("scale", "retakes", "mean_factor", "bonus_cap") if self.is_begun else ("scale",)
        of_groups = ("name", "factor", "max_contests", "bonus_cap") * self.is_begun
        return [
            *(f"draft/rules/{key}" for key in keys),
            *(f"draft/group/{at}/members" for at in self.with_members),
            *(f"draft/group/{at}/{key}" for at, _ in self.groups for key in of_groups),
        ]

    def excluding(self, kind: str, is_excluded: bool) -> list[list[str]]:
        """Return the rows of `exclude`, with a kind of course or without it."""
        others = [row for row in self._rules["exclude"] if row and row != [kind]]
        return [*others, [kind]] if is_excluded else others

    @staticmethod
    def percent(typed: str) -> str:
        """Return a factor as it stands before a percent sign."""
        if typed.endswith("%"):
            return typed[:-1]
        factor = typed_number(typed, is_ratio=True)
        return plain(100 * factor) if isinstance(factor, Fraction) else typed
