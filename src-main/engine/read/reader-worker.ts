import { serveParent } from "../support/child-side.ts";
import { readerMethods } from "./reader-methods.ts";

serveParent(readerMethods);
