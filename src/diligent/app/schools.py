"""A ready-made school in a draft.

The draft names the school and holds only what the student has changed, as a plan file does. A field
that is empty shows the school's value. Each of the school's groups has an entry, which is marked
`of_school` and holds just its name until a rule of it is changed.
"""

from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from functools import lru_cache
from typing import NamedTuple

from diligent import schools
from diligent.app.drafting import draft_of
from diligent.app.fields import FIELDS, LISTS, ROW_RULES, Draft, blank, entries, is_typed_in
from diligent.model.grading import OUT_OF_100
from diligent.model.selectors import REST, selector
from diligent.plan_file.reading import Document
from diligent.schools.overlay import BY_WORD
from diligent.text.spelling import folded

# In these lists the student's rows join the school's. In any other they take their place.
ADDING_UP = ("exclude", "reminders", *BY_WORD)
_ON_READING = (*ROW_RULES, "grade_points")
_NO_RULES = ("name", "school", "ready_made", "pace", "margin", "interpolate", "repeats")


class Inherited(NamedTuple):
    """A school's rules, and its groups by name, as a form holds them."""

    name: str
    rules: Draft
    groups: dict[str, Draft]

    def beneath(self, group: Draft) -> Draft:
        """The school's side of a draft's group. Empty for one of the student's own."""
        return self.groups.get(group["name"], {}) if group.get("of_school") else {}

    @property
    def reads_tables(self) -> bool:
        """Whether a transcript gives other courses under this school than under none."""
        selectors = [text for group in self.groups.values() for (text,) in group["courses"]]
        by_column = any(text != REST and not selector(text).is_by_name for text in selectors)
        return by_column or any(is_typed_in(self.rules[key]) for key in _ON_READING)


def known_school(name: str) -> schools.School | None:
    return schools.school(folded(name)) if folded(name) in schools.school_names() else None


def inherited(draft: Draft) -> Inherited:
    """Empty, if the draft names no school that we know."""
    return inherited_from(draft["rules"]["school"])


@lru_cache(maxsize=16)
def inherited_from(name: str) -> Inherited:
    found = known_school(name)
    draft = draft_of(found.document() if found else {}, {})
    groups = {group["name"]: group for group in draft["group"]}
    for group in groups.values():
        if isinstance(group["within"], int):
            group["within"] = draft["group"][group["within"]]["name"]
    return Inherited(found.name if found else "", draft["rules"], groups)


def in_force(own: Draft, school: Draft) -> Draft:
    """An entry with the school's value in each field that is empty."""
    return own | {key: value for key, value in school.items() if _is_empty(own[key])}


def standing(own: Draft, school: Inherited) -> Draft:
    """The school's rules, less its bands if the student has chosen a scale instead."""
    if own["scale"] in ("", OUT_OF_100):
        return school.rules
    return school.rules | {"points": [], "pass_mark": "", "linear_points": False}


def rules_in_force(own: Draft, school: Inherited) -> Draft:
    theirs = standing(own, school)
    rules = in_force(own, theirs)
    for key in ADDING_UP:  # a row is known by its first cell
        rows = {folded(row[0]): row for row in (*theirs[key], *own[key]) if row}
        rules[key] = list(rows.values())
    return rules


def changed(own: Draft, school: Draft) -> list[str]:
    """The keys in which the student has overruled the school, or added to its formula."""
    return [
        key
        for key, value in school.items()
        if key not in _NO_RULES and not _is_empty(own[key]) and own[key] != value
    ]


def _is_empty(value: object) -> bool:
    return not isinstance(value, int) and not is_typed_in(value)


def with_school_shown(draft: Draft, document: Document) -> Draft:
    """Gives the draft of a `document` the groups and the switches that only its school has."""
    school, own = inherited(draft), document.get("rules", {})
    draft["rules"] |= {key: on for key, on in _switches(school.rules).items() if key not in own}
    _add_groups(draft, school)
    return draft


def with_school(draft: Draft, name: str) -> Draft:
    """The draft under another school. The groups of the earlier one go, with any change to them.

    What was in one moves to the new group of that name. If there is none, a contest still names
    the old one, so that the student is asked where it belongs.
    """
    old, new = inherited(draft), inherited_from(name)
    was = _switches(old.rules)
    switches = {
        key: on for key, on in _switches(new.rules).items() if draft["rules"][key] == was[key]
    }
    draft = deepcopy(draft)
    draft["rules"] |= switches | {"school": name}
    gone = {at: group["name"] for at, group in entries(draft, "group") if old.beneath(group)}
    for entry, key in _references(draft):
        if (was_in := gone.get(entry[key])) is not None:
            entry[key] = was_in if was_in in new.groups or "prizes" in entry else ""
        elif isinstance(entry[key], int) and not draft["group"][entry[key]]:
            entry[key] = ""
    for at in gone:
        draft["group"][at] = None
    _add_groups(draft, new)
    return draft


def restored(draft: Draft) -> Draft:
    """With the school's own value wherever the student had overruled it."""
    school, draft = inherited(draft), deepcopy(draft)
    pairs = [(group, school.beneath(group)) for _, group in entries(draft, "group")]
    for own, theirs in (draft["rules"], school.rules), *pairs:
        for key in changed(own, theirs):
            own[key] = theirs[key] if isinstance(theirs[key], bool) else type(theirs[key])()
    return draft


def adopted(draft: Draft) -> Draft:
    """With the school's rules copied in, so that any of them can be removed."""
    school, draft = inherited(draft), deepcopy(draft)
    draft["rules"] = rules_in_force(draft["rules"], school) | {"school": "", "ready_made": True}
    for at, group in entries(draft, "group"):
        draft["group"][at] = in_force(group, school.beneath(group)) | {"of_school": False}
    _refer_by_index(draft)
    return draft


def _switches(rules: Draft) -> dict[str, bool]:
    return {key: rules[key] for key, field in FIELDS["rules"].items() if field.kind == "switch"}


def _add_groups(draft: Draft, school: Inherited) -> None:
    have = {group["name"]: group for _, group in reversed(entries(draft, "group"))}
    for name in school.groups:
        if name not in have:
            draft["group"].append(have.setdefault(name, blank("group", name=name)))
        have[name]["of_school"] = True
    _refer_by_index(draft)


def _refer_by_index(draft: Draft) -> None:
    names = Counter(group["name"] for _, group in entries(draft, "group"))
    indexes = {g["name"]: at for at, g in entries(draft, "group") if names[g["name"]] == 1}
    for entry, key in _references(draft):
        if entry[key] != "":
            entry[key] = indexes.get(entry[key], entry[key])


def _references(draft: Draft) -> Iterator[tuple[Draft, str]]:
    """Every field that names a group."""
    for kind in LISTS:
        keys = [key for key, field in FIELDS[kind].items() if field.kind == "group"]
        yield from ((entry, key) for _, entry in entries(draft, kind) for key in keys)
