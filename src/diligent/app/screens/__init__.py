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
    """A look at one screen. Its `detail` is the rest of its address."""

    screen: str
    detail: str
    state: State
    today: date
    voice: AppVoice

    @property
    def is_alone(self) -> bool:
        """Whether no other step of the guide is to follow."""
        return self.detail == "alone"

    def view(self, template: str) -> Any:
        return views(template, self.voice.language)

    @property
    def most(self) -> int:
        """How many entries of a long list to show."""
        return self.state.get("shown") or PAGE
