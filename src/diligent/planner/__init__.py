"""Exact study plans for real courses and contests.

>>> from diligent.planner import Course, Term, best_score
>>> term = Term([Course("English", 2, 88), Course("Calculus", 5, 55, study={70: 20, 85: 60})])
>>> print(best_score(term, hours=40))
Score 80.14 in 38.7 hours
  Calculus: 55 to 77, 38.7 hours
"""

from diligent.model.contests import Contest, Prize
from diligent.model.courses import Course
from diligent.model.coursework import Coursework
from diligent.model.days import Calendar
from diligent.model.results import Advice, Curve, NoPlan, Plan
from diligent.model.rules import Group, Rules
from diligent.model.term import Term
from diligent.plan_file.writing import dumps
from diligent.planner.library import advise, best_score, curve, fewest_hours
from diligent.record.loading import Update, load, update
from diligent.report import summary as summary  # `print` shows results in its words
from diligent.text.errors import InputError, TooMuchWorkError
from diligent.text.messages import Message, Question

__all__ = [
    "Advice",
    "Calendar",
    "Contest",
    "Course",
    "Coursework",
    "Curve",
    "Group",
    "InputError",
    "Message",
    "NoPlan",
    "Plan",
    "Prize",
    "Question",
    "Rules",
    "Term",
    "TooMuchWorkError",
    "Update",
    "advise",
    "best_score",
    "curve",
    "dumps",
    "fewest_hours",
    "load",
    "update",
]
