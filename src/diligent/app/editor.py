"""The form: a draft's fields, each with its problems."""

import json
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from markupsafe import Markup

from diligent.app.draft import Written
from diligent.app.fields import FIELDS, ROW_RULES, blank
from diligent.app.opening import Draft
from diligent.app.words import AppVoice, views
from diligent.planner.model.term import Term
from diligent.planner.reading.plan_file import saved_message
from diligent.planner.solving.study import usual_mark
from diligent.text.messages import Message
from diligent.text.numerals import plain

PAGE = 200  # entries of one list that are shown, until more are asked for


class Form(NamedTuple):
    """What a field needs besides its value: cures by path, and the names that it may refer to."""

    cures: dict[str, list[str]]
    names: dict[str, list[tuple[int, str, bool]]]

    def has_problem(self, *paths: str) -> bool:
        return any(f"{found}/".startswith(f"{path}/") for found in self.cures for path in paths)


class Listed(NamedTuple):
    """The entries of a section that are shown, out of its `total`."""

    shown: list[Markup]
    total: int
    has_problem: bool


def cures_by_path(
    written: Written, problems: Iterable[Message], voice: AppVoice
) -> dict[str, list[str]]:
    cures = defaultdict(list)
    for problem in problems:
        cures[written.field_at(problem.place)].append(voice.cure(problem))
    return dict(cures)


def editor_html(
    state: dict[str, Any], cures: dict[str, list[str]], term: Term | None, voice: AppVoice
) -> str:
    draft: Draft = state["draft"]
    names = {
        kind: [(at, e["name"], e.get("open", True)) for at, e in enumerate(draft[kind]) if e]
        for kind in ("course", "group")
    }
    guess = plain(usual_mark(term.courses if term else ()))
    cures_within: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for path, texts in cures.items():
        cures_within["/".join(path.split("/")[:3])][path] = texts
    most = state.get("shown") or PAGE

    def listed(kind: str, is_open: bool | None = None) -> Listed:
        found = [
            (f"draft/{kind}/{at}", e)
            for at, e in enumerate(draft[kind])
            if e and e.get("open") is is_open
        ]
        shown = []
        for number, (path, entry) in enumerate(found, 1):
            if number <= most or number == len(found) or path in cures_within:
                own = [cures_within.get(path, {}), names if kind == "contest" else {}]
                about = [entry, own, guess if is_open and not entry["mark"] else ""]
                shown.append(_entry_html(voice.language, kind, path, json.dumps(about)))
        return Listed(shown, len(found), any(path in cures_within for path, _ in found))

    def remarks(kind: str, key: str) -> list[tuple[str, str, str]]:
        found = [(at, entry) for at, entry in enumerate(draft[kind]) if entry][:most]
        return [
            (
                f"draft/{kind}/{at}",
                entry.get("name", ""),
                voice.tell(saved_message(entry[key], entry)),
            )
            for at, entry in found
        ]

    rule_cures = {path: texts for path, texts in cures.items() if path.startswith("draft/rules")}
    html: str = views("editor", voice.language).editor(
        draft,
        Form(cures, names),
        open_courses=listed("course", True),
        finished=listed("course", False),
        contests=listed("contest"),
        groups=listed("group"),
        rules=_entry_html(
            voice.language,
            "rules",
            "draft/rules",
            json.dumps([draft["rules"], [rule_cures, {}], ""]),
        ),
        remarks=remarks("left_out", "reason") + remarks("warning", "text"),
        more=most + PAGE,
        blank=blank,
    )
    return html


@lru_cache(maxsize=2048)
def _entry_html(language: str, kind: str, path: str, about: str) -> Markup:
    """An edit changes one entry, so the rest are not rendered again."""
    entry, form, guess = json.loads(about)
    view = getattr(views("entries", language), kind)
    extras = {"fields": FIELDS, "row_rules": ROW_RULES, "blank": blank, "guess": guess}
    return Markup(view(path, blank(kind) | entry, Form(*form), extras))
