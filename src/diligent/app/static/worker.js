// Runs Python, and answers the page's requests. The build joins Pyodide's scripts to this one.
"use strict";

{
  const FOLDER = "/python";
  const MEMORY_PAGE = 1 << 16;
  const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Uint8Array(18));

  // Pyodide refuses a classic worker, which it knows by an importScripts that works.
  Reflect.set(self, "importScripts", undefined);
  Object.defineProperty(navigator, "maxTouchPoints", { value: Number(self.name) });
  // It fetches its library as a zip file. Loose files import more quickly, so that one is empty.
  self.fetch = async () => new Response(EMPTY_ZIP);

  /** @param {WorkerReply} message */
  const reply = (message) => self.postMessage(message);

  /** @param {unknown} error */
  const described = (error) => String(Object(error).message ?? error);

  /** @param {unknown} error */
  const crash = (error) => reply({ error: described(error), fatal: true });

  /**
   * @param {PyodideFiles} system
   * @param {ArrayBuffer} piece each file's bytes, after a line of JSON with its name and size
   */
  const install = (system, piece) => {
    const bytes = new Uint8Array(piece);
    for (let done = 0; done < bytes.length; ) {
      const line = bytes.subarray(done, (done = bytes.indexOf(10, done) + 1));
      const [name, size] = JSON.parse(new TextDecoder().decode(line));
      const path = `${FOLDER}/${name}`;
      system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      system.writeFile(path, bytes.subarray(done, (done += size)), { canOwn: true });
    }
  };

  /** @param {WorkerStart} parts */
  const started = async ({ wasm, files, snapshot, takesSnapshot }) => {
    // Pyodide would wait for ever if this failed, so the failure is reported here.
    WebAssembly.instantiateStreaming = async (_, imports) => {
      const instance = WebAssembly.instantiate(wasm, imports);
      instance.catch(crash);
      // Pyodide would copy a snapshot into its memory without making room.
      const memory = /** @type {WebAssembly.Memory} */ ((await instance).exports.memory);
      const lacking = (snapshot?.byteLength ?? 0) - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / MEMORY_PAGE));
      return { instance: await instance, module: wasm };
    };
    const pyodide = await loadPyodide({
      indexURL: "file:///",
      env: { PYTHONPATH: FOLDER },
      lockFileContents: PYODIDE_LOCK,
      createPyodideModule: _createPyodideModule,
      fsInit: (system) => install(system, files),
      _loadSnapshot: snapshot,
      _makeSnapshot: takesSnapshot,
    });
    if (takesSnapshot) {
      pyodide.runPython("from diligent.app.rehearsal import first; first()");
      return reply({ snapshot: pyodide.makeMemorySnapshot() });
    }
    // WebKit can end a worker only while it runs JavaScript. This makes Python call some often.
    pyodide.setInterruptBuffer(new Int32Array(1));
    pyodide.registerJsModule("worker_highs", { minimise: minimiser(pyodide) });
    serve(pyodide);
  };

  /** @param {Pyodide} pyodide */
  const serve = (pyodide) => {
    const engine = pyodide.pyimport("diligent.app.in_pieces");
    self.onmessage = ({ data }) => {
      try {
        if (typeof data !== "string") {
          install(pyodide.FS, data);
          return reply("ready");
        }
        const text = engine.answer(data);
        reply(text ? { answer: text } : { needs: engine.needed });
      } catch (error) {
        // Python survives its own exceptions, but not an abort or an overflow of the stack.
        const raised = error instanceof Error && error.name === "PythonError";
        reply({ error: described(error), fatal: !raised });
      }
    };
    reply("ready");
  };

  self.onunhandledrejection = (event) => crash(event.reason);
  self.onmessage = (first) => started(first.data).catch(crash);
}
