import path from "node:path";
import type { Answer, AnswerStyle, Effort } from "../../../src-shared/contract/answer.ts";
import type { Filter, Turn } from "../../../src-shared/contract/search.ts";
import type { TableQuery } from "../../../src-shared/contract/tables.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import type { ChatModel } from "../models/types.ts";

/** A question with all that its answer depends on. */
export interface Question {
  text: string;
  library: Library;
  history: Turn[];
  /** The last few answers of its chat, the latest last. None, where the caller keeps the history. */
  earlier: Pick<Answer, "sentences" | "sources" | "computation" | "grid" | "comparison" | "method">[];
  /** What to compute, where the caller says so. */
  query?: TableQuery;
  filter?: Filter;
  style: AnswerStyle;
  effort: Effort;
  instructions: string;
  thinking: boolean;
  /** In words: "Monday 3 March 2025". */
  today: string;
  model?: ChatModel;
  /** Whether some of the library's files are still being indexed. */
  indexing: boolean;
  /** Set where the answer is scored, and so must be the chat model's own. */
  isMeasured?: boolean;
  signal: AbortSignal;
}

export function isFiltered({ filter }: Question): boolean {
  return Object.values(filter ?? {}).some((value) => value?.length);
}

/** The files that a question may draw on. */
export async function filesInReach(question: Question): Promise<IndexedFile[]> {
  return isFiltered(question) ? question.library.files(question.filter) : question.library.allFiles();
}

export function ofTypes(files: IndexedFile[], extensions?: readonly string[]): IndexedFile[] {
  return extensions
    ? files.filter((file) => extensions.includes(path.extname(file.path).slice(1).toLowerCase()))
    : files;
}

/** The files in reach, or none if they are more than `most`. Quick in a library of any size. */
export function fewFilesInReach(question: Question, most: number): IndexedFile[] {
  const { library, filter } = question;
  const files = filter?.paths?.length || library.counts().documents <= most * 100 ? library.files(filter) : [];
  return files.length <= most ? files : [];
}

/** Those of some files that a question may draw on, in the order given. */
export function filesAt({ library, filter }: Question, paths: readonly string[]): IndexedFile[] {
  if (paths.length === 0) return [];
  const contents = library.files({ paths: [...paths] }).map(({ content }) => content);
  const allowed = new Map(library.filesWith(contents, filter).map((file) => [file.path, file]));
  return [...new Set(paths)].flatMap((file) => allowed.get(file) ?? []);
}

export function lastAnswerOf({ history }: Question): string {
  return history.findLast(({ role }) => role === "assistant")?.text ?? "";
}
