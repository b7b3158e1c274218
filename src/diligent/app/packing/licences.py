"""Collects the licences of all that is packed, as plain text."""

import json
import re
from collections.abc import Iterator, Mapping
from importlib.metadata import files as installed_files
from typing import NamedTuple

from diligent import __version__
from diligent.app.packing.contents import Files
from diligent.app.packing.pins import HIGHS, PYODIDE, PYTHON, Package


class Component(NamedTuple):
    """Code that is compiled into a package. `licence` is an SPDX expression."""

    name: str
    licence: str
    authors: str


_IN_PYODIDE = (
    Component(str(PYODIDE), "MPL-2.0", "Pyodide contributors and Mozilla"),
    Component(f"CPython {PYTHON}", "Python-2.0.1", "Python Software Foundation"),
    Component("bzip2", "bzip2-1.0.6", "Julian Seward"),
    Component("Emscripten", "MIT", "Emscripten authors"),
    Component("error-stack-parser", "MIT", "Eric Wendelin and contributors"),
    Component("Expat", "MIT", "Thai Open Source Software Center, Clark Cooper, Expat maintainers"),
    Component("HACL*", "MIT", "INRIA, CMU, Microsoft Corporation, HACL* contributors"),
    Component("hiwire", "MPL-2.0", "Pyodide contributors"),
    Component("libffi", "MIT", "Anthony Green, Red Hat and others"),
    Component("liblzma", "0BSD", "XZ Utils authors and contributors"),
    Component("libmpdec", "BSD-2-Clause", "Stefan Krah"),
    Component("LLVM's runtime libraries", "MIT OR Apache-2.0", "LLVM contributors"),
    Component("musl", "MIT", "Rich Felker and others"),
    Component("SQLite", "blessing", "in the public domain"),
    Component("zlib", "Zlib", "Jean-loup Gailly and Mark Adler"),
    Component("Zstandard", "BSD-3-Clause", "Meta Platforms and affiliates"),
)
_IN_HIGHS = (
    Component("cuPDLP-C", "MIT", "COPT-Public"),
    Component("Emscripten", "MIT", "Emscripten authors"),
    Component("LLVM's runtime libraries", "MIT OR Apache-2.0", "LLVM contributors"),
    Component("musl", "MIT", "Rich Felker and others"),
    Component("pdqsort", "Zlib", "Orson Peters"),
)
# pypdfium2 also lists those of its builds for other systems.
_LICENCE = re.compile(
    r"\.dist-info/(LICENSE|licenses/(?!BUILD_LICENSES/(android|v8_xfa|\w+(?<!except)_musl)/))"
)
_PYODIDE_SOURCE = (
    f"Pyodide's source is at https://github.com/pyodide/pyodide/tree/{PYODIDE.version}. "
    "Its JavaScript is changed here only from a module into a classic script."
)


def licences(wheels: Mapping[Package, Files], highs: Files, standard_texts: Files) -> str:
    sections = {f"Diligent {__version__}": _own_licence()}
    components = {str(PYODIDE): list(_IN_PYODIDE), str(HIGHS): list(_IN_HIGHS)}
    for package, wheel in wheels.items():
        texts = (data for name, data in wheel.items() if _LICENCE.search(name))
        sections[str(package)] = b"\n".join(texts).decode(errors="replace")
        components[str(package)] = list(_compiled_in(wheel))
    sections[str(HIGHS)] = highs["LICENSE"].decode()
    sections[str(PYODIDE)] = _PYODIDE_SOURCE

    named = set()
    for title, found in components.items():
        if found:
            lines = "\n".join(f"- {name} ({licence}): {by}" for name, licence, by in found)
            sections[f"Compiled into {title}, under the licences that follow"] = lines
            named |= {word for one in found for word in re.findall(r"[\w.-]+", one.licence)}
    for name in sorted(named - {"AND", "OR"}):
        sections[name] = json.loads(standard_texts[f"licenses/{name}.json"])["licenseText"]
    return "\n\n".join(
        f"{title}\n{'=' * len(title)}\n\n{text.strip()}\n" for title, text in sections.items()
    )


def _own_licence() -> str:
    files = installed_files("diligent-planner") or []
    return next((file.read_text() for file in files if file.name == "LICENSE"), "MIT")


def _compiled_in(wheel: Files) -> Iterator[Component]:
    """Yield what the wheel's bill of materials lists, without the tools that only built it."""
    bills = (json.loads(data) for name, data in wheel.items() if name.endswith(".cyclonedx.json"))
    for item in (item for bill in bills for item in bill["components"]):
        if item.get("scope") != "excluded":
            authors = re.sub(r" <.*?>", "", item.get("author", "its authors"))
            yield Component(
                f"{item['name']} {item['version']}", item["licenses"][0]["expression"], authors
            )
