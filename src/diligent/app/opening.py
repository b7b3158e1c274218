"""Opening a plan file as a draft."""

from diligent.app.drafting import draft_of
from diligent.app.fields import Draft
from diligent.app.schools import with_school_shown
from diligent.model.checks import Checks
from diligent.plan_file.comments import comments_in
from diligent.plan_file.reading import read_document
from diligent.plan_file.syntax import parse_toml
from diligent.record.loading import load
from diligent.text.errors import InputError
from diligent.text.messages import Message, in_file
from diligent.text.reading import Source, text_of

# A field can show a wrong number, but not a value of the wrong shape.
_SHAPES = ("cure.list", "cure.pairs", "cure.quotes", "cure.rules", "cure.switch", "cure.no_bands")
_UNSHOWABLE = (Message("common.a_table"), Message("common.a_list"), Message("common.too_long"))


def open_plan_file(source: Source) -> Draft:
    """A bad value opens, to be mended at its field. Anything that a form would lose is refused."""
    place, checks = in_file(source.name), Checks()
    text = text_of(source.data, place)
    document = parse_toml(text, checks.within(*place))
    if document is not None:
        read_document(document, source.name, checks)
    if document is None or any(map(_does_not_fit, checks.problems)):
        raise InputError(*checks.problems)
    try:
        return with_school_shown(draft_of(document, comments_in(text)), document)
    except (TypeError, ValueError):  # a rule of the wrong shape, which the next step names
        load((source.name, source.data))
        raise


def _does_not_fit(problem: Message) -> bool:
    area, found = problem.kind.partition(".")[0], problem.values.get("found")
    if problem.kind == "plan_file.shares_like_ratios":
        return False
    return area == "plan_file" or problem.kind in _SHAPES or found in _UNSHOWABLE
