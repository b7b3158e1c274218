"""What reading has to tell the student, or to ask."""

from dataclasses import dataclass, field
from typing import Any

from diligent.planner.model.checks import Checks
from diligent.planner.model.remarks import LeftOut
from diligent.text.messages import Message, Place, Question


@dataclass
class Findings:
    checks: Checks = field(default_factory=Checks)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    def refuse(self, kind: str, place: Place = (), /, **values: object) -> None:
        self.checks.within(*place).add(kind, **values)

    def ask(self, kind: str, place: Place = (), /, **values: Any) -> None:
        self.checks.problems.append(Question(kind, place, **values))

    def leave_out(self, name: str, kind: str, place: Place, /, **values: object) -> None:
        self.left_out.append(LeftOut(name, Message(kind, place, **values)))

    def warn(self, kind: str, place: Place = (), /, **values: object) -> None:
        self.warnings.append(Message(kind, place, **values))
