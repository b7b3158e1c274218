"""The app as a folder for any static host. Every address in it is relative."""

import json
import os
from hashlib import sha256
from pathlib import Path

from diligent.app.packing.bundling import bundled
from diligent.app.packing.contents import Files
from diligent.app.packing.pieces import POLICY, Packed
from diligent.app.shell import STATIC, packed_page
from diligent.text.errors import InputError
from diligent.text.files import unwritable, write_folder
from diligent.text.messages import Message, in_file
from diligent.text.voice import LANGUAGES, Voice

_LIST = "diligent-files.txt"  # of all that was written, and so may be replaced
_ICON_SIZES = (192, 512)
_POLICY = (
    "img-src 'self' data:; connect-src 'self'; manifest-src 'self'; "
    f"worker-src 'self' blob:; script-src {POLICY}"
)


def site(packed: Packed, rules: str) -> Files:
    """Return its files. A piece is named by its hash, so no cache can mix two versions."""
    pieces = {name: f"pieces/{name}.{_hash(data)}.bin" for name, data in packed.pieces.items()}
    files = {pieces[name]: data for name, data in packed.pieces.items()}
    about = {f"icon-{n}.png": (STATIC / f"icon-{n}.png").read_bytes() for n in _ICON_SIZES}
    about["manifest.json"] = _manifest()
    script = bundled("site.js", packed.esbuild)
    listed = {name: {"address": at, "size": len(files[at])} for name, at in pieces.items()}

    def page(build: str) -> bytes:
        settings = {"rules": rules, "build": build, "pieces": listed}
        return packed_page(script, _POLICY, settings).encode()

    build = _hash(page("") + b"".join(about.values()))
    hashes = {at: sha256(data).hexdigest() for at, data in files.items()}
    version = json.dumps({"build": build, "pieces": hashes, "others": list(about)})
    worker = f"const VERSION = {version};\n".encode() + (STATIC / "service_worker.js").read_bytes()
    files |= about | {"index.html": page(build), "service_worker.js": worker}
    return files | {_LIST: "".join(f"{name}\n" for name in files).encode()}


def _hash(data: bytes) -> str:
    return sha256(data).hexdigest()[:12]


def _manifest() -> bytes:
    icons = [
        {"src": f"icon-{n}.png", "sizes": f"{n}x{n}", "type": "image/png", "purpose": purpose}
        for n in _ICON_SIZES
        for purpose in ("any", "maskable")
    ]
    manifest = {
        "name": "Diligent",
        "description": " · ".join(Voice(code).say("page.title") for code in LANGUAGES),
        "start_url": "./",
        "scope": "./",
        "display": "standalone",
        "background_color": "#f4f6f5",
        "icons": icons,
    }
    return json.dumps(manifest, indent=1).encode()


def check_folder(path: Path) -> None:
    """Refuse a folder that holds anything but an earlier site, since it is replaced whole."""
    folder, place = Path(os.path.realpath(path)), in_file(str(path))
    if not folder.parent.is_dir():
        raise InputError(Message("file.no_folder", place))
    if folder.exists() and (not folder.is_dir() or Path.cwd().is_relative_to(folder)):
        raise InputError(Message("serving.no_site_folder", place))
    written = [_LIST, *(folder / _LIST).read_text().split()] if (folder / _LIST).is_file() else []
    names = (each.relative_to(folder).as_posix() for each in folder.rglob("*") if not each.is_dir())
    if other := next((name for name in names if name not in written), None):
        raise InputError(Message("serving.not_a_site", place, name=other))


def write_site(path: Path, files: Files) -> None:
    try:
        write_folder(Path(os.path.realpath(path)), files)
    except OSError as error:
        raise unwritable(path, error) from None
