// The top of Today, as Python last drew it for today and tomorrow. It is shown while Python starts.
import { address, setAddress } from "./address.js";
import { element, localDay, settings, view } from "./page.js";
import { drawReply, drawState } from "./screen.js";
import { fingerprint, lastStored, store, storedValue } from "./storage.js";

/** All that a preview depends on, besides its day. */
const key = () => [settings.build, view.language, fingerprint(lastStored ?? "")].join();

/** @param {Reply["previews"]} byDay */
export const keepPreviews = (byDay) => store("previews", JSON.stringify({ key: key(), byDay }));

export function drawPreview() {
  const kept = storedValue("previews");
  const parts = kept?.key === key() && kept.byDay?.[localDay()];
  if (!parts || !["home", "today"].includes(address())) return;
  setAddress("today", true);
  drawState();
  drawReply({ parts });
  for (const id of Object.keys(parts)) element(id).classList.add("preview");
}
