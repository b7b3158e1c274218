"""What a control or a small form has sent, on its way into the record."""

from collections.abc import Callable
from datetime import date
from functools import cached_property
from typing import TypeVar

from diligent.app.form_to_record import as_number
from diligent.app.words import AppVoice
from diligent.model.checks import Checks
from diligent.model.record import Record
from diligent.record.progress import Entry, entry_at
from diligent.record.terms import Reading, read_record
from diligent.text.errors import InputError
from diligent.text.messages import Message

Value = TypeVar("Value")


class FieldError(Exception):
    """Some fields were refused. `cures` has a sentence for each, by its name."""

    def __init__(self, cures: dict[str, str]) -> None:
        self.cures = cures


class Given:
    """`values` are text, by the name of their field. They are sent `again` to confirm them.

    An edit may put text into `proposed`, for the fields of a form that comes later.
    """

    def __init__(
        self, record: Record, values: dict[str, str], again: bool, today: date, voice: AppVoice
    ) -> None:
        self.record, self.values, self.today, self.voice = record, values, today, voice
        self.proposed: dict[str, str] = {}
        self._again, self._cures = again, dict[str, str]()

    @cached_property
    def reading(self) -> Reading:
        return read_record(self.record, self.today)

    def entry(self) -> Entry:
        if entry := entry_at(self.record, self.values["at"]):
            return entry
        raise InputError(Message("app.mend_first"))

    def optional(self, name: str, check: Callable[[str], Value]) -> Value | None:
        """Return a field's value, or None if it is empty or refused."""
        return self._take(name, check) if self.values.get(name, "").strip() else None

    def needed(self, name: str, check: Callable[[str], Value]) -> Value:
        value = self._take(name, check)
        self.finish()
        assert value is not None
        return value

    def refuse(self, name: str, why: Message) -> None:
        self._cures.setdefault(name, self.voice.cure(why))

    def doubt(self, name: str, question: Message) -> None:
        """Ask about a value, unless the student has been asked and has sent it again."""
        if not self._again:
            self.refuse(name, Message("app.send_again", question=question))

    def finish(self) -> None:
        if self._cures:
            raise FieldError(self._cures)

    def _take(self, name: str, check: Callable[[str], Value]) -> Value | None:
        checks = Checks()
        value = checks.take(check, "", as_number(self.values.get(name, "")))
        for problem in checks.problems:
            self.refuse(name, problem)
        return value
