"""`diligent schools`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from diligent.cli import DONE
from diligent.model.checks import argument
from diligent.model.grading import scales
from diligent.model.record import school_name
from diligent.model.rules import Group, Rules
from diligent.schools.listing import School, school, schools
from diligent.text.numerals import plain
from diligent.text.voice import Voice


def add_arguments(parser: ArgumentParser, voice: Voice) -> None:
    name, text = voice.say("setting.school_form"), voice.say("command.schools_name")
    parser.add_argument("name", nargs="?", metavar=name, help=text)
    parser.set_defaults(run=list_schools)


def list_schools(arguments: Namespace) -> int:
    voice: Voice = arguments.voice
    if name := argument(school_name, "school", arguments.name):
        print(_about(school(name), voice), *_lists(school(name), voice), sep="\n")
    else:
        listed = (_about(each, voice) + "\n" for each in schools())
        print(voice.say("school.heading"), "", *listed, sep="\n")
        print(voice.say("school.to_list"), voice.say("school.to_copy"), "", sep="\n")
        print(*_scales(voice), sep="\n")
    return DONE


def _about(school: School, voice: Voice) -> str:
    kind = "school.official" if school.official else "school.unofficial"
    year = school.year or voice.say("school.undated")
    lines = [school.name, voice.own(school.title), voice.say(kind, year=year, source=school.source)]
    if names := [group.in_both(group.name) for group in school.record.groups]:
        lines.append(voice.say("school.groups", names=names))
    return "\n  ".join(lines)


def _lists(school: School, voice: Voice) -> Iterator[str]:
    for group in school.record.groups:
        for key in filter(group.keys.get, Group.LISTS):
            yield "\n" + voice.say(f"school.list_of_{key}", group=group.in_both(group.name))
            for name, amount in group.keys[key]:
                yield f"  {plain(amount):<8}{voice.name(group.in_both(name))}"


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
