// What each button with a `data-do` does.
import { forgetHere, go, send, settle, show, step, update } from "./changes.js";
import { download } from "./downloads.js";
import { chooseFiles, openFiles } from "./files.js";
import { element, notify, pasteBox, view } from "./page.js";
import { reveal, translateFrame } from "./screen.js";
import { future, past, state } from "./state.js";
import { forgetAll, lastStored, readWork, store } from "./storage.js";

/** @type {Record<string, (button: HTMLElement) => void>} */
export const ACTIONS = {
  undo: () => step(past, future),
  redo: () => step(future, past),
  back: () => history.back(),
  retry: settle,
  example: () => send({ do: "example" }),
  new: () => send({ do: "new" }),
  accept: () => send({ do: "accept" }),
  save: () => send({ do: "save" }),
  share: () => send({ do: "share" }, { givesWay: true }),
  "calendar file": () => send({ do: "calendar file" }, { givesWay: true }),
  "save stored": () =>
    download({ name: "stored-work.json", type: "application/json", text: lastStored ?? "" }),
  "open file": chooseFiles,
  paste() {
    const text = pasteBox().value;
    if (text.trim()) openFiles([new File([text], "pasted.txt")]);
    else pasteBox().focus();
  },
  pin: () => update({ ...state, pinned: { draft: state.draft } }),
  "back to pinned": () => update({ ...state, draft: state.pinned?.draft ?? state.draft }),
  "next problem": () =>
    reveal(
      document.querySelector(
        "#check :is(.waiting, [aria-invalid], [data-problem], .read:has(.cure))",
      ) ?? element("check"),
    ),
  language() {
    view.language = view.language === "zh" ? "en" : "zh";
    store("language", view.language);
    translateFrame();
    show();
    view.awaitsFocus = "";
    element("language").focus();
  },
  "ask to forget"() {
    notify("forget");
    reveal(element("notice:forget"));
  },
  forget() {
    forgetAll();
    readWork(true);
    go("start");
    forgetHere();
  },
  licences() {
    const text = /** @type {HTMLTemplateElement} */ (element("licences")).content.textContent ?? "";
    download({ name: "licences.txt", type: "text/plain", text });
  },
  dismiss: (button) => button.closest(".alarm")?.toggleAttribute("hidden", true),
};
