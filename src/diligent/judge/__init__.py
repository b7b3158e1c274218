"""The contest problem as a library.

>>> from diligent import judge
>>> (case,) = judge.parse("1  1 9  2 1 1 1 1 1 2 2 2 2 2  4 2  5 3  7 5  3 1  5 4  6 6")
>>> judge.solve(case).score
Fraction(73, 1)
"""

__all__ = ["Case", "Course", "InputError", "Plan", "Prize", "TooMuchWorkError", "parse", "solve"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.judge.library import parse, solve
    from diligent.judge.model import Case, Course, Plan, Prize
    from diligent.text.errors import InputError, TooMuchWorkError
else:

    def __getattr__(name):
        # The names load on first use. `diligent solve` imports this package too, and importing
        # dataclasses alone would double its time.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from diligent.judge import library
        from diligent.text import errors

        return getattr(errors if name.endswith("Error") else library, name)

    def __dir__():
        return __all__
