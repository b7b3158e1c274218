// The pieces of the one file, which lie in the page itself as text.
import { failure } from "./failure.js";
import { gunzipped } from "./gzip.js";

// Text is decoded so much at a time, so that the page can respond in between.
const STRETCH = 5 << 16;

/** @param {string} name */
export async function embeddedPiece(name) {
  const text = await parsed(name);
  let done = 0;
  const packed = new ReadableStream({
    async pull(stream) {
      await pause();
      stream.enqueue(decoded(text.slice(done, (done += STRETCH))));
      if (done >= text.length) stream.close();
    },
  });
  return gunzipped(packed).catch(() => Promise.reject(failure("file_incomplete")));
}

/**
 * The text of a piece, once the parser is past it.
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
    }
  });
}

/** @param {string} digits five for every four bytes, as one_file.py writes them */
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

/** Lets other tasks run. A timer would do, but a tab in the background slows timers down. */
function pause() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}
