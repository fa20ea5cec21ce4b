import fs from "node:fs/promises";
import path from "node:path";
import type { Progress } from "../../../src-shared/contract/call.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { MAX_QUESTIONS_LENGTH } from "../../../src-shared/evaluation-limits.ts";
import { describeProgress, size } from "../format.ts";
import type { Terminal } from "../terminal.ts";

export async function readQuestionFile(file: string): Promise<{ name: string; jsonl: string }> {
  const stats = await fs.stat(file).catch(() => undefined);
  if (!stats?.isFile()) throw new FootnoteError("not-found", `There is no question file at "${file}". Check the path.`);
  if (stats.size > MAX_QUESTIONS_LENGTH) {
    throw new FootnoteError("too-large", `A question file may hold ${size(MAX_QUESTIONS_LENGTH)}. Split "${file}".`);
  }
  const jsonl = await fs.readFile(file, "utf8").catch((cause: unknown) => {
    throw new FootnoteError("unreadable", `"${file}" could not be read. Give Footnote read access.`, { cause });
  });
  return { name: path.parse(file).name.slice(0, 200), jsonl };
}

/** A question file, or else the name of a set that the library keeps. */
export async function questionsFrom(given: string): Promise<{ set: string; jsonl?: string }> {
  const isFile = /\.jsonl?$/i.test(given) || (await fs.stat(given).catch(() => undefined))?.isFile();
  if (!isFile) return { set: given };
  const { name, jsonl } = await readQuestionFile(given);
  return { set: name, jsonl };
}

export function showingProgress(terminal: Terminal): { onEvent(progress: Progress): void } {
  return { onEvent: (progress) => terminal.progress(describeProgress(progress)) };
}
