// Talks to Python, one request at a time. Only the latest state is ever sent to be shown.
import { address, setAddress, shownScreen } from "./address.js";
import { drawFields } from "./forms.js";
import { localDay, notify, settings, view } from "./page.js";
import { keepPreviews } from "./previews.js";
import { drawBusy, drawReply, drawState } from "./screen.js";
import { kept, state } from "./state.js";
import { isKept, lastStored, store, stored, storeIs, takeRestored } from "./storage.js";

/** Milliseconds that a newer edit waits before Python is restarted, by what it is waiting for. */
const PATIENCE = { solve: 1000, start: 120_000, other: 15_000 };

/**
 * A request that the student made outright. Unlike a screen, it is not dropped for a newer one,
 * unless it `givesWay`. If it fails, the notice of its `failure` is shown.
 * @typedef {{ request: object, then(reply: Reply): void, givesWay?: boolean, failure?: string }} Command
 */

/** @type {Connection} */
export let connection;
/** @type {Command[]} The first may be in hand. */
const commands = [];
let isOutdated = false;
let isWorking = false;
/** Whether anything is waiting for the request in hand, which must then end in time. */
let isWaitedFor = () => false;
/** When the request in hand began, not counting any wait for Python to load, and how long it may take. */
let clock = { began: 0, patience: Infinity };
/** @type {Command | undefined} */
let lastFailed;

/** @param {Connection} made */
export function useConnection(made) {
  connection = made;
}

/** Has the present state shown. */
export function refresh() {
  isOutdated = true;
  view.today = localDay();
  work();
}

/**
 * A second tap on a button adds nothing while the first is unfinished.
 * @param {Command} next
 */
export function command(next) {
  if (JSON.stringify(commands.at(-1)?.request) !== JSON.stringify(next.request)) commands.push(next);
  lastFailed = undefined;
  work();
}

/** Sends the request that last failed again, if the student had made it outright. */
export function retry() {
  if (lastFailed) command(lastFailed);
}

async function work() {
  if (isWorking) return;
  isWorking = true;
  drawBusy(true);
  const watchdog = setInterval(() => {
    if (connection.isLoading?.()) clock.began = performance.now();
    if (isWaitedFor() && performance.now() - clock.began > clock.patience) connection.restart();
  }, 100);
  while (isOutdated || commands.length) {
    const [first] = commands;
    isWaitedFor = () => isOutdated || commands.length > Number(Boolean(first));
    // A command comes first, and any screen that waits is shown after it.
    const wasOutdated = isOutdated;
    isOutdated = false;
    try {
      while (storeIs === "unread") await restoreWork();
      await (first ? carryOut(first) : showState());
    } catch (error) {
      failed(/** @type {Error} */ (error), first);
    }
    if (first) {
      commands.shift();
      isOutdated ||= wasOutdated;
    }
  }
  clearInterval(watchdog);
  drawBusy(false);
  isWorking = false;
}

/**
 * @param {object} request
 * @param {number} patience
 * @returns {Promise<Reply>}
 */
async function ask(request, patience) {
  const hasStarted = document.body.classList.contains("started");
  clock = { began: performance.now(), patience: hasStarted ? patience : PATIENCE.start };
  try {
    const time = { today: localDay(), now: Math.floor(Date.now() / 1000) };
    const reply = await connection.ask(JSON.stringify({ language: view.language, ...time, ...request }));
    document.body.classList.add("started");
    for (const name of ["no_server", "old_browser"]) notify(name, false);
    return JSON.parse(reply);
  } finally {
    clock.patience = Infinity;
  }
}

/** @param {Command} command */
async function carryOut({ request, then, givesWay }) {
  for (;;) {
    // The state is taken only now, so that a second tick builds on the first.
    const { draft, checking } = state;
    const patience = givesWay ? PATIENCE.solve : PATIENCE.other;
    const rules = stored("rules") ?? settings.rules;
    const reply = await ask({ state: { ...kept(state), checking }, rules, ...request }, patience);
    // A draft that is made from an older one would undo what has been typed since.
    if (draft === state.draft || !(reply.draft ?? reply.state?.draft)) return then(reply);
  }
}

/** Has Python check the stored work, and bring it up to the present version. */
async function restoreWork() {
  const text = lastStored;
  const reply = await ask({ do: "restore", text }, PATIENCE.other);
  if (text !== lastStored) return;
  takeRestored(reply.work ?? null);
  drawState();
  notify("not_restored", !reply.work);
  if (reply.work) dispatchEvent(new Event("restored"));
}

/** Asks for the screen step by step, until it is whole or there is something newer to do. */
async function showState() {
  if ("static" in shownScreen().dataset) return;
  let reply = await ask({ do: "show", address: address(), state }, PATIENCE.other);
  // A slider that keeps moving would see no plan at all. It gets each one, marked as behind.
  if (isOutdated && view.isSliding && reply.more) {
    reply = await ask({ do: "go on" }, PATIENCE.solve);
    if (view.isSliding) drawReply(reply, false);
  }
  while (!isOutdated) {
    if (reply.go) setAddress(reply.go, true);
    if (reply.go) drawState();
    isOutdated = Boolean(reply.lost || reply.go || (reply.more && commands.length));
    // Python takes its next step while this one is drawn.
    const next = reply.more && !isOutdated ? ask({ do: "go on" }, PATIENCE.solve) : null;
    await null; // the request leaves before the drawing starts
    drawReply(reply);
    drawBusy(true, reply.progress);
    if ("kept" in reply) store("checking", reply.kept ? JSON.stringify(reply.kept) : null);
    if (reply.previews && isKept()) keepPreviews(reply.previews);
    if (!next) break;
    reply = await next;
  }
}

/**
 * @param {Error & { notice?: string }} error
 * @param {Command} [command]
 */
function failed(error, command) {
  const wasEnded = error.name === "AbortError";
  if (wasEnded && !command) isOutdated = true;
  else if (wasEnded && command?.givesWay) notify("gave_way");
  else notify(error.notice ?? command?.failure ?? "crashed");
  lastFailed = command ?? lastFailed;
  // A tick that was not kept must not look as if it had been.
  for (const part of command ? document.querySelectorAll(".part") : []) drawFields(part);
}
