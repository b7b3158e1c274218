"""A copy of a school to edit. Its example courses give it a result until the student's own come."""

from collections.abc import Iterable, Iterator
from typing import Any

from diligent.model.record import GroupEntry
from diligent.plan_file.comments import as_comment
from diligent.plan_file.writing import as_toml
from diligent.schools.listing import School
from diligent.text.voice import Voice

_CREDITS, _MARK = 3, 85


def starter(school: School, voice: Voice) -> str:
    groups, say = school.record.groups, voice.say
    examples = as_toml({"course": list(_examples(groups, voice))}, {})
    hints = [say("school.an_open_course")]
    if listing := next((group for group in groups if "bonuses" in group.keys), None):
        group, prize = map(listing.in_both, (listing.name, listing.keys["bonuses"][0][0]))
        hints.append(say("school.a_contest", group=group, prize=prize))
    parts = school.text, as_comment(say("school.your_courses")) + examples, *map(as_comment, hints)
    return "\n".join(parts)


def _examples(groups: Iterable[GroupEntry], voice: Voice) -> Iterator[dict[str, Any]]:
    """Yield a course for the usual mean, and one for each group that only the student can fill."""
    start, rest = voice.say("school.example"), {"credits": _CREDITS, "mark": _MARK}
    yield {"name": start + voice.say("school.a_course"), **rest}
    for group in groups:
        if "mean_factor" in group.keys and not group.keys.keys() & {"courses", "default_mean"}:
            name = str(voice.name(group.in_both(group.name)))
            yield {"name": start + name, **rest, "group": name}
