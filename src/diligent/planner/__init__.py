"""Exact study plans for real courses and contests.

>>> from diligent.planner import Course, Term, best_score
>>> term = Term([Course("English", 2, 88), Course("Calculus", 5, 55, study={70: 20, 85: 60})])
>>> print(best_score(term, hours=40))
Score 80.14 in 38.7 hours
  Calculus: 55 to 77, 38.7 hours
"""

from diligent.planner.loading import load
from diligent.planner.model import Contest, Course, Group, Prize, Rules
from diligent.planner.plan import NoPlan, Plan
from diligent.planner.planning import best_score, fewest_hours
from diligent.planner.term import Term
from diligent.text.errors import InputError

__all__ = [
    "Contest",
    "Course",
    "Group",
    "InputError",
    "NoPlan",
    "Plan",
    "Prize",
    "Rules",
    "Term",
    "best_score",
    "fewest_hours",
    "load",
]
