// Keeps the work in this browser. A later release must still read what this one stores.
"use strict";

const WORK_KEY = "diligent.work";
const LANGUAGE_KEY = "diligent.language";
const STORED_VERSION = 2;
/** So that a plan which was replaced by mistake can be brought back after a reload too. */
const STORED_UNDOS = 10;

/** The stored text as this tab last read or wrote it. Anything else is another tab's. */
let lastStored = /** @type {string | null} */ (null);
/**
 * What is stored is overwritten only once Python has read it, and never if it is "foreign".
 * @type {"unread" | "read" | "foreign"}
 */
let storeIs = "read";

/** @param {string} key */
function stored(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * False if the browser refuses, or is full.
 * @param {string} key
 * @param {string | null} text
 */
function store(key, text) {
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** @type {(state: Kept) => Kept} */
const kept = ({ draft, pinned }) => ({ draft, pinned });
/** @type {(state: Kept) => State} */
const restored = (each) => ({ ...EMPTY, ...kept(each) });

/**
 * Returns the latest stored state. It is only a hint of what is to come while the store is "unread".
 * @param {boolean} isTrusted whether to believe work of the present version, as another tab's is
 */
function readWork(isTrusted) {
  lastStored = stored(WORK_KEY);
  storeIs = lastStored === null ? "read" : "unread";
  try {
    const { version, states } = JSON.parse(lastStored ?? "");
    const latest = restored(states.at(-1));
    if (isTrusted && version === STORED_VERSION) storeIs = "read";
    return latest;
  } catch {
    return EMPTY;
  }
}

/** @param {StoredWork | null} work what Python made of the stored text */
function takeRestored(work) {
  storeIs = work ? "read" : "foreign";
  [past, future] = [work?.states ?? [], work?.undone ?? []].map((states) => states.map(restored));
  state = { ...state, ...kept(past.pop() ?? EMPTY) };
}

function anotherTabWrote() {
  return stored(WORK_KEY) !== lastStored;
}

/**
 * The steps of `past` or `future` that change the draft.
 * @param {State[]} steps
 */
function draftSteps(steps) {
  return steps.filter((each, at) => each.draft && each.draft !== (steps[at + 1] ?? state).draft);
}

/** False if the work could not be stored. If room is short, its history is left out. */
function writeWork() {
  if (storeIs !== "read") return false;
  const [earlier, later] = [past, future].map(draftSteps);
  if (!state.draft && !earlier.length && lastStored === null) return true;
  // The furthest step of redo is the latest work, so that one is always kept.
  const redos = later.filter((_, at) => at === 0 || at > later.length - STORED_UNDOS);
  return [
    { states: [...earlier.slice(-STORED_UNDOS), state].map(kept), undone: redos.map(kept) },
    { states: [kept(state)] },
  ].some((work) => {
    const text = JSON.stringify({ version: STORED_VERSION, ...work });
    if (!store(WORK_KEY, text)) return false;
    lastStored = text;
    return true;
  });
}
