"""A term as a plan file that loads to an equal term."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from diligent.model.days import EARLIER
from diligent.model.declaring import settings_of
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.names import course_key
from diligent.model.parts import Contest, Course, Prize
from diligent.model.term import Term
from diligent.plan_file.comments import Section, as_comment
from diligent.plan_file.reading import STUDY_KEYS, Document, are_like_ratios
from diligent.text.errors import InputError
from diligent.text.messages import Message, to_data
from diligent.text.numerals import plain

_ON_ONE_LINE = 3  # days, or pieces of coursework


def dumps(term: Term) -> str:
    """The text of a plan file for the term. Save it as UTF-8."""
    return as_toml(as_document(term), {})


def as_document(term: Term) -> Document:
    """Whatever is at its default is left out."""
    rules = _keys(term.rules) | {"pass_mark": term.rules.pass_mark}
    if term.rules.pass_mark == term.rules.usual_pass_mark:
        del rules["pass_mark"]
    counts = Counter(course_key(course.name) for course in term.courses)
    repeats = {course_key(c.name): c.name for c in term.courses if counts[course_key(c.name)] > 1}
    if repeats:
        rules["repeats"] = list(repeats.values())
    document = {
        "rules": rules,
        "calendar": _keys(term.calendar) if term.calendar else {},
        "course": list(map(_course, term.courses)),
        "group": list(map(_keys, term.groups)),
        "contest": list(map(_contest, term.contests)),
        "left_out": [
            {"name": row.name, **_remark("reason", row.why.at(()))} for row in term.left_out
        ],
        "warning": [_remark("text", note) for note in term.notes],
    }
    hours = {} if term.hours is None else {"hours": term.hours}
    return hours | {key: value for key, value in document.items() if value}


def _keys(thing: object) -> Document:
    settings = sorted(settings_of(type(thing)).values(), key=lambda setting: setting.key != "name")
    keys = {s.key: value for s in settings if (value := getattr(thing, s.argument)) != s.default}
    for key in {"bonuses", "grade_points", "except", "studied"} & set(keys):
        keys[key] = {str(name or EARLIER): number for name, number in keys[key]}
    if list(keys.get("studied", ())) == [EARLIER]:
        keys["studied"] = keys["studied"][EARLIER]
    if len(set(keys.get("free", ()))) == 1:
        keys["free"] = keys["free"][0]
    return keys


def _course(course: Course) -> Document:
    keys = _keys(course)
    if course.study:
        keys["study"] = [dict(zip(STUDY_KEYS, point, strict=True)) for point in course.study]
    if course.coursework:
        keys["coursework"] = list(map(_keys, course.coursework))
        if are_like_ratios(course.coursework):
            for piece in keys["coursework"]:
                piece["share"] = f"{plain(piece['share'])}%"
    if course.study or course.coursework:
        del keys["open"]
    return keys


def _contest(contest: Contest) -> Document:
    return _keys(contest) | {"prizes": list(map(_prize, contest.prizes))}


def _prize(prize: Prize) -> Document:
    keys = _keys(prize)
    if prize.lifts and len(dict(prize.lifts)) == len(prize.lifts):
        keys["lifts"] = dict(prize.lifts)
    return keys


def _remark(key: str, message: Message) -> Document:
    words = {key: str(message)}
    return words if message.kind == "common.text" else words | {"message": to_data(message)}


def as_toml(document: Document, comments: Mapping[Section, str]) -> str:
    """Laid out as a student would: a section for each course, and one line for each key."""

    def section(key: str, position: int, header: str, table: Document) -> str:
        return f"{as_comment(comments.get((key, position), ''))}{header}{_lines(table)}"

    top = {key: value for key, value in document.items() if not isinstance(value, dict | list)}
    sections = [section("", 0, "", top)]
    if "rules" in document or comments.get(("rules", 0)):
        sections.append(section("rules", 0, "[rules]\n", document.get("rules", {})))
    calendar = document.get("calendar", {})  # An empty one would ask for its free time.
    sections.append(section("calendar", 0, "[calendar]\n" if calendar else "", calendar))
    for key, value in document.items():
        if isinstance(value, list):
            sections += [section(key, at, f"[[{key}]]\n", entry) for at, entry in enumerate(value)]
    text = "\n".join(filter(None, sections))
    if len(text.encode(errors="replace")) > MAX_PLAN_FILE_BYTES:
        raise InputError(Message("plan_file.too_large_to_save", limit=MAX_PLAN_FILE_BYTES >> 20))
    return text


def _lines(table: Document) -> str:
    import tomlkit

    def inline(value: Any) -> Any:
        if isinstance(value, dict):
            made = tomlkit.inline_table()
            made.update({key: inline(item) for key, item in value.items()})
            return made
        if isinstance(value, list | tuple):
            array = tomlkit.array()
            array.extend(map(inline, value))
            return array
        if isinstance(value, Fraction):  # TOML has no 2/3, so that stays in quotes
            return plain(value) if "/" in plain(value) else tomlkit.value(plain(value))
        return value

    items = tomlkit.document()
    for key, value in table.items():
        is_long = isinstance(value, dict | list) and len(value) > _ON_ONE_LINE
        if is_long and key in ("except", "studied") and isinstance(value, dict):
            for day, hours in value.items():  # TOML keeps { } to one line
                items.append(tomlkit.key([key, day]), inline(hours))
        elif key == "prizes" or (is_long and key == "coursework"):
            items[key] = inline(value).multiline(True)
        else:
            items[key] = inline(value)
    return tomlkit.dumps(items)
