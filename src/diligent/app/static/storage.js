// Keeps the work in this browser. A later release must still read what this one stores.
"use strict";

const WORK_KEY = "diligent.work";
const LANGUAGE_KEY = "diligent.language";
const STORED_VERSION = 1;
/** So that a plan which was replaced by mistake can be brought back after a reload too. */
const STORED_UNDOS = 10;

/** The stored text as this tab last read or wrote it. Anything else is another tab's. */
let lastStored = /** @type {string | null} */ (null);
/** What is stored could not be read, so it must not be overwritten either. */
let storeIsForeign = false;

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
const kept = ({ draft, ask, target, pinned }) => ({ draft, ask, target, pinned });
/** @type {(state: Kept) => State} */
const restored = (each) => ({ ...EMPTY, ...kept(each) });

/** The stored state with its history; an empty one if nothing readable is stored. */
function readWork() {
  lastStored = stored(WORK_KEY);
  storeIsForeign = false;
  if (lastStored !== null) {
    try {
      /** @type {{ version: number, states: Kept[], undone?: Kept[] }} */
      const { version, states, undone = [] } = JSON.parse(lastStored);
      if (version === STORED_VERSION) {
        const past = states.map(restored);
        return { state: past.pop() ?? EMPTY, past, future: undone.map(restored) };
      }
    } catch {
      // It is damaged, which is dealt with like a version from the future.
    }
    storeIsForeign = true;
  }
  return { state: EMPTY, past: [], future: [] };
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
  if (storeIsForeign) return false;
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
