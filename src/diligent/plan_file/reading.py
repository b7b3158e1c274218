"""A plan file, from TOML to the model. Its keys are the fields of the model's classes.

Whatever has a problem is replaced by a stand-in of the same name. That way the things that refer
to it are checked in the same go, and draw no false problems.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypeVar

import attrs
from attrs.converters import optional

from diligent.loading.findings import ANY_DAY
from diligent.model import values
from diligent.model.checks import Checks, CureError
from diligent.model.days import Calendar, day
from diligent.model.declaring import Checked, collecting, settings_of
from diligent.model.parts import Contest, Course, Coursework, Prize
from diligent.model.remarks import LeftOut
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.term import Term
from diligent.plan_file.syntax import parse_toml
from diligent.schools import school_name, school_names
from diligent.text.messages import Message, Place, Step, as_message, from_data, in_file
from diligent.text.reading import Source, text_of
from diligent.text.spelling import closest

Document = dict[str, Any]  # TOML, or one table of it
Part = TypeVar("Part", bound=Checked)


@attrs.frozen(slots=False, kw_only=True, field_transformer=collecting)
class Origin(Checked):
    """Where rules come from: a `school`, or a file whose own rules are `ready_made`."""

    school: str | None = attrs.field(
        default=None, converter=optional(school_name), metadata={"choices": school_names()}
    )
    ready_made: bool = attrs.field(default=False, converter=values.switch)


RULES = settings_of(Origin) | settings_of(Rules) | settings_of(RowRules)
CALENDAR = settings_of(Calendar)
SETTINGS = {key: settings_of(Term)[key] for key in ("hours", "today")} | RULES | CALENDAR
IN_CALENDAR = Step("calendar", "")
STUDY_KEYS = ("mark", "hours")
_TOP = ("hours", "rules", "calendar", "course", "group", "contest", "left_out", "warning")
_ANY_GROUP: Document = {"mean_factor": 1, "default_mean": 0}  # with courses or without
_HOMES = dict.fromkeys(CALENDAR, "cure.under_calendar") | {"today": "cure.today_is_a_flag"}
_FORMS = {
    "study": "[{ mark = 70, hours = 20 }]",
    "coursework": '[{ name = "labs", share = 20, mark = 95 }]',
    "prizes": '[{ name = "gold", hours = 40, bonus = 2 }]',
}


class GroupKeys(NamedTuple):
    """A [[group]] with each key checked. A ready-made group of its name may complete it."""

    keys: Document
    place: Place

    @property
    def name(self) -> str:
        return str(self.keys["name"])

    def built(self, checks: Checks) -> Group:
        group = _built(Group, self.keys, Checks(self.place, checks.problems))
        return group or Group(self.name, **_ANY_GROUP)


@dataclass
class PlanFile:
    """What one file says. `settings` are its hours, rules and calendar, not yet checked.

    `groups` are made from `group_keys` once every file is known.
    """

    name: str
    settings: Document = field(default_factory=dict)
    courses: list[Course] = field(default_factory=list)
    group_keys: list[GroupKeys] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    contests: list[Contest] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    has_empty_calendar: bool = False


def read_plan_file(source: Source, checks: Checks) -> PlanFile | None:
    """None if the file is not TOML."""
    place = in_file(source.name)
    document = parse_toml(text_of(source.data, place), checks.within(*place))
    if document is None:
        return None
    file = read_document(document, source.name, checks)
    file.has_empty_calendar = document.get("calendar") == {}
    return file


def read_document(document: Document, name: str, checks: Checks) -> PlanFile:
    reader, own = _Reader(), Checks(in_file(name))
    top = reader.known(document, _TOP, own)
    file = PlanFile(name)
    for key, keys, cure in ("rules", RULES, "cure.rules"), ("calendar", CALENDAR, "cure.calendar"):
        if not isinstance(section := top.get(key, {}), dict):
            own.refuse(key, section, CureError(cure))
            continue
        # The value under a misspelt key may be meant for another, so it is never judged.
        known = reader.known(section, keys, own.within(Step(key, "")))
        file.settings |= {key: value for key, value in known.items() if key in section}
    if "hours" in document:
        file.settings["hours"] = document["hours"]
    file.courses = [reader.course(*entry) for entry in reader.entries(top, "course", Course, own)]
    file.group_keys = [reader.group(*e) for e in reader.entries(top, "group", Group, own)]
    file.contests = [reader.contest(*e) for e in reader.entries(top, "contest", Contest, own)]
    for entry in reader.remarks(top, "left_out", ("name", "reason"), own):
        file.left_out.append(LeftOut(entry["name"], saved_message(entry["reason"], entry)))
    for entry in reader.remarks(top, "warning", ("text",), own):
        file.warnings.append(saved_message(entry["text"], entry))
    checks.problems += [problem for problem in own.problems if not reader.is_moot(problem.place)]
    return file


def saved_message(text: str, entry: Document) -> Message:
    """The message behind saved words, so that they can be said in another language too.

    If it no longer reads as they do, because the file or the catalogue was edited, they stand.
    """
    with suppress(LookupError, TypeError, ValueError, AttributeError, RecursionError):
        message = from_data(entry["message"])
        if isinstance(message, Message) and str(message) == text:
            return message
    return as_message(text)


class _Reader:
    def __init__(self) -> None:
        self._guessed: set[Place] = set()

    def is_moot(self, place: Place) -> bool:
        """Whether a problem is about a key that the student never wrote, and we only hinted at."""
        return any(place[:end] in self._guessed for end in range(len(place) + 1))

    def known(self, table: Document, keys: Collection[str], checks: Checks) -> Document:
        """The table with only the keys that belong. A misspelt one stands in for the right one."""
        kept = {key: value for key, value in table.items() if key in keys}
        for key in [key for key in table if key not in keys]:
            if key in _HOMES:
                cure = Message(_HOMES[key])
            elif meant := closest(key, set(keys) - set(kept)):
                cure = Message("cure.did_you_mean", meant=meant)
                kept[meant] = table[key]
                self._guessed.add(checks.key(meant).place)
            elif key in SETTINGS:
                cure = Message("cure.hours_on_top" if key == "hours" else "cure.under_rules")
            else:
                cure = Message("cure.known_keys", keys=list(keys))
            checks.add("plan_file.unknown_key", key=key, cure=cure)
        return kept

    def tables(self, parent: Document, key: str, checks: Checks) -> list[Document]:
        value = parent.get(key, [])
        if isinstance(value, list) and all(isinstance(item, dict) for item in value):
            return value
        checks.key(key).add("plan_file.not_tables", key=key, form=_FORMS.get(key, f"[[{key}]]"))
        return [value] if isinstance(value, dict) else []

    def entries(
        self, parent: Document, key: str, kind: type, checks: Checks
    ) -> Iterator[tuple[Document, Checks]]:
        """Each table of a list, with its place: its name if it has one, or else its number."""
        step = kind.__name__.lower()
        for position, table in enumerate(self.tables(parent, key, checks)):
            name = table.get("name")
            if isinstance(name, str) and name.strip():
                here = checks.within(Step(step, name, position))
            else:
                here = checks.within(Step(f"{step}_number", position + 1, position))
            yield self.known(table, settings_of(kind), here), here

    def remarks(
        self, top: Document, key: str, texts: tuple[str, ...], checks: Checks
    ) -> Iterator[Document]:
        for position, table in enumerate(self.tables(top, key, checks)):
            here = checks.within(Step(key, position + 1, position))
            table = self.known(table, (*texts, "message"), here)
            wrong = [text for text in texts if not isinstance(table.get(text), str)]
            for text in wrong:
                here.key(text).refuse(text, table.get(text), CureError("cure.quotes"))
            if not wrong:
                yield table

    def course(self, table: Document, checks: Checks) -> Course:
        if "study" in table:
            if table["study"] == [] and not table.get("open"):
                checks.key("study").add("plan_file.empty_study")
            if table["study"] and table.get("open") is False:
                checks.key("open").add("plan_file.study_not_open")
            points = self.tables(table, "study", checks)
            table["study"] = [self._point(point, at, checks) for at, point in enumerate(points)]
        if "coursework" in table:
            if table["coursework"] and table.get("open") is False:
                checks.key("open").add("plan_file.coursework_not_open")
            table["coursework"] = self._coursework(table, checks)
        if "made_up" in table:
            checks.key("made_up").take(values.switch, "made_up", table["made_up"])
        course = _built(Course, table, checks)
        return course or Course(_name(table, checks), 1, open=True, date=_date(table))

    def _coursework(self, course: Document, checks: Checks) -> list[Coursework]:
        entries = list(self.entries(course, "coursework", Coursework, checks))
        built = [
            _built(Coursework, {"name": f"coursework {number}"} | table, here)
            for number, (table, here) in enumerate(entries, 1)
        ]
        pieces = list(filter(None, built))
        has_sign = any(
            str(table.get("share")).rstrip().endswith(("%", "％")) for table, _ in entries
        )
        if all(built) and not has_sign and are_like_ratios(pieces):
            checks.key("coursework").add("plan_file.shares_like_ratios")
        return pieces

    def _point(self, point: Document, position: int, checks: Checks) -> tuple[object, ...]:
        here = checks.key("study").within(Step("item", position))
        known = self.known(point, STUDY_KEYS, here)
        for half, key in enumerate(STUDY_KEYS):
            if key in known and key not in point:
                self._guessed.add(here.within(Step("item", half)).place)
        return tuple(map(known.get, STUDY_KEYS))

    def group(self, table: Document, checks: Checks) -> GroupKeys:
        settings, known = settings_of(Group), len(checks.problems)
        keys = {
            key: checks.key(key).take(settings[key].check, key, value)
            for key, value in ({"name": None} | table).items()
        }
        if len(checks.problems) > known:
            keys = {"name": _name(table, checks), **_ANY_GROUP}
        return GroupKeys(keys, checks.place)

    def contest(self, table: Document, checks: Checks) -> Contest:
        if "prizes" not in table:
            checks.key("prizes").add("plan_file.no_prizes", form=_FORMS["prizes"])
        prizes = self.entries(table, "prizes", Prize, checks)
        table["prizes"] = [self._prize(*entry, number) for number, entry in enumerate(prizes, 1)]
        stand_in = Contest(_name(table, checks), [], date=_date(table), source=checks.place)
        return _built(Contest, table, checks) or stand_in

    def _prize(self, table: Document, checks: Checks, number: int) -> Prize:
        table.setdefault("name", f"prize {number}")
        if prize := _built(Prize, table, checks):
            return prize
        lifts = table["lifts"] if isinstance(table.get("lifts"), dict) else {}
        names = filter(None, (Checks().take(values.name, "", name) for name in lifts))
        return Prize(_name(table, checks), 1, 0, lifts=dict.fromkeys(names, 0))


def are_like_ratios(pieces: Collection[Coursework]) -> bool:
    """Whether a share of 0.2 may be meant as a fifth."""
    return 0 < sum(piece.share for piece in pieces) < 1


def _built(kind: type[Part], table: Document, checks: Checks) -> Part | None:
    needed = {
        key: None for key, setting in settings_of(kind).items() if setting.default is attrs.NOTHING
    }
    with checks:
        return kind(**needed | table, source=checks.place)
    return None


def _date(table: Document) -> date | None:
    """For a stand-in."""
    return (Checks().take(day, "", table["date"]) or ANY_DAY) if "date" in table else None


def _name(table: Document, checks: Checks) -> str:
    """For a stand-in."""
    return Checks().take(values.name, "", table.get("name")) or f"#{checks.place[-1].position}"
