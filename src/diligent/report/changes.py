"""What an update changed, in words."""

from collections.abc import Sequence

from diligent.text.messages import Message
from diligent.text.voice import Voice

# Each heading, with the kinds of change under it. What the student must check comes first.
_HEADINGS = {
    "update.heading_corrected": (
        "update.corrected",
        "update.credits",
        "update.renamed",
        "update.estimates",
    ),
    "update.heading_finished": ("update.finished",),
    "update.heading_added": ("update.added", "update.opened", "update.contest"),
    "update.heading_dropped": ("update.dropped",),
    "update.heading_left_out": ("update.left_out",),
}


def by_heading(changes: Sequence[Message], voice: Voice) -> dict[str, list[str]]:
    """Return the lines under each heading that has any."""
    lines = {
        voice.say(heading): [voice.tell(change) for change in changes if change.kind in kinds]
        for heading, kinds in _HEADINGS.items()
    }
    return {heading: found for heading, found in lines.items() if found}


def changes_text(changes: Sequence[Message], notes: Sequence[Message], voice: Voice) -> str:
    blocks = [
        "\n  ".join([heading, *lines]) for heading, lines in by_heading(changes, voice).items()
    ]
    told = "\n".join(voice.say("result.note", text=note) for note in notes)
    return "\n\n".join(filter(None, [*(blocks or [voice.say("update.no_change")]), told]))
