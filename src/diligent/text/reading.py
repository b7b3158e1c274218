"""Reads a file's bytes and text. `diligent solve` passes through here, so messages load late."""

from __future__ import annotations

import io
import sys

from diligent.text.decoding import STANDARD_INPUT, decode
from diligent.text.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from diligent.text.messages import Place

_PIECE = 1 << 20


class Source:
    """A file's name and contents. A `guarded` workbook or PDF is read in a child process."""

    def __init__(self, name: str, data: bytes, guarded: bool = False) -> None:
        self.name = name
        self.data = data
        self.guarded = guarded


def read_bytes(path: str | None, limit: int) -> bytes:
    """Return the contents of a file, or of standard input for None. Refuse more than `limit`."""
    name = STANDARD_INPUT if path is None else path
    try:
        if path is not None:
            with open(path, "rb") as file:
                data = _at_most(file, limit + 1)
        elif sys.stdin is None:
            raise _error("file.closed", name)
        else:
            data = _at_most(sys.stdin.buffer, limit + 1)
    except FileNotFoundError:
        raise _error("file.missing", name) from None
    except IsADirectoryError:
        raise _error("file.folder", name) from None
    except OSError as error:
        from diligent.text.messages import cause_of

        raise _error("file.unreadable", name, cause=cause_of(error)) from None
    return within_limit(data, name, limit)


def _at_most(file: BinaryIO, size: int) -> bytes:
    # One read would reserve all of `size` at once, which a judge's limit on memory may forbid.
    data = io.BytesIO()
    while data.write(file.read(_PIECE)) == _PIECE and data.tell() < size:
        pass
    return data.getvalue()


def within_limit(data: bytes, name: str, limit: int) -> bytes:
    if len(data) > limit:
        raise _error("file.too_large", name, limit=limit >> 20)
    return data


def text_of(data: bytes, place: Place) -> str:
    """Return the text of a table or a plan file, whichever encoding it was saved in."""
    from diligent.text.code_pages import likely_code_page

    text = decode(data, likely_code_page)
    if text is None:
        raise _error("file.not_text", str(place[0].name))
    return text


def _error(kind: str, name: str, **values: object) -> InputError:
    from diligent.text.messages import Message, in_file

    return InputError(Message(kind, in_file(name), **values))
