import { serveParent } from "../support/child-side.ts";
import { tableMethods } from "./worker-methods.ts";

serveParent(tableMethods());
