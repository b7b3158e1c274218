"""What a stress test found, in words."""

from textwrap import indent

from diligent.kit.drafts import file_text
from diligent.kit.stress import Failure
from diligent.text.errors import printable

MOST_INPUT_LINES = 30
MOST_ERROR_LINES = 8
WIDEST_ERROR_LINE = 200


def describe(failure: Failure) -> str:
    """The verdict, the end of the program's standard error and, if it is short, the input."""
    parts = [f"{failure.verdict.value}: {failure.reason}\n"]
    if errors := failure.errors.decode("utf-8", "replace").strip().splitlines():
        lines = [printable(line[:WIDEST_ERROR_LINE]) for line in errors[-MOST_ERROR_LINES:]]
        parts.append("Its standard error ends with:\n" + "".join(f"  {line}\n" for line in lines))
    text = file_text(failure.drafts)
    courses = sum(len(draft.courses) for draft in failure.drafts)
    size = f"The input has {counted(len(failure.drafts), 'case')} and {counted(courses, 'course')}"
    is_short = text.count("\n") <= MOST_INPUT_LINES
    parts.append(f"{size}:\n{indent(text, '  ')}" if is_short else f"{size}.\n")
    return "\n".join(parts)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
