"""Turns bytes into text with the standard library alone, as `diligent solve` needs."""

from __future__ import annotations

import codecs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

STANDARD_INPUT = "standard input"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, detect: Callable[[bytes], str | None] = lambda _: None) -> str | None:
    """Return the text, or None if it is no text. `detect` is asked only if it is not Unicode."""
    for encoding in _encodings(data, detect):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    return None


def _encodings(data: bytes, detect: Callable[[bytes], str | None]) -> Iterator[str]:
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    head = data[:4096]
    if marked:
        yield marked[0]
    elif b"\0" in head:
        yield "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        yield "utf-8"
        yield from filter(None, [detect(data)])
        yield from ["gb18030", "cp1252"] if _looks_chinese(data) else ["cp1252", "gbk"]


def _looks_chinese(data: bytes) -> bool:
    # Western accents can pair up with letters to make valid GBK, but only its rare characters.
    text = data.decode("gb18030", "replace")
    plain = len(text.encode("ascii", "ignore"))
    common = (len(text.encode("gb2312", "ignore")) - plain) // 2
    return 3 * common >= len(text) - plain
