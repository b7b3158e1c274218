"""A plan that files are added to. It may be half typed, and adding must lose none of it."""

from collections.abc import Iterator, Sequence
from typing import Any

from diligent.app.draft import Written, address_of
from diligent.app.fields import LISTS, REMARKS, SECTIONS, SPENT_RULES
from diligent.model.names import course_key
from diligent.plan_file.comments import Section
from diligent.plan_file.reading import Document, read_document
from diligent.record.findings import Findings
from diligent.record.loading import read_term
from diligent.text.messages import Question

_ESTIMATES = ("mark", "study", "date", "coursework", "min_mark", "studied")


class Joining:
    """Only its `sound` part is read with the files, since the import check cannot mend a plan.

    The rest is put back afterwards as it was typed: whatever has a bad value, and all contests,
    whose lifts may name courses of a file that is yet to come. So is the calendar, whose end they
    may set. If its transcript is read `again`, its courses and what was said of them are not read
    either.
    """

    def __init__(self, name: str, written: Written, again: bool = False) -> None:
        self.name, self.written, self._again = name, written, again
        aside = ("contest", "calendar", *(("course", *REMARKS) if again else ()))
        self.sound = {key: value for key, value in written.document.items() if key not in aside}
        self.faults = _faults(self.sound)
        if ("hours",) in self.faults:
            del self.sound["hours"]
        self.rules: Document = {
            key: value
            for key, value in self.sound.get("rules", {}).items()
            if ("rules", key) not in self.faults
        }
        self.sound["rules"] = self.rules
        for kind in "course", "group":
            entries = enumerate(self.sound.get(kind, []))
            self.sound[kind] = [entry for at, entry in entries if (kind, at) not in self.faults]

    def put_back(self, joined: Document) -> None:
        own, rules = self.written.document, joined.setdefault("rules", {})
        spent = () if self.rules.get("ready_made") else SPENT_RULES
        for key, value in own.get("rules", {}).items():
            if key not in spent or ("rules", key) in self.faults:
                rules[key] = value
        if ("hours",) in self.faults:
            joined["hours"] = own["hours"]
        if "calendar" in own:
            joined["calendar"] = joined.get("calendar", {}) | own["calendar"]
        for kind in LISTS:
            for at, entry in enumerate(own.get(kind, [])):
                if kind != "course" or (kind, at) in self.faults:
                    joined.setdefault(kind, []).insert(at, entry)
        if self._again:
            _keep_own_courses(own.get("course", []), joined)


def _keep_own_courses(own: list[Document], joined: Document) -> None:
    """A course that is still open keeps its estimates, and one that no table has stays whole."""
    read = {course_key(row["name"]) for row in (*joined["course"], *joined["left_out"])}
    still_open = {course_key(c["name"]): c for c in joined["course"] if _is_open(c)}
    for course in own:
        if (key := course_key(course.get("name", ""))) not in read:
            joined["course"].append(course)
        elif key in still_open and _is_open(course):
            still_open[key] |= {each: course[each] for each in _ESTIMATES if each in course}


def _is_open(course: Document) -> bool:
    return bool(course.keys() & {"open", "study", "coursework"})


def _faults(document: Document) -> set[tuple[str | int, ...]]:
    """The entries and settings that are wrong whatever files are added."""
    findings = Findings()
    read_term([read_document(document, "", findings.checks)], {}, findings)
    return {
        address_of(problem.place)[:2]
        for problem in findings.checks.problems
        if problem.kind.partition(".")[0] not in ("table", "question")
        and not isinstance(problem, Question)
    } - {()}


def comments_for(joined: Document, plans: Sequence[Joining]) -> dict[Section, str]:
    """Comments follow their entries by name. One whose entry is gone moves to the top."""
    sections: dict[tuple[str, Any], Section] = {(kind, None): (kind, 0) for kind in SECTIONS}
    for kind in LISTS:
        for at, entry in enumerate(joined.get(kind, [])):
            sections.setdefault((kind, entry.get("name")), (kind, at))
    found: dict[Section, list[str]] = {}
    for plan in plans:
        for owner, text in _comments(plan.written):
            found.setdefault(sections.get(owner, ("", 0)), []).append(text)
    return {section: "\n".join(texts) for section, texts in found.items()}


def _comments(written: Written) -> Iterator[tuple[tuple[str, Any], str]]:
    for (kind, at), text in written.comments.items():
        if text:
            yield (kind, written.document[kind][at].get("name") if kind in LISTS else None), text
