// Keeps the work in this browser. A later release must still read what this one stores.
import { SITE } from "./page.js";
import { EMPTY, future, kept, past, startFrom, state } from "./state.js";

const STORED_VERSION = 2;
/** So that a plan which was replaced by mistake can be brought back after a reload too. */
const STORED_UNDOS = 10;
/** Sites on one host share its storage, so each has its own keys. */
const PREFIX = `diligent${SITE}.`;
/** The one file's. A site that takes its place on a host starts from this. */
const EARLIER_WORK = "diligent.work";
const NAMES = ["work", "language", "unsent", "checking", "previews", "ticks", "backup", "rules"];

/** The stored work as this tab last read or wrote it. Anything else is another tab's. */
export let lastStored = /** @type {string | null} */ (null);
/**
 * What is stored is overwritten only once Python has read it, and never if it is "foreign".
 * @type {"unread" | "read" | "foreign"}
 */
export let storeIs = "read";
let hasFailedToStore = false;

/** @param {string} name */
export function stored(name) {
  try {
    return localStorage.getItem(PREFIX + name) ?? (name === "work" ? localStorage.getItem(EARLIER_WORK) : null);
  } catch {
    return null;
  }
}

/**
 * What is stored as JSON, or null if that is missing or damaged.
 * @param {string} name
 */
export function storedValue(name) {
  try {
    return JSON.parse(stored(name) ?? "");
  } catch {
    return null;
  }
}

/**
 * False if the browser refuses, or is full.
 * @param {string} name
 * @param {string | null} text
 */
export function store(name, text) {
  try {
    if (text === null) localStorage.removeItem(PREFIX + name);
    else localStorage.setItem(PREFIX + name, text);
    return true;
  } catch {
    return false;
  }
}

export function forgetAll() {
  for (const name of NAMES) store(name, null);
  if (stored("work") !== null) localStorage.removeItem(EARLIER_WORK);
}

/**
 * A number that changes whenever the text does, but for a slim chance.
 * @param {string} text
 */
export function fingerprint(text) {
  let number = 0;
  for (let at = 0; at < text.length; at++) number = Math.imul(number ^ text.charCodeAt(at), 16_777_619);
  return number;
}

/** The present state as stored work, or else whatever is stored and could not be read. */
export const workText = () =>
  state.draft ? `{"version":${STORED_VERSION},"states":${asJson([state])}}` : (lastStored ?? "");

/** @type {(state: Kept) => State} */
const restored = (each) => ({ ...EMPTY, ...kept(each) });

/**
 * Returns the latest stored state. It is only a hint of what is to come while the store is "unread".
 * @param {boolean} isTrusted whether to believe work of the present version, as another tab's is
 */
export function readWork(isTrusted) {
  lastStored = stored("work");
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
export function takeRestored(work) {
  storeIs = work ? "read" : "foreign";
  const [earlier, undone] = [work?.states ?? [], work?.undone ?? []].map((all) => all.map(restored));
  startFrom({ ...state, ...kept(earlier.pop() ?? EMPTY) }, earlier, undone);
}

/** Whether the state is the one that is stored. */
export const isKept = () => storeIs === "read" && lastStored !== null && !hasFailedToStore;

/** Whether a reload would lose work. */
export const isAtRisk = () => Boolean(state.draft) && (storeIs === "foreign" || hasFailedToStore);

export const anotherTabWrote = () => stored("work") !== lastStored;

/**
 * The steps of `past` or `future` that change the draft.
 * @param {State[]} steps
 */
function draftSteps(steps) {
  return steps.filter((each, at) => each.draft && each.draft !== (steps[at + 1] ?? state).draft);
}

/** @type {WeakMap<State, string>} */
const texts = new WeakMap();

/**
 * Every edit stores the whole history again, so each state is written out only once.
 * @param {State[]} states
 */
function asJson(states) {
  for (const each of states) if (!texts.has(each)) texts.set(each, JSON.stringify(kept(each)));
  return `[${states.map((each) => texts.get(each))}]`;
}

/** False if the work could not be stored. If room is short, its history is left out. */
export function writeWork() {
  if (storeIs !== "read") return false;
  store("previews", null); // they are outdated, and must not take the work's room
  const [earlier, later] = [past, future].map(draftSteps);
  if (!state.draft && !earlier.length && lastStored === null) return true;
  // The furthest step of redo is the latest work, so that one is always kept.
  const redos = later.filter((_, at) => at === 0 || at > later.length - STORED_UNDOS);
  hasFailedToStore = ![
    [[...earlier.slice(-STORED_UNDOS), state], redos],
    [[state], []],
  ].some(([states, undone]) => {
    const text = `{"version":${STORED_VERSION},"states":${asJson(states)},"undone":${asJson(undone)}}`;
    if (!store("work", text)) return false;
    lastStored = text;
    return true;
  });
  return !hasFailedToStore;
}
