"""Runs HiGHS as WebAssembly, through the module that the app's worker gives to Python."""

from typing import Any

import highs_wasm  # noqa: F401  (this unpacks it)
import worker_highs
from pyodide.ffi import to_js


def minimise(
    model: dict[str, Any], options: dict[str, Any]
) -> tuple[int, list[float] | None, float]:
    """Return HiGHS's status, the best values if it found any, and its bound."""
    status, values, bound = worker_highs.minimise(to_js(model), to_js(options)).to_py()
    return status, None if values is None else list(values), float(bound)
