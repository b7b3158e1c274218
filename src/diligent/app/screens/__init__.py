"""The screens. Each yields steps, whose `parts` are HTML by the id of the element that it fills.

The browser asks for one step at a time, and stops asking when there is a newer edit.
"""

from datetime import date
from typing import Any, NamedTuple

from diligent.app.words import AppVoice, views

State = dict[str, Any]
Step = dict[str, Any]

PAGE = 200  # entries of one list that are shown, until more are asked for


class Visit(NamedTuple):
    """A look at one screen. A step of the guide `is_alone` if no other is to follow it."""

    screen: str
    is_alone: bool
    state: State
    today: date
    voice: AppVoice

    def view(self, template: str) -> Any:
        return views(template, self.voice.language)

    @property
    def most(self) -> int:
        """How many entries of a long list to show."""
        return self.state.get("shown") or PAGE
