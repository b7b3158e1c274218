"""TOML, with help where it refuses what a student would type."""

import re
import tomllib
from decimal import Decimal, InvalidOperation
from typing import Any

from diligent.model.checks import Checks
from diligent.model.limits import MAX_NESTING
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

MAX_REPAIRS = 30  # each one parses the file again
LONGEST_LINE_SHOWN = 200


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # an exponent of twenty digits
        return Decimal("Infinity")


def parse_toml(text: str, place: Place) -> tuple[dict[str, Any], list[Message]]:
    """Return the document as it was probably meant, and each slip that had to be repaired.

    Raises if it is beyond repair.
    """
    checks = Checks(place)
    if (document := _parsed(text, checks)) is None:
        raise InputError(*checks.problems)
    return document, checks.problems


def _is_too_deep(line: str) -> bool:
    if line.count(".") < MAX_NESTING:
        return False
    from diligent.plan_file.repairs import without_strings

    return bool(re.search(rf"(?:\.[^.=,\n]*+){{{MAX_NESTING}}}", without_strings(line)))


def _parsed(text: str, checks: Checks) -> dict[str, Any] | None:
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    for number, line in enumerate(lines, 1):
        if _is_too_deep(line):
            checks.within(Step("line", number)).add("plan_file.too_deep", limit=MAX_NESTING)
            return None
    repaired_lines, is_tidied, as_typed = 0, False, dict[int, str]()
    while True:
        try:
            return tomllib.loads("\n".join(lines), parse_float=_decimal)
        except tomllib.TOMLDecodeError as error:
            reason, _, where = str(error).rpartition(" (at ")
            found = re.match(r"line (\d+)", where)
            number = int(found[1]) if found else len(text.rstrip().splitlines())
        except RecursionError:
            checks.add("plan_file.too_deep", limit=MAX_NESTING)
            return None
        except ValueError:
            checks.add("plan_file.long_number")
            return None

        from diligent.plan_file import repairs  # its patterns are slow to compile

        if not is_tidied:
            lines, is_tidied = list(map(repairs.tidied, lines)), True
            continue
        line, here = lines[number - 1], checks.within(Step("line", number))
        repaired = repairs.repaired(line) if len(line) <= LONGEST_LINE_SHOWN else line
        if number in as_typed:  # what was suggested for this line does not work
            checks.problems.pop()
        typed = as_typed.setdefault(number, line.strip()[:LONGEST_LINE_SHOWN])
        if repaired == line or repaired_lines == MAX_REPAIRS:
            here.add("plan_file.not_toml", cause=reason[:100], cure=_cure(reason), line=typed)
            return None
        here.add("plan_file.misspelt_toml", line=typed, meant=repaired.strip())
        lines[number - 1] = repaired
        repaired_lines += 1


def _cure(reason: str) -> Message:
    if "overwrite" in reason or "Duplicate" in reason or "twice" in reason:
        return Message("cure.key_twice")
    if "Unclosed" in reason or "Invalid value" in reason:
        return Message("cure.unclosed")
    return Message("cure.key_value")
