"""Packs Pyodide, HiGHS and the Python files into pieces, which a page unpacks as it needs them."""

import gzip
import json
from collections import defaultdict
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import NamedTuple

from diligent.app.in_pieces import INDEX
from diligent.app.packing.contents import Files, npm_files, own_files, third_party_files, unzipped
from diligent.app.packing.downloads import fetch
from diligent.app.packing.licences import licences
from diligent.app.packing.pins import ESBUILD, HIGHS, LICENCE_TEXTS, PYODIDE, WHEELS
from diligent.app.packing.under_node import precompiled, rehearsed
from diligent.app.shell import STATIC
from diligent.text.messages import Message

POLICY = "'wasm-unsafe-eval'"  # what `script-src` must allow
_FIRST, _REST = "first", "rest"


class Packed(NamedTuple):
    """The `pieces` by name, each as gzip, and the tool that bundles a page's script."""

    pieces: Files
    esbuild: Files


def pack(progress: Callable[[Message], None]) -> Packed:
    pyodide, highs, esbuild, standard_texts = (
        npm_files(fetch(package, progress)) for package in (PYODIDE, HIGHS, ESBUILD, LICENCE_TEXTS)
    )
    wheels = {package: unzipped(fetch(package, progress)) for package in WHEELS}

    progress(Message("build.packing"))
    files = precompiled(third_party_files(pyodide, wheels, highs) | own_files(), pyodide)
    # A browser starts on each as soon as it has it, so the slowest to prepare comes first.
    pieces = {"wasm": pyodide["pyodide.asm.wasm"], "worker": _worker(pyodide, highs)}
    pieces |= {name: joined(each) for name, each in _split(*rehearsed(files, pyodide)).items()}
    pieces["licences"] = licences(wheels, highs, standard_texts).encode()
    return Packed({name: gzip.compress(data, mtime=0) for name, data in pieces.items()}, esbuild)


def _split(files: Files, jobs: dict[str, list[str]]) -> dict[str, Files]:
    """Give each module to the first job that loads it. A library stays whole, with its data."""
    first_job = {name: job for job, names in reversed(jobs.items()) for name in names}

    def piece_of(name: str) -> str:
        top = PurePosixPath(name).parts[0]
        if name in first_job or (top == "diligent" and not name.endswith(".pyc")):
            return first_job.get(name, _FIRST)
        job = first_job.get(f"{top}/__init__.pyc", _REST)
        return _REST if job == _FIRST and name.endswith(".pyc") else job

    pieces: dict[str, Files] = {job: {f"{job}.piece": b""} for job in (*jobs, _REST)}
    index = defaultdict(list)
    for name, data in files.items():
        pieces[piece := piece_of(name)][name] = data
        if name.endswith(".pyc") and piece != _FIRST:
            index[piece].append(name[:-4].replace("/", ".").removesuffix(".__init__"))
    pieces[_FIRST][INDEX] = json.dumps(index).encode()
    return pieces


def joined(files: Files) -> bytes:
    """Return each file's bytes, after a line of JSON with its name and its size."""
    return b"".join(f"{json.dumps([n, len(data)])}\n".encode() + data for n, data in files.items())


def _worker(pyodide: Files, highs: Files) -> bytes:
    """Return one classic script, because Chromium refuses a module worker in a page from disk."""
    machine = pyodide["pyodide.asm.mjs"].replace(b"import.meta.url", b"location.href")
    machine = machine.replace(b"export default _createPyodideModule;", b"")
    loader = pyodide["pyodide.js"].partition(b"//# sourceMappingURL")[0]
    lock = {"info": json.loads(pyodide["pyodide-lock.json"])["info"], "packages": {}}
    own = [(STATIC / name).read_bytes() for name in ("worker.js", "worker_highs.js")]
    constant = f"const PYODIDE_LOCK = {json.dumps(lock)};".encode()
    return b"\n".join([*own, constant, _highs_starter(highs), machine, loader])


def _highs_starter(highs: Files) -> bytes:
    """Return HiGHS's script as a function that waits for nothing, since Python cannot wait."""
    before, after = highs["build/highs.js"].split(b"wasmExports=await createWasm();await run();")
    script = before + b"createWasm();run();" + after
    return b"function startHighs(settings) {\n%b\nModule(settings); return settings; }" % script
