"""Packs Pyodide and the Python files for a page. in_browser.js and worker.js unpack them."""

import base64
import gzip
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from diligent.app.onefile.bytecode import precompiled
from diligent.app.onefile.contents import Files, npm_files, own_files, third_party_files, unzipped
from diligent.app.onefile.downloads import fetch
from diligent.app.onefile.licences import licences
from diligent.app.onefile.pins import LICENCE_TEXTS, PYODIDE, WHEELS
from diligent.text.messages import Message

STATIC = Path(__file__).parents[1] / "static"


@dataclass(frozen=True, repr=False)
class Runtime:
    """What a page embeds in order to run Python.

    `script` defines `connect()`. `data` is HTML that belongs at the end of the body.
    `policy` ends inside `script-src`, so that the page can add its scripts' hashes: a browser
    would ignore a second `script-src`.
    """

    script: str
    data: str
    licences: str
    policy: str = "worker-src blob:; script-src 'wasm-unsafe-eval'"


def embedded(progress: Callable[[Message], None]) -> Runtime:
    pyodide = npm_files(fetch(PYODIDE, progress))
    wheels = {package: unzipped(fetch(package, progress)) for package in WHEELS}
    standard_texts = npm_files(fetch(LICENCE_TEXTS, progress))

    progress(Message("build.packing"))
    files = precompiled(third_party_files(pyodide, wheels) | own_files(), pyodide)
    # The browser starts on each as soon as it is parsed, so the slowest to prepare comes first.
    payloads = {
        "wasm": pyodide["pyodide.asm.wasm"],
        "worker": _worker(pyodide),
        "files": _joined(files),
    }
    return Runtime(
        script=(STATIC / "in_browser.js").read_text(encoding="utf-8"),
        data="".join(_script_element(name, data) for name, data in payloads.items()),
        licences=licences(wheels, standard_texts),
    )


def _worker(pyodide: Files) -> bytes:
    """Return one classic script, because Chromium refuses a module worker in a page from disk."""
    machine = pyodide["pyodide.asm.mjs"].replace(b"import.meta.url", b"location.href")
    machine = machine.replace(b"export default _createPyodideModule;", b"")
    loader = pyodide["pyodide.js"].partition(b"//# sourceMappingURL")[0]
    lock = {"info": json.loads(pyodide["pyodide-lock.json"])["info"], "packages": {}}
    own = (STATIC / "worker.js").read_bytes()
    return b"\n".join([own, f"const PYODIDE_LOCK = {json.dumps(lock)};".encode(), machine, loader])


def _joined(files: Files) -> bytes:
    """Return a line of JSON with each file's name and size, and then all their bytes."""
    names = sorted(files)
    index = json.dumps([(name, len(files[name])) for name in names])
    return b"".join([f"{index}\n".encode(), *(files[name] for name in names)])


def _script_element(name: str, data: bytes) -> str:
    """Return the data as gzip in Ascii85, with no shorthand for zeros, and with ~ for <."""
    packed = gzip.compress(data, compresslevel=9, mtime=0)
    # A browser refuses padding after the end, so a name in the header fills the last four bytes.
    filler = b"-" * (-(len(packed) + 1) % 4) + b"\0"
    packed = packed[:3] + b"\x08" + packed[4:10] + filler + packed[10:]
    # Ascii85 is 6% shorter than Base64.
    digits = base64.a85encode(packed).replace(b"z", b"!!!!!").replace(b"<", b"~").decode()
    return f'<script type="text/plain" id="packed-{name}">{digits}</script>\n'
