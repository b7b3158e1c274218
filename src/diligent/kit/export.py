"""Writes a package to disk, either whole or not at all."""

import os
import re
import shutil
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from diligent.kit import package
from diligent.text.errors import InputError, printable
from diligent.text.files import beside, unwritable, write_atomically

_UNIX = 3
_READABLE_FILE = 0o100644


def export(judge: str, path: Path, overwrite: bool) -> None:
    if os.path.lexists(path) and not overwrite:
        raise _refusal(path, "already exists; choose another name, or add --force to replace it")
    if judge == "hydro":
        write_atomically(path, _zipped(package.hydro()), overwrite=overwrite)
        return
    folder = Path(os.path.realpath(path))
    try:
        _check_folder(path, folder)
        _write_folder(folder, package.kattis())
    except OSError as error:
        raise unwritable(path, error) from None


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
            raise _refusal(path, "this is a file; a Kattis package is a folder")
        if Path.cwd().is_relative_to(folder):
            raise _refusal(path, "this holds the current folder; run the command from outside it")
        if any(folder.iterdir()) and not (folder / "problem.yaml").is_file():
            raise _refusal(path, "not a problem package, so it is left alone; choose another name")
    if not re.fullmatch("[a-z0-9]+", folder.name):
        raise _refusal(path, 'Kattis needs a name of lower-case letters and digits; try "diligent"')


def _write_folder(folder: Path, files: dict[str, str]) -> None:
    workshop = beside(folder)
    workshop.mkdir()
    new, old = workshop / "new", workshop / "old"
    try:
        for name, text in files.items():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).write_bytes(text.encode())
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(workshop, ignore_errors=True)


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"{printable(str(path))}: {reason}")
