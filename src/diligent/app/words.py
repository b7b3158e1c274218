"""How the app speaks: of its own controls, and never of flags or TOML."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment

from diligent.app.fields import EVERY_DAY, FIELDS, RATIOS, WEEKDAYS, blank
from diligent.model.declaring import settings_of
from diligent.model.row_rules import RowRules
from diligent.record.school_rules import known_school
from diligent.report.page.templates import environment
from diligent.schools.listing import schools
from diligent.schools.overlay import ADDED_UP, BY_WORD
from diligent.text.messages import Message, Question
from diligent.text.spoken_dates import lasting
from diligent.text.voice import Voice, as_labels, entry

FOLDER = Path(__file__).parent
CHANCES = {"sure": "", "likely": "0.75", "even": "0.5", "unlikely": "0.25", "slim": "0.1"}


class AppVoice(Voice):
    """A sentence under `in_app` takes the place of one that speaks of files or flags."""

    def __init__(self, language: str) -> None:
        super().__init__(language, as_labels(language))

    def say(self, kind: str, /, **values: Any) -> str:
        own = f"in_app.{kind.replace('.', '_')}"
        return super().say(own if entry(own) else kind, **values)

    def label(self, key: str) -> str:
        return self.say(f"label.{key}") if entry(f"label.{key}") else key

    def help(self, key: str) -> str:
        """Say what a setting does, or nothing if its label says it all."""
        kind = next((kind for kind in (f"help.{key}", f"setting.{key}") if entry(kind)), None)
        return _capital(self.say(kind)) if kind else ""

    def options(
        self, choices: Sequence[str], chosen: str = "", blank: str = "app.none", theirs: str = ""
    ) -> list[tuple[str, str]]:
        """List what there is to pick from. A value that a file brought is kept, even a wrong one.

        `theirs` is the school's choice, which holds if none is made.
        """
        values = dict.fromkeys([*choices, *filter(None, [chosen])])
        unset = self.say("app.as_school", value=self.choice(theirs)) if theirs else self.say(blank)
        return [("", unset), *((value, self.choice(value)) for value in values)]

    def choice(self, value: str) -> str:
        kind = f"label.choice_{value.replace('-', '_')}"
        return self.say(kind) if entry(kind) else value

    def chances(self, typed: str) -> list[tuple[str, str]]:
        """List the chances of a prize in words. Any other that it has is kept."""
        words = {value: self.say(f"guide.chance_{name}") for name, value in CHANCES.items()}
        return list((words if typed in words else words | {typed: typed}).items())

    def duration(self, hours: Fraction) -> str:
        return self.tell(lasting(ceil(60 * hours)))

    def cure(self, problem: Message) -> str:
        """Word a problem for beside a field, which already shows the place and the value."""
        return _capital(self.say(problem.kind, **problem.values))

    def cure_in_form(self, problem: Message) -> str:
        """Word a problem for the form, where a question about a word has no control of its own."""
        is_word = isinstance(problem, Question) and problem.setting == "grades"
        return self.cure(Message("app.unknown_grade", **problem.values) if is_word else problem)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def path(*steps: object) -> str:
    """Return where a value lies in the browser's state. It is also its control's id."""
    return "/".join(quote(str(step), safe="", errors="replace") for step in steps)


def _fits_picker(typed: str) -> bool:
    try:
        return not typed or str(date.fromisoformat(typed)) == typed
    except ValueError:
        return False


@cache
def templates() -> Environment:
    made = environment(FOLDER / "templates")
    made.globals.update(RATIOS=RATIOS, path=path, zip=zip, blank=blank, FIELDS=FIELDS)
    made.globals.update(ROW_RULES=list(settings_of(RowRules)), ADDED_UP=ADDED_UP + BY_WORD)
    made.globals.update(schools=schools, known_school=known_school)
    made.globals.update(EVERY_DAY=EVERY_DAY, WEEKDAYS=WEEKDAYS, fits_picker=_fits_picker)
    return made


@cache
def views(name: str, language: str) -> Any:
    """Return the macros of a template, in one language."""
    voice = AppVoice(language)
    words = {"voice": voice, "say": voice.say, "label": voice.label}
    return templates().get_template(f"{name}.html").make_module(words)
