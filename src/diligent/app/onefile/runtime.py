"""Packs Pyodide, HiGHS and the Python files for a page, whose scripts unpack them."""

import base64
import gzip
import json
import lzma
from collections.abc import Callable
from dataclasses import dataclass

from diligent.app.onefile.bundling import STATIC, bundled
from diligent.app.onefile.bytecode import precompiled
from diligent.app.onefile.contents import Files, npm_files, own_files, third_party_files, unzipped
from diligent.app.onefile.downloads import fetch
from diligent.app.onefile.licences import licences
from diligent.app.onefile.pins import ESBUILD, HIGHS, LICENCE_TEXTS, PYODIDE, WHEELS
from diligent.text.messages import Message


@dataclass(frozen=True, repr=False)
class Runtime:
    """What a page embeds in order to run Python.

    `script` is a module, bundled. `data` is HTML that belongs at the end of the body.
    `policy` ends inside `script-src`, so that the page can add its scripts' hashes: a browser
    would ignore a second `script-src`.
    """

    script: str
    data: str
    licences: str
    policy: str = "worker-src blob:; script-src 'wasm-unsafe-eval'"


def embedded(progress: Callable[[Message], None], module: str) -> Runtime:
    pyodide = npm_files(fetch(PYODIDE, progress))
    highs = npm_files(fetch(HIGHS, progress))
    wheels = {package: unzipped(fetch(package, progress)) for package in WHEELS}
    standard_texts = npm_files(fetch(LICENCE_TEXTS, progress))

    progress(Message("build.packing"))
    files = precompiled(third_party_files(pyodide, wheels) | own_files(), pyodide)
    # The browser starts on each as soon as it is parsed, so the slowest to prepare comes first.
    payloads = {
        "wasm": _for_the_browser(pyodide["pyodide.asm.wasm"]),
        "worker": _for_the_browser(_worker(pyodide, highs)),
        "highs": _for_python(highs["build/highs.wasm"]),
        "files": _for_the_browser(_joined(files)),
    }
    return Runtime(
        script=bundled(module, npm_files(fetch(ESBUILD, progress))),
        data="".join(
            f'<script type="text/plain" id="packed-{name}">{text}</script>\n'
            for name, text in payloads.items()
        ),
        licences=licences(wheels, highs, standard_texts),
    )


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


def _joined(files: Files) -> bytes:
    """Return a line of JSON with each file's name and size, and then all their bytes."""
    names = sorted(files)
    index = json.dumps([(name, len(files[name])) for name in names])
    return b"".join([f"{index}\n".encode(), *(files[name] for name in names)])


def _for_python(data: bytes) -> str:
    """Return the data as xz in Base64. Unlike the browser, Python unpacks without waiting."""
    return base64.b64encode(lzma.compress(data)).decode()


def _for_the_browser(data: bytes) -> str:
    """Return the data as gzip in Ascii85, with no shorthand for zeros, and with ~ for <."""
    packed = gzip.compress(data, compresslevel=9, mtime=0)
    # A browser refuses padding after the end, so a name in the header fills the last four bytes.
    filler = b"-" * (-(len(packed) + 1) % 4) + b"\0"
    packed = packed[:3] + b"\x08" + packed[4:10] + filler + packed[10:]
    # Ascii85 is 6% shorter than Base64.
    return base64.a85encode(packed).replace(b"z", b"!!!!!").replace(b"<", b"~").decode()
