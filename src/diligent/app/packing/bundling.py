"""Joins the page's modules into one script, since a page from disk cannot import any."""

from pathlib import Path
from tempfile import TemporaryDirectory

from diligent.app.packing.contents import Files
from diligent.app.packing.tools import node_program, run_tool
from diligent.app.shell import STATIC
from diligent.text.files import write_files


def bundled(module: str, esbuild: Files) -> str:
    """Return a module with all that it imports. Its own exports are the script's `diligent`."""
    with TemporaryDirectory() as scratch:
        write_files(esbuild, folder := Path(scratch))
        command = [node_program("node"), "bin/esbuild", str(STATIC / module), "--outfile=out.js"]
        command += ["--bundle", "--minify", "--global-name=diligent", "--target=es2022"]
        run_tool(command, "build.not_compiled", folder)
        return (folder / "out.js").read_text(encoding="utf-8")
