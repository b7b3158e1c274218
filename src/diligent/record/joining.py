"""The one rule that joins rows to courses: by code, then by name, and then by term.

`courses_of` says which entries are attempts at one course. `join` goes on to say which of those
attempts a newer transcript's row is.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from diligent.model.checks import Checks
from diligent.model.limits import MAX_ATTEMPTS
from diligent.model.names import code_key, course_key, term_numbers
from diligent.model.record import CourseEntry
from diligent.record.results import settled_course
from diligent.schools.overlay import RulesInForce
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.spelling import folded


def courses_of(entries: Sequence[CourseEntry]) -> list[Collection[Hashable]]:
    """Return, for each entry, the courses that it may be an attempt at.

    A course is known by its code. An entry with none is of any course that has its name.
    """
    names = [course_key(entry.name) for entry in entries]
    codes = [entry.code and code_key(entry.code) for entry in entries]
    by_name: dict[str, dict[str, None]] = defaultdict(dict)
    for name, code in zip(names, codes, strict=True):
        if code:
            by_name[name][code] = None
    pairs = zip(names, codes, strict=True)
    return [[code] if code else by_name.get(name) or [(name,)] for name, code in pairs]


class Joined(NamedTuple):
    """By each row's id: the entry that it is, those that it could be, and its course's others."""

    same: dict[int, CourseEntry]
    unclear: dict[int, list[CourseEntry]]
    related: dict[int, list[CourseEntry]]


class _Attempt(NamedTuple):
    """An entry or a row, with what joining goes by. `result` is None while there is none.

    It `may_recur` if its course is likely to be listed again: it is failed, or taken every term.
    """

    entry: CourseEntry
    term: str
    result: tuple[Fraction | str | None, Fraction | None, str] | None
    may_recur: bool

    def has_result_of(self, other: "_Attempt") -> bool:
        """Compare results. A mark or points that only one of the two has make no difference."""
        if self.result is None or other.result is None:
            return False
        (*mine, status), (*theirs, other_status) = self.result, other.result
        both = [a == b for a, b in zip(mine, theirs, strict=True) if None not in (a, b)]
        return status == other_status and (bool(status) or (bool(both) and all(both)))


def join(
    entries: Sequence[CourseEntry],
    rows: Sequence[CourseEntry],
    rules: RulesInForce,
    told: Mapping[int, CourseEntry | None],
) -> Joined:
    """Pair rows with a record's entries, one to one. A row with no pair is a new attempt.

    The student has `told` what some rows are. Where rows compete for an entry, the first wins.
    """
    joiner = _Joiner(entries, rows, rules)
    for row, entry in told.items():
        joiner.pair(row, entry)
    # From the surest sign to the least sure, so that a guess never takes what is certain.
    for fits in joiner.signs:
        joiner.pair_all(fits)
    same = {row: entry for row, entry in joiner.same.items() if entry}
    related = {row: [each.entry for each in found] for row, found in joiner.candidates.items()}
    return Joined(same, joiner.unclear, related)


def has_same_result(one: CourseEntry, other: CourseEntry, rules: RulesInForce) -> bool:
    return _attempt(one, rules).result == _attempt(other, rules).result


class _Joiner:
    def __init__(
        self, entries: Sequence[CourseEntry], rows: Sequence[CourseEntry], rules: RulesInForce
    ) -> None:
        self._rules, self._rows = rules, [_attempt(row, rules) for row in rows]
        self.same: dict[int, CourseEntry | None] = {}
        self.unclear: dict[int, list[CourseEntry]] = {}
        self._taken: set[int] = set()
        known = [_attempt(entry, rules) for entry in entries]
        self.candidates = _candidates(known, self._rows)

        # What a file repeats of the record shows how much of the degree it covers.
        plain = [row for row in self._rows if not row.may_recur]
        repeated = [r for r in plain if any(map(r.has_result_of, self.candidates[r.entry.id]))]
        listed = {each.entry.id for found in self.candidates.values() for each in found}
        passed = [each.entry.id for each in known if each.result and not each.may_recur]
        self._is_whole = 2 * len(listed.intersection(passed)) > len(passed)
        self._old_terms = {row.term for row in repeated}
        self._new_terms = {row.term for row in plain} - self._old_terms
        self._latest = max((term_numbers(term) for term in self._old_terms), default=[])
        # Another export may spell every term in another way.
        shares_a_term = any(each.term in self._old_terms for each in known)
        self._ignores_terms = not shares_a_term and len(repeated) > 1 and self._is_whole
        self._listed = {
            (each.entry.id, row.term)
            for row in self._rows
            for each in self.candidates[row.entry.id]
        }

    @property
    def signs(self) -> list[Callable[[_Attempt, _Attempt], bool]]:
        """The ways in which a row may be an entry: in one term, and where terms do not tell."""

        def in_one_term(known: _Attempt, row: _Attempt) -> bool:
            return known.term == row.term != ""

        def in_any_term(known: _Attempt, row: _Attempt) -> bool:
            return self._ignores_terms or not (known.term and row.term)

        return [
            lambda known, row: in_one_term(known, row) and known.has_result_of(row),
            lambda known, row: in_one_term(known, row) and known.result is None,
            lambda known, row: in_one_term(known, row) and known.entry.resit >= row.entry.resit,
            lambda known, row: in_any_term(known, row) and self._repeats(known, row),
            lambda known, row: in_any_term(known, row) and self._finishes(known, row),
            lambda known, row: self._finishes_late(known, row),
            lambda known, row: in_any_term(known, row) and self._corrects(known, row),
        ]

    def pair(self, row: int, entry: CourseEntry | None) -> None:
        self.same[row] = entry
        if entry:
            self._taken.add(entry.id)

    def pair_all(self, fits: Callable[[_Attempt, _Attempt], bool]) -> None:
        """Pair each row that is left with the last entry that fits it, unless that is a toss-up."""
        fitting = {
            row.entry.id: [known for known in self.candidates[row.entry.id] if fits(known, row)]
            for row in self._rows
            if row.entry.id not in self.same
        }
        wanted = Counter(known.entry.id for found in fitting.values() for known in found)
        for row in self._rows:
            found = [
                each for each in fitting.get(row.entry.id, ()) if each.entry.id not in self._taken
            ]
            if not found:
                continue
            last, codes = found[-1], {code_key(each.entry.code) for each in found}
            changes_nothing = last.has_result_of(row) or (last.result and row.result is None)
            is_in_step = len(codes - {""}) < 2 and wanted[last.entry.id] >= len(found)
            if changes_nothing or is_in_step:
                self.pair(row.entry.id, last.entry)
            else:
                self.pair(row.entry.id, None)
                self.unclear[row.entry.id] = [each.entry for each in found]

    def _repeats(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row only repeats a result. In a new term, the same mark is chance."""
        is_news = known.may_recur and row.term in self._new_terms and not self._is_whole
        return known.has_result_of(row) and not is_news

    def _finishes(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row is the course in progress, and not an attempt from before that."""
        if known.result is not None or row.result is None or not row.may_recur:
            return known.result is None
        is_its_start = known.entry.mark is not None and known.entry.mark == row.result[0]
        is_earlier = bool(row.term) and term_numbers(row.term) < self._latest
        return not is_earlier and not (
            is_its_start and not self._rules.rows.is_repeated(row.entry.name)
        )

    def _finishes_late(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a course in progress has moved to a later term, as a deferred exam does."""
        is_gone = (known.entry.id, known.term) not in self._listed
        is_later = term_numbers(row.term) >= term_numbers(known.term)
        is_one_course = not self._rules.rows.is_repeated(row.entry.name)
        return (
            known.result is None
            and bool(known.term and row.term)
            and is_gone
            and is_later
            and is_one_course
        )

    def _corrects(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row is a finished attempt once more, and not another go at its course.

        A whole transcript would have listed both.
        """
        is_planned_again = row.entry.has_estimates and not known.entry.has_result
        is_another_go = row.entry.resit > known.entry.resit or (
            known.may_recur and not self._is_whole
        )
        return known.result is not None and not (
            is_planned_again or is_another_go or row.entry.status
        )


def _attempt(entry: CourseEntry, rules: RulesInForce) -> _Attempt:
    term, recurs = folded(entry.term), rules.rows.is_repeated(entry.name)
    if entry.is_waiting:
        return _Attempt(entry, term, None, recurs)
    done = entry
    with Checks():  # an unknown word stays as it is, and is asked about later
        done = settled_course(entry, rules.grading)
    mark = folded(done.mark) if isinstance(done.mark, str) else done.mark
    is_fail = mark < rules.rules.fail_below if isinstance(mark, Fraction) else done.points == 0
    return _Attempt(
        entry,
        term,
        (mark, done.points, folded(done.status)),
        recurs or is_fail or bool(done.status),
    )


def _candidates(known: list[_Attempt], rows: list[_Attempt]) -> dict[int, list[_Attempt]]:
    """Return the entries of each row's course, in the record's order."""
    if not known:
        return {row.entry.id: [] for row in rows}
    courses = courses_of([each.entry for each in (*known, *rows)])
    positions: dict[Hashable, list[int]] = defaultdict(list)
    for at, (each, keys) in enumerate(zip((*known, *rows), courses, strict=True)):
        if (
            max(len(keys), *(len(positions[key]) for key in list(keys)[:MAX_ATTEMPTS]))
            > MAX_ATTEMPTS
        ):
            values = {"name": each.entry.name, "limit": MAX_ATTEMPTS}
            raise InputError(Message("update.too_many_attempts", each.entry.origin, **values))
        for key in keys if at < len(known) else ():
            positions[key].append(at)
    return {
        row.entry.id: [known[at] for at in sorted({at for key in keys for at in positions[key]})]
        for row, keys in zip(rows, courses[len(known) :], strict=True)
    }
