// Connects the page to Python in a worker, which starts from some pieces and may ask for more.
import { failure } from "./failure.js";

/** Unpacking would hold up the first screen. A tab in the background paints nothing. */
const painted = () =>
  new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 300);
  });

/**
 * @param {(name: string) => Promise<ArrayBuffer>} load gives a piece, unpacked
 * @param {Snapshots} [snapshots]
 * @returns {Connection & { takeSnapshot(): Promise<BufferSource> }}
 */
export function connect(load, snapshots) {
  /** @type {Map<string, Promise<unknown>>} Every later worker starts from the same. */
  const loaded = new Map();
  /** @type {Worker | undefined} */
  let worker;
  /** @type {"absent" | "loading" | "ready"} */
  let workerIs = "absent";
  /** @type {{ text: string, resolve(answer: string): void, reject(error: Error): void } | undefined} */
  let pending;
  let isFromSnapshot = false;
  start();

  /**
   * One that fails is tried again by the next request.
   * @template Prepared
   * @param {string} name
   * @param {(bytes: ArrayBuffer) => Prepared} prepare
   */
  function piece(name, prepare) {
    if (!loaded.has(name)) {
      loaded.set(name, load(name).then(prepare));
      loaded.get(name)?.catch(() => loaded.delete(name));
    }
    return /** @type {Promise<Awaited<Prepared>>} */ (loaded.get(name));
  }

  /** Returns a new worker, and what it needs to be sent. */
  async function newWorker() {
    for (const feature of ["WebAssembly", "DecompressionStream", "Worker"])
      if (!Reflect.get(globalThis, feature)) throw failure("old_browser");
    const [wasm, address, files] = await Promise.all([
      piece("wasm", (bytes) => WebAssembly.compile(bytes)),
      piece("worker", (bytes) => URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }))),
      piece("first", (bytes) => bytes),
    ]);
    // Pyodide tells an iPad from a Mac by this number, which a worker's navigator lacks.
    return { made: new Worker(address, { name: String(navigator.maxTouchPoints) }), wasm, files };
  }

  async function start() {
    workerIs = "loading";
    await painted();
    try {
      const [{ made, ...parts }, snapshot] = await Promise.all([newWorker(), snapshots?.read()]);
      [worker, isFromSnapshot] = [made, Boolean(snapshot)];
      worker.onmessage = (event) => receive(event.data);
      worker.onerror = (event) => receive({ error: event.message ?? "No worker.", fatal: true });
      worker.postMessage(/** @satisfies {WorkerStart} */ ({ ...parts, snapshot }), snapshot ? [snapshot] : []);
    } catch (error) {
      workerIs = "absent";
      settled()?.reject(Object(error).notice ? Object(error) : failure("old_browser"));
    }
  }

  /** @param {string} name */
  async function install(name) {
    workerIs = "loading";
    try {
      worker?.postMessage(await piece(name, (bytes) => bytes));
    } catch (error) {
      workerIs = "ready";
      settled()?.reject(Object(error));
    }
  }

  /** @param {WorkerReply} reply */
  function receive(reply) {
    if (reply === "ready") {
      workerIs = "ready";
      if (pending) worker?.postMessage(pending.text);
    } else if ("answer" in reply) settled()?.resolve(reply.answer);
    else if ("needs" in reply) install(reply.needs);
    else if ("error" in reply && reply.fatal && isFromSnapshot) {
      // The snapshot may be at fault, so the request is tried again without it.
      snapshots?.discard();
      workerIs = "ready";
      dropWorker();
    } else if ("error" in reply) {
      const error = workerIs === "ready" ? new Error(reply.error) : failure("old_browser");
      if (reply.fatal) dropWorker();
      settled()?.reject(error);
    }
  }

  function settled() {
    const request = pending;
    pending = undefined;
    return request;
  }

  function dropWorker() {
    if (worker) worker.onmessage = worker.onerror = null;
    worker?.terminate();
    // One that failed to start could fail without end, so its successor waits for a request.
    if (workerIs === "ready") start();
    else workerIs = "absent";
  }

  return {
    ask: (text) =>
      new Promise((resolve, reject) => {
        if (pending) throw new Error("Another request is still waiting for its answer.");
        pending = { text, resolve, reject };
        if (workerIs === "ready") worker?.postMessage(text);
        else if (workerIs === "absent") start();
      }),
    restart() {
      // A worker that is idle, or still loading, is as good as a new one.
      if (pending && workerIs === "ready") dropWorker();
      settled()?.reject(new DOMException("Python was restarted.", "AbortError"));
    },
    /** It comes from a worker of its own, so that nothing of the student's is in it. */
    async takeSnapshot() {
      const { made, ...parts } = await newWorker();
      made.postMessage(/** @satisfies {WorkerStart} */ ({ ...parts, takesSnapshot: true }));
      return new Promise((resolve, reject) => {
        made.onmessage = ({ data }) => (data.snapshot ? resolve(data.snapshot) : reject(data));
        made.onerror = reject;
      }).finally(() => made.terminate());
    },
    isLoading: () => workerIs === "loading",
    licences: () => piece("licences", (bytes) => new TextDecoder().decode(bytes)),
  };
}
