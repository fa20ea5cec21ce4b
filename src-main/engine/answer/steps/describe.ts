import path from "node:path";
import type { IndexedFile } from "../../library/types.ts";

const MOST_NAMED = 3;

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** "a.pdf and b.pdf", or "12 files". */
export function describeFiles(files: readonly Pick<IndexedFile, "path">[]): string {
  if (files.length > MOST_NAMED) return count(files.length, "file");
  return new Intl.ListFormat("en-GB").format(files.map((file) => path.basename(file.path)));
}
