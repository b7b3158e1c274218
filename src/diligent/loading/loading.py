"""Several files and settings, made into one term."""

import os
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace

from diligent.loading.findings import Findings
from diligent.loading.merging import merge_files
from diligent.loading.settings import (
    Files,
    checked_calendar,
    checked_rules,
    choices,
    is_ready_made,
    keys_of,
)
from diligent.model.checks import Checks
from diligent.model.limits import MAX_PLAN_FILE_BYTES
from diligent.model.row_rules import RowRules
from diligent.model.rules import Group, Rules
from diligent.model.term import Term
from diligent.plan_file.reading import (
    PlanFile,
    read_plan_file,
)
from diligent.schools.starter import is_example
from diligent.sheets.limits import MAX_TABLE_BYTES
from diligent.sheets.signatures import is_document
from diligent.text.decoding import decode
from diligent.text.errors import InputError
from diligent.text.messages import Message, Question, Step
from diligent.text.reading import Source, read_bytes, within_limit

File = str | os.PathLike[str] | tuple[str, bytes] | Source


_PLAN_FILES = (".toml", ".toml.txt")  # Notepad adds .txt
_TABLES = (
    *(".csv", ".tsv", ".txt", ".html", ".htm", ".xml", ".pdf"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".et", ".ods"),
)
_PLAN_FILE_LINE = re.compile(
    r"""(?xm) ^[ \t]*(
        \[\[\ *(course|contest|group)\ *\]\] | \[\ *(rules|calendar)\ *[\].]
      | (course|contest|group)\ *=\ *\[ | (rules|calendar)\.\w+\ *= | hours\ *=.*\s*\Z
    )"""
)
_STARTS_AS_TOML = re.compile(r"""(\s|#.*)*+(\Z|\[+ *[A-Za-z]|(?!"?sep=)[\w."' \t-]+=)""")


def load(*files: File, **settings: object) -> Term:
    """Read plan files and tables, in order, as one term. Each is a path, or (name, contents).

    `hours` or any key of `[rules]` or `[calendar]` beats the files' own, and those beat the
    `school`'s. `except` is spelt `except_`, and `today` stands in for the computer's date.
    """
    if not files or not all(map(_is_file, files)):
        raise InputError(Message("file.none"))
    if "except_" in settings:
        settings["except"] = settings.pop("except_")
    findings = Findings()
    term = read_term([open_file(file, findings.checks) for file in files], settings, findings)
    findings.checks.finish()
    assert term  # or there would have been a problem
    return term


def has_extension(name: str, *extensions: str) -> bool:
    return "".join(unicodedata.normalize("NFKC", name).lower().split()).endswith(extensions)


def is_plan_file(source: Source) -> bool:
    """Anything else is a table. Phones and chat apps rename files, so contents count most."""
    if is_document(source.data):
        return False
    if has_extension(source.name, *_PLAN_FILES):
        return True
    text = decode(source.data)
    if text is None:
        return False
    signs = _STARTS_AS_TOML.match(text), _PLAN_FILE_LINE.search(text)
    return all(signs) if has_extension(source.name, *_TABLES) else any(signs)


def _is_file(file: object) -> bool:
    match file:
        case tuple((str(), bytes() | bytearray())):
            return True
    return isinstance(file, str | os.PathLike | Source)


def source_of(file: File, limit: int) -> Source:
    """Bytes may come from a browser, which can start no process. A path never does."""
    if isinstance(file, Source):
        return file
    if isinstance(file, tuple):
        return Source(file[0], within_limit(bytes(file[1]), file[0], limit))
    return Source(os.fsdecode(file), read_bytes(os.fsdecode(file), limit), guarded=True)


def open_file(file: File, checks: Checks) -> PlanFile | Source | None:
    """A table stays as it is, since how it is read depends on settings. None if unreadable."""
    with checks:
        is_named = isinstance(file, str) and has_extension(file, *_PLAN_FILES)
        source = source_of(file, MAX_PLAN_FILE_BYTES if is_named else MAX_TABLE_BYTES)
        if not is_plan_file(source):
            return source
        within_limit(source.data, source.name, MAX_PLAN_FILE_BYTES)
        return read_plan_file(source, checks)
    return None


def read_term(files: Files, given: Mapping[str, object], findings: Findings) -> Term | None:
    """The term, if one can be made. It holds stand-ins wherever `findings` has a problem."""
    checks = findings.checks
    in_force = choices(files, given, checks)
    chosen, groups, ready_made, refused, has_school = in_force
    calendar = checked_calendar(in_force, files, given, checks)
    rules = checked_rules(keys_of(Rules, chosen), files, given, checks)
    row_rules = RowRules(**keys_of(RowRules, chosen), ready_made=ready_made, has_school=has_school)
    readable = _without_examples(files, given, findings)
    built = [group.built(checks) for group in groups]
    readable = _with_groups(readable, built, chosen.get("school", ""))
    if "school" in refused:  # the files would be read by the wrong rules
        readable.append(None)
    merged = merge_files(readable, row_rules, rules, findings, calendar, chosen.get("today"))
    # The student has tried to answer these, and hears what is wrong with the answer.
    checks.problems[:] = [
        found
        for found in checks.problems
        if not (isinstance(found, Question) and found.setting in refused)
    ]
    for found in checks.problems:
        if isinstance(found, Question) and isinstance(chosen.get(found.setting), tuple):
            found.given = tuple(map(str, chosen[found.setting]))
    if merged is None:  # with a file missing, any more problems could be false ones
        return None
    with checks:
        return Term(
            merged.courses,
            merged.contests,
            groups=merged.groups,
            hours=chosen.get("hours"),
            rules=rules,
            calendar=calendar,
            today=chosen.get("today"),
            left_out=findings.left_out,
            warnings=findings.warnings,
            source=tuple(Step("file", file.name) for file in files if file),
        )
    return None


def _without_examples(files: Files, given: Mapping[str, object], findings: Findings) -> Files:
    """Those in a copy of a school count only while there is no other course."""
    plans = [file for file in files if isinstance(file, PlanFile)]
    copies = [file for file in plans if is_ready_made(file, given)]
    examples = [course for file in copies for course in file.courses if is_example(course)]
    if len(plans) == len(files) and len(examples) == sum(len(file.courses) for file in plans):
        return files
    for course in examples:
        findings.leave_out(course.name, "school.only_an_example", course.place[:1])
    return [
        replace(file, courses=[course for course in file.courses if course not in examples])
        if isinstance(file, PlanFile) and file in copies
        else file
        for file in files
    ]


def _with_groups(files: Files, groups: list[Group], school: str) -> list[PlanFile | Source | None]:
    """The first plan file gets them all. With none, they are the school's alone."""
    for at, file in enumerate(files):
        if isinstance(file, PlanFile):
            return [*files[:at], replace(file, groups=groups), *files[at + 1 :]]
    return [PlanFile(school, groups=groups), *files] if groups else list(files)
