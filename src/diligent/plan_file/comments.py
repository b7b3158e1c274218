"""The comments of a plan file, by the section that they belong to."""

import re
from collections import Counter, defaultdict

Section = tuple[str, int]  # such as ("course", 2). The top of the file is ("", 0).

_STRING = r'''"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+\''''
_LINE = re.compile(rf"(?P<code>(?:{_STRING}|[^#\n])*+)(?:#(?P<comment>[^\n]*))?\n", re.S)
_HEADER = re.compile(r"""\[\[?\s*["']?(\w+)["']?\s*\]\]?""")
_REMARKS = ("left_out", "warning")
_KEY = re.compile(r"(\w+)\s*=")


def comments_in(text: str) -> dict[Section, str]:
    """Return the comments of valid TOML. One right above a header belongs to that section.

    >>> comments_in('# Mine\\n\\n# Hard\\n[[course]]\\nname = "C#"  # in English\\n')
    {('', 0): 'Mine', ('course', 0): 'Hard\\nname: in English'}
    """
    if "#" not in text:
        return {}
    found: dict[Section, list[str]] = defaultdict(list)
    seen: Counter[str] = Counter()
    section: Section = ("", 0)
    waiting: list[str] = []
    for line in _LINE.finditer(re.sub(r"\r\n?", "\n", text) + "\n\n"):
        code, comment = line["code"].strip(), line["comment"]
        if header := _HEADER.fullmatch(code):
            # A remark has no place for a comment, so those of remarks join the ones at the top.
            section = ("", 0) if header[1] in _REMARKS else (header[1], seen[header[1]])
            seen[header[1]] += 1
        if comment is not None:
            key = _KEY.match(code)
            waiting.append(f"{key[1]}: {comment.strip()}" if key else comment.removeprefix(" "))
        if waiting and (code or comment is None):
            found[section] += waiting
            waiting = []
    return {section: "\n".join(lines) for section, lines in found.items()}


def as_comment(text: str) -> str:
    lines = (re.sub(r"[\0-\x08\x0b-\x1f\x7f]", " ", line) for line in text.splitlines())
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)
