// Connects the page to Python in a worker. Both are unpacked from the page itself.

/** @returns {Connection} */
export function connect() {
  // Text is decoded in pieces of this length, so that the page can respond in between.
  const PIECE = 5 << 16;

  /** @type {Worker | undefined} */
  let worker;
  let isReady = false;
  /** @type {{ text: string, resolve(answer: string): void, reject(error: Error): void } | undefined} */
  let pending;
  const parts = unpackAll();
  start();

  /**
   * The text of a packed part, once the parser is past it.
   * @param {string} name
   * @returns {Promise<string>}
   */
  function parsed(name) {
    return new Promise((resolve) => {
      const observer = new MutationObserver(look);
      observer.observe(document, { childList: true, subtree: true });
      document.addEventListener("readystatechange", look);
      look();

      function look() {
        const element = document.getElementById(`packed-${name}`);
        if (!element?.nextSibling && document.readyState === "loading") return;
        observer.disconnect();
        document.removeEventListener("readystatechange", look);
        resolve(element?.textContent ?? "");
        element?.remove();
      }
    });
  }

  /** @param {string} digits five for every four bytes, as runtime.py writes them */
  function decoded(digits) {
    const words = new DataView(new ArrayBuffer((digits.length / 5) * 4));
    const codes = new TextEncoder().encode(digits.replaceAll("~", "<"));
    let word = 0;
    codes.forEach((code, index) => {
      word = word * 85 + code - 33;
      if (index % 5 < 4) return;
      words.setUint32(((index - 4) / 5) * 4, word);
      word = 0;
    });
    return new Uint8Array(words.buffer);
  }

  /**
   * @param {string} name
   * @param {string} type
   */
  async function unpacked(name, type) {
    const text = await parsed(name);
    let done = 0;
    const packed = new ReadableStream({
      async pull(stream) {
        await pause();
        stream.enqueue(decoded(text.slice(done, (done += PIECE))));
        if (done >= text.length) stream.close();
      },
    });
    const headers = { "Content-Type": type };
    return new Response(packed.pipeThrough(new DecompressionStream("gzip")), { headers });
  }

  /** Lets other tasks run. A timer would do, but a tab in the background slows timers down. */
  function pause() {
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  }

  /** This is done once: every later worker starts from the same parts. */
  async function unpackAll() {
    for (const feature of ["WebAssembly", "DecompressionStream", "Worker"]) {
      if (!Reflect.get(globalThis, feature)) throw unsupported(`This browser has no ${feature}.`);
    }
    const [wasm, script, highs, files] = await Promise.all([
      WebAssembly.compileStreaming(unpacked("wasm", "application/wasm")),
      unpacked("worker", "text/javascript").then((response) => response.blob()),
      parsed("highs"),
      unpacked("files", "application/octet-stream").then((response) => response.arrayBuffer()),
    ]).catch((cause) => {
      if (cause instanceof WebAssembly.CompileError) throw unsupported(cause.message);
      throw new Error("The page is incomplete or damaged.", { cause });
    });
    return { wasm, files, highs, address: URL.createObjectURL(script) };
  }

  /** @param {string} message */
  function unsupported(message) {
    return new DOMException(message, "NotSupportedError");
  }

  /** Starts a worker if there is none. */
  function start() {
    parts
      .then(({ address, ...packed }) => {
        if (worker) return;
        worker = new Worker(address);
        worker.onmessage = (event) => receive(event.data);
        worker.onerror = (event) => receive({ error: event.message ?? "No worker.", fatal: true });
        worker.postMessage(/** @satisfies {WorkerStart} */ (packed));
      })
      .catch((error) => settled()?.reject(error));
  }

  /** @param {WorkerReply} reply */
  function receive(reply) {
    if (reply === "ready") {
      isReady = true;
      if (pending) worker?.postMessage(pending.text);
    } else if ("answer" in reply) {
      settled()?.resolve(reply.answer);
    } else {
      if (reply.fatal) dropWorker();
      settled()?.reject(new Error(reply.error));
    }
  }

  function settled() {
    const request = pending;
    pending = undefined;
    return request;
  }

  function dropWorker() {
    if (worker) {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
      worker = undefined;
    }
    // One that failed to start could fail without end, so its successor waits for a request.
    if (isReady) start();
    isReady = false;
  }

  return {
    ask: (text) =>
      new Promise((resolve, reject) => {
        if (pending) throw new Error("Another request is still waiting for its answer.");
        pending = { text, resolve, reject };
        if (isReady) worker?.postMessage(text);
        else start();
      }),
    restart() {
      // A worker that is idle, or still starting, is as good as a new one.
      if (pending && isReady) dropWorker();
      settled()?.reject(new DOMException("Python was restarted.", "AbortError"));
    },
  };
}
