import path from "node:path";
import { clip } from "../../../../src-shared/clip.ts";
import type { Column } from "../../../../src-shared/contract/columns.ts";
import { count } from "../../../../src-shared/count.ts";
import type { Search } from "../../search/types.ts";
import { byFrequency } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { tokenize } from "../check/tokens.ts";
import { isIndexed, type RowFile, rowFiles } from "../extract/cells.ts";
import { isFiltered, type Question } from "../question.ts";
import { sentencesOf } from "../select/sentences.ts";
import type { EachFileStep, SearchStep, Step } from "../steps/types.ts";
import { type EachFileWording, readByPeriod, readEachFile, toColumn, withTopics } from "./each-file-wording.ts";
import { byPaths, type ChosenFiles, filesOfKind } from "./files-of-a-kind.ts";
import { type Subjects, subjectWords } from "./subjects.ts";
import { readWording, type Wording } from "./wording.ts";

const LONGEST_GRID_NAME = 100;
const SERIES = { least: 3, hits: 100 };

function toEachFileStep(
  question: Question,
  { columns, seeks }: Pick<EachFileWording, "columns" | "seeks">,
  { files, filter = question.filter, because }: ChosenFiles,
  inReach: number = files.length,
): EachFileStep {
  const name = clip(columns.map((column) => column.name).join(", "), LONGEST_GRID_NAME);
  const others = inReach - files.length;
  const narrowing =
    others > 0 ? `These are the files ${because}. That leaves out ${count(others, "other file")}.` : undefined;
  return { kind: "each-file", grid: { name, columns, filter }, files, seeks, narrowing };
}

/** Where the files are too many, or the model can fill no cell, a search gives each its say. */
export function withFallback(step: EachFileStep, { query }: Pick<SearchStep, "query">): Step[] {
  const within = step.narrowing ? step.files.filter(isIndexed) : undefined;
  return [step, { kind: "search", query, within, eachFile: true, standsAlone: true, when: "fallback" }];
}

/** Whether "these" are files. After a question about planets, they are planets. */
function pointsAtFiles(question: Question, { meansFiles }: EachFileWording): boolean {
  const before = question.history.findLast(({ role }) => role === "user")?.text;
  if (question.earlier.at(-1)?.grid) return true;
  if (before === undefined || (meansFiles && isFiltered(question))) return meansFiles;
  const { listing, eachFile } = readWording(before);
  return listing !== undefined || eachFile;
}

/** The files of the last answer, where it went through some, and else all. */
function filesPointedAt(question: Question, asked: EachFileWording, all: RowFile[]): ChosenFiles | undefined {
  const filter = isFiltered(question) ? undefined : question.earlier.at(-1)?.grid?.filter;
  if (filter) return { files: rowFiles(question.library, filter), filter, because: "of the last answer" };
  return pointsAtFiles(question, asked) ? { files: all } : undefined;
}

/** A name or a sentence without its figures and dates: what the files of a series share. */
function patternOf(text: string): string {
  const words = tokenize(text.replaceAll("_", " ")).filter(({ kind }) => kind !== "number" && kind !== "date");
  return words.map(({ key }) => key).join(" ");
}

/** The files that say what is asked in the same words with other figures, and those that are named like them. */
async function seriesOn({ name }: Column, all: RowFile[], question: Question, search: Search): Promise<RowFile[]> {
  const { library, filter, signal } = question;
  const wanted = terms(subjectWords(name).join(" "));
  const request = { query: name, filter, limit: SERIES.hits, mode: "keyword", rerank: false } as const;
  const { results } = await search.find(library, request, { signal });
  const saying = results.flatMap(sentencesOf).filter(({ text }) => wanted.every((term) => terms(text).includes(term)));
  const [alike = []] = byFrequency(saying, ({ text }) => patternOf(text));
  const paths = new Set(alike.map(({ passage }) => passage.path));
  if (Math.min(paths.size, new Set(alike.map(({ text }) => text)).size) < SERIES.least) return [];
  const nameOf = (file: string): string => path.join(path.dirname(file), patternOf(path.basename(file)));
  const names = new Set([...paths].map(nameOf));
  const folders = new Set([...paths].map((file) => path.dirname(file)));
  return all.filter((file) => folders.has(path.dirname(file.path)) && names.has(nameOf(file.path)));
}

/** For questions that a chat model has worded. */
export function askingEachFile(question: Question, asked: readonly string[]): EachFileStep | undefined {
  const columns = withTopics(asked.map((each) => toColumn(each.trim(), each.trim())));
  const files = columns.length > 0 ? rowFiles(question.library, question.filter) : [];
  return files.length > 1 ? toEachFileStep(question, { columns }, { files }) : undefined;
}

/** Nothing, unless the question is one to put to each of several files. */
export async function planEachFile(
  question: Question,
  wording: Wording,
  subjects: Subjects,
  search: Search,
): Promise<EachFileStep | undefined> {
  if (wording.counted || wording.listing || wording.parts.length > 0) return undefined;
  const [asked, byPeriod] = [readEachFile(wording.text), readByPeriod(wording.text)];
  if (!asked && !byPeriod) return undefined;
  const all = rowFiles(question.library, question.filter);
  if (asked) {
    const chosen = asked.noun
      ? await filesOfKind(asked.noun, asked.meansFiles, all, question)
      : filesPointedAt(question, asked, all);
    if (chosen && chosen.files.length > 1) return toEachFileStep(question, asked, chosen, all.length);
  }
  if (!byPeriod || (await subjects.named(wording.text)).some((files) => files.length === 1)) return undefined;
  const series = await seriesOn(byPeriod, all, question, search);
  if (series.length === 0) return undefined;
  const chosen =
    series.length < all.length
      ? byPaths(series, "that state it in the same words, and those named like them")
      : { files: all };
  return toEachFileStep(question, { columns: [byPeriod] }, chosen, all.length);
}
