"""The first bytes of a workbook and a PDF. They stand apart so that a plan loads no reader."""

import re

WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
PDF = re.compile(rb"(\xef\xbb\xbf)?\s*%PDF")  # a server's script may print blank lines first


def is_document(data: bytes) -> bool:
    return data.startswith(WORKBOOK) or bool(PDF.match(data))
