"""The ready-made schools. Each is a plan file in this folder, whose first comments describe it."""

import os
import re
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from diligent.model.record import SCHOOLS, GroupEntry, Record
from diligent.model.record import school_names as school_names
from diligent.plan_file.reading import read_document
from diligent.plan_file.syntax import parse_toml


class School(NamedTuple):
    """A school's file. `Voice.own` picks one language from the `title` or the `source`."""

    name: str
    title: str
    source: str
    year: int | None
    official: bool
    text: str

    @property
    def record(self) -> Record:
        """Its rules and groups, as they lie under a plan that names the school."""
        return _record(self)


@cache
def _record(school: School) -> Record:
    record = read_document(parse_toml(school.text, ())[0], school.name)
    settings = {key: value for key, value in record.settings.items() if key != "ready_made"}
    places, groups = dict.fromkeys(settings, record.files), tuple(map(_placed, record.groups))
    return replace(record, settings=settings, places=places, groups=groups)


def _placed(group: GroupEntry) -> GroupEntry:
    """Name a group's place in both languages, since the student has no file to find it in."""
    *file, step = group.place
    return group._replace(place=(*file, step._replace(name=group.in_both(group.name))))


@cache
def school(name: str) -> School:
    with open(os.path.join(SCHOOLS, f"{name}.toml"), encoding="utf-8") as file:
        text = file.read()
    about = dict(re.findall(r"^# (title|source|year|official): (.+)$", text, re.M))
    year = int(about["year"]) if about["year"].isdigit() else None
    return School(name, about["title"], about["source"], year, about["official"] == "yes", text)


def schools() -> list[School]:
    return list(map(school, school_names()))
