// Small forms, whose fields reach the draft only when they are sent. Until then they are kept here.
import { element } from "./page.js";
import { store, storedValue } from "./storage.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** @type {Record<string, string>} by the form's id and the field's name */
let unsent = { ...storedValue("unsent") };
/** @type {Record<string, string>} what was wrong with the form that was last sent, by the same key */
let cures = {};

/** @type {(field: Field) => string} */
const keyOf = (field) => (field.form && field.name && !field.dataset.path ? `${field.form.id}:${field.name}` : "");

/** @param {Record<string, string>} next */
function keep(next) {
  unsent = next;
  store("unsent", Object.keys(next).length ? JSON.stringify(next) : null);
}

/** @param {Field} field */
export function noteTyping(field) {
  if (!keyOf(field)) return;
  const isOff = field instanceof HTMLInputElement && field.type === "checkbox" && !field.checked;
  keep({ ...unsent, [keyOf(field)]: isOff ? "" : field.value });
  delete cures[keyOf(field)];
  drawCure(field);
}

/**
 * Forgets what a form has sent, but not what was typed there since.
 * @param {string} form
 * @param {Record<string, string>} sent
 */
export function noteSent(form, sent) {
  const isSent = (/** @type {string[]} */ [key, text]) =>
    key.startsWith(`${form}:`) && (sent[key.slice(form.length + 1)] ?? "") === text;
  keep(Object.fromEntries(Object.entries(unsent).filter((each) => !isSent(each))));
  cures = {};
}

/** @param {Record<string, string>} texts for forms that are still to come */
export const propose = (texts) => keep({ ...unsent, ...texts });

export function forgetForms() {
  keep({});
  cures = {};
}

/**
 * Shows what is wrong with a form, and returns the id of its first bad field.
 * @param {string} form
 * @param {Record<string, string>} byName
 */
export function refuseForm(form, byName) {
  cures = Object.fromEntries(Object.entries(byName).map(([name, text]) => [`${form}:${name}`, text]));
  drawFields(element(form) ?? document.body);
  return element(form)?.querySelector("[name][aria-invalid]")?.id ?? "";
}

/**
 * Makes each field show what its HTML says, or else what is typed there and not yet sent.
 * @param {Element} part
 */
export function drawFields(part, except = /** @type {Element | null} */ (null)) {
  for (const field of /** @type {NodeListOf<Field>} */ (part.querySelectorAll("input, select, textarea"))) {
    if (field === except) continue;
    const typed = unsent[keyOf(field)];
    if (field instanceof HTMLInputElement && ["checkbox", "radio"].includes(field.type)) {
      field.checked = typed === undefined ? field.defaultChecked : typed === field.value;
    } else {
      const value = typed ?? defaultOf(field);
      // Even the same value, set again, would end what an input method is composing.
      if (field.value !== value) field.value = value;
    }
    if (keyOf(field)) drawCure(field);
  }
}

/** @param {Field} field */
function defaultOf(field) {
  if (!(field instanceof HTMLSelectElement)) return field.defaultValue;
  return ([...field.options].find((option) => option.defaultSelected) ?? field.options[0])?.value ?? "";
}

/** @param {Field} field */
function drawCure(field) {
  const [place, text] = [document.getElementById(`cure:${field.id}`), cures[keyOf(field)] ?? ""];
  if (!place) return;
  place.textContent = text;
  field.ariaInvalid = text ? "true" : null;
}
