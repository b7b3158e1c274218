// What is on screen: the frame in one language, and the parts that Python sends.
import { address, shownScreen } from "./address.js";
import { drawBackup } from "./backup.js";
import { drawFields } from "./forms.js";
import { morph } from "./morph.js";
import { element, hidePassingNotices, notify, pasteBox, SITE, view } from "./page.js";
import { future, past, state } from "./state.js";
import { stored } from "./storage.js";

/** The address whose parts are in the frame. */
let drawn = "";
let screensEntered = 0;

export function drawFrame() {
  const frame = /** @type {HTMLTemplateElement} */ (element(`frame-${view.language}`));
  element("app").replaceChildren(frame.content.cloneNode(true));
  const about = /** @type {HTMLElement} */ (document.querySelector(".top")).dataset;
  document.documentElement.lang = about.language ?? "";
  document.title = about.title ?? "";
  drawFields(element("start"));
  drawn = "";
}

/** Draws the frame in another language, with the notices and the pasted text that it held. */
export function translateFrame() {
  const notices = [...document.querySelectorAll("[data-notice]:not([hidden])")];
  const { value } = pasteBox();
  drawFrame();
  drawState();
  for (const notice of notices) notify(notice.getAttribute("data-notice") ?? "");
  pasteBox().value = value;
  element("paste").toggleAttribute("open", Boolean(value));
}

/** Does at once all that needs no Python. Results are dimmed until their new parts come. */
export function drawState() {
  if (address() !== drawn) enter(address());
  document.body.classList.toggle("has-work", Boolean(state.draft));
  document.body.classList.toggle("has-rules", Boolean(stored("rules")));
  element("undo").toggleAttribute("disabled", !past.length);
  element("redo").toggleAttribute("disabled", !future.length);
  for (const part of document.querySelectorAll(".part, #brief, #check-totals"))
    part.classList.add("stale");
  drawBackup();
}

/** @param {string} next */
function enter(next) {
  const [shown, [name]] = [shownScreen(), next.split("/")];
  drawn = next;
  document.body.dataset.showing = name;
  for (const screen of document.querySelectorAll(".screen"))
    screen.toggleAttribute("hidden", screen !== shown);
  for (const tab of document.querySelectorAll("[data-tab]"))
    tab.ariaCurrent = tab.getAttribute("data-tab")?.split(" ").includes(name) ? "page" : null;
  // Two screens may show one field, whose id must be the only one of its kind.
  for (const id of ["guide", "link", "editor", "question", "passed", "refusal"]) element(id).replaceChildren();
  hidePassingNotices();
  element("link-made").hidden = true;
  // A page that has just loaded is at its top, and would be laid out twice before it is painted.
  if (!screensEntered++) return;
  scrollTo(0, 0);
  view.awaitsFocus ||= shown.id;
  takeFocus();
}

/** What is left of one plan must not be taken for another's. */
export function clearParts() {
  const parts = ".part, #editor, #question, #passed, #blocked, #brief, #check, #cases, #refusal";
  for (const part of document.querySelectorAll(parts)) part.replaceChildren();
}

/**
 * @param {Reply} reply
 * @param {boolean} isLatest
 */
export function drawReply(reply, isLatest = true) {
  const focused = document.activeElement;
  for (const [id, html] of Object.entries(reply.parts ?? {})) {
    morph(element(id), html);
    drawFields(element(id), view.isSliding ? focused : null);
    if (isLatest) element(id).classList.remove("stale", "preview");
  }
  if (reply.parts?.refusal) scrollTo(0, 0);
  if (reply.blocked !== undefined) {
    for (const part of document.querySelectorAll(".part"))
      part.toggleAttribute("inert", reply.blocked);
  }
  // An entry that moves to another section is drawn anew there.
  const moved = focused?.id && !focused.isConnected && document.getElementById(focused.id);
  if (moved && !view.awaitsFocus) {
    reveal(moved);
    if (moved instanceof HTMLInputElement && moved.type === "text")
      moved.setSelectionRange(moved.value.length, moved.value.length);
  }
  takeFocus();
}

export function takeFocus() {
  const target = view.awaitsFocus && document.getElementById(view.awaitsFocus);
  if (target && (target.childElementCount || target.matches("input, select, textarea, button"))) reveal(target);
}

/**
 * Shows a field, or the first field or heading within an element, and puts the focus there.
 * @param {Element} target
 */
export function reveal(target) {
  const focusable = "h1, input:not(:disabled), select, textarea, button, [tabindex]";
  const field = target.matches(focusable) ? target : target.querySelector(focusable);
  view.awaitsFocus = "";
  if (!(field instanceof HTMLElement)) return;
  for (let fold = field.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.open = true;
  field.focus();
}

/** Hands the focus to the menu's button, if an item had it. */
export function closeMenu() {
  const menu = element("menu");
  if (!menu.hasAttribute("open")) return;
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu.removeAttribute("open");
}

/**
 * @param {boolean} isBusy
 * @param {[number, number]} [progress]
 */
export function drawBusy(isBusy, progress) {
  const bar = /** @type {HTMLProgressElement} */ (element("busy").firstElementChild);
  element("busy").hidden = !isBusy;
  if (progress) [bar.max, bar.value] = [progress[1], progress[0]];
  else bar.removeAttribute("value");
}

/** @param {[number, number]} [bytes] how many have come, and of how many; none once it is over */
export function drawDownload(bytes) {
  element("download").hidden = !bytes;
  const bar = /** @type {HTMLProgressElement} */ (element("download").firstElementChild);
  [bar.max, bar.value] = [bytes?.[1] ?? 1, bytes?.[0] ?? 0];
  element("downloaded").textContent = `${bytes?.map((count) => (count / 1e6).toFixed(1)).join(" / ")} MB`;
}

/** @param {string} at an address for someone else to open */
export function drawLink(at) {
  element("link-made").hidden = false;
  Object.assign(element("link-text"), { value: `${location.origin}${SITE}#/${at}` });
  reveal(element("link-made"));
}
