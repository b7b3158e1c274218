// The page of `diligent app`.
import { start } from "./main.js";
import { connect } from "./on_server.js";

start(connect());
