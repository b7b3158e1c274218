"""The form in which headers, words and names are compared."""

import re
import unicodedata
from functools import lru_cache

_UNSEEN = re.compile(r"[\s\u200b-\u200f\u2060\ufeff]")
_DASHES = str.maketrans("‐‑‒–—―−", "-------")


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Without differences of case, spacing or width."""
    return _UNSEEN.sub("", unicodedata.normalize("NFKC", text)).casefold().translate(_DASHES)
