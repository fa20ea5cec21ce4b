import { serveParent } from "../../support/child-side.ts";
import { workerMethods } from "./worker-methods.ts";

serveParent(workerMethods());
