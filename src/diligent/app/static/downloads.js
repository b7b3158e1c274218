// Hands a file or a text to the student. Some phones save nothing and say nothing, so there are several ways.
import { notify } from "./page.js";

/** @type {Download} the last one that was handed over */
export let lastFile;

/** @param {Download} file */
export function download(file) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([file.text], { type: file.type }));
  link.download = file.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  lastFile = file;
}

/**
 * True once another app has taken it.
 * @param {Download} file
 */
export async function share({ name, type, text }) {
  try {
    await navigator.share({ files: [new File([text], name, { type })] });
    return true;
  } catch (error) {
    notify("not_shared", Object(error).name !== "AbortError");
    return false;
  }
}

/**
 * Where the browser refuses, the text is left selected for the student to copy.
 * @param {HTMLTextAreaElement} box
 */
export async function copy(box) {
  box.focus();
  box.select();
  const isCopied = await navigator.clipboard?.writeText(box.value).then(() => true, () => false);
  // A chat app's browser often knows only the older way.
  notify(isCopied || document.execCommand("copy") ? "copied" : "not_copied");
}
