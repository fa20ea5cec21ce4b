import { serveParent } from "../support/child-side.ts";
import { isSoundHere } from "./check.ts";

serveParent({ check: isSoundHere });
