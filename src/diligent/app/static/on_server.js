// Connects the page to the Python of `diligent app`.
import { failure } from "./failure.js";

/** @returns {Connection} */
export function connect() {
  const token = new URLSearchParams(location.search).get("token");
  // The files that the command named open once, and not again over the student's work on a reload.
  history.replaceState(null, "", `/?token=${token}${location.hash}`);
  const query = `token=${token}&tab=${Math.random()}`;
  let restarted = Promise.resolve();
  let request = new AbortController();

  /** Ends this tab's Python. If that fails, the next request finds out that the server is gone. */
  const stop = async () => {
    await fetch(`/restart?${query}`, { method: "POST", keepalive: true }).catch(() => {});
  };
  function restart() {
    request.abort();
    restarted = stop();
  }
  addEventListener("pagehide", restart);

  return {
    async ask(text) {
      await restarted;
      request = new AbortController();
      const { signal } = request;
      const response = await fetch(`/ask?${query}`, {
        method: "POST",
        body: text,
        signal,
      }).catch(() => {
        signal.throwIfAborted();
      });
      if (!response || response.status === 403) throw failure("no_server");
      if (!response.ok) throw new Error(`The server answered ${response.status}.`);
      return response.text();
    },
    restart,
  };
}
