// What each button with a `data-do` does.
import { backupBox, backupFile, noteBackup, remindLater } from "./backup.js";
import { forgetHere, go, send, settle, show, step, update } from "./changes.js";
import { copy, download, lastFile, share } from "./downloads.js";
import { chooseFiles, openFiles } from "./files.js";
import { element, notify, pasteBox, view } from "./page.js";
import { connection, retry } from "./requests.js";
import { reveal, translateFrame } from "./screen.js";
import { future, past, state } from "./state.js";
import { forgetAll, lastStored, readWork, store } from "./storage.js";

/** @type {Record<string, (button: HTMLElement) => void>} */
export const ACTIONS = {
  undo: () => step(past, future),
  redo: () => step(future, past),
  back: () => history.back(),
  retry() {
    settle();
    retry();
  },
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
    // An app on the home screen has no other way to take a link.
    const link = /^\s*http\S*#\/(rules\/\S*)\s*$/.exec(text);
    if (link) go(link[1]);
    else if (text.trim()) openFiles([new File([text], "pasted.txt")]);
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
  licences: () =>
    connection.licences?.().then(
      (text) => download({ name: "licences.txt", type: "text/plain", text }),
      (error) => notify(error.notice),
    ),
  "share file": () => share(lastFile),
  "drop rules"() {
    store("rules", null);
    show();
  },
  "rules link": () => send({ do: "rules link" }),
  "copy link": () => copy(/** @type {HTMLTextAreaElement} */ (element("link-text"))),
  "save backup"() {
    download(backupFile());
    element("backup-made").hidden = false;
  },
  "share backup": async () => (await share(backupFile())) && noteBackup(),
  "copy backup"() {
    copy(backupBox());
    element("backup-made").hidden = false;
  },
  "backup is safe": () => noteBackup(),
  "remind later": remindLater,
  dismiss: (button) => button.closest(".alarm")?.toggleAttribute("hidden", true),
};
