/** The way from the page to `diligent.app.engine.answer`. */
interface Connection {
  /**
   * Waits for Python to start, and then for its answer. Send one request at a time.
   *
   * It rejects with an Error, and the next request can still be sent. The error may name the
   * `notice` to show. After `restart`, it is an "AbortError".
   */
  ask(text: string): Promise<string>;
  /** Gives up on the request in hand, if there is one. */
  restart(): void;
  /** Whether Python is starting, or waiting for a piece. A restart would not speed that up. */
  isLoading?(): boolean;
  /** Those of all that is packed with the page. */
  licences?(): Promise<string>;
}

/** Where a snapshot of Python's memory is kept. */
interface Snapshots {
  read(): Promise<ArrayBuffer | undefined>;
  discard(): void;
}
