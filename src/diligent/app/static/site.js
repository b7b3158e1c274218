// The page of the site. Once Python has been idle, the next visit is made quick and offline.
import { ACTIONS } from "./actions.js";
import { go } from "./changes.js";
import { fetchedPiece } from "./fetched_pieces.js";
import { connect } from "./in_browser.js";
import { start } from "./main.js";
import { notify, SITE } from "./page.js";
import * as snapshots from "./snapshots.js";
import { isAtRisk } from "./storage.js";

const IDLE = 2000;
const connection = connect(fetchedPiece, snapshots);
const { classList } = document.body;
let timer = 0;
let hasBeenIdle = false;
/** @type {(Event & { prompt?(): void }) | undefined} */
let offer;

async function prepareNextVisit() {
  hasBeenIdle = true;
  snapshots.keep(connection.takeSnapshot);
  // A chat app's browser may have no service worker, and a private window may refuse one.
  const registration = await navigator.serviceWorker?.register("service_worker.js").catch(() => undefined);
  const look = () => {
    classList.toggle("works-offline", Boolean(registration?.active));
    if (registration?.active && registration.waiting) notify("new_version");
    registration?.installing?.addEventListener("statechange", look);
  };
  registration?.addEventListener("updatefound", look);
  if (registration?.active) registration.update().catch(() => {});
  look();
}
addEventListener("online", () => hasBeenIdle && !classList.contains("works-offline") && prepareNextVisit());

/** @param {boolean} isBroken whether the version in hand lacks a piece */
async function loadNewest(isBroken) {
  if (isAtRisk() && !classList.contains("is-backed-up")) {
    go("backup");
    return notify("not_stored");
  }
  const own = await navigator.serviceWorker?.getRegistration().catch(() => undefined);
  const waiting = own?.waiting;
  if (waiting) {
    waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
    return waiting.postMessage("take over");
  }
  // The service worker would only give the same version again. It goes if the host can do better.
  if (isBroken && own?.scope === location.origin + SITE) {
    const response = await fetch("service_worker.js", { cache: "no-store" }).catch(() => undefined);
    if (response?.ok) await own.unregister();
  }
  location.reload();
}

ACTIONS["load newest"] = () => loadNewest(false);
ACTIONS["load again"] = () => loadNewest(true);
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
    if (!hasBeenIdle) timer = setTimeout(prepareNextVisit, IDLE);
    return answer;
  },
});
