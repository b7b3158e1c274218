"""The forms in which a cell may hold a date, alone or after a mark."""

import re
import unicodedata

from diligent.sheets.cell_values import is_number

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)

_GAP = r"(?: ?[-/.,] ?| )"
_MONTH = rf"(?P<m>(?:{'|'.join(name[:3] for name in MONTHS)})[a-z]{{0,6}})"
_DAY = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_YEAR = rf"(?:{_GAP}(?P<y>\d{{4}}|\d\d))?"
_FORMS = [
    re.compile(form, re.A)
    for form in (
        rf"(?P<y>\d{{4}}){_GAP}(?P<m>\d\d?)(?:{_GAP}(?P<d>\d\d?)日?)?",
        rf"(?P<y>\d{{4}}){_GAP}{_MONTH}{_GAP}(?P<d>\d\d?)",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        r"(?:(?P<y>\d{4}|\d\d) ?年 ?)?(?P<m>\d\d?) ?月(?: ?(?P<d>\d\d?) ?[日号]?)?",
        rf"{_DAY}{_GAP}?(?:of )?{_MONTH}\.?{_YEAR}",
        rf"{_MONTH}\.?{_GAP}?{_DAY}{_YEAR}",
        rf"{_MONTH}\.?{_GAP}(?P<y>\d{{4}})",
        r"(?P<first>\d\d?)( ?[-/.] ?)(?P<second>\d\d?)(?:\2(?P<third>\d{4}|\d\d?))?",
    )
]
_WEEKDAY_OR_TIME = re.compile(
    r"""(?x) 第(\d\d?|[一二三四五六七八九十]{1,3})周 | (?<![-/.\d月])\d\d?周
    | (星期|周|礼拜)([一二三四五六日天]|[1-7](?![\d月]))
    | (第|(?<![-/.\d]))\d\d?([-~,]\d\d?)*大?[节场] | 第[一二三四五六]大?[节场]
    | (?<![a-z])(week|wk|periods?|session|slot)\s?\d\d?(-\d\d?)?(?!\d)
    | [上中下]午 | [早晚]上
    | (?<![a-z])(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?(?![a-z])\.?
    | ((?<=\d)t|at\s)? (?<!\d)\d\d?(:\d\d(:\d\d(\.\d+)?)?(\s?[ap]\.?m\.?)?|\s?[ap]\.?m\.?|点半?)
      (\s?[-+~–—至]+\s?\d\d?(:\d\d|点半?)?(\s?[ap]\.?m\.?)?|z)?
    | [()\[\]【】]"""
)
_OTHER_NUMBERS = re.compile(r"\d \d|\d{5}")  # as likely to be several cells, or a course's code
_AFTER_A_MARK = re.compile(r"\s*([(（])|\s*[,/](?=\s|\d{4})|\s+([-–—]|on)?", re.I)
_LONGEST_MARK = 20
_LONGEST = 100


def without_time(text: str) -> str:
    """Return a cell in plain lower case, without the week, the weekday and the time of day."""
    text = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).lower()
    return " ".join(_WEEKDAY_OR_TIME.sub(" ", text).split()).strip("' ,.;/")


def date_fields(text: str) -> dict[str, str]:
    """Return a date's y, m and d or, where their order is open, its first, second and third.

    >>> date_fields("12 Jan"), date_fields("1/2"), date_fields("week 18")
    ({'d': '12', 'm': 'jan'}, {'first': '1', 'second': '2'}, {})
    """
    found = next(filter(None, (form.fullmatch(text.lower()) for form in _FORMS)), None)
    return {key: field for key, field in found.groupdict().items() if field} if found else {}


def resembles_date(text: str) -> bool:
    """Tell whether a cell that should hold a number may be a date or a time instead."""
    rest = without_time(text)
    is_only_a_time = not rest and any(map(str.isdigit, text))
    return is_only_a_time or (bool(date_fields(rest)) and not is_number(rest))


def is_date(text: str) -> bool:
    """Tell whether this can be nothing but a date, whichever column it is in."""
    fields = date_fields(text)
    has_year = len(fields.get("y") or fields.get("third", "")) > 1
    # 2026-01 may be a term, and "85 Jan 2026" must not become a mark and a month.
    return has_year and (len(fields) == 3 or "年" in text) and not _OTHER_NUMBERS.search(text)


def without_date(text: str) -> str:
    """Return a mark without the exam's date, which some transcripts print after it.

    >>> without_date("27 - 30/01/2026"), without_date("B+ (Jan 2026)"), without_date("30/01/2026")
    ('27', 'B+', '30/01/2026')
    """
    for gap in _AFTER_A_MARK.finditer(text if len(text) <= _LONGEST else "", 1):
        rest = text[gap.end() :].strip()
        if gap[1] and rest.endswith((")", "）")):  # in brackets, a month will do
            inner = rest[:-1].strip()
            is_dated = is_date(inner) or date_fields(inner).keys() == {"y", "m"}
        else:
            is_dated = not gap[1] and is_date(rest)
        if is_dated and gap.start() <= _LONGEST_MARK:
            return text[: gap.start()]
    return text
