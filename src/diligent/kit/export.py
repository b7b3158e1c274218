"""Writes a package or a single file to disk, either whole or not at all."""

import os
import re
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile, ZipInfo

from diligent.kit import package
from diligent.text.errors import InputError, printable
from diligent.text.files import unwritable, write_atomically, write_folder

_UNIX = 3
_READABLE_FILE = 0o100644
_NO_PACKAGE = "not a problem package, so it is left alone; choose another name"


def export(judge: str, path: Path, overwrite: bool) -> None:
    """Hydro takes a zip. A Kattis package is a folder, or a zip for DOMjudge if it is so named."""
    try:
        if judge == "hydro" or path.name.lower().endswith(".zip"):
            _check_zip(judge, path)
            _check_free(path, overwrite)
            files = package.hydro() if judge == "hydro" else package.kattis()
            write_atomically(path, _zipped(files), overwrite=overwrite)
        else:
            folder = Path(os.path.realpath(path))
            _check_folder(path, folder)
            _check_free(path, overwrite)
            write_folder(folder, {name: text.encode() for name, text in package.kattis().items()})
    except OSError as error:
        raise unwritable(path, error) from None


def save(text: str, path: Path, overwrite: bool) -> None:
    if os.path.isfile(path):
        _check_free(path, overwrite)
    write_atomically(path, text.encode(), overwrite=overwrite)


def _check_free(path: Path, overwrite: bool) -> None:
    if os.path.lexists(path) and not overwrite:
        raise _refusal(path, "already exists; choose another name, or add --force to replace it")


def _check_zip(judge: str, path: Path) -> None:
    if not path.name.endswith(".zip"):
        raise _refusal(path, 'the judge needs a name that ends in .zip; try "diligent.zip"')
    if judge == "kattis" and not re.search("[A-Za-z0-9_-]", path.name.removesuffix(".zip")):
        reason = "DOMjudge makes the problem's ID from the name's English letters and digits"
        raise _refusal(path, f'{reason}; try "diligent.zip"')
    if path.exists() and not (path.is_file() and _is_empty_or_package(path)):
        raise _refusal(path, _NO_PACKAGE)


def _is_empty_or_package(file: Path) -> bool:
    """A package has `problem.yaml` at its root or, for Hydro, in the folder that holds it all."""
    try:
        with ZipFile(file) as archive:
            names = archive.namelist()
    except (BadZipFile, NotImplementedError, ValueError):
        return file.stat().st_size == 0
    tops = {name.partition("/")[0] for name in names}
    return "problem.yaml" in names or (len(tops) == 1 and f"{tops.pop()}/problem.yaml" in names)


def _zipped(files: dict[str, str]) -> bytes:
    """Zip with no dates and no compression, so that every machine writes the same bytes."""
    buffer = BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, text in files.items():
            entry = ZipInfo(name)
            entry.create_system, entry.external_attr = _UNIX, _READABLE_FILE << 16
            archive.writestr(entry, text)
    return buffer.getvalue()


def _check_folder(path: Path, folder: Path) -> None:
    if folder.exists():  # It will be replaced whole, so a mistyped path must not get through.
        if not folder.is_dir():
            raise _refusal(path, "this is a file; name a folder, or a .zip for DOMjudge")
        if Path.cwd().is_relative_to(folder):
            raise _refusal(path, "this holds the current folder; run the command from outside it")
        if any(folder.iterdir()) and not (folder / "problem.yaml").is_file():
            raise _refusal(path, _NO_PACKAGE)
    if not re.fullmatch("[a-z0-9]+", folder.name):
        raise _refusal(path, 'Kattis needs a name of lower-case letters and digits; try "diligent"')


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"{printable(str(path))}: {reason}")
