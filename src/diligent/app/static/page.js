// The page's own elements and settings, and how the student is looking at the state.

/** @type {(id: string) => HTMLElement} */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export const pasteBox = () => /** @type {HTMLTextAreaElement} */ (element("pasted"));

/** @type {Settings} */
export const settings = JSON.parse(element("settings").textContent ?? "");

/** The folder of the site, or "" for a page that is no site. */
export const SITE = settings.pieces ? location.pathname.replace(/[^/]*$/, "") : "";

/** None of this is undone. */
export const view = {
  language: "en",
  /** The latest edit came from the slider. */
  isSliding: false,
  /** The id of what should have the focus once Python has drawn it. */
  awaitsFocus: "",
  /** The day that the screen was last asked for. */
  today: "",
};

/** The date on the student's own wall, which is not that of UTC. */
export function localDay() {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** @param {string} name */
export function notify(name, shown = true) {
  element(`notice:${name}`).toggleAttribute("hidden", !shown);
}

/** Hides the notices about the last thing that happened, now that something else has. */
export function hidePassingNotices() {
  for (const notice of document.querySelectorAll("[data-notice].passing"))
    notice.toggleAttribute("hidden", true);
}
