/** The page sends this to a new worker, and once that is ready only requests, which are strings. */
interface WorkerStart {
  wasm: WebAssembly.Module;
  /** WebKit cannot read a Blob in the worker of a page from disk. */
  files: ArrayBuffer;
  /** HiGHS's WebAssembly, still packed. */
  highs: string;
}

/** After a fatal error, the worker is of no more use. */
type WorkerReply = "ready" | { answer: string } | { error: string; fatal: boolean };

// What worker.js uses of Pyodide, which the build joins to it.

interface PyodideFiles {
  mkdirTree(path: string): void;
  writeFile(path: string, data: Uint8Array, options: { canOwn: boolean }): void;
}

interface Pyodide {
  runPython(code: string): unknown;
  registerJsModule(name: string, module: object): void;
  setInterruptBuffer(buffer: Int32Array): void;
}

declare const PYODIDE_LOCK: object;
declare const _createPyodideModule: (settings: object) => Promise<unknown>;
declare function loadPyodide(options: {
  indexURL: string;
  env: Record<string, string>;
  lockFileContents: object;
  createPyodideModule: typeof _createPyodideModule;
  fsInit(files: PyodideFiles): void;
}): Promise<Pyodide>;
