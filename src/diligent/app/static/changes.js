// Changes to the state: each is stored, shared with other tabs, and shown.
import { address, setAddress } from "./address.js";
import { noteBackup } from "./backup.js";
import { download } from "./downloads.js";
import { forgetForms, noteSent, propose, refuseForm } from "./forms.js";
import { hidePassingNotices, notify, view } from "./page.js";
import { command, refresh } from "./requests.js";
import { clearParts, drawFrame, drawLink, drawReply, drawState, takeFocus } from "./screen.js";
import { advance, EMPTY, kept, startFrom, state, travel } from "./state.js";
import { anotherTabWrote, lastStored, readWork, store, storeIs, workText, writeWork } from "./storage.js";

/** The form that was last refused, as it was sent. Sent again, its values are taken as meant. */
let refused = "";

/**
 * @param {State} next
 * @param {string} field
 */
export function update(next, field = "") {
  advance(next, field);
  settle();
}

/** Stores and shows the state, after any change to it. */
export function settle() {
  if (anotherTabWrote()) followOtherTab();
  else if (storeIs === "read") notify("not_stored", !writeWork() && Boolean(state.draft));
  if (!state.checking) store("checking", null);
  hidePassingNotices();
  show();
}

export function show() {
  drawState();
  refresh();
}

/** @param {string} next an address */
export function go(next) {
  setAddress(next);
  show();
}

/**
 * Undoes or redoes a step, and shows the screen on which that can be seen.
 * @param {State[]} from
 * @param {State[]} to
 */
export function step(from, to) {
  const before = state;
  travel(from, to);
  if (state.checking && !before.checking) setAddress("check");
  else if (!state.checking && state.draft && ["start", "update", "me"].includes(address())) setAddress("home");
  settle();
}

/** This tab's own version stays one undo away. */
export function followOtherTab() {
  const theirs = readWork(true);
  if (storeIs === "unread") return;
  if (lastStored === null) forgetHere();
  else if (JSON.stringify(kept(theirs)) !== JSON.stringify(kept(state))) {
    notify("other_tab", Boolean(state.draft));
    advance({ ...state, ...kept(theirs) }, "another tab");
  }
}

export function forgetHere() {
  startFrom(EMPTY);
  forgetForms();
  drawFrame();
  drawState();
  notify("forgotten");
}

/**
 * Sends a request, and does what its reply says.
 * @param {object} request
 * @param {{ givesWay?: boolean, failure?: string }} options
 */
export function send(request, options = {}) {
  command({ request, then: follow, ...options });
}

/**
 * Sends the edit that a control or a form names. Once it is made, the control may lead on to
 * another address (`data-go`), or say that it is done (`data-tells`).
 * @param {HTMLElement} control
 * @param {Record<string, string>} values
 */
export function sendEdit(control, values) {
  const { edit, go: next, needs = "", request: name = "edit", tells } = control.dataset;
  const [form, sent] = [control.matches("form") ? control.id : "", JSON.stringify([edit, values])];
  const request = { do: name, edit, values, needs: needs.split(" ").filter(Boolean), again: sent === refused };
  command({
    request,
    then(reply) {
      refused = reply.cures ? sent : "";
      if (reply.cures) {
        view.awaitsFocus = refuseForm(form, reply.cures) || (reply.focus ?? "");
        if (reply.focus) refresh();
        return takeFocus();
      }
      if (!(reply.draft ?? reply.state ?? reply.rules)) return drawReply(reply);
      if (form) noteSent(form, values);
      follow({ go: next, ...reply });
      if (tells) notify(tells);
    },
  });
}

/** @param {Reply} reply */
function follow(reply) {
  const isReplacing = Boolean(reply.replaces && state.draft);
  if (reply.download) download(reply.download);
  if (reply.download) notify("handed");
  if (reply.rules) store("rules", reply.rules);
  if (reply.link) drawLink(reply.link);
  if (reply.replaces) forgetForms();
  if (reply.typed) propose(reply.typed);
  if (reply.state) clearParts();
  if (reply.focus) view.awaitsFocus = reply.focus;
  if (reply.go) setAddress(reply.go);
  if (reply.state) update({ ...state, ...reply.state, shown: null });
  else if (reply.draft && JSON.stringify(reply.draft) !== JSON.stringify(state.draft))
    update({ ...state, draft: reply.draft });
  else if (reply.draft ?? reply.rules) show();
  if (reply.isBackup) noteBackup(workText());
  if (isReplacing) notify("replaced");
  drawReply(reply);
}
