// The page that holds Python too.
import { connect } from "./in_browser.js";
import { start } from "./main.js";

start(connect());
