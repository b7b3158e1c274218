"""A line that TOML refuses, as the student probably meant it."""

import re
import unicodedata
from collections.abc import Callable

_STRING_OR_COMMENT = re.compile(r"""("(?:[^"\\]|\\.)*+"|'[^']*+'|#.*)""")
_ANY_QUOTES = re.compile(
    r"""("[^"]*+"|#.*)|[“”＂‘’「]([^“”＂"‘’」]*+)[“”＂"‘’」]|"([^"“”]*+)[“”]"""
)
_PUNCTUATION = str.maketrans("，、【】。＝｛｝［］＃；", ",,[].={}[]#;")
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

_COLON = re.compile(r"(?!(?<== \d):\d|(?<==\d):\d) ?[:：] ?")  # but a class may be 2:1
_BARE_FRACTION = re.compile(r"([\[,] *)([\d.]+/[\d.]+)(?= *[,\]])")
_SENTENCE_END = re.compile(r"""^(\s*\w+\s*=(?:"[^"]*"|[^"#])*?)(?:\s*[,.;])+(?=\s*(#.*)?$)""")


def without_strings(line: str) -> str:
    return _STRING_OR_COMMENT.sub("", line)


def tidied(line: str) -> str:
    """Mend what needs no word: a wide space, or a bare date, which is judged with its course."""
    if line.lstrip().startswith("```"):  # a fence that was copied from a chat or the manual
        return ""
    return _outside_strings(line, lambda code: _BARE_DAY.sub(r'\1\3"\2\4"', _SPACES.sub(" ", code)))


def _outside_strings(line: str, change: Callable[[str], str]) -> str:
    parts = _STRING_OR_COMMENT.split(line)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def repaired(line: str) -> str:
    """Return the line as it was probably meant."""
    if header := re.fullmatch(r"\s*\[(course|contest|group)\]\s*", line):
        return f"[[{header[1]}]]"
    line = _ANY_QUOTES.sub(lambda found: found[1] or f'"{found[2] or found[3] or ""}"', line)
    line = _outside_strings(line, lambda code: _COLON.sub(" = ", code).translate(_PUNCTUATION))
    line = _SENTENCE_END.sub(r"\1", line)
    line = _outside_strings(line, lambda code: _BARE_FRACTION.sub(r'\1"\2"', code))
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
