/** What packing/site.py puts before service_worker.js. `pieces` has each one's SHA-256. */
declare const VERSION: { build: string; pieces: Record<string, string>; others: string[] };

// What that script uses of its scope. TypeScript's own types for it clash with those of a page.

interface SiteEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

interface SiteWorker {
  addEventListener(name: string, listener: (event: SiteEvent) => void): void;
  skipWaiting(): void;
}
