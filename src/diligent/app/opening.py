"""Opening a plan file as a draft."""

from diligent.app.fields import Draft, completed
from diligent.app.record_to_form import document_draft
from diligent.app.stored_work import with_awaited_marks
from diligent.app.write_back import linked
from diligent.plan_file.comments import comments_in
from diligent.plan_file.reading import read_document
from diligent.plan_file.syntax import parse_toml
from diligent.text.errors import InputError
from diligent.text.messages import Message, in_file
from diligent.text.reading import Source, text_of

# A field can show a wrong number, but not a value of the wrong shape.
_SHAPES = ("cure.list", "cure.pairs", "cure.quotes", "cure.rules", "cure.switch", "cure.no_bands")
_UNSHOWABLE = (Message("common.a_table"), Message("common.a_list"), Message("common.too_long"))


def open_plan_file(source: Source) -> Draft:
    """Open a file, with any bad value at its field. Raises if the form would lose a value."""
    text = text_of(source.data, place := in_file(source.name))
    document, slips = parse_toml(text, place)
    if not (document or slips):
        raise InputError(Message("file.empty", place))
    problems = [*slips, *read_document(document, source.name).findings.problems]
    if any(map(_does_not_fit, problems)):
        raise InputError(*problems)
    try:
        return linked(with_awaited_marks(document_draft(document, comments_in(text))))
    except (TypeError, ValueError):  # a value of the wrong shape, which is among the problems
        raise InputError(*problems) from None


def _does_not_fit(problem: Message) -> bool:
    area, found = problem.kind.partition(".")[0], problem.values.get("found")
    if problem.kind == "plan_file.shares_like_ratios":
        return False
    is_about_hidden_field = problem.place[-1].name in ("ask", "hours_from")
    return (
        area == "plan_file"
        or problem.kind in _SHAPES
        or found in _UNSHOWABLE
        or is_about_hidden_field
    )


def new_draft(rules: str) -> Draft:
    """Return a draft with nothing in it but any `rules`, which are the text of a plan file."""
    return open_plan_file(Source("", rules.encode())) if rules else completed({"ask": "hours"})
