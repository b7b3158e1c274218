"""The ready-made schools. Each is a plan file in this folder, whose first comments describe it."""

import os
import re
from functools import cache
from typing import Any, NamedTuple

from diligent.model.checks import Checks, CureError
from diligent.plan_file.syntax import parse_toml
from diligent.text.spelling import folded

FOLDER = os.path.dirname(__file__)


class School(NamedTuple):
    """`Voice.own` picks one language from the `title` or the `source`."""

    name: str
    title: str
    source: str
    year: int | None
    official: bool
    text: str

    def document(self) -> dict[str, Any]:
        """Its rules and groups, as they lie under a plan that names the school."""
        document = parse_toml(self.text, Checks())
        assert document
        del document["rules"]["ready_made"]  # which is for a copy of the file
        return document


@cache
def school_names() -> tuple[str, ...]:
    files = os.listdir(FOLDER)
    return tuple(sorted(file.removesuffix(".toml") for file in files if file.endswith(".toml")))


def school_name(value: str) -> str:
    if (name := folded(str(value))) not in school_names():
        raise CureError("cure.choice", choices=school_names())
    return name


@cache
def school(name: str) -> School:
    with open(os.path.join(FOLDER, f"{name}.toml"), encoding="utf-8") as file:
        text = file.read()
    about = dict(re.findall(r"^# (title|source|year|official): (.+)$", text, re.M))
    year = int(about["year"]) if about["year"].isdigit() else None
    return School(name, about["title"], about["source"], year, about["official"] == "yes", text)


def schools() -> list[School]:
    return list(map(school, school_names()))
