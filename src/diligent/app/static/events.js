// What the student does. A control's `data-` attributes say which part of the state it changes.
import { ACTIONS } from "./actions.js";
import { setAddress } from "./address.js";
import { followOtherTab, go, send, sendEdit, show, update } from "./changes.js";
import { openFiles } from "./files.js";
import { noteTyping } from "./forms.js";
import { element, localDay, notify, pasteBox, view } from "./page.js";
import { drawPreview, earlyTicks, keepEarlyTick } from "./previews.js";
import { closeMenu, takeFocus } from "./screen.js";
import { changedAt, endStep, state } from "./state.js";
import { anotherTabWrote, store } from "./storage.js";

/** A second tap comes within so many milliseconds and pixels of the first. */
const DOUBLE_TAP = { time: 350, distance: 24 };
let lastTap = { time: -Infinity, x: 0, y: 0 };

export function listen() {
  document.addEventListener("click", dropSecondTap, true);
  document.addEventListener("click", onClick);
  document.addEventListener("input", onInput);
  document.addEventListener("submit", onSubmit);
  document.addEventListener("keydown", onKey);
  // Leaving a field ends its step of undo.
  document.addEventListener("focusout", endStep);
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", onDrop);
  // A timer alone would not do: a phone stops it while the tab is out of sight.
  setInterval(followTheDay, 1000);
  document.addEventListener("visibilitychange", followTheDay);
  addEventListener("hashchange", show);
  addEventListener("restored", () => {
    for (const values of earlyTicks()) send({ do: "edit", edit: "hours", values });
    store("ticks", null);
  });
  addEventListener("storage", () => {
    if (!anotherTabWrote()) return;
    followOtherTab();
    show();
  });
}

/**
 * After a tap, the next entry or the next screen's button may slide under the finger.
 * @param {MouseEvent} event
 */
function dropSecondTap(event) {
  if (!event.detail || !(event.target instanceof Element)) return; // the keyboard has no slips
  const tap = { time: performance.now(), x: event.clientX, y: event.clientY };
  const distance = Math.hypot(tap.x - lastTap.x, tap.y - lastTap.y);
  if (tap.time - lastTap.time < DOUBLE_TAP.time && distance < DOUBLE_TAP.distance) {
    event.preventDefault();
    event.stopPropagation();
  } else if (event.target.closest("main :is(button, input[data-edit])")) lastTap = tap;
}

/** @param {MouseEvent} event */
function onClick({ target }) {
  if (!(target instanceof Element)) return;
  if (!target.closest("#menu > summary")) closeMenu();
  const button = target.closest("button");
  if (!button) return;
  const { add, edit, focus = "", go: next, remove, reveal, set, value = "{}" } = button.dataset;
  view.isSliding = false;
  if (reveal) view.awaitsFocus = reveal;
  if (next && !edit) setAddress(next);
  if (button.dataset.do) ACTIONS[button.dataset.do](button);
  else if (set) update(changedAt(set, () => JSON.parse(value)));
  else if (add) addTo(add, JSON.parse(value), focus);
  else if (edit) sendEdit(button, JSON.parse(value));
  else if (remove) removeAt(remove);
  else if (next) go(next);
  if (reveal) takeFocus();
}

/**
 * @param {string} list
 * @param {unknown} entry
 * @param {string} focus where in the new entry the typing goes on, if not at its start
 */
function addTo(list, entry, focus) {
  update(
    changedAt(list, (entries = []) => {
      view.awaitsFocus = `${list}/${entries.length}${focus}`;
      return [...entries, entry];
    }),
  );
}

/** @param {string} path */
function removeAt(path) {
  const list = path.slice(0, path.lastIndexOf("/"));
  const near = element(path).closest(".rows, details, section")?.querySelector(`[data-add="${list}"]`);
  if (near instanceof HTMLElement) near.focus({ preventScroll: true });
  element(path).remove();
  update(changedAt(path, () => null));
  notify("removed");
}

/** @param {Event} event */
function onInput({ target }) {
  const field = /** @type {HTMLInputElement} */ (target);
  const { clears, edit, filters, path } = field.dataset;
  noteTyping(field);
  if (filters) filter(element(filters), field.value);
  if (edit === "hours" && keepEarlyTick(givenBy(field))) return;
  if (edit) sendEdit(field, field.name ? { [field.name]: givenBy(field) } : givenBy(field));
  if (!path) return;
  const isTyped = !field.matches("select, [type=checkbox], [type=radio]");
  const value = givenBy(field);
  let next = changedAt(path, () => value);
  for (const other of clears?.split(" ") ?? []) next = changedAt(other, () => "", next);
  view.isSliding = field.type === "range";
  const twin = document.getElementById(path); // the slider edits the same hours as a field does
  if (view.isSliding && twin instanceof HTMLInputElement) twin.value = value;
  update(next, isTyped ? field.id : "");
}

/**
 * A list's options, and a switch's `data-on` and `data-off`, are JSON. Text may have a `data-unit`.
 * @param {HTMLInputElement} field
 */
function givenBy(field) {
  const { on = "true", off = "false", unit = "" } = field.dataset;
  if (field.type === "checkbox") return JSON.parse(field.checked ? on : off);
  return field.matches("select") ? JSON.parse(field.value) : field.value && field.value + unit;
}

/**
 * Hides the items of a list that lack any of the words.
 * @param {HTMLElement} list
 * @param {string} text
 */
function filter(list, text) {
  const words = text.toLowerCase().split(/\s+/);
  for (const item of list.children) {
    const found = item.getAttribute("data-words")?.toLowerCase() ?? "";
    // A Chinese name is often shortened to some of its characters.
    const has = (/** @type {string} */ word) =>
      /\p{sc=Han}/u.test(word) ? [...word].every((each) => found.includes(each)) : found.includes(word);
    item.toggleAttribute("hidden", !words.every(has));
  }
}

/** @param {SubmitEvent} event */
function onSubmit(event) {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  sendEdit(form, /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form))));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key?.toLowerCase();
  if (event.isComposing) return;
  if (key === "escape") closeMenu();
  const field = /** @type {HTMLInputElement} */ (event.target);
  // Enter in one of many fields must not leave the screen.
  if (key === "enter" && field.matches("input[data-path]")) event.preventDefault();
  if (!(event.ctrlKey || event.metaKey) || event.target === pasteBox()) return;
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: state.draft && "save" }[key];
  if (!action) return;
  event.preventDefault();
  view.isSliding = false;
  ACTIONS[action](document.body);
}

/** @param {DragEvent} event */
function onDrop(event) {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]);
}

function followTheDay() {
  if (view.today === localDay() || !state.draft) return;
  show();
  drawPreview();
}
