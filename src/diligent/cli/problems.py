"""An error's problems in words, with the command that would answer its questions."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from diligent.cli.language import flag, shell_word
from diligent.text.errors import InputError, printable
from diligent.text.messages import Message, Question
from diligent.text.spelling import folded
from diligent.text.voice import Voice

MOST_SHOWN = 200


def explained(error: InputError, words: Sequence[str], voice: Voice) -> str:
    problems = error.problems
    lines = [voice.tell(p) if isinstance(p, Message) else str(p) for p in problems[:MOST_SHOWN]]
    if len(problems) > MOST_SHOWN:
        lines.append(voice.say("command.more_problems", count=len(problems) - MOST_SHOWN))
    if len(problems) > 1:
        lines = [voice.say("command.problems", count=len(problems)), *(f"- {x}" for x in lines)]
    if questions := [problem for problem in problems if isinstance(problem, Question)]:
        lines.append(voice.say("command.run_again", command=_command(words, questions, voice)))
    return "\n".join(lines)


def _command(words: Sequence[str], questions: list[Question], voice: Voice) -> str:
    for question in questions:
        if "instead_of" in question.values:
            words = _without(words, flag(question.setting), question.values["instead_of"])
    end = words.index("--") if "--" in words else len(words)
    added = []
    for name, value in dict.fromkeys(pair for asked in questions for pair in _flags(asked, voice)):
        joined = f"{name}={value}"
        if joined not in words and (name, value) not in pairwise(words):
            added += [joined] if value.startswith("-") else [name, value]
    return printable(" ".join(map(shell_word, ["diligent", *words[:end], *added, *words[end:]])))


def _without(words: Sequence[str], name: str, value: str) -> list[str]:
    """Return the command without a flag that the answer takes the place of."""
    kept: list[str] = []
    for word in words:
        if kept[-1:] == [name] and folded(word) == folded(value):
            kept.pop()
        elif folded(word) != folded(f"{name}={value}"):
            kept.append(word)
    return kept


def _flags(question: Question, voice: Voice) -> Iterator[tuple[str, str]]:
    """Yield the flags that answer a question. One replaces a file's list, so that is repeated."""
    values = question.values
    # With nothing to answer, to drop the flag that the question comes `instead_of` is the answer.
    answer = voice.tell(question.answer) if question.answer else next(iter(question.choices), "")
    for value in (*question.given, answer):
        if value and folded(value) != folded(values.get("instead_of", "")):
            yield flag(question.setting), value
