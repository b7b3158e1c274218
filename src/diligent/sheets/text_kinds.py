"""Tells headers, headings, totals and page numbers apart, where a layout does not mark them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from diligent.sheets.cell_values import is_number, is_value

Role = Callable[[str], object]  # what a header stands for, or nothing for an unknown one

MARKS = ("final", "total", "mark")  # the roles of a mark's column
YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)|学期|学年")
TERM = re.compile(
    r"学期|学年|20\d\d\s*[-/–]\s*\d\d|^(?=.*\d)"
    r".*\b(fall|autumn|winter|spring|summer|term|semester|session|year)\b",
    re.I,
)
# Part of a line of totals or of details. A course's name may have it too.
TOTALS = re.compile(
    r"(total|average|earned|credits)s?\W*(\d|$)|gpa|[合总小]计|平均|绩点|[:：]\s*(\d|$)"
    r"|(^|[\W\d总修得获读计期年课业求际效])学分(?!制)",  # but 创新学分 is a course
    re.I,
)
# Part of a line that heads some of the courses.
HEADING = re.compile(r"^(minor|major)\b|(minor|courses|[:：课])$|[主辅]修|微专业|学位|^\W*$", re.I)
PAGE_NUMBER = re.compile(
    r"(page\s*)?\d+\s*(/|of)\s*\d+|page\s*\d+|-\s*\d+\s*-|([第共]\s*\d+\s*页[\s,，/]*)+", re.I
)
_LETTER_GRADE = re.compile("[A-DF][-+]?")
_PAST_ANY_MARK = re.compile(r"[2-9]\d\d")
_ONLY_TERM = re.compile(
    r"([\d\W第一二三四春夏秋冬季学年度期]|fall|autumn|winter|spring|summer|term|semester|year)+",
    re.I,
)


def is_page_or_term(text: str) -> bool:
    return bool(PAGE_NUMBER.fullmatch(text) or (TERM.search(text) and _ONLY_TERM.fullmatch(text)))


def is_like_a_course(line: str) -> bool:
    """Tell whether a line has words, and then credits and a mark in figures or letters."""
    *_, last = ends = line.split()[-4:] or [""]
    values = sum(is_value(end) and not _PAST_ANY_MARK.match(end) for end in ends)
    values += bool(_LETTER_GRADE.fullmatch(last))
    is_figures = values > 1 and any(map(str.isalpha, line))
    return is_figures and not (TOTALS.search(line) or TERM.search(line))


def is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"


def printed_width(text: str) -> int:
    """Return the width in letters, of which a Chinese character takes two."""
    return len(text) + sum(map(is_wide, text))


def block_width(headers: Sequence[str]) -> int:
    """Count the headers of each of the tables that stand side by side."""
    return headers.index(headers[0], 1) if headers[0] in headers[1:] else len(headers)


def is_header(texts: Iterable[str], role: Role) -> bool:
    """Tell whether these head a table of courses. Some of them may be unknown."""
    texts = list(texts)
    if any(map(is_number, texts)):
        return False
    roles = set(map(role, texts))
    return sum(not roles.isdisjoint(kind) for kind in (["name"], ["credits"], MARKS)) > 1


def unwrapped(lines: Iterable[str]) -> str:
    """Join the lines of one cell. Chinese breaks anywhere, and English at a space or a hyphen.

    >>> unwrapped(["Object-", "Oriented", "Design"]), unwrapped(["高等", "数学", "A"])
    ('Object-Oriented Design', '高等数学A')
    >>> unwrapped(["Algo-", "rithms"])
    'Algorithms'
    """
    text = ""
    for line in filter(None, lines):
        if text[-2:-1].isalpha() and text[-1] == "-" and line[0].islower():
            text = text[:-1] + line
            continue
        closed = not text or text[-1] == "-" or is_wide(text[-1]) or is_wide(line[0])
        text += line if closed else f" {line}"
    return text
