import fs from "node:fs";
import path from "node:path";
import type { Location } from "./base/types.ts";

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    // Reading the file is what gives the reason.
    return undefined;
  }
}

/** A member's path goes on from its container's, as if that were a folder. This finds the file that is on the disk. */
export function locate(whole: string, stat: (file: string) => fs.Stats | undefined = statOf): Location {
  for (let file = whole; file !== path.dirname(file); file = path.dirname(file)) {
    const stats = stat(file);
    if (!stats) continue;
    if (file === whole || !stats.isFile()) break;
    return { path: file, member: whole.slice(file.length + 1).replaceAll(path.sep, "/") };
  }
  return { path: whole };
}
