"""Rules that a link has brought, set out for the student to take or leave."""

from collections.abc import Iterator

from diligent.app.fields import Draft, is_own, is_typed_in
from diligent.app.record_to_form import record_draft
from diligent.app.screens import Step, Visit
from diligent.app.shared_rules import from_link
from diligent.text.errors import InputError

_UNLISTED = ("school", "ready_made", "name", "english")


def steps(visit: Visit) -> Iterator[Step]:
    view = visit.view("rules")
    try:
        draft = record_draft(from_link(visit.detail))
    except InputError as error:
        html = view.refused(error.problems)
    else:
        listed = [
            (each.get("name", ""), _values(each)) for each in (draft["rules"], *draft["group"])
        ]
        html = view.offer(visit, draft["rules"]["school"], listed, is_own(visit.state["draft"]))
    yield {"parts": {"link": html}}


def _values(entry: Draft) -> dict[str, str | bool]:
    """Return each value that is set: a switch, or else text."""

    def shown(value: str | bool | list[list[str]]) -> str | bool:
        return ", ".join(map(" ".join, value)) if isinstance(value, list) else value

    kept = (key for key, value in entry.items() if is_typed_in(value) or isinstance(value, bool))
    return {key: shown(entry[key]) for key in kept if key not in _UNLISTED}
