// Each screen has an address after the #, so that Back and a reload work.
import { element } from "./page.js";
import { state } from "./state.js";

/** The address that is asked for, such as "time/alone". */
const asked = () => (location.hash.startsWith("#/") ? location.hash.slice(2) : "");

/**
 * The element of the frame that shows an address. It lists them in `data-shows`.
 * @param {string} address
 */
export function screenOf(address) {
  const name = CSS.escape(address.split("/")[0]);
  return /** @type {HTMLElement | null} */ (name && document.querySelector(`[data-shows~="${name}"]`)) || null;
}

/** The address to show: the one that is asked for, if the state has what that `data-needs`. */
export function address() {
  const needs = /** @type {keyof State | undefined} */ (screenOf(asked())?.dataset.needs);
  if (screenOf(asked()) && (!needs || state[needs])) return asked();
  // Back from a finished check leads to the question before it.
  return state.draft && needs !== "checking" ? "home" : "start";
}

export const shownScreen = () => screenOf(address()) ?? element("start");

/**
 * Changes the address. Unlike a link, this draws nothing.
 * @param {string} next
 */
export function setAddress(next, replaces = false) {
  if (next !== asked()) history[replaces ? "replaceState" : "pushState"](null, "", `#/${next}`);
}
