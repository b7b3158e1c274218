// Backups. They need no Python, so one can be had even when that does not start.
import { element, view } from "./page.js";
import { state } from "./state.js";
import { fingerprint, store, storedValue, workText } from "./storage.js";

/** Days until the next reminder, once a backup is made and once a reminder is put off. */
const QUIET_DAYS = { made: 7, later: 2 };
const DAY = 86_400_000;

/** It is made ahead, since a browser shares or copies only straight after a tap. */
let prepared = { work: "", text: "" };
let hasAskedToLast = false;

export const backupBox = () => /** @type {HTMLTextAreaElement} */ (element("backup-text"));

/** @returns {Download} */
export const backupFile = () => ({
  name: `diligent-backup-${view.today}.txt`,
  type: "text/plain",
  text: prepared.text,
});

/** Some browsers do not say whether a file was saved, so the student does. */
export function noteBackup(work = prepared.work) {
  store("backup", JSON.stringify({ of: fingerprint(work), due: Date.now() + QUIET_DAYS.made * DAY }));
  drawBackup();
}

export function remindLater() {
  store("backup", JSON.stringify({ ...storedValue("backup"), due: Date.now() + QUIET_DAYS.later * DAY }));
  drawBackup();
}

/** Shows whether a backup holds the work, and has one ready on the backup screen. */
export async function drawBackup() {
  const [work, last, { classList }] = [workText(), storedValue("backup"), document.body];
  const isHeld = last?.of === fingerprint(work);
  classList.toggle("can-back-up", Boolean(work));
  classList.toggle("is-backed-up", isHeld);
  element("reminder").hidden = !state.draft || isHeld || Date.now() < last?.due;
  if (state.draft) askToLast();
  if (element("backup").hidden || !work) return;
  if (work !== prepared.work) {
    element("backup-made").hidden = true;
    const text = await asText(work);
    if (work === workText()) prepared = { work, text };
  }
  backupBox().value = prepared.text;
}

async function askToLast() {
  if (hasAskedToLast) return;
  hasAskedToLast = true;
  const lasts = await navigator.storage?.persist?.().catch(() => false);
  document.body.classList.toggle("storage-lasts", Boolean(lasts));
}

/**
 * As stored_work.py reads it.
 * @param {string} work
 */
async function asText(work) {
  if (!globalThis.CompressionStream) return work;
  const packed = new Blob([work]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `diligent-backup:${letters.replaceAll("+", "-").replaceAll("/", "_")}`;
}
