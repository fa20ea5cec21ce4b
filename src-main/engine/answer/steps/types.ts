import type { IndexedFile } from "../../library/types.ts";
import type { ChatModel, Models } from "../../models/types.ts";
import type { Search } from "../../search/types.ts";
import type { Stopwatch } from "../../support/stopwatch.ts";
import type { Tables } from "../../tables/tables.ts";
import type { Budget, Portion } from "../budget.ts";
import type { Evidence, Finding, Review } from "../evidence.ts";
import type { CellStore } from "../extract/cell-store.ts";
import type { RowFile } from "../extract/cells.ts";
import type { FileTexts } from "../file-texts.ts";
import type { Question } from "../question.ts";
import type { Part } from "../select/locate-part.ts";
import type { QueryPlan, TableDoubt } from "../tools/compute/types.ts";

interface Planned {
  /** `extra`: only for a chat model, while the answer is unsettled. `fallback`: only if nothing was found. */
  when?: "extra" | "fallback";
}

export interface SearchStep extends Planned {
  kind: "search";
  query: string;
  /** Whether the query needs nothing of the chat. */
  standsAlone?: boolean;
  /** The only files to search. */
  within?: IndexedFile[];
  /** Files that the question may be about. One that the search bears out is read whole, if it fits. */
  about?: IndexedFile[];
  /** Whether every file in reach should have its say. */
  eachFile?: boolean;
  /** Whether the names that earlier steps found are added to the query. */
  onward?: boolean;
}

export interface ReadStep extends Planned {
  kind: "read";
  files: IndexedFile[];
  part?: Part;
}

export interface ListStep extends Planned {
  kind: "list";
  /** File extensions. */
  types?: string[];
  topic?: string;
  tentative?: boolean;
}

export interface CountPagesStep extends Planned {
  kind: "count-pages";
  file: IndexedFile;
}

export interface ReworkStep extends Planned {
  kind: "rework";
}

export interface ReplyStep extends Planned {
  kind: "reply";
  text: string;
}

export interface QueryStep extends Planned, QueryPlan {
  kind: "query";
}

export interface ClarifyStep extends Planned {
  kind: "clarify";
  /** The likeliest first. */
  doubts: TableDoubt[];
  /** Without it, only if the search before it leads to one of those tables. */
  always?: boolean;
}

export interface EachFileStep extends Planned, Omit<Review, "rows"> {
  kind: "each-file";
  files: RowFile[];
}

export type Step =
  EachFileStep | SearchStep | ReadStep | ListStep | CountPagesStep | ReworkStep | ReplyStep | QueryStep | ClarifyStep;

/** The chat model that will read what the steps find. */
export interface Audience {
  model: ChatModel;
  budget: Budget;
  /** Files that it has just read whole, and would not have to read again. */
  knows: IndexedFile[];
}

export interface StepContext {
  question: Question;
  search: Search;
  models: Models;
  tables: Tables;
  cells: CellStore;
  texts: FileTexts;
  /** What the steps before found. */
  evidence: Omit<Evidence, "add">;
  /** Nothing, where the answer will be quotes. */
  audience?: Audience;
  /** This step's share, in tokens, of what is left of one of the budget's sizes. */
  room(size: Portion | "prompt"): number;
  stopwatch: Stopwatch;
  progress(label: string, done: number, total: number): void;
}

/** A kind of step. It knows nothing of prompts or of other steps, and can read only the library that was asked. */
export interface StepKind<Own> {
  /** For the user, as it starts. Nothing for a step that is no work. */
  describe(step: Own): string | undefined;
  run(step: Own, context: StepContext): Promise<Finding>;
}
