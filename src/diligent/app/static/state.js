// The state, and its history for undo. A state is never changed in place, so history is cheap.

/** @type {State} */
export const EMPTY = { draft: null, pinned: null, checking: null, cases: null, shown: null };
const MOST_UNDOS = 200;

export let state = EMPTY;
/** @type {State[]} */
export let past = [];
/** @type {State[]} */
export let future = [];
/** Typing in one field is one step to undo. This is the field of the latest step. */
let lastField = "";

/** @type {(state: Kept) => Kept} */
export const kept = ({ draft, pinned }) => ({ draft, pinned });

/**
 * @param {State} next
 * @param {string} field
 */
export function advance(next, field = "") {
  if (!field || field !== lastField) past = [...past, state].slice(-MOST_UNDOS);
  lastField = field;
  future = [];
  state = next;
}

export function endStep() {
  lastField = "";
}

/**
 * Takes the latest state of one stack, and leaves the present one on the other.
 * @param {State[]} from
 * @param {State[]} to
 */
export function travel(from, to) {
  const next = from.pop();
  if (!next) return;
  to.push(state);
  endStep();
  state = next;
}

/**
 * @param {State} present
 * @param {State[]} earlier
 * @param {State[]} undone
 */
export function startFrom(present, earlier = [], undone = []) {
  [state, past, future] = [present, earlier, undone];
}

/**
 * A copy of the state in which the value at a path, such as "draft/course/2/mark", is changed.
 * @param {string} path
 * @param {(old: any) => unknown} change
 * @returns {State}
 */
export function changedAt(path, change, from = state) {
  /** @type {(node: any, steps: string[]) => any} */
  const within = (node, [step, ...rest]) => {
    if (step === undefined) return change(node);
    if (node === null) return node; // the entry was removed, and the screen has yet to follow
    const value = within(node?.[step], rest); // work that an earlier release stored may lack it
    return Array.isArray(node)
      ? Object.assign([...node], { [step]: value })
      : { ...node, [step]: value };
  };
  return within(from, path.split("/").map(decodeURIComponent));
}
