/** The way from the page to `diligent.app.engine.answer`. */
interface Connection {
  /**
   * Waits for Python to start, and then for its answer. Send one request at a time.
   *
   * It rejects with an Error, and the next request can still be sent. The error's name is
   * "NotSupportedError" if this browser cannot run Python, and "AbortError" after `restart`.
   */
  ask(text: string): Promise<string>;
  /** Gives up on the request in hand, if there is one. */
  restart(): void;
}
