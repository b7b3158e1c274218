"""What reading has to tell the student, or to ask."""

import os
import re
import shlex
from dataclasses import dataclass, field
from typing import Self

from diligent.planner.checks import Checks
from diligent.planner.term import LeftOut
from diligent.text.sentences import Sentence


class Question(str):
    """A problem that flags can settle, with (flag, value) pairs that would."""

    flags: tuple[tuple[str, str], ...]

    def __new__(cls, text: str, *flags: tuple[str, str]) -> Self:
        question = super().__new__(cls, text)
        question.flags = flags
        return question


@dataclass
class Findings:
    checks: Checks
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Sentence] = field(default_factory=list)

    def ask(self, text: str, *flags: tuple[str, str]) -> None:
        self.checks.problems.append(Question(text, *flags))

    def leave_out(self, name: str, english: str, chinese: str) -> None:
        self.left_out.append(LeftOut(name, Sentence(english, chinese)))

    def warn(self, english: str, chinese: str) -> None:
        self.warnings.append(Sentence(english, chinese))


def shell_word(word: str) -> str:
    """Quoted only where a shell needs it, which Chinese alone does not."""
    if re.fullmatch(r"[\w+./:-][\w+./:=-]*", word):
        return word
    return '"{}"'.format(word.replace('"', '""')) if os.name == "nt" else shlex.quote(word)
