import path from "node:path";
import type { Column } from "../../../../src-shared/contract/columns.ts";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import { count } from "../../../../src-shared/count.ts";
import type { Search } from "../../search/types.ts";
import { groupBy } from "../../support/lists.ts";
import { stem } from "../../text/stems.ts";
import { terms } from "../../text/terms.ts";
import { fold } from "../../text/words.ts";
import { tokenize } from "../check/tokens.ts";
import { clip } from "../clip.ts";
import { isIndexed, type RowFile, rowFiles } from "../extract/cells.ts";
import { FileTexts } from "../file-texts.ts";
import { isFiltered, type Question } from "../question.ts";
import { sentencesOf } from "../select/sentences.ts";
import type { EachFileStep, SearchStep, Step } from "../steps/types.ts";
import { type EachFileWording, readByPeriod, readEachFile, toColumn, withTopics } from "./each-file-wording.ts";
import { type Subjects, subjectWords } from "./subjects.ts";
import { isOf, readWording, typesIn, type Wording } from "./wording.ts";

interface Chosen {
  files: RowFile[];
  filter?: Filter;
  /** Why these, if others are left out. */
  because?: string;
}

const LONGEST_GRID_NAME = 100;
const MOST_OPENINGS_READ = 500;
const OPENING_CHARACTERS = 200;
const SERIES = { least: 3, hits: 100 };
const ANY_FILE = /^(?:file|doc|document)s?$/i;

function toEachFileStep(
  question: Question,
  { columns, seeks }: Omit<EachFileWording, "noun">,
  { files, filter = question.filter, because }: Chosen,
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

function byPaths(files: RowFile[], because: string): Chosen {
  return { files, filter: { paths: files.map((file) => file.path) }, because };
}

/** The files that "invoices" means. Nothing, if it names none: then it is a topic, as in "each planet". */
async function filesCalled(noun: string, all: RowFile[], question: Question): Promise<Chosen | undefined> {
  const types = typesIn(noun.replace(/s?$/i, "s"));
  if (types) {
    const filter = {
      ...question.filter,
      types: types.filter((type) => question.filter?.types?.includes(type) ?? true),
    };
    return {
      files: filter.types.length > 0 ? rowFiles(question.library, filter) : [],
      filter,
      because: "of that type",
    };
  }
  if (ANY_FILE.test(noun)) return { files: all };
  // The stemmer leaves "CVs" as it is.
  const stems = [noun, noun.replace(/s$/, "")].map((each) => stem(fold(each)));
  const says = (text: string): boolean => terms(text.replaceAll("_", " ")).some((term) => stems.includes(term));
  const folders = [...new Set(all.map((file) => path.dirname(file.path)))];
  const inFolders = new Set(folders.filter((folder) => folder.split(path.sep).slice(-2).some(says)));
  const named = new Set(
    all.filter(
      (file) =>
        inFolders.has(path.dirname(file.path)) ||
        says(`${path.basename(file.path)} ${isIndexed(file) ? file.title : ""}`),
    ),
  );
  const isKind = isOf(noun.toLowerCase(), "files", "kinds");
  if (named.size < 2 && !isKind) return undefined;
  const unnamed = all.length <= MOST_OPENINGS_READ ? all.filter(isIndexed).filter((file) => !named.has(file)) : [];
  const openings = await new FileTexts(question.library).passages(unnamed, 1);
  for (const [at, file] of unnamed.entries())
    if (says(openings[at]?.[0]?.text.slice(0, OPENING_CHARACTERS) ?? "")) named.add(file);
  // Where most files are of the kind, the rest are likely to be too. Where few say so, they go by another word.
  const isAll = named.size < 2 || (inFolders.size === 0 && named.size * 2 >= all.length);
  return isAll
    ? { files: all }
    : byPaths(
        all.filter((file) => named.has(file)),
        `that have “${noun}” in their name, folder or opening`,
      );
}

/** Whether "these" are files. After a question about planets, they are planets. */
function pointsAtFiles(question: Question): boolean {
  const before = question.history.findLast(({ role }) => role === "user")?.text;
  if (before === undefined || isFiltered(question) || question.earlier.at(-1)?.grid) return true;
  const { listing, eachFile } = readWording(before);
  return listing !== undefined || eachFile;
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
  const [alike = []] = [...groupBy(saying, ({ text }) => patternOf(text)).values()].sort((a, b) => b.length - a.length);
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
    const pointedAt = pointsAtFiles(question) ? { files: all } : undefined;
    const lastFilter = isFiltered(question) ? undefined : question.earlier.at(-1)?.grid?.filter;
    const lastOnes = lastFilter && {
      files: rowFiles(question.library, lastFilter),
      filter: lastFilter,
      because: "of the last answer",
    };
    const chosen = asked.noun ? await filesCalled(asked.noun, all, question) : (lastOnes ?? pointedAt);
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
