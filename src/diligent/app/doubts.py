"""Values that are valid, but far from any that a student is likely to mean.

The plan waits until each is changed, or is `confirmed` in the draft.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypedDict

from diligent.app.fields import FIELDS, RATIOS, Draft, entries
from diligent.app.form_to_record import FormReader, typed_number
from diligent.app.words import AppVoice, path
from diligent.model.rules import Group
from diligent.model.term import MOST_POINTS
from diligent.schools.overlay import RulesInForce, rules_in_force
from diligent.text.numerals import plain

_SMALL = Fraction(1, 50)
_LIKELY: dict[str, dict[str, tuple[Fraction | int, Fraction | int]]] = {
    "rules": {"pace": (_SMALL, 10), "margin": (0, 30)},
    "group": {"factor": (_SMALL, 5), "share": (0, 1)},
    "contest": {"share": (0, Fraction(3, 2))},
    "prizes": {"hours": (0, 2000), "bonus": (0, 100)},
}
_MOST_CREDITS = 60  # of a course in progress; a finished one may stand for several years
_MOST_FREE = 16  # hours of a day


class Doubt(TypedDict):
    """A question about the field at `path`. Setting `confirm` keeps the value.

    `meant` is what the student may have meant, if anything comes to mind.
    """

    path: str
    text: str
    meant: str
    keep: str
    confirm: str


class _Range(NamedTuple):
    path: str
    key: str
    typed: str
    low: Fraction | int
    high: Fraction | int


def doubts(draft: Draft, rules: RulesInForce, voice: AppVoice) -> Iterator[Doubt]:
    confirmed = draft.get("confirmed", {})
    for key, doubt in _doubts(draft, rules, voice):
        if not confirmed.get(key):
            yield doubt


def with_values_confirmed(draft: Draft, unless_in: Draft | None = None) -> Draft:
    """Take the values of a file as meant, but not those that an earlier draft had in doubt."""

    def keys(each: Draft) -> set[str]:
        rules = rules_in_force(FormReader(each).record)
        return {key for key, _ in _doubts(each, rules, AppVoice("en"))}

    meant = keys(draft) - (keys(unless_in) if unless_in else set())
    return draft | {"confirmed": draft.get("confirmed", {}) | dict.fromkeys(sorted(meant), True)}


def _doubts(draft: Draft, rules: RulesInForce, voice: AppVoice) -> Iterator[tuple[str, Doubt]]:
    def doubt(key: str, at: str, text: str, meant: str, keep: str) -> tuple[str, Doubt]:
        confirm = path("draft", "confirmed", key)
        return key, Doubt(path=at, text=text, meant=meant, keep=keep, confirm=confirm)

    for at, key, typed, low, high in _ranges(draft, rules):
        value = typed_number(typed, key in RATIOS) if isinstance(typed, str) and typed else None
        if value is None or value <= 0 or low <= value <= high:
            continue
        scaled = value * 100 if value < low else value / 100
        is_percent = (key in RATIOS or key == "piece") and max(
            low, Fraction(1, 20)
        ) <= scaled <= high
        meant = f"{plain(100 * scaled)}%" if key in RATIOS else plain(scaled)
        text = voice.say("app.very_low" if value < low else "app.very_high", typed=typed.strip())
        yield doubt(
            f"{key}={typed}", at, text, meant if is_percent else "", voice.say("app.keep_value")
        )
    if any(_binds_prizes(group) for group in rules.groups):
        for index, contest in entries(draft, "contest"):
            if contest["group"] == "" and contest["name"].strip():
                words = voice.say("app.which_group"), "", voice.say("app.no_group")
                yield doubt(f"contest={contest['id']}", f"draft/contest/{index}/group", *words)


def _binds_prizes(group: Group) -> bool:
    """Say whether a contest would score otherwise inside a group than outside it."""
    limits = {group.max_contests, group.bonus_cap, group.score_cap, group.share}
    return group.mean_factor is None and (limits != {None} or group.factor != 1)


def _ranges(draft: Draft, rules: RulesInForce) -> Iterator[_Range]:
    """Yield each field that has a likely range."""
    top = rules.grading.top_points
    likely = {kind: dict(ranges) for kind, ranges in _LIKELY.items()}
    for kind in "rules", "group":  # grade points are often scaled up to 100
        likely[kind]["mean_factor"] = _SMALL, 100 / top if top else 5
    most_points = top * Fraction(5, 4) if top else MOST_POINTS
    likely["course"] = dict.fromkeys(("points", "result_points"), (0, most_points))

    def fields(kind: str, at: str, entry: Draft) -> Iterator[_Range]:
        for key, (low, high) in likely[kind].items():
            if key in FIELDS[kind]:
                yield _Range(f"{at}/{key}", key, entry[key], low, high)

    yield from fields("rules", "draft/rules", draft["rules"])
    for day, typed in draft["calendar"]["free"].items():
        yield _Range(f"draft/calendar/free/{day}", "free", typed, 0, _MOST_FREE)
    for kind in "course", "group", "contest":
        for index, entry in entries(draft, kind):
            yield from fields(kind, at := f"draft/{kind}/{index}", entry)
            for number, prize in entries(entry, "prizes") if kind == "contest" else ():
                yield from fields("prizes", f"{at}/prizes/{number}", prize)
            if kind == "course" and entry["open"]:
                yield _Range(f"{at}/credits", "credits", entry["credits"], 0, _MOST_CREDITS)
                for number, (_, share, *_) in entries(entry, "coursework"):
                    yield _Range(f"{at}/coursework/{number}/1", "piece", share, 1, 100)
