"""The files and keywords that a caller gives, opened and told apart."""

import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from diligent.model.checks import Checks, argument
from diligent.model.declaring import settings_of
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.record import Record
from diligent.model.remarks import Findings
from diligent.model.term import Term
from diligent.plan_file.reading import read_plan_file
from diligent.record.combining import given_outright
from diligent.record.estimating import Totals
from diligent.sheets.limits import MAX_TABLE_BYTES
from diligent.sheets.signatures import is_document
from diligent.text.decoding import decode
from diligent.text.errors import InputError
from diligent.text.messages import Message
from diligent.text.reading import Source, read_bytes, within_limit

File = str | os.PathLike[str] | tuple[str, bytes] | Source

# Flags and keywords that no plan file holds.
NOT_SETTINGS = {"today": settings_of(Term)["today"], **settings_of(Totals)}

_PLAN_FILES = (".toml", ".toml.txt")  # Notepad adds .txt
_TABLES = (
    *(".csv", ".tsv", ".txt", ".html", ".htm", ".xml", ".pdf"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".et", ".ods"),
)
_PLAN_FILE_LINE = r"""(?xm) ^[ \t]*(
        \[\[\ *(course|contest|group)\ *\]\] | \[\ *(rules|calendar)\ *[\].]
      | (course|contest|group)\ *=\ *\[ | (rules|calendar)\.\w+\ *= | hours\ *=.*\s*\Z
    )"""
_STARTS_AS_TOML = r"""(\s|#.*)*+(\Z|\[+ *[A-Za-z]|(?!"?sep=)[\w."' \t-]+=)"""


def open_files(files: Sequence[File]) -> tuple[list[Record | Source], list[Message]]:
    """Read each plan file, and return the problems of any file that cannot be opened.

    A table stays as it is, since how it is read depends on the rules.
    """
    if not files or not all(map(_is_file, files)):
        raise InputError(Message("file.none"))
    checks, opened = Checks(), list[Record | Source]()
    for file in files:
        with checks:
            is_named = isinstance(file, str) and has_extension(file, *_PLAN_FILES)
            source = source_of(file, MAX_PLAN_FILE_BYTES if is_named else MAX_TABLE_BYTES)
            opened.append(read_plan_file(source) if is_plan_file(source) else source)
    return opened, checks.problems


def split_settings(keywords: Mapping[str, object]) -> tuple[Record, Totals, date | None]:
    """Check a caller's keywords, and return the settings among them, the totals and the day."""
    settings = {"except" if key == "except_" else key: value for key, value in keywords.items()}
    checks, others = Checks(), dict[str, Any]()
    for key, setting in NOT_SETTINGS.items():
        with checks:
            others[key] = argument(setting.check, key, settings.pop(key, None))
    if others.get("usual_hours") and settings.get("unmarked") is None:
        settings["unmarked"] = "open"
    given, today = given_outright(settings, NOT_SETTINGS), others.pop("today", None)
    given = replace(given, findings=Findings([*given.findings, *checks.problems]))
    return given, Totals(**others), today


def has_extension(name: str, *extensions: str) -> bool:
    return "".join(unicodedata.normalize("NFKC", name).lower().split()).endswith(extensions)


def is_plan_file(source: Source) -> bool:
    """Tell a plan file from a table. Phones and chat apps rename files, so contents count most."""
    if is_document(source.data):
        return False
    if has_extension(source.name, *_PLAN_FILES):
        return True
    text = decode(source.data)
    if text is None:
        return False
    signs = re.match(_STARTS_AS_TOML, text), re.search(_PLAN_FILE_LINE, text)
    return all(signs) if has_extension(source.name, *_TABLES) else any(signs)


def _is_file(file: object) -> bool:
    match file:
        case tuple((str(), bytes() | bytearray())):
            return True
    return isinstance(file, str | os.PathLike | Source)


def source_of(file: File, limit: int) -> Source:
    """Open a file.

    Only a path is guarded, since bytes may come from a browser, with no processes.
    """
    if isinstance(file, Source):
        return file
    if isinstance(file, tuple):
        return Source(file[0], within_limit(bytes(file[1]), file[0], limit))
    return Source(os.fsdecode(file), read_bytes(os.fsdecode(file), limit), guarded=True)
