"""What reading has to tell the student, or to ask."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any

from diligent.model.checks import Checks
from diligent.model.remarks import LeftOut
from diligent.text.messages import Message, Place, Question

if TYPE_CHECKING:
    from diligent.model.parts import Course
    from diligent.transcripts.retakes import Attempt
    from diligent.transcripts.table import Line

ANY_DAY = date(1900, 1, 2)  # stands in for a refused date, so that a calendar still has an end


@dataclass
class Findings:
    """`lines` are all the rows of courses and prizes, and `counted` the attempts that count."""

    checks: Checks = field(default_factory=Checks)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    lines: "list[Line]" = field(default_factory=list)
    counted: "dict[Attempt, Course]" = field(default_factory=dict)

    @property
    def questions(self) -> list[Question]:
        return [problem for problem in self.checks.problems if isinstance(problem, Question)]

    @cached_property
    def people(self) -> set[str]:
        """The headers of the columns that say who a student is. Ask only once reading is done."""
        tables = {line.table for line in self.lines}
        return {column.header for table in tables for column in table.having("student", "person")}

    def refuse(self, kind: str, place: Place = (), /, **values: object) -> None:
        self.checks.within(*place).add(kind, **values)

    def ask(self, kind: str, place: Place = (), /, **values: Any) -> None:
        self.checks.problems.append(Question(kind, place, **values))

    def leave_out(self, name: str, kind: str, place: Place, /, **values: object) -> None:
        self.left_out.append(LeftOut(name, Message(kind, place, **values)))

    def warn(self, kind: str, place: Place = (), /, **values: object) -> None:
        self.warnings.append(Message(kind, place, **values))
