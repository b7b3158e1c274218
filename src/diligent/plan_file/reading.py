"""A plan file, from TOML to a record. Its keys are the fields of the model's classes."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.contests import Prize
from diligent.model.courses import MAKE_IT_OPEN, STUDY_KEYS, Usual
from diligent.model.coursework import Coursework, are_like_ratios
from diligent.model.declaring import Checked, key_at_fault, settings_of, valid_part, with_changes
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.record import SECTIONS, SETTINGS, ContestEntry, CourseEntry, GroupEntry, Record
from diligent.model.remarks import Findings, LeftOut, Unread
from diligent.model.rules import Group
from diligent.plan_file.comments import Section, comments_in
from diligent.plan_file.syntax import parse_toml
from diligent.text.messages import Message, Place, Step, as_message, from_data, in_file
from diligent.text.reading import Source, text_of, within_limit
from diligent.text.spelling import closest

Document = dict[str, Any]  # TOML, or one table of it
C = TypeVar("C", bound=Checked)

ENTRIES: dict[str, type[Checked]] = {"course": CourseEntry, "group": Group, "contest": ContestEntry}
REMARKS = {"left_out": ("name", "reason"), "warning": ("text",)}  # the texts that each needs
_TOP = (*SECTIONS[""], "rules", "calendar", *ENTRIES, *REMARKS)
_HOMES = dict.fromkeys(SECTIONS["calendar"], "cure.under_calendar") | {
    "today": "cure.today_is_a_flag",
    "usual_hours": "cure.usual_hours_is_a_flag",
}
_FORMS = {
    "study": "[{ mark = 70, hours = 20 }]",
    "coursework": '[{ name = "labs", share = 20, mark = 95 }]',
    "prizes": '[{ name = "gold", hours = 40, bonus = 2 }]',
}


class _Table(NamedTuple):
    """A table's known `keys`, and those that it has only `misspelt`, which are not missing too."""

    keys: Document
    misspelt: set[str]
    checks: Checks

    def built(self, kind: type[C], **more: object) -> C | None:
        found = Checks()
        made = valid_part(kind, self.keys | more, self.checks.place, found)
        self.checks.problems += [
            problem
            for problem in found.problems
            if key_at_fault(problem.place) not in self.misspelt
        ]
        return made


def read_plan_file(source: Source) -> Record:
    """Read a plan file with its comments. Raises if it is beyond repair as TOML."""
    data = within_limit(source.data, source.name, MAX_PLAN_FILE_BYTES)
    text = text_of(data, place := in_file(source.name))
    document, slips = parse_toml(text, place)
    record = read_document(document, source.name, comments_in(text))
    return replace(record, findings=Findings([*slips, *record.findings]))


def read_document(
    document: Document,
    name: str,
    comments: Mapping[Section, str] | None = None,
    ids: Mapping[Section, int] | None = None,
) -> Record:
    """Make a record of all that is valid in a document. An entry's id defaults to its position."""
    checks, comments, ids = Checks(in_file(name)), comments or {}, ids or {}
    top = _known(document, _TOP, checks).keys
    settings, places = _settings(top, checks)

    def entries(kind: str) -> Iterator[tuple[_Table, dict[str, Any]]]:
        for at, table in enumerate(_entries(top, kind, ENTRIES[kind], checks)):
            yield table, {"id": ids.get((kind, at), at), "comment": comments.get((kind, at), "")}

    courses = [_course(table, **more) for table, more in entries("course")]
    before = len(checks.problems)
    groups = [_group(table, **more) for table, more in entries("group")]
    unread = [course for course in courses if isinstance(course, Unread)]
    if len(checks.problems) > before:  # what is refused may be the courses of a group's mean
        unread.append(Unread(""))
    contests = [_contest(table, **more) for table, more in entries("contest")]
    left_out, warnings = (list(_remarks(top, kind, checks)) for kind in REMARKS)
    return Record(
        files=checks.place,
        settings=settings,
        places=places,
        comments={kind: comments.get((kind, 0), "") for kind in SECTIONS},
        courses=tuple(course for course in courses if isinstance(course, CourseEntry)),
        groups=tuple(filter(None, groups)),
        contests=tuple(filter(None, contests)),
        left_out=tuple(LeftOut(row["name"], saved_message(row["reason"], row)) for row in left_out),
        warnings=tuple(saved_message(entry["text"], entry) for entry in warnings),
        findings=Findings([*checks.problems, *unread]),
    )


def saved_message(text: str, entry: Document) -> Message:
    """Return the message behind saved words, so that they can be said in another language too.

    If it no longer reads as they do, because the file or the catalogue was edited, they stand.
    """
    with suppress(LookupError, TypeError, ValueError, AttributeError, RecursionError):
        message = from_data(entry["message"])
        if isinstance(message, Message) and str(message) == text:
            return message
    return as_message(text)


def _settings(top: Document, checks: Checks) -> tuple[dict[str, Any], dict[str, Place]]:
    """Return the valid settings, and the place of each that is given, valid or not."""
    settings, places = {}, {}
    for name, declared in SECTIONS.items():
        section = top.get(name, {}) if name else {key: top[key] for key in declared if key in top}
        if not isinstance(section, dict):
            checks.refuse(name, section, CureError(f"cure.{name}"))
            continue
        within = checks.within(Step(name, ""))
        here = within if name == "calendar" else checks
        for key, typed in _known(section, declared, within).keys.items():
            places[key] = here.place
            if (value := here.key(key).take(declared[key].check, key, typed)) is not None:
                settings[key] = value
        if name == "calendar" and top.get(name) == {}:
            places[name] = here.place  # so that its free time is asked for
    return settings, places


def _known(table: Document, keys: Collection[str], checks: Checks) -> _Table:
    """Refuse each key of a table that does not belong there."""
    known = _Table({key: value for key, value in table.items() if key in keys}, set(), checks)
    for key in [key for key in table if key not in keys]:
        if key in _HOMES:
            cure = Message(_HOMES[key])
        elif meant := closest(key, set(keys) - set(known.keys) - known.misspelt):
            cure = Message("cure.did_you_mean", meant=meant)
            known.misspelt.add(meant)
            if meant == "name":  # so that what refers to it is still right
                known.keys[meant] = table[key]
        elif key in SETTINGS:
            cure = Message("cure.on_top" if key in SECTIONS[""] else "cure.under_rules")
        else:
            cure = Message("cure.known_keys", keys=list(keys))
        checks.add("plan_file.unknown_key", key=key, cure=cure)
    return known


def _tables(parent: Document, key: str, checks: Checks) -> list[Document]:
    value = parent.get(key, [])
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return value
    checks.key(key).add("plan_file.not_tables", key=key, form=_FORMS.get(key, f"[[{key}]]"))
    return [value] if isinstance(value, dict) else []


def _entries(parent: Document, key: str, kind: type[Checked], checks: Checks) -> Iterator[_Table]:
    """Yield each table of a list, placed by its name if it has one, or else by its number."""
    for position, table in enumerate(_tables(parent, key, checks)):
        name = table.get("name")
        if isinstance(name, str) and name.strip():
            here = checks.within(Step(kind.step, name, position))
        else:
            here = checks.within(Step(f"{kind.step}_number", position + 1, position))
        yield _known(table, settings_of(kind), here)


def _remarks(top: Document, key: str, checks: Checks) -> Iterator[Document]:
    for position, table in enumerate(_tables(top, key, checks)):
        here = checks.within(Step(key, position + 1, position))
        keys, misspelt, _ = _known(table, (*REMARKS[key], "message"), here)
        wrong = [text for text in REMARKS[key] if not isinstance(keys.get(text), str)]
        for text in wrong:
            if text not in misspelt:
                here.key(text).refuse(text, keys.get(text), CureError("cure.quotes"))
        if not wrong:
            yield keys


def _course(table: _Table, **more: object) -> CourseEntry | Unread:
    keys, misspelt, checks = table
    if keys.get("study") == [] and not keys.get("open"):
        checks.key("study").add("plan_file.empty_study")
    for key, read in zip(MAKE_IT_OPEN, (_study, _usual, _coursework), strict=True):
        if keys.get(key) and keys.get("open") is False:
            checks.key("open").add(f"plan_file.{key}_not_open")
        # It is open even if this key is refused.
        if (keys.get(key) or key in misspelt) and not keys.get("later"):
            keys["open"] = keys.get("open") or True
        if key in keys:
            keys[key] = read(keys, checks)
    if "open" in misspelt:
        keys["open"] = True
    if "made_up" in keys:
        checks.key("made_up").take(values.switch, "made_up", keys["made_up"])
    return table.built(CourseEntry, **more) or Unread(str(keys.get("name", "")))


def _study(course: Document, checks: Checks) -> list[tuple[object, ...]]:
    points = [
        _known(point, STUDY_KEYS, checks.key("study").within(Step("item", at)))
        for at, point in enumerate(_tables(course, "study", checks))
    ]
    if any(point.misspelt for point in points):
        return []
    return [tuple(map(point.keys.get, STUDY_KEYS)) for point in points]


def _usual(course: Document, checks: Checks) -> object:
    if not isinstance(typed := course["usual"], dict):
        return typed
    keys, misspelt, _ = _known(typed, Usual._fields, checks.key("usual"))
    return None if misspelt else keys


def _coursework(course: Document, checks: Checks) -> list[Coursework]:
    tables = list(_entries(course, "coursework", Coursework, checks))
    built = [
        table.built(Coursework, name=table.keys.get("name", f"coursework {number}"))
        for number, table in enumerate(tables, 1)
    ]
    pieces = list(filter(None, built))
    has_sign = any(str(t.keys.get("share")).rstrip().endswith(("%", "％")) for t in tables)
    if all(built) and not has_sign and are_like_ratios(pieces):
        checks.key("coursework").add("plan_file.shares_like_ratios")
    return pieces


def _group(table: _Table, **more: Any) -> GroupEntry | None:
    """Check each key alone. Whether they go together depends on the school's group of that name."""
    settings, checks = settings_of(Group), table.checks
    checked = {
        key: checks.key(key).take(settings[key].check, key, value)
        for key, value in ({"name": None} | table.keys).items()
    }
    keys = {key: value for key, value in checked.items() if value is not None}
    if "mean_factor" in {*checked, *table.misspelt} - set(keys):
        keys = {key: keys[key] for key in keys if key not in Group.OF_A_MEAN}
    return GroupEntry(keys, checks.place, **more) if "name" in keys else None


def _contest(table: _Table, **more: object) -> ContestEntry | None:
    keys, misspelt, checks = table
    if "prizes" not in {*keys, *misspelt}:
        checks.key("prizes").add("plan_file.no_prizes", form=_FORMS["prizes"])
    tables = _entries(keys, "prizes", Prize, checks)
    prizes = [_prize(prize, number) for number, prize in enumerate(tables, 1)]
    if not all(prizes) or "prizes" not in keys:
        keys.pop("enter", None)  # the prize to enter for may be one that is refused
    return table.built(ContestEntry, prizes=list(filter(None, prizes)), **more)


def _prize(table: _Table, number: int) -> Prize | None:
    """Build a prize. If one lift is refused, the others stay, so that their courses are checked."""
    prize = table.built(Prize, name=table.keys.get("name", f"prize {number}"))
    if prize and not prize.lifts and isinstance(typed := table.keys.get("lifts"), dict):
        valid = (Checks().take(values.lifts, "", [lift]) for lift in typed.items())
        return with_changes(prize, lifts=tuple(found[0] for found in valid if found))
    return prize
