"""A part's bytes, from the cache or else from its registry.

pip and npm do the downloading, because they know the user's mirrors, proxies and certificates.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

from platformdirs import user_cache_path

from diligent.app.onefile.parts import PYTHON, Part
from diligent.text.errors import InputError
from diligent.text.messages import Message

NPM_REGISTRY = "https://registry.npmjs.org"
MOST_SILENT_SECONDS = 60

# The best comes first. pip names a failed connection only in a warning, and then says in its
# error that it found no such version.
_CAUSES = (
    r"\[(?:Errno|WinError) -?\d+\] ([^'\n]+)",
    r"connection broken by '(\w+)",
    r"(?m)^(?:ERROR:|npm error|npm ERR!) (?!code |errno |syscall )(.+)",
    r"(.+)\s*$",
)


def fetched(part: Part, progress: Callable[[Message], None]) -> bytes:
    cache = Path(os.environ.get("DILIGENT_CACHE") or user_cache_path("diligent", appauthor=False))
    kept = cache / f"{part.name}-{part.version}"
    with suppress(OSError):
        if _is_pinned(part, data := kept.read_bytes()):
            return data

    progress(Message("build.downloading", part=str(part)))
    data = _downloaded(part)
    if not _is_pinned(part, data):
        raise InputError(Message("build.wrong_hash", part=str(part)))
    try:
        cache.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(data)  # a copy that is cut short fails its hash, and is fetched again
    except OSError as error:
        progress(Message("build.not_cached", folder=str(cache), cause=error.strerror))
    return data


def _is_pinned(part: Part, data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == part.sha256


def _downloaded(part: Part) -> bytes:
    with TemporaryDirectory() as folder:
        if part.registry == "pypi":
            command = [sys.executable, "-m", "pip", "download", f"{part.name}=={part.version}"]
            command += ["--no-deps", "--only-binary=:all:", "--disable-pip-version-check"]
            command += ["--python-version", PYTHON, "--platform", part.platform, "--dest", folder]
        elif npm := shutil.which("npm"):
            command = [npm, "pack", f"{part.name}@{part.version}", "--pack-destination", folder]
            command += ["--ignore-scripts", "--loglevel=error", "--no-update-notifier"]
        else:
            return _without_npm(part)
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
        files = list(Path(folder).iterdir())
        if done.returncode or not files:
            raise _failure(part, _cause(done.stderr))
        return files[0].read_bytes()


def _without_npm(part: Part) -> bytes:
    address = f"{_npm_registry().rstrip('/')}/{part.name}/-/{part.name}-{part.version}.tgz"
    if "@" in address:  # urllib would take the password for a port, and quote it in its error
        raise InputError(Message("build.needs_npm"))
    try:
        with urlopen(address, timeout=MOST_SILENT_SECONDS) as response:
            return bytes(response.read())
    except (OSError, HTTPException, ValueError) as error:
        raise _failure(part, f"{address}: {getattr(error, 'reason', error)}") from None


def _npm_registry() -> str:
    """The mirror that npm would use if it were installed."""
    settings = {name.lower(): value for name, value in os.environ.items()}
    if registry := settings.get("npm_config_registry"):
        return registry
    for path in Path(".npmrc"), Path(settings.get("npm_config_userconfig", Path.home() / ".npmrc")):
        with suppress(OSError):
            text = path.read_text(encoding="utf-8", errors="replace")
            if found := re.findall(r"""(?m)^\s*registry\s*=\s*["']?([^\s"']+)""", text):
                return str(found[-1])
    return NPM_REGISTRY


def _cause(complaints: str) -> str:
    """The few words that matter, among the stack traces and advice of pip or npm."""
    return next((found[1] for cause in _CAUSES if (found := re.search(cause, complaints))), "?")


def _failure(part: Part, cause: str) -> InputError:
    kind = "build.no_wheel" if part.registry == "pypi" else "build.no_npm_package"
    return InputError(Message(kind, part=str(part), cause=cause))
