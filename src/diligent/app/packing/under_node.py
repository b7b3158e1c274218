"""Runs the packed Python at the build, so that a browser has less to do and less to fetch.

Bytecode suits only one version of Python, so Node runs the very one that is packed.
"""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from diligent.app.packing.contents import Files
from diligent.app.packing.tools import node_program, run_tool
from diligent.text.files import write_files

# The files are at /python, as in the worker. Positions within a line would only add to them.
_RUN = """
require("../pyodide/pyodide.js").loadPyodide({
  env: { PYTHONPATH: process.argv[1], PYTHONNODEBUGRANGES: "1", PYTHONHASHSEED: "0" },
  fsInit(files) {
    files.mkdir("/python");
    files.mount(files.filesystems.NODEFS, { root: process.cwd() }, "/python");
  },
}).then((pyodide) => pyodide.runPython(fs.readFileSync("../pyodide/code.py", "utf8")));
"""
# Each module.py gets a module.pyc beside it. That holds no date and no path of this machine,
# and no docstrings or asserts, which would only add to the file.
_COMPILE = """
import compileall, os, py_compile
os.chdir("/python")
mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir(".", legacy=True, quiet=1, optimize=2, invalidation_mode=mode)
"""
_REHEARSE = "from diligent.app.rehearsal import rehearse; rehearse()"


def precompiled(files: Files, pyodide: Files) -> Files:
    """Return the files with bytecode in place of source."""
    found = _after(_COMPILE, files, pyodide, path="")
    return {name: data for name, data in found.items() if not name.endswith(".py")}


def rehearsed(files: Files, pyodide: Files) -> tuple[Files, dict[str, list[str]]]:
    """Return the files with the templates compiled too, and all that each job left loaded."""
    found = _after(_REHEARSE, files, pyodide, path="/python")
    jobs = json.loads(found.pop("jobs.json"))
    return {name: found[name] for name in found if name in files or name.endswith(".cache")}, jobs


def _after(code: str, files: Files, pyodide: Files, path: str) -> Files:
    """Return the files as some code leaves them."""
    with TemporaryDirectory() as scratch:
        (folder := Path(scratch, "files")).mkdir()
        write_files(files, folder)
        write_files(pyodide | {"code.py": code.encode()}, Path(scratch, "pyodide"))
        run_tool([node_program("node"), "-e", _RUN, path], "build.not_compiled", folder)
        paths = (each for each in folder.rglob("*") if each.is_file())
        return {each.relative_to(folder).as_posix(): each.read_bytes() for each in sorted(paths)}
