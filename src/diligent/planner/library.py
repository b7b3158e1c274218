"""The questions that `diligent.planner` exports."""

from diligent.model import grading, values
from diligent.model.checks import argument, shown
from diligent.model.results import Advice, Curve, NoPlan, Plan
from diligent.model.term import PlanRequest, Term
from diligent.model.values import Number
from diligent.planning.advice import advice_for
from diligent.planning.answers import answer
from diligent.planning.curve import curve_for
from diligent.planning.planner import Planner, deadline_after
from diligent.text.errors import InputError
from diligent.text.messages import Message


def best_score(
    term: Term, hours: Number | None = None, *, time_limit: Number | None = None
) -> Plan | NoPlan:
    """Plan the highest score within the hours, and among those plans the fewest hours.

    The default is the term's own hours, or else its calendar's. With neither, the plan just passes.
    With a `time_limit` in seconds, the plan may be one that is not `proved` the best.
    """
    planner = _planner(term, time_limit)
    return answer(planner, term.request_within(argument(values.amount, "hours", hours)))


def fewest_hours(
    term: Term, target: Number | None = None, *, time_limit: Number | None = None
) -> Plan | NoPlan:
    """Plan the fewest hours that reach the target, and among those plans the highest score.

    The default is the term's own target, or else just to pass.
    """
    planner, score = _planner(term, time_limit), argument(grading.score, "target", target)
    is_asked = (score, term.target) != (None, None)
    return answer(planner, term.request(target=score) if is_asked else PlanRequest())


def advise(
    term: Term, *, hours: Number | None = None, target: Number | None = None
) -> Advice | NoPlan:
    """Return the plan of `fewest_hours` for a target, or else of `best_score`, with advice."""
    if hours is not None and target is not None:
        raise InputError(Message("model.two_questions"))
    planner, score = _planner(term), argument(grading.score, "target", target)
    request = term.request(argument(values.amount, "hours", hours), score)
    plan = answer(planner, request)
    return plan if isinstance(plan, NoPlan) else advice_for(planner, plan, request)


def curve(term: Term, step: Number | None = None) -> Curve | NoPlan:
    """Find the best score for every `step` hours. The default step gives about 50 points."""
    return curve_for(_planner(term), argument(values.positive, "step", step))


def _planner(term: Term, time_limit: Number | None = None) -> Planner:
    if not isinstance(term, Term):
        raise InputError(Message("cure.object", subject="term", found=shown(term), type="Term"))
    return Planner(term, time_limit is not None, deadline_after(time_limit))
