"""Writing a file so that it is either whole or not there."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from diligent.text.errors import InputError, printable


def write_atomically(path: Path, data: bytes, *, overwrite: bool) -> None:
    """Write beside `path`, then move into place. A link is followed, and keeps pointing there."""
    name = printable(str(path))
    target = Path(os.path.realpath(path))
    draft = beside(target)
    try:
        if target.exists() and not target.is_file():  # a device must never be replaced
            kind = "a folder" if target.is_dir() else "not an ordinary file"
            raise InputError(f"{name}: this is {kind}; name a file to write")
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
        raise InputError(f"{name}: already exists; remove it, or choose another name") from None
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def beside(path: Path) -> Path:
    """An unused name in the same folder, from which a rename is atomic."""
    return path.parent / f".diligent-{os.urandom(8).hex()}"


def unwritable(path: Path, error: OSError) -> InputError:
    name = printable(str(path))
    if isinstance(error, FileNotFoundError) and not path.parent.exists():
        return InputError(f"{name}: its folder does not exist; create it, or choose another")
    return InputError(f"{name}: cannot be written ({error.strerror}); choose another place")


def _move_if_absent(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)  # unlike a rename, this refuses a name that is taken
    except OSError:
        if os.path.lexists(target):
            raise FileExistsError from None
        draft.rename(target)  # memory sticks and some shares have no hard links
