"""TOML, with help where it refuses what a student would type."""

import re
import tomllib
import unicodedata
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import Any

from diligent.model.checks import Checks
from diligent.model.limits import MAX_NESTING
from diligent.text.errors import InputError
from diligent.text.messages import Message, Place, Step

MAX_REPAIRS = 30  # each one parses the file again
LONGEST_LINE_SHOWN = 200

_STRING_OR_COMMENT = re.compile(r"""("(?:[^"\\]|\\.)*+"|'[^']*+'|#.*)""")
_ANY_QUOTES = re.compile(
    r"""("[^"]*+"|#.*)|[“”＂‘’「]([^“”＂"‘’」]*+)[“”＂"‘’」]|"([^"“”]*+)[“”]"""
)
_PUNCTUATION = str.maketrans("，、【】。＝｛｝［］＃", ",,[].={}[]#")
_SPACES = re.compile(r"[^\S \t]|[\u200b\ufeff\x1a]")
_KEY = re.compile(r"(^|[{,])(\s*+)([^\s=,{}\[\]][^=,{}\[\]]*+)(?==)")
_VALUE = re.compile(r"(=\s*+)([^\s=,{}\[\]][^=,{}\[\]]*+)")
_BARE_KEY = re.compile(r"[\w-]+", re.ASCII)
_BARE_VALUE = re.compile(r"true|false|[-+]?(0|[1-9][\d_]*)(\.\d+)?([eE][-+]?\d+)?", re.ASCII)
_DAY = r"(?:\d++(?:[-/.]\d++){2}|(?:\d++ ?年 ?)?\d++ ?月 ?\d++ ?[日号]?)"
_BARE_DAY = re.compile(
    rf"(= *+)({_DAY}(?:[ T]\d++:[\d:.+Z-]++)?)(?=\s*+(?:[,}}]|$))|((?:^|[{{,])\s*+)({_DAY})(?= *+=)"
)
_BARE_LIST = re.compile(r"^(\s*\w+\s*=\s*)([\d.]++(?:\s*+,\s*+[\d.]++){2,})(?=\s*(#.*)?$)")
_DOTTED = re.compile(rf"(?:\.[^.=,\n]*+){{{MAX_NESTING}}}")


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


def _parsed(text: str, checks: Checks) -> dict[str, Any] | None:
    lines = re.split(r"\r\n|\r|\n", text)
    for number, line in enumerate(lines, 1):
        if _DOTTED.search(
            _STRING_OR_COMMENT.sub("", line) if line.count(".") >= MAX_NESTING else ""
        ):
            checks.within(Step("line", number)).add("plan_file.too_deep", limit=MAX_NESTING)
            return None
    repairs, tidied = 0, False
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

        if not tidied:
            lines, tidied = [_outside_strings(line, _tidied) for line in lines], True
            continue
        line, here = lines[number - 1], checks.within(Step("line", number))
        repaired = _repaired(line) if len(line) <= LONGEST_LINE_SHOWN else line
        typed = line.strip()[:LONGEST_LINE_SHOWN]
        if repaired == line or repairs == MAX_REPAIRS:
            here.add("plan_file.not_toml", cause=reason[:100], cure=_cure(reason), line=typed)
            return None
        here.add("plan_file.misspelt_toml", line=typed, meant=repaired.strip())
        lines[number - 1] = repaired
        repairs += 1


def _tidied(code: str) -> str:
    """A wide space can only mean a space. A date in quotes is judged later, with its course."""
    return _BARE_DAY.sub(r'\1\3"\2\4"', _SPACES.sub(" ", code))


def _cure(reason: str) -> Message:
    if "overwrite" in reason or "Duplicate" in reason or "twice" in reason:
        return Message("cure.key_twice")
    if "Unclosed" in reason or "Invalid value" in reason:
        return Message("cure.unclosed")
    return Message("cure.key_value")


def _outside_strings(line: str, change: Callable[[str], str]) -> str:
    parts = _STRING_OR_COMMENT.split(line)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def _repaired(line: str) -> str:
    """The line as it was probably meant."""
    if header := re.fullmatch(r"\s*\[(course|contest|group)\]\s*", line):
        return f"[[{header[1]}]]"
    line = _ANY_QUOTES.sub(lambda found: found[1] or f'"{found[2] or found[3] or ""}"', line)
    line = _outside_strings(
        line, lambda code: re.sub(" ?[:：] ?", " = ", code).translate(_PUNCTUATION)
    )
    line = _BARE_LIST.sub(r"\1[\2]", line)
    line = re.sub(r"^(\s*\w+\s*=\s*\d+),(\d+\s*(#.*)?)$", r"\1.\2", line)
    return _outside_strings(line, lambda code: _VALUE.sub(_value, _KEY.sub(_key, code)))


def _key(found: re.Match[str]) -> str:
    key = found[3].strip()
    return found[0] if _BARE_KEY.fullmatch(key) else f'{found[1]}{found[2]}"{key}" '


def _value(found: re.Match[str]) -> str:
    typed = found[2].rstrip()
    value = unicodedata.normalize("NFKC", typed).lower()
    if with_unit := re.fullmatch(r"0*(\d+\.\d+|\.\d+|\d+) ?(%|h|hours|分|小时|学分)?", value):
        value = with_unit[1] if with_unit[1][0] != "." else f"0{with_unit[1]}"
    if not _BARE_VALUE.fullmatch(value):
        value = f'"{typed}"'
    return found[1] + value + found[2][len(typed) :]
