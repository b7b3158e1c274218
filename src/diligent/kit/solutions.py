"""The solutions that come with a package, each with the verdict that it must get."""

import re
import tomllib
from dataclasses import dataclass

from diligent.kit.assets import asset
from diligent.kit.bundle import submission


@dataclass(frozen=True, slots=True)
class Solution:
    file: str
    verdict: str  # as Kattis names its folders
    source: str


def solutions() -> list[Solution]:
    table = asset("table.cpp")
    found = [
        Solution("diligent.py", "accepted", submission()),
        Solution("table.cpp", "accepted", table),
    ]
    _, code = table.split("\n", 1)
    for name, entry in tomllib.loads(asset("slips.toml")).items():
        source = f"// {entry['slip']}\n" + _edited(code, entry["right"], entry["wrong"])
        found.append(Solution(f"{name}.cpp", entry.get("verdict", "wrong_answer"), source))
    return found


def _edited(code: str, right: str, wrong: str) -> str:
    pattern = "(.*?)".join(map(re.escape, right.split("...")))
    edited, places = re.subn(
        pattern, lambda match: wrong.replace("...", "".join(match.groups())), code, flags=re.DOTALL
    )
    if places != 1:
        raise AssertionError(f"table.cpp has {right!r} in {places} places, not one")
    return edited
