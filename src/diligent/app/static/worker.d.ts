/** The page sends this to a new worker, and once that is ready requests, which are strings, or pieces. */
interface WorkerStart {
  wasm: WebAssembly.Module;
  /** WebKit cannot read a Blob in the worker of a page from disk. */
  files: ArrayBuffer;
  /** Python's memory to start from. */
  snapshot?: ArrayBuffer;
  /** Its only reply is then such a memory. */
  takesSnapshot?: boolean;
}

/** It is "ready" again once it has the piece that it `needs`. After a fatal error, it is of no use. */
type WorkerReply = "ready" | { answer: string } | { needs: string } | { snapshot: BufferSource } | { error: string; fatal: boolean };

// What worker.js uses of Pyodide, which the build joins to it.

interface PyodideFiles {
  readFile(path: string): BufferSource;
  mkdirTree(path: string): void;
  writeFile(path: string, data: Uint8Array, options: { canOwn: boolean }): void;
}

interface Pyodide {
  FS: PyodideFiles;
  pyimport(name: "diligent.app.in_pieces"): { answer(request: string): string | undefined; needed: string };
  runPython(code: string): void;
  makeMemorySnapshot(): BufferSource;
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
  _loadSnapshot?: ArrayBuffer;
  _makeSnapshot?: boolean;
  fsInit(files: PyodideFiles): void;
}): Promise<Pyodide>;
