// The pieces of the site: from this browser's cache, which the service worker shares, or the host.
import { failure } from "./failure.js";
import { gunzipped } from "./gzip.js";
import { settings, SITE } from "./page.js";
import { drawDownload } from "./screen.js";

/** Milliseconds without a byte, after which a download is taken to be cut off. */
const STALLED = 30_000;
/** @type {Map<Piece, number>} the bytes that have come, since there was last no download */
const progress = new Map();
let downloads = 0;

/** The app also runs where there is none, or no room in it. */
export async function siteCache() {
  try {
    return await caches.open(`diligent ${SITE}`);
  } catch {
    return undefined;
  }
}

/** @param {string} name */
export async function fetchedPiece(name) {
  const piece = /** @type {Record<string, Piece>} */ (settings.pieces)[name];
  const cache = await siteCache();
  try {
    return await gunzipped(/** @type {ReadableStream} */ ((await cache?.match(piece.address))?.body));
  } catch {
    // It is not there, or is damaged.
  }
  // The browser's own cache may hold a damaged copy too.
  for (const mode of /** @type {const} */ (["default", "reload"])) {
    const packed = await downloaded(piece, mode);
    const bytes = await gunzipped(packed.stream()).catch(() => {});
    if (bytes) cache?.put(piece.address, new Response(packed)).catch(() => {});
    if (bytes) return bytes;
  }
  throw failure("bad_piece");
}

/**
 * @param {Piece} piece
 * @param {RequestCache} cache
 */
async function downloaded(piece, cache) {
  const request = new AbortController();
  let [timer, count] = [0, 0];
  const note = (/** @type {number} */ more) => {
    clearTimeout(timer);
    timer = setTimeout(() => request.abort(), STALLED);
    progress.set(piece, (count += more));
    const sum = (/** @type {number[]} */ all) => all.reduce((a, b) => a + b);
    drawDownload([sum([...progress.values()]), sum([...progress.keys()].map(({ size }) => size))]);
  };
  downloads++;
  note(0);
  try {
    const reader = (await fetch(piece.address, { cache, signal: request.signal })).body?.getReader();
    const chunks = [];
    for (let chunk; (chunk = (await reader?.read())?.value); note(chunk.length)) chunks.push(chunk);
    return new Blob(chunks);
  } catch {
    throw failure("cut_off");
  } finally {
    clearTimeout(timer);
    if (!--downloads) progress.clear();
    if (!downloads) drawDownload();
  }
}
