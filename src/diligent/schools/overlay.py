"""Ready-made rules lie under the student's own: a school's, and those of a file that says so."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from diligent.model.checks import CureError
from diligent.model.grading import OUT_OF_100
from diligent.model.selectors import Selector, selector
from diligent.plan_file.reading import GroupKeys
from diligent.text.spelling import folded

Settings = Mapping[str, Any]  # checked
Entries = tuple[tuple[str, Fraction], ...]

BY_WORD = ("grades", "grade_points")  # each word is a setting of its own
_ADDED_UP = ("exclude", "reminders")
_PART_OF_A_SCALE = ("points", "linear_points", "pass_mark")


def settings_over(ready: Settings, own: Settings) -> dict[str, Any]:
    beaten = _PART_OF_A_SCALE if own.get("scale", OUT_OF_100) != OUT_OF_100 else ()
    merged = {key: value for key, value in ready.items() if key not in beaten} | dict(own)
    for key in ready.keys() & own.keys():
        if key in BY_WORD:
            merged[key] = ready[key] | own[key]
        elif key == "weights":
            merged[key] = _entries_over(ready[key], own[key])
        elif key in _ADDED_UP:
            merged[key] = tuple(dict.fromkeys(ready[key] + own[key]))
    return merged


def groups_over(ready: Sequence[GroupKeys], own: Sequence[GroupKeys]) -> list[GroupKeys]:
    """Groups merge by name, and keep the ready-made order. A name that stands twice stays twice."""
    merged = []
    for group in ready:
        alike = [each for each in own if each.name == group.name]
        merged += [each._replace(keys=_keys_over(group.keys, each.keys)) for each in alike] or [
            group
        ]
    names = {group.name for group in ready}
    return merged + [group for group in own if group.name not in names]


def _keys_over(ready: Settings, own: Settings) -> dict[str, Any]:
    merged = {**ready, **own}
    if "bonuses" in ready and "bonuses" in own:
        merged["bonuses"] = _entries_over(ready["bonuses"], own["bonuses"])
    return merged


def _entries_over(ready: Entries, own: Entries) -> Entries:
    """The student's come first, since the first match counts."""
    names = {folded(name) for name, _ in own}
    return (*own, *(entry for entry in ready if folded(entry[0]) not in names))


def selectors_in(settings: Settings, groups: Sequence[GroupKeys]) -> Iterator[Selector]:
    texts = [
        *settings.get("only", ()),
        *settings.get("exclude", ()),
        *dict(settings.get("weights", ())),
        *(text for group in groups for text in group.keys.get("courses", ())),
    ]
    for text in texts:
        with suppress(CureError):  # "rest" is no selector
            yield selector(str(text))
