// The page that holds Python too.
import { embeddedPiece } from "./embedded_pieces.js";
import { connect } from "./in_browser.js";
import { start } from "./main.js";

start(connect(embeddedPiece));
