// The page of the site. Once Python has had a rest, the next visit is made quick and offline.
import { ACTIONS } from "./actions.js";
import { fetchedPiece } from "./fetched_pieces.js";
import { connect } from "./in_browser.js";
import { start } from "./main.js";
import { notify } from "./page.js";
import * as snapshots from "./snapshots.js";

const REST = 2000;
const connection = connect(fetchedPiece, snapshots);
const { classList } = document.body;
let timer = 0;
let hasRested = false;
/** @type {(Event & { prompt?(): void }) | undefined} */
let offer;

async function prepareNextVisit() {
  hasRested = true;
  snapshots.keep(connection.takeSnapshot);
  // A chat app's browser may have no service worker, and a private window may refuse one.
  const registration = await navigator.serviceWorker?.register("service_worker.js").catch(() => undefined);
  const look = () => {
    classList.toggle("works-offline", Boolean(registration?.active));
    if (registration?.active && registration.waiting) notify("new_version");
    registration?.installing?.addEventListener("statechange", look);
  };
  registration?.addEventListener("updatefound", look);
  look();
}
addEventListener("online", () => hasRested && !classList.contains("works-offline") && prepareNextVisit());

/** Loads the newest version. With none waiting, the service worker would only give this one again. */
ACTIONS["load newest"] = async () => {
  const own = await navigator.serviceWorker?.getRegistration().catch(() => undefined);
  const waiting = own?.waiting;
  if (!waiting) {
    if (navigator.onLine && own?.scope === new URL(".", location.href).href) await own.unregister();
    return location.reload();
  }
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  waiting.postMessage("take over");
};

ACTIONS.install = () => offer?.prompt?.();
addEventListener("beforeinstallprompt", (event) => {
  offer = event;
  classList.add("can-install");
});

// These only choose the advice that is shown. An iPad calls itself a Mac.
const { userAgent, maxTouchPoints } = navigator;
classList.add("on-site");
if (/MicroMessenger|\bQQ\/|DingTalk|FBA[NV]|Instagram|; wv\)/.test(userAgent)) classList.add("in-chat-app");
else if (matchMedia("(display-mode: standalone)").matches) classList.add("installed");
else classList.add(/iPhone|iPad|Macintosh/.test(userAgent) && maxTouchPoints > 1 ? "on-ios" : "in-browser");

start({
  ...connection,
  async ask(text) {
    clearTimeout(timer);
    const answer = await connection.ask(text);
    if (!hasRested) timer = setTimeout(prepareNextVisit, REST);
    return answer;
  },
});
