// Takes files from the student.
import { address } from "./address.js";
import { send } from "./changes.js";
import { element, notify, settings } from "./page.js";

/** @type {(file: File) => Promise<string>} */
const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

/** @param {File[]} files */
export async function openFiles(files) {
  // Elsewhere, Python decides whether they are added to the plan.
  const added = address() === "update" || null;
  element("refusal").replaceChildren();
  const isTooLarge = files.reduce((sum, file) => sum + file.size, 0) > settings.mostBytes;
  notify("too_large", isTooLarge);
  if (isTooLarge || !files.length) return;
  try {
    const sent = await Promise.all(
      files.map(async (file) => ({ name: file.name, data: await base64(file) })),
    );
    send({ do: "open", files: sent, added }, { failure: "damaged" });
  } catch {
    notify("unreadable");
  }
}

export function chooseFiles() {
  const chooser = /** @type {HTMLInputElement} */ (element("chooser"));
  chooser.value = "";
  chooser.onchange = () => openFiles([...(chooser.files ?? [])]);
  chooser.click();
}
