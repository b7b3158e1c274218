// Backups. They need no Python, so one can be had even when that does not start.
import { gzipped } from "./gzip.js";
import { element, localDay } from "./page.js";
import { state } from "./state.js";
import { fingerprint, store, storedValue, workText } from "./storage.js";

/** Days until the next reminder, once a backup is made and once a reminder is put off. */
const QUIET_DAYS = { made: 7, later: 2 };
const DAY = 86_400_000;

/** It is made ahead, since a browser shares or copies only straight after a tap. */
let prepared = { work: "", text: "" };
let hasAskedToLast = false;
/** @type {{ of?: number, due?: number } | null} the last backup, where storage has no room for it */
let unstored = null;

const lastBackup = () => unstored ?? storedValue("backup");

/**
 * @param {number} days until the next reminder
 * @param {number | undefined} of the fingerprint of the work that is backed up
 */
function note(days, of) {
  const last = { of, due: Date.now() + days * DAY };
  unstored = store("backup", JSON.stringify(last)) ? null : last;
  drawBackup();
}

export const backupBox = () => /** @type {HTMLTextAreaElement} */ (element("backup-text"));

/** @returns {Download} */
export const backupFile = () => ({
  name: `diligent-backup-${localDay()}.txt`,
  type: "text/plain",
  text: prepared.text,
});

/** Some browsers do not say whether a file was saved, so the student does. */
export const noteBackup = (work = prepared.work) => note(QUIET_DAYS.made, fingerprint(work));

export const remindLater = () => note(QUIET_DAYS.later, lastBackup()?.of);

/** Shows whether a backup holds the work, and has one ready on the backup screen. */
export async function drawBackup() {
  const [work, last, { classList }] = [workText(), lastBackup(), document.body];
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
  const bytes = new Uint8Array(await gzipped(work));
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `diligent-backup:${letters.replaceAll("+", "-").replaceAll("/", "_")}`;
}
