// Talks to Python, one request at a time. Only the latest state is ever sent to be shown.
"use strict";

/** Milliseconds that a newer edit waits before Python is restarted, by what it is waiting for. */
const PATIENCE = { solve: 1000, start: 120_000, other: 15_000 };
const connection = connect();

/** Requests that the student made outright. Unlike a screen, none is dropped for a newer one. */
const commands = /** @type {object[]} */ ([]);
/** The JSON of those that wait or are in hand. A second tap on a button adds nothing. */
const unfinished = new Set();
let isOutdated = false;
let isWorking = false;
/** When the request in hand must give way, if anything is waiting. */
let deadline = Infinity;

/** Has the present state shown. */
function refresh() {
  isOutdated = true;
  work();
}

/** @param {object} request */
function command(request) {
  if (unfinished.has(JSON.stringify(request))) return;
  unfinished.add(JSON.stringify(request));
  commands.push(request);
  work();
}

/** The date on the student's own wall, which is not that of UTC. */
function localDay() {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

const isWaitedFor = () => isOutdated || commands.length > 0;

async function work() {
  if (isWorking) return;
  isWorking = true;
  drawBusy(true);
  const watchdog = setInterval(() => {
    if (isWaitedFor() && performance.now() > deadline) connection.restart();
  }, 100);
  while (isWaitedFor()) {
    const request = commands.shift();
    try {
      if (!request) isOutdated = false;
      while (storeIs === "unread") await restoreWork();
      if (request) carryOut(await ask(request, PATIENCE.other));
      else await showState();
    } catch (error) {
      failed(/** @type {Error} */ (error), Boolean(request));
    }
    unfinished.delete(JSON.stringify(request));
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
  deadline = performance.now() + (hasStarted ? patience : PATIENCE.start);
  try {
    // The state is taken only now, so that a second tick builds on the first.
    const usual = { language: view.language, state: kept(state) };
    const time = { today: localDay(), now: Math.floor(Date.now() / 1000) };
    const reply = await connection.ask(JSON.stringify({ ...usual, ...time, ...request }));
    document.body.classList.add("started");
    notify("no_server", false);
    return JSON.parse(reply);
  } finally {
    deadline = Infinity;
  }
}

/** Has Python check the stored work, and bring it up to the present version. */
async function restoreWork() {
  const text = lastStored;
  const reply = await ask({ do: "restore", text, state: null }, PATIENCE.other);
  if (text !== lastStored) return;
  takeRestored(reply.work ?? null);
  notify("not_restored", !reply.work);
  drawState();
}

/** Asks for the screen step by step, until it is whole or there is something newer to do. */
async function showState() {
  view.today = localDay();
  if (screenName() === "start") return;
  let reply = await ask({ do: "show", state }, PATIENCE.other);
  // A slider that keeps moving would see no plan at all. It gets each one, marked as behind.
  if (isOutdated && view.isSliding && reply.more) {
    reply = await ask({ do: "go on" }, PATIENCE.solve);
    if (view.isSliding) drawReply(reply, false);
  }
  while (!isOutdated) {
    drawReply(reply);
    drawBusy(true, reply.progress);
    isOutdated = Boolean(reply.lost || (reply.more && commands.length));
    if (!reply.more || isOutdated) break;
    reply = await ask({ do: "go on" }, PATIENCE.solve);
  }
}

/** @param {Reply} reply */
function carryOut(reply) {
  if (reply.download) download(reply.download);
  if (reply.draft) update({ ...state, draft: reply.draft });
  if (reply.state) {
    const isReplacing = Boolean(reply.replaces && state.draft);
    clearParts();
    view.isHome = false;
    update({ ...state, ...reply.state, shown: null });
    notify("replaced", isReplacing);
  }
  if (reply.tab) showTab(reply.tab);
  if (reply.focus) view.awaitsFocus = reply.focus;
  drawReply(reply);
}

/**
 * @param {Error} error
 * @param {boolean} wasCommand
 */
function failed(error, wasCommand) {
  if (error.name === "AbortError" && !wasCommand) isOutdated = true;
  else if (error.name === "NotSupportedError") notify("old_browser");
  else notify(error.name === "NetworkError" ? "no_server" : "crashed");
}
