"""Fetches a pinned package, from the cache or else from its registry.

pip and npm do the downloading, because they know the user's mirrors, proxies and certificates.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path

from diligent.app.packing.pins import PYTHON, Package
from diligent.app.packing.tools import node_program, run_tool
from diligent.text.errors import InputError
from diligent.text.messages import Message


def fetch(package: Package, progress: Callable[[Message], None]) -> bytes:
    cache = Path(os.environ.get("DILIGENT_CACHE") or user_cache_path("diligent", appauthor=False))
    kept = cache / f"{package.name}-{package.version}"
    with suppress(OSError):
        if _matches_pin(package, data := kept.read_bytes()):
            return data

    progress(Message("build.downloading", package=str(package)))
    data = _download(package)
    if not _matches_pin(package, data):
        raise InputError(Message("build.wrong_hash", package=str(package)))
    try:
        cache.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(data)  # a copy that is cut short fails its hash, and is fetched again
    except OSError as error:
        progress(Message("build.not_cached", folder=str(cache), cause=error.strerror))
    return data


def _matches_pin(package: Package, data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == package.sha256


def _download(package: Package) -> bytes:
    with TemporaryDirectory() as folder:
        if package.registry == "pypi":
            command = [sys.executable, "-m", "pip", "download", "--dest", folder, "--no-deps"]
            command += ["--only-binary=:all:", "--disable-pip-version-check"]
            command += ["--python-version", PYTHON, "--platform", package.platform]
            failure, wanted = "build.no_wheel", f"{package.name}=={package.version}"
        else:
            command = [node_program("npm"), "pack", "--pack-destination", folder]
            command += ["--ignore-scripts", "--loglevel=error", "--no-update-notifier"]
            failure, wanted = "build.no_npm_package", f"{package.name}@{package.version}"
        run_tool([*command, wanted], failure, package=str(package))
        return b"".join(file.read_bytes() for file in Path(folder).iterdir())
