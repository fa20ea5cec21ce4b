import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./build.ts";

/** Of the Node that the Linux app brings along. */
export const NODE_LICENCE = "node_modules/node/LICENSE";

/** It arrives in a folder that the next `npm install` prunes, so it is kept beside the program. */
export function keepNodeLicence(): void {
  const arrived = path.join(ROOT, "node_modules/node/node_modules", `node-linux-${process.arch}`, "LICENSE");
  if (fs.existsSync(arrived)) fs.cpSync(arrived, path.join(ROOT, NODE_LICENCE));
}
