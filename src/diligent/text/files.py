"""Writing a file so that it is either whole or not there."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from diligent.text.errors import InputError
from diligent.text.messages import Message, cause_of, in_file


def write_atomically(path: Path, data: bytes, *, overwrite: bool) -> None:
    """Write beside `path`, then move into place. A link is followed, and keeps pointing there."""
    place = in_file(str(path))
    target = Path(os.path.realpath(path))
    draft = beside(target)
    try:
        if target.exists() and not target.is_file():  # a device must never be replaced
            raise InputError(Message("file.folder" if target.is_dir() else "file.special", place))
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            with suppress(OSError):  # a private file stays private
                shutil.copymode(target, draft)
            draft.replace(target)
        else:
            _move_if_absent(draft, target)
    except FileExistsError:
        raise InputError(Message("file.exists", place)) from None
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_files(files: dict[str, bytes], folder: Path) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def write_folder(folder: Path, files: dict[str, bytes]) -> None:
    """Write a folder beside its place, then swap it for whatever is there."""
    workshop = beside(folder)
    workshop.mkdir()
    new, old = workshop / "new", workshop / "old"
    try:
        write_files(files, new)
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(workshop, ignore_errors=True)


def beside(path: Path) -> Path:
    """Return an unused name in the same folder, from which a rename is atomic."""
    return path.parent / f".diligent-{os.urandom(8).hex()}"


def unwritable(path: Path, error: OSError) -> InputError:
    place = in_file(str(path))
    if isinstance(error, FileNotFoundError) and not path.parent.exists():
        return InputError(Message("file.no_folder", place))
    return InputError(Message("file.unwritable", place, cause=cause_of(error)))


def _move_if_absent(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)  # unlike a rename, this refuses a name that is taken
    except OSError:
        if os.path.lexists(target):
            raise FileExistsError from None
        draft.rename(target)  # memory sticks and some shares have no hard links
