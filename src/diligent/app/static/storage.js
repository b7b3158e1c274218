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

/** The stored states, the present one last; none if nothing readable is stored. */
function readWork() {
  lastStored = stored(WORK_KEY);
  storeIsForeign = false;
  if (lastStored === null) return [];
  try {
    /** @type {{ version: number, states: Kept[] }} */
    const { version, states } = JSON.parse(lastStored);
    if (version === STORED_VERSION) return states.map((each) => ({ ...EMPTY, ...kept(each) }));
  } catch {
    // It is damaged, which is dealt with like a version from the future.
  }
  storeIsForeign = true;
  return [];
}

function anotherTabWrote() {
  return stored(WORK_KEY) !== lastStored;
}

/** False if the work could not be stored. */
function writeWork() {
  if (storeIsForeign) return false;
  const earlier = past.filter(
    (each, at) => each.draft && each.draft !== (past[at + 1] ?? state).draft,
  );
  if (!state.draft && !earlier.length && lastStored === null) return true;
  return [STORED_UNDOS, 0].some((count) => {
    const states = [...earlier.slice(Math.max(0, earlier.length - count)), state].map(kept);
    const text = JSON.stringify({ version: STORED_VERSION, states });
    if (!store(WORK_KEY, text)) return false;
    lastStored = text;
    return true;
  });
}
