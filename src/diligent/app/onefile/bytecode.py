"""Compiles the modules once, at the build, so that a browser need not at every start."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from diligent.app.onefile.contents import Files
from diligent.app.onefile.parts import PYC_MAGIC, PYTHON

MOST_SECONDS = 600

# Each module.py gets a module.pyc beside it. That holds no date and no path of this machine.
_COMPILE = """
import compileall, py_compile
mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
compileall.compile_dir(".", legacy=True, quiet=1, invalidation_mode=mode)
"""

_IN_PYODIDE = """
require("../pyodide/pyodide.js").loadPyodide().then((pyodide) => {
  pyodide.mountNodeFS("/files", process.cwd());
  pyodide.FS.chdir("/files");
  pyodide.runPython(process.argv[1]);
});
"""


def precompiled(files: Files, pyodide: Files) -> Files | None:
    """The files with bytecode in place of source, or None if no program here can make it."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "files")
        _write(files, folder)
        _write(pyodide, Path(scratch, "pyodide"))
        for command in _compilers():
            try:
                subprocess.run(
                    command, cwd=folder, capture_output=True, check=True, timeout=MOST_SECONDS
                )
                names = (f"{name}c" if name.endswith(".py") else name for name in files)
                made = {name: (folder / name).read_bytes() for name in names}
            except (OSError, subprocess.SubprocessError):
                continue
            if all(made[name].startswith(PYC_MAGIC) for name in made.keys() - files.keys()):
                return made
    return None


def _compilers() -> Iterator[list[str]]:
    """Bytecode suits only one version of Python. Node can run the very one that is packed."""
    is_same = sys.version.startswith(f"{PYTHON}.")
    if python := sys.executable if is_same else shutil.which(f"python{PYTHON}"):
        yield [python, "-I", "-c", _COMPILE]
    if node := shutil.which("node"):
        yield [node, "-e", _IN_PYODIDE, _COMPILE]


def _write(files: Files, folder: Path) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
