import path from "node:path";
import { dateInName } from "../library/document-date.ts";
import type { IndexedFile } from "../library/types.ts";
import type { Day } from "../text/facts/days.ts";
import type { Sketch } from "./sketch.ts";
import { type Status, statusesIn, versionIn } from "./status-words.ts";

/** A file that may be of a family. Its name never makes it one, but may tell its standing there. */
export interface Member {
  file: IndexedFile;
  sketch: Sketch;
  statuses: ReadonlySet<Status>;
  /** What its name gives. */
  named: { day?: Day; version?: number };
}

export function memberOf(file: IndexedFile, sketch: Sketch): Member {
  const { dir, name } = path.parse(file.path);
  const inName = statusesIn(name);
  const statuses = new Set([...sketch.statuses, ...inName, ...statusesIn(path.basename(dir))]);
  // A proposal that was signed is one no more, and the draft of a signed text keeps its signatures.
  if (inName.includes("signed") && !inName.includes("draft")) statuses.delete("draft");
  if (statuses.has("draft")) statuses.delete("signed");
  return { file, sketch, statuses, named: { day: dateInName(file.path), version: versionIn(name) } };
}
