import errno
import os

import pytest

from diligent.text.errors import InputError
from diligent.text.files import write_atomically

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize("hard_links", [True, False])
def test_overwrites_only_when_told_to(tmp_path, monkeypatch, hard_links):
    if not hard_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    path = tmp_path / "plan"
    write_atomically(path, b"first", overwrite=False)
    with pytest.raises(InputError, match="plan: already exists"):
        write_atomically(path, b"second", overwrite=False)
    assert path.read_bytes() == b"first"
    write_atomically(path, b"third", overwrite=True)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"third", [path])


def test_a_failure_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    path = tmp_path / "plan"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(InputError, match=r"plan: cannot be written \(the disk is full"):
        write_atomically(path, b"new", overwrite=True)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


def test_bad_places_are_named(tmp_path):
    with pytest.raises(InputError, match="plan: its folder does not exist"):
        write_atomically(tmp_path / "none" / "plan", b"", overwrite=True)
    with pytest.raises(InputError, match="this is a folder"):
        write_atomically(tmp_path, b"", overwrite=True)


@posix_only
def test_permissions_follow_the_umask_or_the_old_file(tmp_path):
    path = tmp_path / "plan"
    before = os.umask(0o027)
    try:
        write_atomically(path, b"", overwrite=False)
    finally:
        os.umask(before)
    assert path.stat().st_mode & 0o777 == 0o640
    path.chmod(0o600)
    write_atomically(path, b"", overwrite=True)
    assert path.stat().st_mode & 0o777 == 0o600


@posix_only
def test_links_are_followed_and_special_files_are_spared(tmp_path):
    (tmp_path / "link").symlink_to("plan")
    write_atomically(tmp_path / "link", b"new", overwrite=True)
    assert (tmp_path / "plan").read_bytes() == b"new"
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        write_atomically(tmp_path / "pipe", b"", overwrite=True)
