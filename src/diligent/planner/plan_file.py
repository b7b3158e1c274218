"""A plan file, from TOML to the model."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from diligent.planner.checks import Checks, place_of
from diligent.planner.model import Contest, Course, Group, Prize
from diligent.planner.toml_syntax import parse_toml
from diligent.text.decoding import decode
from diligent.text.errors import printable, quoted
from diligent.text.sentences import closest

Table = dict[str, Any]

_TOP = ("hours", "rules", "course", "group", "contest")
_COURSE = ("name", "credits", "weight", "mark", "study", "open")
_GROUP = ("name", "max_contests", "bonus_cap")
_CONTEST = ("name", "group", "prizes")
_PRIZE = ("name", "hours", "bonus", "lifts")


@dataclass
class PlanFile:
    """What one file says. `settings` are its hours and its rules, not yet checked."""

    name: str
    settings: Table = field(default_factory=dict)
    courses: list[Course] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    contests: list[Contest] = field(default_factory=list)


def read_plan_file(
    data: bytes, name: str, rule_keys: Collection[str], checks: Checks
) -> PlanFile | None:
    """None if the file is not TOML.

    Whatever has a problem is replaced by a stand-in of the same name, so that the problems of
    whatever refers to it are found in the same go, and no false ones.
    """
    checks = checks.within(printable(name))
    document = parse_toml(decode(data, printable(name)), checks)
    if document is None:
        return None
    return _Reader(name, rule_keys, checks).plan_file(document)


class _Reader:
    def __init__(self, name: str, rule_keys: Collection[str], checks: Checks) -> None:
        self.name = name
        self.rule_keys = rule_keys
        self.checks = checks

    def plan_file(self, document: Table) -> PlanFile:
        top = self.known(document, _TOP, self.checks)
        rules = top.get("rules", {})
        if not isinstance(rules, dict):
            self.checks.refuse("rules", rules, "write [rules] once, with its keys under it")
            rules = {}
        file = PlanFile(self.name, self.known(rules, self.rule_keys, self.checks.within("[rules]")))
        if "hours" in top:
            file.settings["hours"] = top["hours"]
        file.courses = [self.course(*entry) for entry in self.entries(top, "course", _COURSE)]
        file.groups = [self.group(*entry) for entry in self.entries(top, "group", _GROUP)]
        file.contests = [self.contest(*entry) for entry in self.entries(top, "contest", _CONTEST)]
        for name, count in Counter(course.name for course in file.courses).items():
            if count > 1:
                self.checks.add(f"{count} courses are named {quoted(name)}; rename or remove one")
        return file

    def known(self, table: Table, keys: Collection[str], checks: Checks) -> Table:
        """The table with only the keys that belong. A misspelt one stands in for the right one."""
        kept = {key: value for key, value in table.items() if key in keys}
        for key in [key for key in table if key not in keys]:
            if key == "hours":
                cure = "the hours available go at the top of the file, above every [ ] line"
            elif key in self.rule_keys:
                cure = "move it under [rules]"
            elif meant := closest(key, keys):
                cure = f"did you mean {quoted(meant)}?"
                kept.setdefault(meant, table[key])
            else:
                cure = f"the keys here are {', '.join(keys)}"
            checks.add(f"unknown key {quoted(key)}; {cure}")
        return kept

    def tables(self, value: object, key: str, form: str, checks: Checks) -> list[Table]:
        if isinstance(value, list) and all(isinstance(item, dict) for item in value):
            return value
        checks.add(f"{key} is not a list of tables; write it as {form}")
        return [value] if isinstance(value, dict) else []

    def entries(
        self, top: Table, kind: str, keys: Collection[str]
    ) -> Iterator[tuple[Table, Checks]]:
        tables = self.tables(top.get(kind, []), kind, f"[[{kind}]]", self.checks)
        for number, table in enumerate(tables, 1):
            name = table.get("name")
            named = isinstance(name, str) and name.strip()
            checks = self.checks.within(place_of("", kind, name) if named else f"{kind} {number}")
            table = self.known(table, keys, checks)
            name = checks.name("name", table.get("name"))
            yield table | {"name": f"#{number}" if name == "?" and not named else name}, checks

    def course(self, table: Table, checks: Checks) -> Course:
        if "study" in table:
            form = "[{ mark = 70, hours = 20 }]"
            if table["study"] == [] and not table.get("open"):
                checks.add("study is empty; add points, write open = true, or remove it")
            if table["study"] and table.get("open") is False:
                checks.add("it has study points but open = false; remove one or the other")
            points = [
                self.known(point, ("mark", "hours"), checks.within("study"))
                for point in self.tables(table["study"], "study", form, checks)
            ]
            table["study"] = [(point.get("mark"), point.get("hours")) for point in points]
        with checks:
            table.setdefault("credits", None)
            return Course(**table, source=self.name)
        return Course(table["name"], 1, open=True)

    def group(self, table: Table, checks: Checks) -> Group:
        with checks:
            return Group(**table, source=self.name)
        return Group(table["name"])

    def contest(self, table: Table, checks: Checks) -> Contest:
        form = '[{ name = "gold", hours = 40, bonus = 2 }]'
        if not table.get("prizes"):
            checks.add(f"it has no prizes; write prizes = {form}")
        tables = self.tables(table.get("prizes") or [], "prizes", form, checks)
        table["prizes"] = [self.prize(prize, n, checks) for n, prize in enumerate(tables, 1)]
        with checks:
            return Contest(**table, source=self.name)
        return Contest(table["name"], [], source=self.name)

    def prize(self, table: Table, number: int, checks: Checks) -> Prize:
        unset = {"name": f"prize {number}", "hours": None, "bonus": None}
        here = checks.within(place_of("", "prize", table.get("name", str(number))))
        table = unset | self.known(table, _PRIZE, here)
        with checks:
            return Prize(**table, source=checks.place)
        lifts, unheard = table.get("lifts"), Checks()
        names = [unheard.name("", name) for name in lifts] if isinstance(lifts, dict) else []
        return Prize(unheard.name("", table["name"]), 0, 0, lifts=dict.fromkeys(names, 0))
