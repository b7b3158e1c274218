"""A change to a record, written into its draft. Whatever else is typed there stays as it is."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Any

from diligent.app.fields import FIELDS, NAMED_SECTIONS, Draft, blank, entries, is_typed_in
from diligent.app.record_to_form import record_draft
from diligent.model.record import Record
from diligent.plan_file.reading import ENTRIES, REMARKS
from diligent.record.school_rules import school_record
from diligent.schools.overlay import name_among
from diligent.text.spelling import as_known


def write_back(draft: Draft, old: Record, new: Record) -> Draft:
    """Change the draft in place, wherever `new` differs from the record that it held."""
    before, after = record_draft(old), record_draft(new)
    kept = {(group["id"], group["name"]) for group in after["group"]}
    gone = {g["id"]: g["name"] for g in before["group"] if (g["id"], g["name"]) not in kept}
    for holder, key, kind in _references(draft):
        if kind == "group":
            holder[key] = gone.get(holder[key], holder[key])
    _write_keys(draft, before, after, ["hours", "hours_from", "target", "comment"])
    for kind in NAMED_SECTIONS:
        _write_keys(draft[kind], before[kind], after[kind], list(after[kind]))
    for kind in ENTRIES:
        draft[kind] = _written_list(draft[kind], before[kind], after[kind])
    draft |= {kind: after[kind] for kind in REMARKS if after[kind] != before[kind]}
    return linked(draft)


def _write_keys(typed: Draft, before: Draft, after: Draft, keys: list[str]) -> None:
    for key in (key for key in keys if after[key] != before[key]):
        # The record lacks a whole list if one of its rows is bad.
        was_refused = before[key] == [] and is_typed_in(typed[key])
        typed[key] = typed[key] + after[key] if was_refused else after[key]


def _written_list(
    typed: list[Draft | None], before: list[Draft], after: list[Draft]
) -> list[Draft | None]:
    """Change and remove entries where they stand. A new one goes before the one that follows it."""
    old = {(entry["id"], entry["name"]): entry for entry in before}
    by_id, ids = {entry["id"]: entry for entry in typed if entry}, count(len(typed))
    ahead_of: dict[int, list[Draft]] = {}
    added: list[Draft] = []
    for entry in after:
        if was := old.pop((entry["id"], entry["name"]), None):
            _write_keys(by_id[entry["id"]], was, entry, list(entry))
            ahead_of[entry["id"]], added = added, []
        else:
            added.append(entry | {"id": next(ids)})
    removed = {entry["id"] for entry in old.values()}
    listed: list[Draft | None] = []
    for each in typed:
        listed += ahead_of.get(each["id"], ()) if each else ()
        listed.append(None if each and each["id"] in removed else each)
    return listed + added


def linked(draft: Draft) -> Draft:
    """Give each of the school's groups an entry, and refer by id where a name is one entry's.

    Such an entry is marked `of_school`, and holds only what the student has changed.
    """
    school = school_record(draft["rules"]["school"]).groups
    for _, group in entries(draft, "group"):
        typed = {key for key, value in group.items() if is_typed_in(value)}
        group["name"] = name_among(school, group["name"], typed)
    groups = {group["name"]: group for _, group in reversed(entries(draft, "group"))}
    theirs = [group.in_both(group.name) for group in school]
    for name in theirs:
        if name not in groups:
            groups[name] = blank("group", name=str(name), id=len(draft["group"]))
            draft["group"].append(groups[name])
    for _, group in entries(draft, "group"):
        group["of_school"] = group["name"] in theirs and group is groups[group["name"]]
    ids = {kind: _ids_by_name(draft, kind) for kind in ("course", "group")}
    for holder, key, kind in _references(draft):
        if kind == "group" and isinstance(holder[key], str) and holder[key] not in groups:
            holder[key] = str(as_known(holder[key], theirs))
        holder[key] = ids[kind].get(holder[key], holder[key])
    return draft


def _ids_by_name(draft: Draft, kind: str) -> dict[object, int]:
    """Return the id of each entry that has a name to itself, if only among the open courses."""
    listed = [entry for _, entry in entries(draft, kind) if entry["name"]]
    found: dict[object, int] = {}
    for among in listed, [entry for entry in listed if entry.get("open")]:
        names = Counter(entry["name"] for entry in among)
        found |= {entry["name"]: entry["id"] for entry in among if names[entry["name"]] == 1}
    return found


def _references(draft: Draft, kinds: Any = ENTRIES) -> Iterator[tuple[Any, Any, str]]:
    """Yield what holds each reference, its key there, and the kind of entry that it refers to."""
    for kind in kinds:
        for _, entry in entries(draft, kind):
            for key, field in FIELDS[kind].items():
                if field.kind == "group":
                    yield entry, key, "group"
                elif field.kind == "prizes":
                    yield from _references(entry, [key])
                elif field.columns[:1] == ("course",):
                    yield from ((row, 0, "course") for row in entry[key] if row)
