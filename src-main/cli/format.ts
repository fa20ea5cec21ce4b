import path from "node:path";
import type { Progress } from "../../src-shared/contract/call.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import type { Place } from "../../src-shared/document.ts";

export { count } from "../../src-shared/count.ts";

export function size(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** step).toPrecision(3))} ${["B", "kB", "MB", "GB"][step]}`;
}

export function percent(share: number): string {
  return `${Math.floor(share * 100)}%`;
}

export function describeProgress({ label, done, total }: Progress): string {
  return total > 0 ? `${label} ${percent(done / total)}` : label;
}

/** Relative to the working folder, where it lies inside that. */
export function shortPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return !relative || relative.split(path.sep)[0] === ".." ? file : relative;
}

export function describeLocation(location: Place & { path: string }): string {
  return [shortPath(location.path), describePlace(location)].filter(Boolean).join(", ");
}

/** On one line, cut at `length`. */
export function excerpt(text: string, length: number): string {
  const characters = [...text.replace(/\s+/g, " ").trim()];
  return characters.length > length ? `${characters.slice(0, length).join("")}…` : characters.join("");
}

export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const line = (row: readonly string[]): string => row.map((cell, at) => cell.padEnd(widths?.[at] ?? 0)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
