"""The forms in which credits and marks are printed, such as (3.0), 3.00/3.00, 55* or 60(免修).

Each pattern takes a whole cell apart, and leaves its user to check that `value` is a number.
"""

import re

LONGEST_VALUE = 100

BRACKETED = re.compile(r"\( *(?P<value>.+?) *\)")
# Credits attempted and earned, or a mark and its maximum.
PAIR = re.compile(r"(?P<value>[^/]+?) */ *(?P<other>[^/]+)")
BREAKDOWN = re.compile(
    r"(?P<value>[\d.]+)[-:/ ]+(?:[\d.]+[-:/ ]+){2,3}(?P<total>[\d.]+)"
)  # L-T-P-C
SIGNED = re.compile(r"(?P<before>[*#△▲]*) ?(?P<value>.+?) ?(?P<after>[*#△▲]*)")
NOTE_AFTER = re.compile(r"(?P<value>.+?) ?[(（\[【] ?(?P<note>[^\W\d_][^\d()]*?) ?[)）\]】]")
NOTE_BEFORE = re.compile(r"(?P<note>[^\W\d_]\D*?) ?[(（\[【] ?(?P<value>[^()]+?) ?[)）\]】]")

_NUMBER = re.compile(r"\d+([.,．]\d+)?")
# Where the columns are not yet known, 英语(4), C#, Lab #1 and 4 (Lab) may be parts of names.
_PART_OF_A_NAME = re.compile(r"[^\d(*]|.*[#△▲]|.[^(（]* ")
_FORMS = {"credits": (BRACKETED, PAIR, BREAKDOWN), "mark": (PAIR, NOTE_AFTER, SIGNED)}
_WITH_UNIT = {
    "credits": re.compile(r"(\d{1,3}([.,．]\d+)?)(学分)?"),
    "mark": re.compile(r"(\d{1,3}([.,．]\d+)?)[%分]?"),
}


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def printed_number(kind: str, text: str) -> str:
    """Return the first number of a word that is printed as "credits" or a "mark", or else "".

    >>> [printed_number("mark", text) for text in ("85%", "*55", "60(免修)", "(3.0)", "#1")]
    ['85', '55', '60', '', '']
    """
    if kind not in _FORMS or len(text) > LONGEST_VALUE or _PART_OF_A_NAME.match(text):
        return ""
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS[kind])), None)
    parts = found.groupdict() if found else {"value": text}
    number = _WITH_UNIT[kind].fullmatch(parts["value"])
    return number[1] if number and is_number(parts.get("other", "0")) else ""


def is_value(text: str) -> bool:
    """Tell whether this is printed as credits or a mark are, in figures and signs alone."""
    return not any(map(str.isalpha, text)) and any(printed_number(kind, text) for kind in _FORMS)
