"""The range in which a plan's real score is likely to fall. It is an estimate, made in floats."""

from diligent.model.results import Outlook, Plan
from diligent.model.scoring import Scoring
from diligent.model.term import Term, outlook_decimals
from diligent.planning.marks_to_come import MarksToCome
from diligent.planning.prizes_to_come import sampled_bonuses

PERCENTILES = (10, 50, 90)
# With a count that ends in 5, each of those percentiles is the middle of one sample's share.
MOST_SAMPLES = 1005
FEWEST_SAMPLES = 205
MOST_MARKS = 100_000  # in all samples together, unless that leaves fewer than the fewest
ROUNDING_ERROR = 1e-12  # a score that is exactly the line must reach it in floats too


def outlook(term: Term, scoring: Scoring, plan: Plan) -> Outlook | None:
    """Estimate the real score of a plan. Return None if no course or prize is still to come."""
    if all(c.is_finished for c in term.courses) and all(p.chance == 1 for p in plan.contests):
        return None
    marks = MarksToCome(term, scoring, plan)
    count = MOST_MARKS // max(len(marks.draws), 1) // 10 * 10 + 5
    count = min(max(count, FEWEST_SAMPLES), MOST_SAMPLES)
    scores = sorted(scoring.totals(marks.sampled_sums(count), sampled_bonuses(term, plan, count)))
    decimals = outlook_decimals(term)
    low, likely, high = (round(scores[len(scores) * at // 100], decimals) for at in PERCENTILES)
    if plan.line is None:
        return Outlook(low, likely, high, None)
    line = float(plan.line) - ROUNDING_ERROR * (abs(plan.line) + 1)
    return Outlook(low, likely, high, round(sum(s >= line for s in scores) / len(scores), 2))
