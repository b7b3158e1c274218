// Runs HiGHS in the worker, for solver/highs/browser.py. It is compiled only when first called.
"use strict";

/** @param {Pyodide} pyodide */
function minimiser(pyodide) {
  const FEASIBLE = 2;

  /** @type {Highs | undefined} */
  let highs;

  /** Python is in mid-request and cannot wait, so every step here is synchronous. */
  function started() {
    const wasm = new WebAssembly.Module(pyodide.FS.readFile("/python/highs_wasm/highs.wasm"));
    return startHighs({
      instantiateWasm: (imports, done) => done(new WebAssembly.Instance(wasm, imports)),
    });
  }

  /**
   * @param {HighsModel} model
   * @param {Program} program
   */
  function fill(model, { tops, whole, costs, rows }) {
    let end = 0;
    const size = { numCols: tops.length, numRows: rows.length };
    model.passModel({
      ...size,
      colCost: costs,
      colLower: tops.map(() => 0),
      colUpper: tops,
      integrality: whole,
      rowLower: rows.map(() => -Infinity),
      rowUpper: rows.map(([, , most]) => most),
      matrix: {
        ...size,
        format: "csr",
        starts: [0, ...rows.map(([columns]) => (end += columns.length))],
        indices: rows.flatMap(([columns]) => columns),
        values: rows.flatMap(([, factors]) => factors),
      },
    });
  }

  return (/** @type {Program} */ program, /** @type {object} */ options) => {
    try {
      return (highs ??= started()).withModel((model) => {
        model.options.set(options);
        fill(model, program);
        const { modelStatus } = model.run();
        const hasPlan = model.info.get("primal_solution_status") === FEASIBLE;
        const values = hasPlan ? model.getSolution().colValue : undefined;
        return [modelStatus, values, model.info.get("mip_dual_bound")];
      });
    } catch (error) {
      highs = undefined; // an abort leaves its memory in no known state
      throw error;
    }
  };
}
