"""Detects the code page of a table or a plan file that was not saved as Unicode."""

import re
from contextlib import suppress
from itertools import islice

CANDIDATES = ("gb18030", "big5hkscs", "cp1252")  # as chardet names them

# chardet weighs the first 16 kB, where a page's styles or a plan's keys would drown the names.
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,12}+[\x80-\xff][0-9@-\xff]*")
_MOST_WORDS = 2000
_LEAST_CONFIDENCE = 0.02  # below this it often errs, and `decode` does better alone


def likely_code_page(data: bytes) -> str | None:
    """Return the codec for bytes that are not UTF-8, or None if they give too little to go on."""
    with suppress(UnicodeDecodeError):
        data.decode("gb2312")  # everyday simplified Chinese, of which one word can pass for Big5
        return "gb18030"

    import chardet

    words = b" ".join(word[0] for word in islice(_NON_ASCII_WORD.finditer(data), _MOST_WORDS))
    found = chardet.detect(
        words,
        include_encodings=(*CANDIDATES, "utf-8"),
        no_match_encoding="utf-8",
        compat_names=False,
    )
    if found["encoding"] not in CANDIDATES or found["confidence"] < _LEAST_CONFIDENCE:
        return None
    return "cp950" if found["encoding"] == "big5hkscs" else found["encoding"]  # as Windows saves it
