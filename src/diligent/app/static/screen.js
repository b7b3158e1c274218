// What is on screen: the frame in one language, and the parts that Python sends.
"use strict";

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const pasteBox = () => /** @type {HTMLTextAreaElement} */ (element("pasted"));
/** @type {{ language: string | null, files: SentFile[], mostBytes: number }} */
const settings = JSON.parse(element("settings").textContent ?? "");

const wishedLanguage = settings.language ?? stored(LANGUAGE_KEY) ?? navigator.language;

/** How the student is looking at the state. None of this is undone. */
const view = {
  language: wishedLanguage.startsWith("zh") ? "zh" : "en",
  /** The first screen can be visited without giving up the work. */
  isHome: false,
  /** The files that it takes are then added to the work. */
  isUpdating: false,
  /** The latest edit came from the slider. */
  isSliding: false,
  /** The id of what should have the focus once Python has drawn it. */
  awaitsFocus: "",
  /** The day that the screen was last asked for. */
  today: "",
};

function drawFrame() {
  const frame = /** @type {HTMLTemplateElement} */ (element(`frame-${view.language}`));
  element("app").replaceChildren(frame.content.cloneNode(true));
  const about = /** @type {HTMLElement} */ (document.querySelector(".top")).dataset;
  document.documentElement.lang = about.language ?? "";
  document.title = about.title ?? "";
  document.body.classList.toggle("has-licences", Boolean(element("licences")));
  showTab(document.body.dataset.showing ?? "plan");
}

/** Draws the frame in another language, with the notices and the pasted text that it held. */
function translateFrame() {
  const notices = [...document.querySelectorAll("[data-notice]:not([hidden])")];
  const { value } = pasteBox();
  drawFrame();
  for (const notice of notices) notify(notice.getAttribute("data-notice") ?? "");
  pasteBox().value = value;
  element("paste").toggleAttribute("open", Boolean(value));
}

function screenName() {
  if (view.isHome) return "start";
  return state.checking ? "check" : state.cases ? "cases" : state.draft ? "plan" : "start";
}

/** Does at once all that needs no Python. Results are dimmed until their new parts come. */
function drawState() {
  const shown = element(screenName());
  element("start").classList.toggle("updating", view.isHome && view.isUpdating);
  if (shown.hidden) {
    for (const screen of document.querySelectorAll(".screen"))
      screen.toggleAttribute("hidden", screen !== shown);
    scrollTo(0, 0);
    view.awaitsFocus = shown.id;
    takeFocus();
  }
  document.body.classList.toggle("has-work", Boolean(state.draft));
  element("undo").toggleAttribute("disabled", !past.length);
  element("redo").toggleAttribute("disabled", !future.length);
  for (const part of document.querySelectorAll(".part, #brief, #check-totals"))
    part.classList.add("stale");
}

/** What is left of one plan must not be taken for another's. */
function clearParts() {
  const parts = ".part, #editor, #question, #passed, #blocked, #brief, #check, #cases, #refusal";
  for (const part of document.querySelectorAll(parts)) part.replaceChildren();
  document.body.classList.remove("has-days");
}

/**
 * @param {Reply} reply
 * @param {boolean} isLatest
 */
function drawReply(reply, isLatest = true) {
  const focused = document.activeElement?.id;
  for (const [id, html] of Object.entries(reply.parts ?? {})) {
    morph(element(id), html);
    if (isLatest) element(id).classList.remove("stale");
  }
  if (reply.hasDays !== undefined) offerToday(reply.hasDays);
  if (reply.parts?.refusal) scrollTo(0, 0);
  if (reply.blocked || reply.parts?.result) {
    for (const part of document.querySelectorAll(".part"))
      part.toggleAttribute("inert", Boolean(reply.blocked));
  }
  // An entry that moves to another section is drawn anew there.
  const moved =
    focused && document.activeElement === document.body && document.getElementById(focused);
  if (moved && !view.awaitsFocus) {
    reveal(moved);
    if (moved instanceof HTMLInputElement && moved.type === "text")
      moved.setSelectionRange(moved.value.length, moved.value.length);
  }
  takeFocus();
}

/**
 * A plan that has a calendar opens on today's work.
 * @param {boolean} hasDays
 */
function offerToday(hasDays) {
  const { classList, dataset } = document.body;
  if (hasDays && !classList.contains("has-days") && dataset.showing === "plan") showTab("today");
  if (!hasDays && dataset.showing === "today") showTab("plan");
  classList.toggle("has-days", hasDays);
}

function takeFocus() {
  const target = document.getElementById(view.awaitsFocus);
  if (target?.childElementCount || target?.matches("input, select, button")) reveal(target);
}

/**
 * Shows a field, or the first field or heading within an element, and puts the focus there.
 * @param {Element} target
 */
function reveal(target) {
  const focusable = "h1, input, select, button, [tabindex]";
  const field = target.matches(focusable) ? target : target.querySelector(focusable);
  view.awaitsFocus = "";
  if (!(field instanceof HTMLElement)) return;
  if (field.closest("#editor")) showTab("edit");
  if (field.closest("#results") && !field.getClientRects().length) showTab("plan");
  for (const fold of document.querySelectorAll("details")) fold.open ||= fold.contains(field);
  field.focus();
}

/**
 * A narrow screen has room for the form or for the plan.
 * @param {string} name
 */
function showTab(name) {
  document.body.dataset.showing = name;
  for (const tab of document.querySelectorAll("[data-tab]")) {
    tab.setAttribute("aria-pressed", String(tab.getAttribute("data-tab") === name));
  }
}

/** Hands the focus to the menu's button, if an item had it. */
function closeMenu() {
  const menu = element("menu");
  if (!menu.hasAttribute("open")) return;
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu.removeAttribute("open");
}

/** @param {string} name */
function notify(name, shown = true) {
  element(`notice:${name}`).toggleAttribute("hidden", !shown);
}

/**
 * @param {boolean} isBusy
 * @param {[number, number]} [progress]
 */
function drawBusy(isBusy, progress) {
  const bar = /** @type {HTMLProgressElement} */ (element("busy").firstElementChild);
  element("busy").hidden = !isBusy;
  if (progress) [bar.max, bar.value] = [progress[1], progress[0]];
  else bar.removeAttribute("value");
}

/** @param {{ name: string, type: string, text: string }} file */
function download({ name, type, text }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
