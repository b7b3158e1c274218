// Starts the app.
import { address, setAddress } from "./address.js";
import { send, show } from "./changes.js";
import { listen } from "./events.js";
import { settings, view } from "./page.js";
import { drawPreview } from "./previews.js";
import { useConnection } from "./requests.js";
import { drawFrame } from "./screen.js";
import { startFrom, state } from "./state.js";
import { readWork, stored, storedValue } from "./storage.js";

/** @param {Connection} connection */
export function start(connection) {
  const wished = settings.language ?? stored("language") ?? navigator.language;
  view.language = wished.startsWith("zh") ? "zh" : "en";
  useConnection(connection);
  document.body.classList.toggle("has-licences", "licences" in connection);
  document.body.classList.toggle("can-share", "share" in navigator);
  startFrom({ ...readWork(false), checking: storedValue("checking") });
  drawFrame();
  if (!location.hash) setAddress(state.checking ? "check" : address(), true);
  listen();
  if (settings.files.length) send({ do: "open", files: settings.files });
  else if (!state.draft) send({ do: "wake" });
  drawPreview();
  show();
}
