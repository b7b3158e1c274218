"""The statement, written once in Markdown, in the form that each judge wants."""

import re

from diligent.kit import contest
from diligent.kit.assets import asset

TITLE = "Diligent Boys Don't Love"
SOURCE = "Lutece problem 5, set in the final of the 11th UESTC Programming Contest"


def as_markdown(sample: str, answers: str) -> str:
    """The statement for Hydro, which shows the `input1` and `output1` blocks side by side."""
    return f"{_text()}\n## Sample\n\n```input1\n{sample}```\n\n```output1\n{answers}```\n"


def as_tex() -> str:
    """The statement for Kattis, which adds the sample itself."""
    text = re.sub(r"^## (.*)", r"\\section*{\1}", _text(), flags=re.MULTILINE)
    text = re.sub(r"`(.*?)`", r"\\texttt{\1}", text).replace("#", r"\#")
    return f"\\problemname{{{TITLE}}}\n\n{text}"


def as_plain_text(sample: str, answers: str) -> str:
    text = re.sub(r"## |\$", "", _text()).replace(r"\le", "<=").replace("`", '"')
    return f"{TITLE}\n\n{text}\nSample input\n\n{sample}\nSample output\n\n{answers}"


def _text() -> str:
    def bounds(symbol: str, allowed: range) -> str:
        return rf"${allowed[0]} \le {symbol} \le {allowed[-1]}$"

    return asset("statement.md").format(
        cases=bounds("T", contest.CASES),
        courses=bounds("n", contest.COURSES),
        budget=bounds("S", contest.BUDGET),
        weight=bounds("B", contest.WEIGHT),
        step_time=bounds("t", contest.STEP_TIME),
        prize_time=bounds("p", contest.PRIZE_TIME),
        level=bounds("L", contest.LEVEL),
        source=SOURCE,
    )
