"""Exams and contests whose dates have come, and what came of them.

They are found in the draft, since a contest that waits for its result stands in the way of a term.
An entry is `awaited` once the student has said that its result is not out yet.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from diligent.app.draft import Written, checked, parsed
from diligent.app.fields import Draft, entries, entry_at, is_typed_in
from diligent.model import days, values
from diligent.model.term import Term
from diligent.plan_file.reading import read_document
from diligent.planning.planner import Planner
from diligent.record.findings import Findings
from diligent.record.loading import read_term
from diligent.text.errors import InputError
from diligent.text.messages import Message, to_data
from diligent.text.numerals import plain


class Passed(NamedTuple):
    """`prizes` are those that a contest could have brought, by index; None for an exam."""

    at: str
    name: str
    date: date
    is_awaited: bool
    has_final: bool = False
    prizes: dict[int, str] | None = None


def passed(draft: Draft, today: date | None) -> Iterator[Passed]:
    if not today or not is_typed_in(draft["calendar"]["free"]):
        return
    for kind in "course", "contest":
        for index, entry in entries(draft, kind):
            when = entry["date"] and parsed(days.day, entry["date"])
            if not when or when > today:
                continue
            facts = f"draft/{kind}/{index}", entry["name"], when
            is_awaited = entry.get("awaited") == entry["date"]
            if kind == "course" and (entry["open"] or _stand_ins(draft, entry)):
                is_awaited = is_awaited or not entry["open"]
                yield Passed(*facts, is_awaited, has_final=is_typed_in(entry["coursework"]))
            elif kind == "contest" and (is_awaited or _was_tried(entry)):
                prizes = {
                    at: prize["name"]
                    for at, prize in entries(entry, "prizes")
                    if parsed(values.amount, prize["hours"])
                }
                yield Passed(*facts, is_awaited and not entry["enter"], prizes=prizes)


def _was_tried(contest: Draft) -> bool:
    """A student may follow the plan into a contest without ever saying that it is entered."""
    return is_typed_in(contest["studied"]) if contest["enter"] == "" else bool(contest["enter"])


def give_mark(draft: Draft, given: dict[str, str], today: date) -> None:
    """The mark is the final's, or else that of the `whole` course. The course is then finished."""
    entry = entry_at(draft, given["at"])
    term, index = as_open(draft, given["at"], today)
    course, typed = term.courses[index], given["mark"]
    mark = checked(lambda text: term.rules.grading.mark_of(values.grade(text)), typed)
    mark = mark if given.get("whole") else course.with_final(mark)
    entry |= {"open": False, "awaited": "", "mark": plain(min(mark, course.ceiling))}
    for at in _stand_ins(draft, entry):
        draft["warning"][at] = None


def await_mark(draft: Draft, given: dict[str, str], today: date) -> None:
    """The estimate stands. If it is too low for any plan, the course is finished at a guess."""
    entry = entry_at(draft, given["at"])
    term, index = as_open(draft, given["at"], today)
    entry["awaited"] = entry["date"]
    estimate = Planner(term).scaled.ladders[index].now
    if estimate < term.courses[index].pass_mark(term.rules):
        entry |= {"open": False, "mark": plain(max(estimate, term.rules.pass_mark))}
        warning = _stand_in(entry)
        draft["warning"].append({"text": str(warning), "message": to_data(warning)})


def give_prize(draft: Draft, given: dict[str, str], _: date) -> None:
    """The `prize` is the index of the one that was won, or empty for none."""
    entry = entry_at(draft, given["at"])
    entry |= {"enter": False, "awaited": ""}
    if given["prize"]:
        entry["prizes"][int(given["prize"])]["hours"] = "0"


def await_prize(draft: Draft, given: dict[str, str], _: date) -> None:
    """Meanwhile the plan counts no new prize."""
    entry = entry_at(draft, given["at"])
    entry |= {"enter": "", "awaited": entry["date"]}


def _stand_in(course: Draft) -> Message:
    return Message("app.mark_stands_in", name=course["name"])


def _stand_ins(draft: Draft, course: Draft) -> list[int]:
    """The indexes of the warnings that this course's mark is not its real one."""
    ours = to_data(_stand_in(course))
    return [at for at, warning in entries(draft, "warning") if warning.get("message") == ours]


def as_open(draft: Draft, path: str, today: date) -> tuple[Term, int]:
    """The term with this course open and no contest waiting, and the course's index in it."""
    course = entry_at(draft, path)
    courses = [each | {"open": True} if each is course else each for each in draft["course"]]
    if not course["open"]:  # its estimates were for the mark that it had before the stand-in
        courses[int(path.rpartition("/")[2])] |= {"study": []}
    contests = [each and each | {"enter": ""} for each in draft["contest"]]
    written = Written(draft | {"hours": "", "course": courses, "contest": contests})
    findings = Findings()
    file = read_document(written.document, "", findings.checks)
    if not (term := read_term([file], {"today": today}, findings)) or findings.checks.problems:
        raise InputError(Message("app.mend_first"))
    return term, [written.path_of("course", at) for at in range(len(term.courses))].index(path)
