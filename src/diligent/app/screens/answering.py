"""The steps that Today and the plan have in common: what blocks an answer, and then the answer."""

from collections.abc import Callable, Iterator

from diligent.app.question import Cures, PlanQuestion
from diligent.app.screens import Step, Visit
from diligent.report.wording import Answer
from diligent.text.errors import InputError


def answering(
    visit: Visit, asked: PlanQuestion, parts: Step, showing: Callable[[Answer], Iterator[Step]]
) -> Iterator[Step]:
    """Yield the `parts` that need no plan and, unless something is in the way, show the plan."""
    view = visit.view("plan")

    def blocked(cures: Cures) -> Step:
        shown = {"blocked": view.blocked(cures), "brief": view.brief_problems(cures)}
        return {"parts": parts | shown, "blocked": True}

    if asked.cures:
        yield blocked(asked.cures)
        return
    yield {"parts": parts | {"blocked": ""}}
    try:
        answer = asked.answer()
    except InputError as error:
        yield blocked({"": list(map(visit.voice.cure, error.problems))})
        return
    first = next(steps := showing(answer))
    yield {"parts": first["parts"] | {"brief": view.brief(answer)}, "blocked": False}
    yield from steps
