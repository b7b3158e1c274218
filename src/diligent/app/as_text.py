"""Text, squeezed into letters that survive a link or a chat: gzip in Base64 for addresses."""

import re
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress

_GZIP = 16 + zlib.MAX_WBITS


def squeezed(text: str) -> str:
    return urlsafe_b64encode(zlib.compress(text.encode(), 9, _GZIP)).decode().rstrip("=")


def unsqueezed(letters: str, most_bytes: int) -> str | None:
    """Return None if it is damaged, cut short or too large. Whatever follows it is passed over.

    >>> unsqueezed(squeezed("高数") + " Sent from my phone", 10), unsqueezed(squeezed("高数"), 5)
    ('高数', None)
    """
    letters = re.sub(r"[^\w-]", "", letters, flags=re.ASCII)
    with suppress(ValueError, zlib.error):
        unpacker = zlib.decompressobj(_GZIP)
        data = urlsafe_b64decode(letters + "A" * (-len(letters) % 4))
        text = unpacker.decompress(data, most_bytes + 1)
        return text.decode() if unpacker.eof and len(text) <= most_bytes else None
    return None
