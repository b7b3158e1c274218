// The state, and its history for undo. A state is never changed in place, so history is cheap.
"use strict";

/** @type {State} */
const EMPTY = {
  draft: null,
  pinned: null,
  checking: null,
  cases: null,
  shown: null,
};
const MOST_UNDOS = 200;

let state = EMPTY;
/** @type {State[]} */
let past = [];
/** @type {State[]} */
let future = [];
/** Typing in one field is one step to undo. This is the field of the latest step. */
let lastField = "";

/**
 * @param {State} next
 * @param {string} field
 */
function advance(next, field = "") {
  if (!field || field !== lastField) past = [...past, state].slice(-MOST_UNDOS);
  lastField = field;
  future = [];
  state = next;
}

/**
 * Takes the latest state of one stack, and leaves the present one on the other.
 * @param {State[]} from
 * @param {State[]} to
 */
function travel(from, to) {
  const next = from.pop();
  if (!next) return;
  to.push(state);
  lastField = "";
  state = next;
}

/**
 * A copy of the state in which the value at a path, such as "draft/course/2/mark", is changed.
 * @param {string} path
 * @param {(old: any) => unknown} change
 * @returns {State}
 */
function changedAt(path, change, from = state) {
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
