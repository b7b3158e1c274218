"""The form: a draft's fields, each with its problems."""

import json
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from markupsafe import Markup

from diligent.app.draft import Written
from diligent.app.edits import read_again_at
from diligent.app.fields import SECTIONS, Draft, entries, is_typed_in
from diligent.app.formula import Formula, Member
from diligent.app.words import AppVoice, views
from diligent.model.estimates import ASSUMED_MARK, usual_mark
from diligent.model.term import Term
from diligent.plan_file.reading import saved_message
from diligent.text.messages import Message
from diligent.text.numerals import plain
from diligent.text.spelling import folded

PAGE = 200  # entries of one list that are shown, until more are asked for

Cures = dict[str, list[str]]  # by the path of a field


class Form(NamedTuple):
    """What an entry's fields need besides their values.

    `names` are the courses and groups to pick from, each as its index, its name and whether it is
    offered. `guess` is the mark that stands in for one that is not given. `school` has the values
    that hold where a field is empty, and `prizes` the bonus of each prize on the school's list.
    """

    cures: Cures
    names: dict[str, list[tuple[int, str, bool]]]
    guess: str
    has_letters: bool
    school: Draft
    prizes: dict[str, str]
    members: list[Member]
    has_calendar: bool

    def listed_bonus(self, prize: str) -> str:
        return next(
            (bonus for name, bonus in self.prizes.items() if folded(name) == folded(prize)), ""
        )

    def has_problem(self, path: str) -> bool:
        return any(f"{found}/".startswith(f"{path}/") for found in self.cures)


class Listed(NamedTuple):
    """The entries of a section that are shown, out of its `total`."""

    shown: list[Markup]
    total: int
    has_problem: bool


def cures_by_path(written: Written, problems: Iterable[Message], voice: AppVoice) -> Cures:
    cures: Cures = defaultdict(list)
    for problem in problems:
        # One field may stand for several values, as the hours of any day do.
        if (cure := voice.cure(problem)) not in cures[path := written.field_for(problem)]:
            cures[path].append(cure)
    return dict(cures)


def editor_html(state: dict[str, Any], cures: Cures, term: Term | None, voice: AppVoice) -> str:
    html: str = views("editor", voice.language).editor(Editor(state, cures, term, voice))
    return html


class Editor:
    """All that editor.html shows."""

    def __init__(
        self, state: dict[str, Any], cures: Cures, term: Term | None, voice: AppVoice
    ) -> None:
        self.draft: Draft = state["draft"]
        self._voice, self._most = voice, state.get("shown") or PAGE
        self.more = self._most + PAGE
        self.formula = Formula(self.draft)
        self._guess = plain(usual_mark(term) if term else Fraction(ASSUMED_MARK))
        self._names = {
            kind: [(at, e["name"], e.get("open", True)) for at, e in entries(self.draft, kind)]
            for kind in ("course", "group")
        }
        self.cures, self.read_again_at = cures, read_again_at(self.draft)
        self._cures_by_entry: dict[str, Cures] = defaultdict(dict)
        for path, texts in cures.items():
            depth = 2 if path.partition("/")[2].startswith(SECTIONS) else 3
            self._cures_by_entry["/".join(path.split("/")[:depth])][path] = texts

    def listed(self, kind: str, is_open: bool | None = None) -> Listed:
        """A page of entries, with the last one, which may be new, and any with a problem."""
        found = {
            f"draft/{kind}/{at}": entry
            for at, entry in entries(self.draft, kind)
            if entry.get("open") is is_open
        }
        shown = [
            self._entry(kind, path, entry)
            for number, (path, entry) in enumerate(found.items(), 1)
            if number <= self._most or number == len(found) or path in self._cures_by_entry
        ]
        return Listed(shown, len(found), any(path in self._cures_by_entry for path in found))

    def section(self, kind: str) -> Listed:
        html = self._entry(kind, f"draft/{kind}", self.draft[kind])
        return Listed([html], 1, f"draft/{kind}" in self._cures_by_entry)

    @property
    def asks_about_points(self) -> bool:
        """Whether the marks may be grade points, in which case one tap moves them all."""
        finished = [course for _, course in entries(self.draft, "course") if not course["open"]]
        is_asked = "draft/rules/scale" in self.cures
        return is_asked and not any(course["points"].strip() for course in finished)

    def remarks(self) -> Listed:
        view = views("entries", self._voice.language).remark
        remarks = [
            (f"draft/{kind}/{at}", entry, entry[key])
            for kind, key in (("left_out", "reason"), ("warning", "text"))
            for at, entry in entries(self.draft, kind)
        ]
        shown = [
            view(path, entry.get("name", ""), self._voice.tell(saved_message(text, entry)))
            for path, entry, text in remarks[: self._most]
        ]
        return Listed(shown, len(remarks), False)

    def _entry(self, kind: str, path: str, entry: Draft) -> Markup:
        formula, pickable = self.formula, ("course", "group") if kind == "contest" else ("group",)
        form = Form(
            cures=self._cures_by_entry.get(path, {}),
            names={each: self._names[each] for each in pickable},
            guess=self._guess if entry.get("open") and not entry["mark"].strip() else "",
            has_letters=formula.has_letters,
            school=formula.fallback(kind, entry),
            prizes=formula.prizes(entry["group"]) if kind == "contest" else {},
            members=formula.members(entry, self._most) if kind == "group" else [],
            has_calendar=is_typed_in(self.draft["calendar"]["free"]),
        )
        if kind == "course":
            form.names["group"] = formula.groups_with_means
        return _entry_html(self._voice.language, kind, path, json.dumps([entry, form]))


@lru_cache(maxsize=2048)
def _entry_html(language: str, kind: str, path: str, entry_and_form: str) -> Markup:
    """An edit changes one entry, so the rest come from the cache. JSON makes them hashable."""
    entry, form = json.loads(entry_and_form)
    return Markup(getattr(views("entries", language), kind)(path, entry, Form(*form)))
