"""Transcripts and other tables, as people save them.

A file becomes sheets (`formats`), sheets become tables (`layout`), and the rows that count
(`selection`) become courses (`attempts`, `retakes`) and contests (`contests`).
"""

import unicodedata

_EXTENSIONS = (".csv", ".tsv", ".txt", ".html", ".htm", ".xlsx", ".xlsm", ".xls", ".ods")


def has_extension(path: str, *extensions: str) -> bool:
    return "".join(unicodedata.normalize("NFKC", path).lower().split()).endswith(extensions)


def is_table(path: str) -> bool:
    """Any other file is a plan file, and so is one to whose name Notepad has added .txt."""
    return has_extension(path, *_EXTENSIONS) and not has_extension(path, ".toml.txt")
