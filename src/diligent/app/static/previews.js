// The top of Today, as Python last drew it for today and tomorrow. It is shown while Python starts.
import { address, setAddress } from "./address.js";
import { element, localDay, settings, view } from "./page.js";
import { drawReply, drawState } from "./screen.js";
import { fingerprint, lastStored, store, storedValue, storeIs } from "./storage.js";

/** All that a preview depends on, besides its day. */
const key = () => [settings.build, view.language, fingerprint(lastStored ?? "")].join();

/** @param {Reply["previews"]} byDay */
export const keepPreviews = (byDay) => store("previews", JSON.stringify({ key: key(), byDay }));

/** Takes the place of any other day's. */
export function drawPreview() {
  for (const part of document.querySelectorAll(".preview")) part.replaceChildren();
  const kept = storedValue("previews");
  const parts = storeIs === "unread" && kept?.key === key() && kept.byDay?.[localDay()];
  if (!parts || !["home", "today"].includes(address())) return;
  setAddress("today", true);
  drawState();
  drawReply({ parts });
  for (const id of Object.keys(parts)) element(id).classList.add("preview");
}

/**
 * A student may tick and leave before Python has started. False if the tick cannot be kept for it.
 * @param {Record<string, string>} values
 */
export function keepEarlyTick(values) {
  const work = fingerprint(lastStored ?? "");
  return storeIs === "unread" && store("ticks", JSON.stringify({ work, all: [...earlyTicks(), values] }));
}

/** @returns {Record<string, string>[]} those made on the work that is stored now */
export function earlyTicks() {
  const kept = storedValue("ticks");
  return kept?.work === fingerprint(lastStored ?? "") ? kept.all : [];
}
