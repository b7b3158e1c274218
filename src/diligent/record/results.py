"""An entry as it stands once its result is in, and its words are marks."""

from fractions import Fraction
from typing import Any, cast

from diligent.model.checks import Checks, CureError
from diligent.model.contests import Contest
from diligent.model.declaring import with_changes
from diligent.model.grading import Grading
from diligent.model.group_tree import Tree
from diligent.model.record import ContestEntry, CourseEntry
from diligent.model.values import Letter
from diligent.text.spelling import hint

NOT_OPEN: dict[str, Any] = {"open": False, "study": (), "usual": None, "coursework": ()}


def settled_course(entry: CourseEntry, grading: Grading) -> CourseEntry:
    """Return the entry with any result as its mark. Raises for an unknown letter."""
    if entry.status and grading.knows(entry.status):  # as Pass does on some scales
        entry = with_changes(entry, status="", result=Letter(entry.status), result_points=None)
    if not entry.has_result:
        return entry.graded(grading)
    checks, mark = Checks(entry.place), entry.result
    if mark is not None and not grading.knows(str(mark)):
        checks.key("result").take(grading.mark_of, "result", mark)
    elif mark is None and entry.exam_result is not None:
        final = checks.key("exam_result").take(grading.mark_of, "exam_result", entry.exam_result)
        mark = entry.graded(grading).with_final(final or Fraction(0))
    checks.finish()
    # A dated log still takes up the free time of its days.
    spent = NOT_OPEN | {"later": False, "min_mark": None, "awaited": False}
    spent["studied"] = entry.studied if entry.date else ()
    done = with_changes(entry, mark=mark, points=entry.result_points, **spent)
    done = done.graded(grading)
    return with_changes(done, mark=done.mark and min(done.mark, done.ceiling))


def settled_contest(entry: ContestEntry, grading: Grading, tree: Tree, checks: Checks) -> Contest:
    """Return the contest with the prize that was won at 0 hours, and no other still to win."""
    prizes, names = [], [prize.name for prize in entry.prizes]
    won = tree.position_of(entry.won, entry) if entry.won else None
    if entry.won and won is None:
        cure = CureError("cure.known_prize", cure=hint(entry.won, names))
        checks.within(*entry.place).key("won").refuse("won", entry.won, cure)
    for at, prize in enumerate(entry.prizes):
        changes = {}
        if at == won:
            changes = {"hours": Fraction(0), "chance": Fraction(1)}
        elif (entry.won or entry.missed) and prize.won and prize.chance < 1:
            continue  # it was awaited, and is now known to be missed
        with checks:
            prizes.append(with_changes(prize, **changes).graded(grading))
    enter = False if entry.won or entry.missed or entry.awaited else entry.enter
    return with_changes(cast(Contest, entry), Contest, prizes=tuple(prizes), enter=enter)


def is_bare_pass(entry: CourseEntry) -> bool:
    """Say whether an entry earns its credits with no mark, as Pass or Exempt does."""
    return _has_status(entry, "passed", "credit_only")


def is_deferred(entry: CourseEntry) -> bool:
    """Say whether an entry has no mark because its exam was put off."""
    return _has_status(entry, "deferred")


def _has_status(entry: CourseEntry, *kinds: str) -> bool:
    if not entry.status:
        return False
    from diligent.transcripts.words import means  # few plan files need the lists of words

    return means(entry.status, *kinds)
