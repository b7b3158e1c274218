"""Compiles the modules once, at the build, so that a browser need not at every start."""

from pathlib import Path
from tempfile import TemporaryDirectory

from diligent.app.onefile.contents import Files, write_files
from diligent.app.onefile.tools import node_program, run_tool

# Bytecode suits only one version of Python, so Node runs the very one that is packed.
# Each module.py gets a module.pyc beside it. That holds no date and no path of this machine,
# and no docstrings or asserts, which would only add to the file.
_COMPILE = """
require("../pyodide/pyodide.js").loadPyodide().then((pyodide) => {
  pyodide.mountNodeFS("/files", process.cwd());
  pyodide.FS.chdir("/files");
  pyodide.runPython(`
    import compileall, py_compile
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    assert compileall.compile_dir(".", legacy=True, quiet=1, optimize=2, invalidation_mode=mode)
  `);
});
"""


def precompiled(files: Files, pyodide: Files) -> Files:
    """Return the files with bytecode in place of source."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "files")
        write_files(files, folder)
        write_files(pyodide, Path(scratch, "pyodide"))
        run_tool([node_program("node"), "-e", _COMPILE], "build.not_compiled", folder)
        names = (f"{name}c" if name.endswith(".py") else name for name in files)
        return {name: (folder / name).read_bytes() for name in names}
