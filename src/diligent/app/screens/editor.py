"""The form: a draft's fields, each with its problems."""

import json
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from diligent.app.fields import NAMED_SECTIONS, Draft, blank, entries, is_typed_in
from diligent.app.question import Cures, PlanQuestion
from diligent.app.screens import PAGE, Visit
from diligent.app.screens.formula import Formula, Member
from diligent.app.words import views
from diligent.model.estimates import ASSUMED_MARK, guessed_start
from diligent.plan_file.reading import REMARKS, saved_message
from diligent.record.school_rules import READ_AGAIN
from diligent.text.messages import to_data
from diligent.text.numerals import plain


class Context(NamedTuple):
    """What an entry's fields need besides their values.

    `names` are the courses and groups to pick from, each as its id, its name and whether it is
    offered. `guess` is the mark that stands in for one that is not given. `school` has the values
    that hold where a field is empty, and `prizes` the bonus of each prize on the school's list.
    `bonuses` has that for the contest's own prizes, and `shares` are those that it can name.
    `remark` says why a course does not count as it is listed. The guide has words for some numbers.
    """

    cures: Cures
    names: dict[str, list[tuple[int, str, bool]]]
    guess: str
    has_letters: bool
    school: Draft
    prizes: dict[str, str]
    bonuses: dict[str, str]
    shares: dict[str, str]
    members: list[Member]
    has_calendar: bool
    remark: str
    is_guide: bool

    def has_problem(self, path: str) -> bool:
        return any(f"{found}/".startswith(f"{path}/") for found in self.cures)


class Listed(NamedTuple):
    """The entries of a section that are shown, out of its `total`."""

    shown: list[Markup]
    total: int
    has_problem: bool


class Editor:
    """All that the full form shows. The guide borrows some of its entries."""

    def __init__(self, asked: PlanQuestion, visit: Visit) -> None:
        draft, record, reading, cures = asked.draft, asked.record, asked.reading, asked.cures
        self.draft, self.cures, self._voice, self._most = draft, cures, visit.voice, visit.most
        voice, self._is_guide = visit.voice, visit.screen != "edit"
        self.more = self._most + PAGE
        self.formula = Formula(draft, record, reading, voice)
        self._guess = plain(guessed_start(reading.term) if reading.term else Fraction(ASSUMED_MARK))
        self._courses = [(c["id"], c["name"], _is_open(c)) for _, c in entries(draft, "course")]
        groups = [(group["id"], group["name"]) for _, group in entries(draft, "group")]
        self._groups = [(at, self.formula.shown(n), self.formula.has_mean(n)) for at, n in groups]
        self._planned = {course.id for _, course in reading.counted if course.open}
        reasons = {row.why.place: row.why for row in reading.findings.left_out}
        self._reasons = {entry.id: reasons.get(entry.origin) for entry in record.courses}
        self._cures_by_entry: dict[str, Cures] = defaultdict(dict)
        for path, texts in cures.items():
            depth = 2 if path.partition("/")[2].startswith(tuple(NAMED_SECTIONS)) else 3
            self._cures_by_entry["/".join(path.split("/")[:depth])][path] = texts

    def listed(self, kind: str, is_open: bool = False) -> Listed:
        """Return a page of entries, with the last one, which may be new, and any with a problem."""
        found = {
            f"draft/{kind}/{at}": entry
            for at, entry in entries(self.draft, kind)
            if _is_open(entry) == is_open
        }
        shown = [
            self._entry(kind, path, entry)
            for number, (path, entry) in enumerate(found.items(), 1)
            if number <= self._most or number == len(found) or path in self._cures_by_entry
        ]
        return Listed(shown, len(found), any(path in self._cures_by_entry for path in found))

    def section(self, kind: str, view: str = "") -> Markup:
        return self._entry(kind, f"draft/{kind}", self.draft[kind], view)

    def has_problem(self, *paths: str) -> bool:
        return any(f"{found}/".startswith(f"{path}/") for found in self.cures for path in paths)

    @property
    def new_contest(self) -> Draft:
        """A contest to add. It joins the innermost group for prizes, if there is only one."""
        outer = {group["within"] for _, group in entries(self.draft, "group")}
        groups = [at for at, _, has_mean in self._groups if not has_mean and at not in outer]
        return blank(
            "contest", prizes=[blank("prizes")], group=groups[0] if len(groups) == 1 else ""
        )

    @property
    def read_again_at(self) -> int | None:
        """The position of the warning that the courses were entered under another school."""
        warnings = entries(self.draft, "warning")
        return next((at for at, w in warnings if w.get("message") == to_data(READ_AGAIN)), None)

    @property
    def asks_about_points(self) -> bool:
        """Whether the marks may be grade points, in which case one tap moves them all."""
        finished = [course for _, course in entries(self.draft, "course") if not course["open"]]
        is_asked = "draft/rules/scale" in self.cures
        return is_asked and not any(course["points"].strip() for course in finished)

    def remarks(self) -> Listed:
        view = views("entries", self._voice.language).remark
        remarks = [
            (f"draft/{kind}/{at}", entry, entry[keys[-1]])
            for kind, keys in REMARKS.items()
            for at, entry in entries(self.draft, kind)
        ]
        shown = [
            view(path, entry.get("name", ""), self._voice.tell(saved_message(text, entry)))
            for path, entry, text in remarks[: self._most]
        ]
        return Listed(shown, len(remarks), False)

    def _remark_on(self, course: Draft) -> str:
        if reason := self._reasons.get(course["id"]):
            return self._voice.say("app.not_counted", why=reason.at(()))
        is_unmarked = course["id"] in self._planned and not _is_open(course)
        return self._voice.say("app.counts_open") if is_unmarked else ""

    def entry(self, kind: str, at: int, view: str, **more: object) -> Markup:
        """Return one entry as another macro of entries.html draws it, with `more` values."""
        return self._entry(kind, f"draft/{kind}/{at}", self.draft[kind][at] | more, view)

    def _entry(self, kind: str, path: str, entry: Draft, view: str = "") -> Markup:
        groups = [(at, name, has_mean or kind != "course") for at, name, has_mean in self._groups]
        formula, names = self.formula, {"group": groups}
        if kind == "contest":
            names["course"] = self._courses
        context = Context(
            cures=self._cures_by_entry.get(path, {}),
            names=names,
            guess=self._guess if _is_open(entry) and not _has_a_start(entry) else "",
            has_letters=formula.has_letters,
            school=formula.fallback(kind, entry),
            prizes=formula.listed(entry["group"]) if kind == "contest" else {},
            bonuses=formula.bonuses(entry) if kind == "contest" else {},
            shares=formula.listed(entry["group"], "shares") if kind == "contest" else {},
            members=formula.members(entry, self._most) if kind == "group" else [],
            has_calendar=is_typed_in(self.draft["calendar"]["free"]),
            remark=self._remark_on(entry) if kind == "course" else "",
            is_guide=self._is_guide,
        )
        entry = entry | {"open": bool(entry.get("open")), "is_open": _is_open(entry)}
        return _entry_html(self._voice.language, view or kind, path, json.dumps([entry, context]))


def _has_a_start(course: Draft) -> bool:
    return is_typed_in([course["mark"], course["usual"]])


def _is_open(entry: Draft) -> bool:
    """Say whether an entry is a course in progress. A result finishes one."""
    results = ("result", "result_points", "exam_result", "status")
    return bool(entry.get("open")) and not any(entry[key].strip() for key in results)


@lru_cache(maxsize=2048)
def _entry_html(language: str, view: str, path: str, entry_and_context: str) -> Markup:
    """Render an entry. An edit changes only one, so the rest come from the cache."""
    entry, context = json.loads(entry_and_context)  # JSON makes them hashable
    return Markup(getattr(views("entries", language), view)(path, entry, Context(*context)))
