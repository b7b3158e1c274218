// What the student does. A control's `data-` attributes say which part of the state it changes.
"use strict";

/**
 * @param {State} next
 * @param {string} field
 */
function update(next, field = "") {
  advance(next, field);
  settle();
}

/** Stores and shows the state, after any change to it. */
function settle() {
  if (anotherTabWrote()) followOtherTab();
  else if (storeIs === "read") notify("not_stored", !writeWork() && Boolean(state.draft));
  for (const name of ["replaced", "crashed", "forgotten"]) notify(name, false);
  drawState();
  refresh();
}

/** This tab's own version stays one undo away. */
function followOtherTab() {
  const theirs = readWork(true);
  if (storeIs === "unread") return;
  if (lastStored === null) forgetHere();
  else if (JSON.stringify(kept(theirs)) !== JSON.stringify(kept(state))) {
    notify("other_tab", Boolean(state.draft));
    advance({ ...state, ...kept(theirs) }, "another tab");
  }
}

function forgetHere() {
  [state, past, future] = [EMPTY, [], []];
  drawFrame();
  notify("forgotten");
}

/** @param {File[]} files */
async function openFiles(files) {
  const added = view.isHome && view.isUpdating;
  element("refusal").replaceChildren();
  const isTooLarge = files.reduce((sum, file) => sum + file.size, 0) > settings.mostBytes;
  notify("too_large", isTooLarge);
  if (isTooLarge || !files.length) return;
  try {
    const sent = await Promise.all(
      files.map(async (file) => ({ name: file.name, data: await base64(file) })),
    );
    command({ do: "open", files: sent, added });
  } catch {
    notify("unreadable");
  }
}

/** @type {(file: File) => Promise<string>} */
const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

function chooseFiles() {
  const chooser = /** @type {HTMLInputElement} */ (element("chooser"));
  chooser.value = "";
  chooser.onchange = () => openFiles([...(chooser.files ?? [])]);
  chooser.click();
}

/**
 * @param {State[]} from
 * @param {State[]} to
 */
function step(from, to) {
  travel(from, to);
  view.isHome = false;
  settle();
}

/** @param {boolean} home */
function goHome(home, isUpdating = false) {
  view.isHome = home;
  view.isUpdating = isUpdating;
  drawState();
  refresh();
}

/** @type {Record<string, (button: HTMLElement) => void>} */
const ACTIONS = {
  undo: () => step(past, future),
  redo: () => step(future, past),
  home: () => goHome(true),
  resume: () => goHome(false),
  retry: settle,
  example: () => command({ do: "example" }),
  new: () => command({ do: "new" }),
  accept: () => command({ do: "accept", state }),
  save: () => command({ do: "save" }),
  share: () => command({ do: "share" }),
  "calendar file": () => command({ do: "calendar file" }),
  "save stored": () =>
    download({ name: "stored-work.json", type: "application/json", text: lastStored ?? "" }),
  "open file": chooseFiles,
  update() {
    pasteBox().value = "";
    goHome(true, true);
  },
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
    store(LANGUAGE_KEY, view.language);
    translateFrame();
    goHome(view.isHome, view.isUpdating);
    view.awaitsFocus = "";
    element("language").focus();
  },
  "ask to forget"() {
    notify("forget");
    reveal(element("notice:forget"));
  },
  forget() {
    for (const key of [WORK_KEY, LANGUAGE_KEY]) store(key, null);
    readWork(true);
    forgetHere();
    goHome(false);
  },
  licences() {
    const text = /** @type {HTMLTemplateElement} */ (element("licences")).content.textContent ?? "";
    download({ name: "licences.txt", type: "text/plain", text });
  },
  dismiss: (button) => button.closest(".alarm")?.toggleAttribute("hidden", true),
};

/**
 * @param {string} list
 * @param {unknown} entry
 * @param {string} focus where in the new entry the typing goes on, if not at its start
 */
function addTo(list, entry, focus = "") {
  update(
    changedAt(list, (entries = []) => {
      view.awaitsFocus = `${list}/${entries.length}${focus}`;
      return [...entries, entry];
    }),
  );
}

/**
 * @param {string} edit
 * @param {unknown} value
 */
function editDraft(edit, value = "") {
  command({ do: "edit", edit, value });
}

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (!target.closest("#menu > summary")) closeMenu();
  const button = target.closest("button");
  if (!button) return;
  const { add, edit, focus, record, remove, set, tab, value } = button.dataset;
  view.isSliding = false;
  if (button.dataset.do) ACTIONS[button.dataset.do](button);
  if (button.dataset.reveal) reveal(element(button.dataset.reveal) ?? element("editor"));
  if (set) update(changedAt(set, () => JSON.parse(value ?? "")));
  if (add) addTo(add, JSON.parse(value ?? ""), focus);
  if (edit) editDraft(edit);
  if (record) command({ do: "record", record, value: JSON.parse(value ?? "") });
  if (remove) {
    const list = remove.slice(0, remove.lastIndexOf("/"));
    const near = element(remove).closest(".rows, details")?.querySelector(`[data-add="${list}"]`);
    if (near instanceof HTMLElement) near.focus({ preventScroll: true });
    element(remove).remove();
    update(changedAt(remove, () => null));
  }
  if (tab) {
    showTab(tab);
    scrollTo(0, 0);
  }
});

document.addEventListener("input", ({ target }) => {
  const field = /** @type {HTMLInputElement} */ (target);
  const { clears, edit, path, record } = field.dataset;
  if (edit) editDraft(edit, givenBy(field));
  if (record) command({ do: "record", record, value: givenBy(field) });
  if (!path) return;
  const isTyped = !field.matches("select, [type=checkbox], [type=radio]");
  const value = givenBy(field);
  let next = changedAt(path, () => value);
  for (const other of clears?.split(" ") ?? []) next = changedAt(other, () => "", next);
  view.isSliding = field.type === "range";
  const twin = document.getElementById(path); // the slider edits the same hours as a field does
  if (view.isSliding && twin instanceof HTMLInputElement) twin.value = value;
  update(next, isTyped ? field.id : "");
});

/**
 * A list's options, and a switch's `data-on` and `data-off`, are JSON.
 * @param {HTMLInputElement} field
 */
function givenBy(field) {
  const { on = "true", off = "false" } = field.dataset;
  if (field.type === "checkbox") return JSON.parse(field.checked ? on : off);
  return field.matches("select") ? JSON.parse(field.value) : field.value;
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  const value = Object.fromEntries(new FormData(form));
  command({ do: "record", record: form.dataset.record, value, form: form.id });
});

/** A timer alone would not do: a phone stops it while the tab is out of sight. */
function followTheDay() {
  if (view.today === localDay() || !document.body.classList.contains("has-days")) return;
  drawState();
  refresh();
}
setInterval(followTheDay, 1000);
document.addEventListener("visibilitychange", followTheDay);

// Leaving a field ends its step of undo.
document.addEventListener("focusout", () => (lastField = ""));

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (event.isComposing) return;
  if (key === "escape") closeMenu();
  if (!(event.ctrlKey || event.metaKey) || event.target === pasteBox()) return;
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: state.draft && "save" }[key];
  if (!action) return;
  event.preventDefault();
  view.isSliding = false;
  ACTIONS[action](document.body);
});

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]);
});

addEventListener("storage", () => {
  if (!anotherTabWrote()) return;
  followOtherTab();
  goHome(view.isHome, view.isUpdating);
});

state = readWork(false);
drawFrame();
drawState();
if (settings.files.length) command({ do: "open", files: settings.files });
else if (!state.draft) command({ do: "wake" });
refresh();
