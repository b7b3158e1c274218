"""The engine in a browser, where a module may lie in a piece that has yet to be downloaded.

Importing one ends the request. The page then installs the piece, and sends the request again.
"""

import json
import sys
from importlib.machinery import PathFinder
from pathlib import Path

FOLDER = Path(__file__).parents[2]
INDEX = "pieces.json"  # the modules of each piece but the first

needed = ""  # the piece that the last request lacked


class _NotInstalled(BaseException):
    """No library may take this for an ImportError, and go on without the module."""


class _Finder:
    def __init__(self) -> None:
        index: dict[str, list[str]] = json.loads((FOLDER / INDEX).read_bytes())
        self._pieces = {module: piece for piece, modules in index.items() for module in modules}

    def find_spec(self, name: str, *_: object) -> None:
        if (piece := self._pieces.get(name)) and not (FOLDER / f"{piece}.piece").exists():
            raise _NotInstalled(piece)


def answer(request: str) -> str | None:
    """Answer as the engine does, or with None if a piece is `needed` first."""
    global needed
    if needed:
        sys.path_importer_cache.clear()  # it has the folders as they were
    needed, loaded = "", set(sys.modules)
    try:
        from diligent.app import engine

        return engine.answer(request)
    except _NotInstalled as missing:
        needed = missing.args[0]
    # A package that is imported again would lack those of its modules that were left behind.
    for name in sorted(sys.modules.keys() - loaded):
        if "." in name and name.rpartition(".")[0] not in sys.modules:
            del sys.modules[name]
    return None


if (FOLDER / INDEX).exists():
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder())
