"""Rules that go from one person to another, with nothing of a student in them.

They travel as the text of a plan file: in the app's page, or squeezed into a link.
"""

import os
import re

from diligent.app.as_text import squeezed, unsqueezed
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.record import SECTIONS, Record
from diligent.model.selectors import Selector
from diligent.plan_file.reading import read_plan_file
from diligent.plan_file.writing import record_text
from diligent.record.files import source_of
from diligent.record.school_rules import PERSONAL, known_school, school_of
from diligent.schools.overlay import rules_in_force
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.reading import Source

MAX_LINK_LETTERS = 16_000
_MAX_LINK_BYTES = 256 << 10
_OF_A_TRANSCRIPT = ("courses", "column", "repeats", "unmarked")


def rules_of(record: Record) -> Record:
    """Return a record's rules and groups alone. Raises if it has none, or they have a fault."""
    keys = SECTIONS["rules"].keys() - {*PERSONAL, *_OF_A_TRANSCRIPT, "ready_made"}
    settings = {key: value for key, value in record.settings.items() if key in keys}
    for key in settings.keys() & {"only", "exclude"}:
        settings[key] = tuple(each for each in settings[key] if not _picks_a_student(each, key))
    unchanged = [{"name": group.name} for group in school_of(record).groups]
    groups = tuple(g._replace(comment="") for g in record.groups if g.keys not in unchanged)
    if groups or settings.keys() - {"school"}:
        settings["ready_made"] = True  # no transcript need have the columns that they name
    places = {key: record.places.get(key, record.files) for key in settings}
    rules = Record(record.files, settings, places, groups=groups)
    if problems := record.findings.problems or rules_in_force(rules).findings.problems:
        raise InputError(*problems)
    if not settings:
        raise InputError(Message("serving.no_rules", record.files))
    return rules


def _picks_a_student(chosen: Selector, key: str) -> bool:
    """Say whether it may hold a name or a number. Nobody lets only one course count."""
    from diligent.transcripts.headers import Vocabulary

    role = Vocabulary(()).role(chosen.header)
    is_one_of_a_kind = not chosen.contains and (role == "name" or re.search(r"\d{6}", chosen.value))
    return role in ("student", "person") or bool(key == "only" and is_one_of_a_kind)


def rules_named(name: str) -> str:
    """Return the rules of a ready-made school, or else of a plan file."""
    if school := known_school(name):
        return record_text(Record(settings={"school": school.name}))
    if not os.path.exists(name):
        raise InputError(Message("serving.no_such_school", name=name))
    return record_text(rules_of(read_plan_file(source_of(name, MAX_PLAN_FILE_BYTES))))


def as_link(record: Record) -> str:
    if len(letters := squeezed(record_text(rules_of(record)))) > MAX_LINK_LETTERS:
        raise InputError(Message("link.too_many_rules"))
    return letters


def from_link(letters: str) -> Record:
    if len(letters) > MAX_LINK_LETTERS:
        raise InputError(Message("link.too_long", limit=MAX_LINK_LETTERS))
    if not (text := unsqueezed(letters, _MAX_LINK_BYTES)):
        raise InputError(Message("link.damaged"))
    return rules_of(read_plan_file(Source("", text.encode())))
