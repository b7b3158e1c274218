"""The screen on which an import is checked: its questions, and every row as it was read."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from diligent.app.importing import Import, sheet_row
from diligent.app.kept_tables import kept_checking
from diligent.app.screens import PAGE, Step, Visit
from diligent.app.screens.check_rows import Rows
from diligent.app.words import AppVoice, path
from diligent.model.group_tree import Name
from diligent.model.names import course_key
from diligent.model.row_rules import NAMEABLE
from diligent.model.scoring import Scoring
from diligent.model.term import Term
from diligent.record.changes import shown_result
from diligent.record.joining import is_passed_once
from diligent.record.merging import row_label
from diligent.record.school_rules import school_of
from diligent.report.changes import by_heading
from diligent.text.errors import shortened
from diligent.text.messages import Message, Question
from diligent.text.numerals import plain, rounded
from diligent.transcripts.guessing import ROWS_SEARCHED

MOST_KINDS = 12  # a column with more values than this does not sort rows into kinds
_ABOUT_COURSES = ("grades", "retakes", "repeats", "courses", "date_order", "match")
_SORTING = ("type", "elective", "doubt")  # these columns' kinds are never folded away
_ABOUT_TOTALS = (
    "warning.printed_credits",
    "warning.printed_mark",
    "warning.printed_points",
    "warning.second_programme",
    "warning.uncounted",
    "warning.guessed",
    "warning.guessed_mark",
    "warning.stray",
    "update.sum_of_courses",
    "update.later_block",
)


class Asking(NamedTuple):
    question: Question
    is_waiting: bool


class OtherJoin(NamedTuple):
    """What a `row` may be instead: the course with this id, or with None a new attempt."""

    row: str
    course: int | None
    text: Message


class Role(NamedTuple):
    """A column that the student can point at. `found` is its header, if it needs no pointing."""

    name: str
    found: str
    is_waiting: bool


class Kinds(NamedTuple):
    """A column that sorts courses into kinds, and how many rows each kind has.

    It `is_of_courses` if its header says that these are kinds of course.
    """

    header: str
    is_type: bool
    is_of_courses: bool
    counts: Counter[str]


def steps(visit: Visit) -> Iterator[Step]:
    checking, draft = visit.state["checking"], visit.state["draft"]
    files = Import(checking, draft, visit.today)
    check = Check(files, visit.most, visit.voice)
    yield {"parts": {"check": visit.view("check").screen(check, bool(draft))}}
    updated, rows, _, _, exams = files.read()
    rows, name = [*rows, *exams], visit.voice.say("app.kept_file")
    yield {"kept": kept_checking(checking, rows, updated.filters, name)}


class Check:
    """All that check.html shows. Lists stop at `most` entries."""

    def __init__(self, files: Import, most: int, voice: AppVoice) -> None:
        self._files, self._voice, self._most = files, voice, most
        updated, self._all_rows, self._findings, faults, _ = files.read()
        self._term, self._counted = updated.reading.term, updated.reading.counted
        self.checking, self.more = files.checking, self._most + PAGE
        self.to_settle = len(self._findings.problems)
        self.faults_in_plan = len({fault.place[:2] for fault in faults})
        self.column_questions = [q for q in self._findings.questions if q.setting == "column"]

        self.scale_questions = [q for q in self._findings.questions if q.setting == "scale"]
        if any(question.kind == "question.letter" for question in self._findings.questions):
            self.scale_questions.append(Question("app.which_letters", setting="scale"))
        self.school, self.scale = files.answer("school"), files.answer("scale")
        self.school_scale = school_of(updated.record).settings.get("scale", "")
        self.is_kind_on = files.is_kind_on
        self.changes = by_heading(updated.changes[: self._most], voice)
        self.has_curriculum = any(row.table.is_curriculum for row in self._all_rows)
        self.is_update = bool(files.plan.courses)

        warnings = self._findings.notes
        self.about_totals = [note for note in warnings if note.kind in _ABOUT_TOTALS]
        elsewhere = ("warning.types", "update.like_name", *_ABOUT_TOTALS)
        self.warnings = [note for note in warnings if note.kind not in elsewhere][: self._most]
        self.has_types = any(note.kind == "warning.types" for note in warnings)

        rows = Rows(files, voice)
        self.shows_all = bool(self.checking.get("all"))
        listed = rows.rows if self.shows_all else rows.in_doubt()
        self._own_rows, self.rows = rows.rows, rows.shown(listed, self._most)
        self.row_count, self.hidden = len(rows.rows), len(listed) - len(self.rows)
        self.cures = {_answer_at(p): [voice.cure(p)] for p in rows.unplaced if _answer_at(p)}
        self.problems = [problem for problem in rows.unplaced if not _answer_at(problem)]

    @cached_property
    def totals(self) -> list[tuple[str, str]]:
        if self.to_settle or not self._term:
            return []
        say, courses, rules = self._voice.say, self._term.courses, self._term.rules
        finished = [course for course in courses if course.is_finished]
        totals = [
            (say("app.finished"), str(len(finished))),
            (say("result.credits"), plain(sum((c.credits for c in finished), Fraction(0)))),
            (say("app.open_courses"), str(sum(course.open for course in courses))),
        ]
        so_far = "app.gpa_now" if self._term.is_gpa else "app.mean_so_far"
        means = [
            (
                say("app.mean_of", group=group) if group else say(so_far),
                rounded(mean, rules.decimals),
            )
            for group, mean in _means_so_far(self._term).items()
        ]
        return means + totals

    @cached_property
    def questions(self) -> list[Asking]:
        """The questions. An answered one stays, so the files are read without answers too."""
        read, waiting = self._files.read, self._findings.questions
        asked = [
            *(q for q in read([*_ABOUT_COURSES, "only"]).findings.questions if q.setting == "only"),
            *read(_ABOUT_COURSES).findings.questions,
            *waiting,
        ]
        unanswered = set(map(_subject, waiting))
        by_subject = {_subject(q): q for q in asked if q.setting not in ("column", "scale")}
        return [Asking(question, subject in unanswered) for subject, question in by_subject.items()]

    @cached_property
    def recurring(self) -> list[str]:
        """The names that are passed and then listed again, as a course of every term is."""
        updated = self._files.read(["repeats"]).updated
        rules, passed = updated.reading.rules, dict[str, str]()
        names = {}
        for entry in (each for each in updated.record.courses if not each.resit):
            if (key := course_key(entry.name)) in passed and not rules.rows.is_repeated(entry.name):
                names[key] = passed[key]
            elif is_passed_once(entry, rules):
                passed[key] = entry.name
        asked = {asking.question.values.get("name") for asking in self.questions}
        return [name for name in names.values() if name not in asked][: self._most]

    @cached_property
    def other_joins(self) -> list[OtherJoin]:
        """The rows that may be other courses than they are taken for."""
        updated, _, findings, *_ = self._files.read(["match"])
        before = {entry.id: shown_result(entry) for entry in self._files.plan.courses}
        # With no term to go by, a mark that changes may be another attempt's.
        found = [
            OtherJoin(row_label(entry.origin), None, Message("app.no_correction", name=entry.name))
            for entry in updated.record.courses
            if not entry.term and before.get(entry.id) not in (None, shown_result(entry))
        ]
        for note in (note for note in findings.notes if note.kind == "update.like_name"):
            row, _, number = note.values["answer"].rpartition("=")
            found.append(OtherJoin(row, int(number) - 1, note))
        return found[: self._most]

    @cached_property
    def headers(self) -> list[str]:
        """The headers to point at. They are offered even if a wrong choice leaves no rows."""
        rows, findings = self._all_rows, self._findings
        if not rows and not self.column_questions:
            _, rows, findings, *_ = self._files.read(["column"])
        tables = dict.fromkeys(row.table for row in rows)
        headers = [c.header for table in tables if not table.of_contests for c in table.columns]
        for question in findings.questions:
            if question.setting == "column":
                headers += [choice.partition("=")[2] for choice in question.choices]
        return list(filter(None, dict.fromkeys(headers)))

    @property
    def samples(self) -> list[str]:
        """Each header with the first cell under it, by which the student knows the column."""
        below: dict[str, str] = {}
        for sheet in (sheet for sheets in self._files.sheets.values() for sheet in sheets):
            for upper, lower in pairwise(sheet.rows[:ROWS_SEARCHED]):
                for at in upper.cells.keys() & lower.cells.keys():
                    below.setdefault(upper.cells[at], f" · {shortened(lower.cells[at])}")
        return [header + below.get(header, "") for header in self.headers]

    @cached_property
    def roles(self) -> list[Role]:
        tables = (row.table for row in self._all_rows if not row.table.of_contests)
        chosen = next((table.chosen for table in tables), {})
        waiting = {question.values["role"] for question in self.column_questions}
        pointed = self.checking["answers"]["column"]
        roles = (*NAMEABLE, "points")
        found = {role for role in roles if chosen.get(role) and not pointed.get(role)} - waiting
        return [
            Role(role, chosen[role][0].header if role in found else "", role in waiting)
            for role in roles
        ]

    @cached_property
    def mark_header(self) -> str:
        """The header that may stand over grade points, or is said to. Empty with no doubt."""
        if pointed := self.checking["answers"]["column"].get("points"):
            return str(pointed)
        doubts = {question.kind: question for question in self._findings.questions}
        if small := doubts.get("question.small_scale"):
            return str(small.values["header"])
        marks = (role.found for role in self.roles if role.name == "mark")
        return next(marks) if "model.small_marks" in doubts else ""

    @cached_property
    def kinds(self) -> list[Kinds]:
        values: dict[str, Counter[str]] = defaultdict(Counter)
        types, known = set(), set()
        for row in self._own_rows:
            if not (table := row.table).of_contests:
                for column in table.having("", "type", "category", "group"):
                    values[column.header][row.under(column)] += 1
                types |= {c.header for role in _SORTING for c in table.chosen[role]}
                known |= {column.header for column in table.having("type", "category", "group")}
        return [
            Kinds(header, header in types, header in known, counts)
            for header, counts in values.items()
            if header in types or (header and _are_kinds(counts))
        ]

    @cached_property
    def course_names(self) -> list[str]:
        """The names of the courses that count, each once."""
        return list(dict.fromkeys(c.name for _, c in self._counted))[: self._most]

    @cached_property
    def passed_over(self) -> list[str]:
        """The rows that are no course and no prize."""
        read = set(map(sheet_row, [*self._all_rows, *self._files.read().exams]))
        return [
            " · ".join(dict.fromkeys(row.cells.values()))
            for sheets in self._files.sheets.values()
            for sheet in sheets
            for row in sheet.rows
            if row.cells and (sheet.place, row.number) not in read
        ][: self._most]


def _means_so_far(term: Term) -> dict[Name, Fraction]:
    """Return the mean of each group's finished courses, in the order of the formula."""
    value = Scoring(term).value
    credits = dict.fromkeys(term.tree.formulas, Fraction(0))
    sums = dict(credits)
    for course, group in zip(term.courses, term.course_groups, strict=True):
        if course.is_finished:
            credits[group] += course.weight * course.credits
            sums[group] += course.weight * course.credits * value(course, course.mark)
    return {group: sums[group] / total for group, total in credits.items() if total}


def _are_kinds(counts: Counter[str]) -> bool:
    return 1 < len(counts) <= min(MOST_KINDS, counts.total() // 2)


def _subject(question: Question) -> tuple[object, ...]:
    """Return what stays the same about a question while other answers change."""
    return question.kind, *map(question.values.get, ("word", "name", "group", "row"))


def _answer_at(problem: Message) -> str:
    """Return the path of the typed answer that is refused, or "" if the problem lies elsewhere."""
    match problem.place[:1]:
        case [("key", "grades", _)]:
            return path("checking", "answers", "grades", problem.values["subject"].values["word"])
        case [("key", "retake_mark", _)]:
            return path("checking", "answers", "retake_mark")
    return ""
