// Runs Python, and answers the page's requests. The build joins Pyodide's scripts to this one.
"use strict";

{
  const FOLDER = "/python";
  const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Uint8Array(18));

  // Pyodide refuses a classic worker, which it knows by an importScripts that works.
  Reflect.set(self, "importScripts", undefined);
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
   * @param {Uint8Array} joined a line of JSON with names and sizes, and then the files' bytes
   */
  const install = (system, joined) => {
    let done = joined.indexOf(10) + 1;
    /** @type {[string, number][]} */
    const index = JSON.parse(new TextDecoder().decode(joined.subarray(0, done)));
    for (const [name, size] of index) {
      const path = `${FOLDER}/${name}`;
      system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      system.writeFile(path, joined.subarray(done, (done += size)), { canOwn: true });
    }
  };

  /** @param {WorkerStart} parts */
  const started = async ({ wasm, files, highs }) => {
    // Pyodide would wait for ever if this failed, so the failure is reported here.
    WebAssembly.instantiateStreaming = async (_, imports) => {
      const instance = WebAssembly.instantiate(wasm, imports);
      instance.catch(crash);
      return { instance: await instance, module: wasm };
    };
    const pyodide = await loadPyodide({
      indexURL: "file:///",
      env: { PYTHONPATH: FOLDER },
      lockFileContents: PYODIDE_LOCK,
      createPyodideModule: _createPyodideModule,
      fsInit: (system) => install(system, new Uint8Array(files)),
    });
    // WebKit can end a worker only while it runs JavaScript. This makes Python call some often.
    pyodide.setInterruptBuffer(new Int32Array(1));
    pyodide.registerJsModule("worker_highs", { minimise: minimiser(pyodide, highs) });
    const answer = pyodide.runPython("from diligent.app.engine import answer; answer");
    return /** @type {(request: string) => string} */ (answer);
  };

  /** @param {(request: string) => string} answer */
  const serve = (answer) => {
    self.onmessage = (request) => {
      try {
        reply({ answer: answer(request.data) });
      } catch (error) {
        // Python survives its own exceptions, but not an abort or an overflow of the stack.
        const raised = error instanceof Error && error.name === "PythonError";
        reply({ error: described(error), fatal: !raised });
      }
    };
    reply("ready");
  };

  self.onunhandledrejection = (event) => crash(event.reason);
  self.onmessage = (first) => started(first.data).then(serve, crash);
}
