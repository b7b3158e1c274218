"""`diligent schools`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from diligent.cli import DONE
from diligent.model.grading import scales
from diligent.model.rules import Rules
from diligent.schools.listing import schools
from diligent.text.numerals import plain
from diligent.text.voice import Voice


def add_arguments(parser: ArgumentParser, _: Voice) -> None:
    parser.set_defaults(run=list_schools)


def list_schools(arguments: Namespace) -> int:
    voice: Voice = arguments.voice
    print(*_schools(voice), voice.say("school.to_copy"), "", *_scales(voice), sep="\n")
    return DONE


def _schools(voice: Voice) -> Iterator[str]:
    yield voice.say("school.heading") + "\n"
    for school in schools():
        kind = "school.official" if school.official else "school.unofficial"
        year = school.year or voice.say("school.undated")
        about = voice.say(kind, year=year, source=school.source)
        yield f"{school.name}\n  {voice.own(school.title)}\n  {about}\n"


def _scales(voice: Voice) -> Iterator[str]:
    yield voice.say("school.scales")
    for name, scale in scales().items():
        if scale:
            rules = Rules(scale=name)
            bands = voice.say("common.list_comma").join(
                f"{'/'.join(letters)} {plain(mark)}→{plain(points)}".strip()
                for mark, points, *letters in reversed(rules.grading.bands)
            )
            kind = "school.linear_bands" if scale.get("linear_points") else "school.bands"
            yield f"\n{name}\n  {voice.say(kind, bands=bands, mark=rules.pass_mark)}"
