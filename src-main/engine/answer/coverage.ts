import type { Coverage } from "../../../src-shared/contract/answer.ts";
import { blockOffsets } from "../../../src-shared/document-text.ts";
import type { IndexedFile } from "../library/types.ts";
import { groupBy } from "../support/lists.ts";
import type { Subject } from "./evidence.ts";
import { coveredBy, type Excerpt, follows } from "./excerpt.ts";
import type { FileTexts } from "./file-texts.ts";

const MOST_COUNTED = 20_000;

/** Whether excerpts of a file are all of its text. */
export async function isWhole(file: IndexedFile, excerpts: readonly Excerpt[], texts: FileTexts): Promise<boolean> {
  const [length = 0] = await texts.lengths([file]);
  const [first] = coveredBy(excerpts);
  return first !== undefined && follows({ start: 0, end: 0 }, first) && first.end >= length;
}

/** How much of one file, or of a part of it, some of its excerpts hold. */
export async function coverageIn(
  { file, part }: Subject,
  excerpts: readonly Excerpt[],
  texts: FileTexts,
): Promise<Coverage> {
  // A large mailbox is not loaded to count its paragraphs. A passage is about one.
  if (!part && file.passages > MOST_COUNTED && excerpts.every(({ passage }) => passage.message !== undefined))
    return { read: new Set(excerpts.map(({ passage }) => passage.start)).size, of: file.passages, unit: "paragraphs" };
  const { blocks, tables, pages } = await texts.document(file);
  const [offsets, ranges] = [blockOffsets(blocks), coveredBy(excerpts)];
  const counts = { rows: { read: 0, of: 0 }, paragraphs: { read: 0, of: 0 } };
  let range = 0;
  for (const [at, { kind, text, table, cells }] of blocks.entries()) {
    const start = offsets[at] ?? 0;
    const opensTable = kind === "row" && blocks[at - 1]?.table !== table;
    const isHead = opensTable && cells?.join() === tables?.[table ?? -1]?.columns.join();
    if (kind === "heading" || isHead || (part && (start < part.start || start >= part.end))) continue;
    while ((ranges[range]?.end ?? Number.POSITIVE_INFINITY) < start + text.trimEnd().length) range++;
    const count = counts[kind === "row" ? "rows" : "paragraphs"];
    count.of++;
    if ((ranges[range]?.start ?? Number.POSITIVE_INFINITY) <= start + text.length - text.trimStart().length)
      count.read++;
  }
  const { rows, paragraphs } = counts;
  const all = { read: rows.read + paragraphs.read, of: rows.of + paragraphs.of };
  if (pages && !part && all.read === all.of) return { read: pages, of: pages, unit: "pages" };
  const isTable = rows.of > paragraphs.of && (pages === undefined || part !== undefined);
  return isTable && (rows.read < rows.of || all.read === all.of)
    ? { ...rows, unit: "rows" }
    : { ...all, unit: "paragraphs" };
}

/** It follows from the excerpts that were really read, so it cannot claim more. */
export async function coverageOf(
  subjects: readonly Subject[],
  excerpts: readonly Excerpt[],
  texts: FileTexts,
): Promise<Coverage | undefined> {
  const byPath = groupBy(excerpts, ({ passage }) => passage.path);
  const of = ({ path }: IndexedFile): Excerpt[] => byPath.get(path) ?? [];
  const files = [...new Map(subjects.map(({ file }) => [file.path, file])).values()];
  const [only, another] = files;
  if (!only) return undefined;
  if (subjects.every(({ part }) => part)) {
    const parts = await Promise.all(subjects.map((subject) => coverageIn(subject, of(subject.file), texts)));
    return parts.reduce((a, b) => ({
      read: a.read + b.read,
      of: a.of + b.of,
      unit: a.unit === b.unit ? a.unit : "paragraphs",
    }));
  }
  if (!another) return coverageIn({ file: only }, of(only), texts);
  const touched = files.filter((file) => of(file).length > 0);
  await texts.lengths(touched);
  const whole = await Promise.all(touched.map((file) => isWhole(file, of(file), texts)));
  return { read: whole.filter(Boolean).length, of: files.length, unit: "files" };
}
