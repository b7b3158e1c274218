"""The third-party packages that the build downloads, each pinned to one file by its SHA-256."""

from dataclasses import dataclass
from typing import Literal

# These follow from the version of Pyodide. So does the way that worker.js starts it.
PYTHON = "3.14"
PLATFORM = "pyemscripten_2026_0_wasm32"


@dataclass(frozen=True)
class Package:
    name: str
    version: str
    sha256: str
    registry: Literal["npm", "pypi"] = "pypi"
    platform: str = PLATFORM

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


# This version keeps off wasm-gc on iOS, where that can hang. 314.0.8 does not, and a test checks.
PYODIDE = Package(
    "pyodide", "314.0.7", "66b7949e5a0cba2250b586d7e368bf12fb482800748d182c4618254b685ffaa0", "npm"
)

# pieces.py changes one statement of its script, which another version may word differently.
HIGHS = Package(
    "highs", "1.15.4", "a4a0b519778019c0ac31a66358348e4361afc5576576cad782e606633281def1", "npm"
)

# It only builds the page, and is no part of it.
ESBUILD = Package(
    "esbuild-wasm",
    "0.28.2",
    "61594de12ce998652be2aa0ab72dda54bfa49407fb37ee3464468a2aac306baa",
    "npm",
)

# Pyodide's package and the Rust crates in a wheel name their licences, but carry no text.
LICENCE_TEXTS = Package(
    "spdx-license-list",
    "6.12.0",
    "54cc8d13086187333ca1457c8edaa06d9a412144f076aa7f7c1b59c4f3b0a1ef",
    "npm",
)

WHEELS = (
    Package("attrs", "26.1.0", "c647aa4a12dfbad9333ca4e71fe62ddc36f4e63b2d260a37a8b83d2f043ac309"),
    Package("chardet", "7.7.0", "11cf9b719ea3675a2a7d8a3071bbe4d7ea24b26bfe39a51588d515ddd05cacad"),
    Package(
        "icalendar", "7.3.3", "8bc797aab033668a20228951b8106f01cdc5f4ceb44f48df9f3a303c5ad4a278"
    ),
    Package("jinja2", "3.1.6", "85ece4451f492d0c13c5dd7c13a64681a86afae63a5f347908daf103ce6d2f67"),
    # It has no wheel for the browser. Any other will do, for the pure Python that it falls back on.
    Package(
        "markupsafe",
        "3.0.4",
        "0d9c47709875fdb321452056622e930c52afbc07a7d780762fbb8b4d91ce6fa4",
        platform="musllinux_1_2_x86_64",
    ),
    Package("olefile", "0.47", "543c7da2a7adadf21214938bb79c83ea12b473a4b6ee4ad4bf854e7715e13d1f"),
    Package(
        "pypdfium2", "5.15.2", "51e380faf433899d3b07a40b3f6aa97b9ab61399e732280f4007dc7aa0d0694f"
    ),
    Package(
        "python-calamine",
        "0.11.0",
        "8cb9411f6507e603e0591ee763bd2fc7450e3ebd4f679bec089d89cdefad7e59",
    ),
    Package(
        "python-dateutil",
        "4.0.0",
        "a5e246f79eb80475e691bf93862cead98decd8a498cf53ba0516fcdc0f50dc1c",
    ),
    Package(
        "tomlkit", "0.15.3", "a83ce6de3b648e68dd9b50aabadad749ba823eb58b1d026f3c0a283c4767a9c1"
    ),
    Package("tzdata", "2026.6", "0a10eec6e13ef16b627fabed9a5f2ba61a62b1c67f327305f4e7e412a70b4aec"),
)
