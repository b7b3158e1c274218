"""The settings and groups in force, from keywords, plan files and a school."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from diligent.loading.findings import ANY_DAY
from diligent.model.checks import Checks, setting_named, shown
from diligent.model.days import Calendar
from diligent.model.declaring import settings_of
from diligent.model.rules import Rules
from diligent.model.selectors import Selector
from diligent.plan_file.reading import (
    CALENDAR,
    IN_CALENDAR,
    SETTINGS,
    GroupKeys,
    PlanFile,
    read_document,
)
from diligent.schools import school
from diligent.schools.overlay import BY_WORD, groups_over, selectors_in, settings_over
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, in_file
from diligent.text.reading import Source
from diligent.text.spelling import folded, hint

Files = Sequence[PlanFile | Source | None]  # None is one that could not be read

_ABOUT_ROWS = (
    "only",
    "exclude",
    "column",
    "grades",
    "unmarked",
    "date_order",
    "retakes",
    "retake_mark",
    "retake_points",
)


class Choices(NamedTuple):
    """`refused` has the keys that were given a bad value."""

    settings: dict[str, Any]
    groups: list[GroupKeys]
    ready_made: frozenset[Selector]
    refused: set[str]
    has_school: bool


def choices(files: Files, given: Mapping[str, object], checks: Checks) -> Choices:
    """The student's own, over those of any ready-made files, over the school's."""
    own, ready = list[PlanFile](), list[PlanFile]()
    for file in files:
        if isinstance(file, PlanFile):
            (ready if is_ready_made(file, given) else own).append(file)
    chosen, refused = _settings(own, given, checks)
    groups = [group for file in own for group in file.group_keys]
    layers = [(file, *_settings([file], {}, checks)) for file in reversed(ready)]
    names = chosen.get("school"), *(settings.get("school") for _, settings, _ in layers)
    if name := next(filter(None, names), None):
        file = read_document(school(name).document(), name, checks)
        layers.append((file, *_settings([file], {}, checks)))

    selectors = set[Selector]()
    # A lone plan file lists just what counts, unless the student says that it has retakes.
    has_rows = len(files) > 1 or not own + ready or "retakes" in chosen
    for file, settings, bad in layers:
        if not has_rows:
            settings = {key: settings[key] for key in settings if key not in _ABOUT_ROWS}
        chosen, groups = settings_over(settings, chosen), groups_over(file.group_keys, groups)
        selectors.update(selectors_in(settings, file.group_keys))
        refused |= bad
    return Choices(chosen, groups, frozenset(selectors), refused, bool(layers))


def is_ready_made(file: PlanFile, given: Mapping[str, object]) -> bool:
    said = given.get("ready_made")
    return (file.settings.get("ready_made") if said is None else said) is True


def keys_of(kind: type, chosen: Mapping[str, Any]) -> dict[str, Any]:
    keys = {each.argument: chosen[key] for key, each in settings_of(kind).items() if key in chosen}
    return keys | {key: dict(keys[key].values()) for key in BY_WORD if key in keys}


def checked_rules(
    keys: dict[str, Any], files: Files, given: Mapping[str, object], checks: Checks
) -> Rules:
    """A key that does not go with the others is refused where it was given, and left out."""
    try:
        return Rules(**keys)
    except InputError as error:
        problems = error.problems
    for problem in problems:
        key = str(problem.place[0].name)
        if given.get(key) is None:
            setters = [f.name for f in files if isinstance(f, PlanFile) and key in f.settings]
            problem = problem.at((*in_file(setters[0]), *problem.place)) if setters else problem
        elif "subject" in problem.values:
            problem.values["subject"] = setting_named(key)
        checks.problems.append(problem)
        del keys[key]
    return Rules(**keys)


def checked_calendar(
    found: Choices, files: Files, given: Mapping[str, object], checks: Checks
) -> Calendar | None:
    """One with a problem comes back as a stand-in, so that the dates are still checked."""
    plans = [file for file in files if isinstance(file, PlanFile)]
    having = [f for f in plans if f.has_empty_calendar or CALENDAR.keys() & f.settings]
    keys, refused = keys_of(Calendar, found.settings), found.refused
    if not (having or keys or CALENDAR.keys() & refused):
        return None
    having.sort(key=lambda file: "end" not in file.settings)
    place = _calendar_in(having[0]) if having else ()
    if "free" not in keys and "free" not in refused:
        checks.within(*place).key("free").add("plan_file.no_free")
    if given.get("end") is not None:
        place = ()
    if "end" not in refused:
        with checks:
            return Calendar(keys.pop("free", 0), **keys, source=place)
    return Calendar(0, end=ANY_DAY)


def _calendar_in(file: PlanFile) -> Place:
    return (*in_file(file.name), IN_CALENDAR)


def _settings(
    files: Sequence[PlanFile], given: Mapping[str, object], checks: Checks
) -> tuple[dict[str, Any], set[str]]:
    """Every valid setting, given outright or agreed on by the files; and the keys of bad ones.

    Settings are filed under (key, word), since each word of those `BY_WORD` is one of its own.
    Such a setting comes back as (word, value) for each folded word.
    """
    refused, spellings = set(), dict[str, str]()

    def valid(key: str, subject: str | Message, value: object, checks: Checks) -> dict[Any, Any]:
        checked = checks.key(key).take(SETTINGS[key].check, subject, value)
        if checked is None:
            refused.add(key)
            return {}
        words = dict(checked) if key in BY_WORD else {"": checked}
        spellings.update({folded(word): word for word in words})
        return {(key, folded(word)): each for word, each in words.items()}

    chosen: dict[tuple[str, str], Any] = {}
    for key, value in given.items():
        if value is not None and key in SETTINGS:
            chosen |= valid(key, setting_named(key), value, checks)
        elif value is not None:
            checks.add("plan_file.unknown_setting", key=key, cure=hint(key, SETTINGS))
    settled = set(chosen)
    setters: dict[tuple[str, str], Message] = {}
    for file in files:
        for key, typed in file.settings.items():
            place = _calendar_in(file) if key in CALENDAR else in_file(file.name)
            for slot, value in valid(key, key, typed, checks.within(*place)).items():
                word = slot[1]
                here = Message("common.in", what=shown(value if word else typed), where=file.name)
                first = setters.setdefault(slot, here)
                if slot not in settled and chosen.setdefault(slot, value) != value:
                    name = Message("common.grade", word=word) if word else key
                    checks.add("plan_file.files_disagree", name=name, one=first, other=here)
    settings: dict[str, Any] = {}
    for (key, word), value in chosen.items():
        if key in BY_WORD:
            settings.setdefault(key, {})[word] = spellings[word], value
        else:
            settings[key] = value
    return settings, refused
