// Python's memory after a first plan, kept so that a later visit need not import everything again.
// It is made on the device: it is as large as the first download, and suits only one browser.
import { siteCache } from "./fetched_pieces.js";
import { gunzipped, gzipped } from "./gzip.js";
import { settings } from "./page.js";
import { fingerprint } from "./storage.js";

/** The service worker keeps what ends in its own build. */
const KEY = `snapshot?${settings.build}`;
const BROWSER = String(fingerprint(navigator.userAgent + navigator.maxTouchPoints));
let isDiscarded = false;

async function kept() {
  const response = await (await siteCache())?.match(KEY);
  return response?.headers.get("Browser") === BROWSER ? response.body : null;
}

export function discard() {
  isDiscarded = true;
  siteCache().then((cache) => cache?.delete(KEY));
}

export async function read() {
  try {
    const packed = !isDiscarded && (await kept());
    return packed ? await gunzipped(packed) : undefined;
  } catch {
    discard();
  }
}

/**
 * Takes and keeps one, unless there is one already. The app works as well if that fails.
 * @param {() => Promise<BufferSource>} take
 */
export async function keep(take) {
  try {
    const cache = await siteCache();
    if (!cache || isDiscarded || (await kept())) return;
    await cache.put(KEY, new Response(await gzipped(await take()), { headers: { Browser: BROWSER } }));
  } catch {
    isDiscarded = true;
  }
}
