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
from diligent.record.results import is_bare_pass, is_deferred, settled_course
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


class _Result(NamedTuple):
    mark: Fraction | str | None
    points: Fraction | None
    status: str


class _Attempt(NamedTuple):
    """An entry or a row, with what joining goes by. `result` is None while there is none.

    It `may_recur` if its course is likely to be listed again: it is failed, or taken every term.
    """

    entry: CourseEntry
    id: int
    term: str
    result: _Result | None
    may_recur: bool

    def is_in_term_of(self, other: "_Attempt") -> bool:
        return bool(self.term) and self.term == other.term

    def awaits(self, row: "_Attempt") -> bool:
        """Say whether it is in progress. A student still plans for an exam that is put off."""
        return self.result is None and not (self.entry.has_estimates and is_deferred(row.entry))

    def has_result_of(self, other: "_Attempt") -> bool:
        """Compare results. A mark or points that only one of the two has make no difference."""
        mine, theirs = self.result, other.result
        if mine is None or theirs is None:
            return False
        if mine.status or theirs.status:
            return mine.status == theirs.status
        pairs = (mine.mark, theirs.mark), (mine.points, theirs.points)
        agreeing = [one == another for one, another in pairs if None not in (one, another)]
        return bool(agreeing) and all(agreeing)


_Sign = Callable[[_Attempt, _Attempt], bool]  # of a known attempt and a row


def join(
    entries: Sequence[CourseEntry],
    rows: Sequence[CourseEntry],
    rules: RulesInForce,
    told: Mapping[int, CourseEntry | None],
) -> Joined:
    """Pair rows with a record's entries, one to one. A row with no pair is a new attempt.

    The student has `told` what some rows are. Where rows compete for an entry, the first wins.
    """
    if not entries:
        return Joined({}, {}, {})
    joiner = _Joiner(entries, rows, rules)
    for row, entry in told.items():
        joiner.pair(row, entry)
    signs = _Signs(joiner.known, joiner.rows, joiner.candidates, rules)
    # From the surest sign to the least sure, so that a guess never takes what is certain.
    joiner.pair_in_order(signs.same_in_one_term)
    joiner.pair_latest(signs.finishes_in_one_term)
    joiner.pair_latest(signs.corrects_in_one_term)
    joiner.pair_in_order(signs.repeats_exactly)
    joiner.pair_in_order(signs.repeats)
    joiner.pair_latest(signs.finishes)
    joiner.pair_latest(signs.finishes_late)
    joiner.pair_latest(signs.corrects)
    same = {row: entry for row, entry in joiner.same.items() if entry}
    related = {row: [each.entry for each in found] for row, found in joiner.candidates.items()}
    return Joined(same, joiner.unclear, related)


def has_same_result(one: CourseEntry, other: CourseEntry, rules: RulesInForce) -> bool:
    return _attempt(one, rules).result == _attempt(other, rules).result


def is_passed_once(entry: CourseEntry, rules: RulesInForce) -> bool:
    """Say whether an attempt is passed, at a course that is not known to be taken every term."""
    attempt = _attempt(entry, rules)
    return attempt.result is not None and not attempt.may_recur


class _Joiner:
    """Pairs rows with entries, by one sign after another."""

    def __init__(
        self, entries: Sequence[CourseEntry], rows: Sequence[CourseEntry], rules: RulesInForce
    ) -> None:
        self.known = [_attempt(entry, rules) for entry in entries]
        self.rows = [_attempt(row, rules) for row in rows]
        self.candidates = _candidates(self.known, self.rows)
        self.same: dict[int, CourseEntry | None] = {}
        self.unclear: dict[int, list[CourseEntry]] = {}
        self._taken: set[int] = set()

    def pair(self, row: int, entry: CourseEntry | None) -> None:
        self.same[row] = entry
        if entry:
            self._taken.add(entry.id)

    def pair_in_order(self, fits: _Sign) -> None:
        """Pair the rows that are left, as the file lists them, each with the first that fits."""
        for row in sorted(self.rows, key=lambda row: row.id):
            free = (known for known in self.candidates[row.id] if known.id not in self._taken)
            first = next((known for known in free if fits(known, row)), None)
            if first and row.id not in self.same:
                self.pair(row.id, first.entry)

    def pair_latest(self, fits: _Sign) -> None:
        """Pair each row that is left with the last entry that fits it, unless that is a toss-up."""
        left = [row for row in self.rows if row.id not in self.same]
        fitting = [[known for known in self.candidates[r.id] if fits(known, r)] for r in left]
        wanted = Counter(known.id for found in fitting for known in found)
        for row, found in zip(left, fitting, strict=True):
            found = [known for known in found if known.id not in self._taken]
            if not found:
                continue
            last, codes = found[-1], {code_key(known.entry.code) for known in found} - {""}
            changes_nothing = last.result and row.result is None
            # With a row for each of a course's entries, their order tells them apart.
            is_in_step = len(codes) < 2 and wanted[last.id] >= len(found)
            if changes_nothing or is_in_step:
                self.pair(row.id, last.entry)
            else:
                self.pair(row.id, None)
                self.unclear[row.id] = [known.entry for known in found]


class _Signs:
    """The ways in which a row may be a known attempt. Some depend on how much the file covers."""

    def __init__(
        self,
        known: list[_Attempt],
        rows: list[_Attempt],
        candidates: dict[int, list[_Attempt]],
        rules: RulesInForce,
    ) -> None:
        self._is_repeated = rules.rows.is_repeated
        pairs = [(each, row) for row in rows for each in candidates[row.id]]
        self._terms_listed = {(e.id, row.term) for e, row in pairs if not is_deferred(row.entry)}
        again = {row.id for each, row in pairs if each.has_result_of(row)}
        repeated = [r for r in rows if r.id in again and not (r.may_recur or r.entry.resit)]

        # A whole transcript lists again most of what has been passed.
        telling = {each.id for each in known if each.result and not each.may_recur}
        listed = {each.id for each, row in pairs if row.entry.resit <= each.entry.resit}
        if not telling:  # then the fails have to show it, by their very marks
            telling = {e.id for e in known if e.result and not self._is_repeated(e.entry.name)}
            listed = {each.id for each, row in pairs if each.has_result_of(row)}
        self._is_whole = 2 * len(telling & listed) > len(telling)

        old_terms = {row.term for row in repeated}
        self._new_terms = {row.term for row in rows if row.result and row.id not in again}
        self._new_terms -= old_terms
        self._latest = max(map(term_numbers, old_terms), default=[])
        # Another export may spell every term in another way.
        shares_a_term = any(each.term in old_terms for each in known)
        self._ignores_terms = self._is_whole and len(repeated) > 1 and not shares_a_term

    def same_in_one_term(self, known: _Attempt, row: _Attempt) -> bool:
        is_resit_of_it = known.entry.imported and row.entry.resit > known.entry.resit
        return known.is_in_term_of(row) and known.has_result_of(row) and not is_resit_of_it

    def finishes_in_one_term(self, known: _Attempt, row: _Attempt) -> bool:
        return known.is_in_term_of(row) and known.awaits(row)

    def corrects_in_one_term(self, known: _Attempt, row: _Attempt) -> bool:
        is_final = known.result is not None and not is_deferred(known.entry)
        return known.is_in_term_of(row) and is_final and known.entry.resit >= row.entry.resit

    def repeats_exactly(self, known: _Attempt, row: _Attempt) -> bool:
        return known.entry.resit == row.entry.resit and self.repeats(known, row)

    def repeats(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row only repeats a result. In a new term, the same mark is chance."""
        may_recur = known.may_recur or (known.entry.imported and row.entry.resit)
        is_news = may_recur and row.term in self._new_terms and not self._is_whole
        return self._may_be_one_term(known, row) and known.has_result_of(row) and not is_news

    def finishes(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row is the course in progress, and not an attempt from before that."""
        if not known.awaits(row) or not self._may_be_one_term(known, row):
            return False
        if row.result is None or not row.may_recur:
            return True
        if row.term and term_numbers(row.term) < self._latest:
            return False
        # A retake starts from the mark of the attempt that was failed.
        is_its_start = known.entry.mark is not None and known.entry.mark == row.result.mark
        return not is_its_start or self._is_repeated(row.entry.name)

    def finishes_late(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a course in progress has moved to a later term, as a deferred exam does."""
        if not (known.awaits(row) and known.term and row.term) or self._is_repeated(row.entry.name):
            return False
        is_gone = (known.id, known.term) not in self._terms_listed
        return is_gone and term_numbers(row.term) >= term_numbers(known.term)

    def corrects(self, known: _Attempt, row: _Attempt) -> bool:
        """Say whether a row is a finished attempt once more, and not another go at its course."""
        if known.result is None or not self._may_be_one_term(known, row):
            return False
        if row.entry.status or row.entry.resit > known.entry.resit:
            return False
        if row.entry.has_estimates and not known.entry.has_result:  # it is planned again
            return False
        if known.entry.has_result and known.entry.outcome == (None, None):
            return True  # its mark was only worked out from the final's
        # A whole transcript would have listed both.
        return self._is_whole or not known.may_recur or is_deferred(known.entry)

    def _may_be_one_term(self, known: _Attempt, row: _Attempt) -> bool:
        return self._ignores_terms or not (known.term and row.term) or known.term == row.term


def _attempt(entry: CourseEntry, rules: RulesInForce) -> _Attempt:
    term, recurs = folded(entry.term), rules.rows.is_repeated(entry.name)
    if entry.is_waiting:
        return _Attempt(entry, entry.id, term, None, recurs)
    done = entry
    with Checks():  # an unknown word stays as it is, and is asked about later
        done = settled_course(entry, rules.grading)
    mark = folded(done.mark) if isinstance(done.mark, str) else done.mark
    is_passed = is_bare_pass(done) if done.status else done.is_pass(rules.rules)
    result = _Result(mark, done.points, folded(done.status))
    return _Attempt(entry, entry.id, term, result, recurs or not is_passed)


def _candidates(known: list[_Attempt], rows: list[_Attempt]) -> dict[int, list[_Attempt]]:
    """Return the entries of each row's course, in the record's order."""
    courses = courses_of([each.entry for each in (*known, *rows)])
    positions: dict[Hashable, list[int]] = defaultdict(list)
    for at, each in enumerate(known):
        _check_count(each.entry, len(courses[at]))
        for course in courses[at]:
            positions[course].append(at)
    candidates = {}
    for row, own in zip(rows, courses[len(known) :], strict=True):
        _check_count(row.entry, len(own))
        _check_count(row.entry, max(len(positions[course]) for course in own))
        found = sorted({at for course in own for at in positions[course]})
        candidates[row.id] = [known[at] for at in found]
    return candidates


def _check_count(entry: CourseEntry, count: int) -> None:
    """Refuse so many entries of one name or code that comparing them all would take long."""
    if count > MAX_ATTEMPTS:
        values = {"name": entry.name, "limit": MAX_ATTEMPTS}
        raise InputError(Message("update.too_many_attempts", entry.origin, **values))
