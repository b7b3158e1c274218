"""Files as editors and spreadsheets save them, turned into text."""

from __future__ import annotations

import codecs
import sys

from diligent.text.errors import InputError, printable

STANDARD_INPUT = "standard input"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: str | None, limit: int) -> bytes:
    """The contents of a file, or of standard input for None, if it is within `limit` bytes."""
    name = STANDARD_INPUT if path is None else printable(path)
    try:
        if path is not None:
            with open(path, "rb") as file:
                data = file.read(limit + 1)
        elif sys.stdin is None:
            raise InputError(f"{name} is closed; name a file instead")
        else:
            data = sys.stdin.buffer.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file; check the name and the folder") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder; name a file in it") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from None
    if len(data) > limit:
        raise InputError(f"{name}: larger than the limit of {limit >> 20} MiB; split it up")
    return data


def decode(data: bytes, name: str) -> str:
    """Read UTF-8, UTF-16 or UTF-32, or else the Chinese or the Western code page of Windows."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and (encoding != "gb18030" or _looks_chinese(text)):
            return text
    raise InputError(f"{name}: this is not text, or it is damaged; save it as UTF-8 text")


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:4096]
    if b"\0" in head:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "gb18030", "cp1252", "gbk"]


def _looks_chinese(text: str) -> bool:
    # Western accents can pair up with letters to make valid GBK, but only its rare characters.
    plain = len(text.encode("ascii", "ignore"))
    common = (len(text.encode("gb2312", "ignore")) - plain) // 2
    return 3 * common >= len(text) - plain
