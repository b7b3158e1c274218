// Keeps one whole version of the site for use offline. The build puts `VERSION` before this script.
// A new version waits until the student asks for it, or every tab of the old one is closed.
"use strict";

{
  const worker = /** @type {SiteWorker} */ (/** @type {unknown} */ (self));
  const folder = new URL(".", location.href);
  const opened = () => caches.open(`diligent ${folder.pathname}`);
  const others = ["index.html", ...VERSION.others];
  /** These have the same name in every version, so the cache keeps them under another. */
  const keyOf = (/** @type {string} */ name) => `${name}?${VERSION.build}`;

  /**
   * @param {Cache} cache
   * @param {string} key
   * @param {(response: Response) => Promise<boolean>} isRight
   */
  const keep = async (cache, key, isRight) => {
    const kept = await cache.match(key);
    if (kept && (await isRight(kept))) return;
    const response = await fetch(key, { cache: "reload" });
    if (!response.ok || !(await isRight(response.clone()))) throw new Error(`${key} is not whole.`);
    // A host may have redirected, and a browser refuses such a response for a page.
    const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
    await cache.put(key, new Response(await response.blob(), { headers }));
  };

  /** @param {Response} response */
  const hashOf = async (response) => {
    const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", await response.arrayBuffer()));
    return [...hash].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  };

  const install = async () => {
    const cache = await opened();
    for (const [name, hash] of Object.entries(VERSION.pieces))
      await keep(cache, name, async (response) => (await hashOf(response)) === hash);
    // Some hosts add to a page, so it is known by its build and not by its hash.
    await keep(cache, keyOf("index.html"), async (page) => (await page.text()).includes(VERSION.build));
    for (const name of VERSION.others) await keep(cache, keyOf(name), async () => true);
  };

  const dropOtherVersions = async () => {
    const cache = await opened();
    for (const { url } of await cache.keys())
      if (!(url.endsWith(keyOf("")) || url.slice(folder.href.length) in VERSION.pieces)) await cache.delete(url);
  };

  worker.addEventListener("install", (event) => event.waitUntil(install()));
  worker.addEventListener("activate", (event) => event.waitUntil(dropOtherVersions()));
  worker.addEventListener("message", () => worker.skipWaiting());
  // The page takes its pieces from the cache itself.
  worker.addEventListener("fetch", (event) => {
    const name = new URL(event.request.url).pathname.slice(folder.pathname.length) || "index.html";
    if (!others.includes(name)) return;
    const kept = opened().then((cache) => cache.match(keyOf(name)), () => undefined);
    event.respondWith(kept.then((response) => response ?? fetch(event.request)));
  });
}
