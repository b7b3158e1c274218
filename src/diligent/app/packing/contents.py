"""Chooses the files that Python sees in the browser: its library and every package."""

import hashlib
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

import diligent
from diligent.app.packing.pins import PLATFORM, Package
from diligent.text.code_pages import CANDIDATES

Files = dict[str, bytes]

# These need a terminal, processes or a network, or serve only a programmer.
_UNUSED_LIBRARY = (
    *("_pyrepl/", "doctest.py", "pdb.py", "pickletools.py", "pydoc.py", "unittest/"),
    *("imaplib.py", "mailbox.py", "multiprocessing/", "smtplib.py", "wsgiref/", "xmlrpc/"),
    *("bdb.py", "cmd.py", "modulefinder.py", "optparse.py", "profile.py", "pstats.py", "trace.py"),
    *("ftplib.py", "poplib.py"),
)
# icalendar ships its tests, and a calendar file needs no time zone but UTC. The page has the
# licences already.
_UNUSED_IN_WHEELS = re.compile(
    r"icalendar/tests/|tzdata/zoneinfo/(?!(UTC|__init__\.py)$)"
    r"|pypdfium2_cli/|.*\.dist-info/(licenses/|LICENSE|RECORD)"
    r"|olefile/(?!(__init__|olefile)\.py$)|chardet/(cli|evaluation|models/training_metadata)\."
)
_UNUSED_OWN = ("cli/", "kit/", "app/packing/", "app/static/", "app/templates/app.html")
_UNPACKING = """\
with open(__path__[0] + "/{0}", "wb") as _to, __import__("lzma").open(_to.name + ".xz") as _from:
    _to.write(_from.read())
"""


def unzipped(data: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def npm_files(data: bytes) -> Files:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        return {
            member.name.removeprefix("package/"): file.read()
            for member in archive
            if (file := archive.extractfile(member))
        }


def third_party_files(pyodide: Files, wheels: Mapping[Package, Files], highs: Files) -> Files:
    files = {
        name: data
        for name, data in unzipped(pyodide["python_stdlib.zip"]).items()
        if not name.startswith(_UNUSED_LIBRARY)
    }
    for package, wheel in wheels.items():
        unused = (".pyi", ".c") if package.platform == PLATFORM else (".pyi", ".c", ".so")
        files |= {name: wheel[name] for name in wheel if not name.endswith(unused)}
    files = {name: files[name] for name in files if not _UNUSED_IN_WHEELS.match(name)}
    files |= {"highs_wasm/__init__.py": b"", "highs_wasm/highs.wasm": highs["build/highs.wasm"]}
    _drop_unused_chardet_models(files)
    _compress_libraries(files)
    return files


def _drop_unused_chardet_models(files: Files) -> None:
    """Keep only the models of our code pages. chardet/models/_format.py describes the files."""
    data, at, entries = files["chardet/models/models.bin"], 8, []
    for _ in range(int.from_bytes(data[4:8])):  # each has a length, "language/encoding" and a norm
        entries.append(data[at : at + 4 + int.from_bytes(data[at : at + 4]) + 8])
        at += len(entries[-1])
    kept = [n for n, entry in enumerate(entries) if entry[4:-8].decode().endswith(CANDIDATES)]

    def kept_rows(table: bytes) -> bytes:
        size = len(table) // len(entries)
        return b"".join(table[n * size : (n + 1) * size] for n in kept)

    header = data[:4] + len(kept).to_bytes(4) + b"".join(entries[n] for n in kept)
    models = header + zlib.compress(kept_rows(zlib.decompress(data[at:])), 9)
    files["chardet/models/models.bin"] = models
    for name in "chardet/models/rowmax.bin", "chardet/models/langnorm.bin":
        files[name] = (
            files[name][:4] + hashlib.sha256(models).digest() + kept_rows(files[name][36:])
        )


def _compress_libraries(files: Files) -> None:
    """Pack compiled code with xz, which is a quarter smaller than gzip.

    A browser cannot unpack that, so Python does, when the package is first imported.
    """
    for name in [name for name in files if name.endswith((".so", ".wasm"))]:
        package, _, library = name.rpartition("/")
        files[f"{name}.xz"] = lzma.compress(files.pop(name))
        start = f"{package}/__init__.py"
        files[start] = _UNPACKING.format(library).encode() + files[start]


def own_files() -> Files:
    root = Path(diligent.__file__).parent
    paths = {path.relative_to(root).as_posix(): path for path in root.rglob("*") if path.is_file()}
    return {
        f"diligent/{name}": path.read_bytes()
        for name, path in paths.items()
        if not name.startswith(_UNUSED_OWN)
        and not any(step.startswith((".", "__pycache__")) for step in name.split("/"))
    }
