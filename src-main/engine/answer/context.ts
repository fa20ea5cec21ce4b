import type { InputOf, OutputOf } from "../../../src-shared/contract/index.ts";
import type { Comparer } from "../compare/comparer.ts";
import type { Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import type { Tables } from "../tables/tables.ts";
import type { Portion } from "./budget.ts";
import type { Draft } from "./draft.ts";
import type { Evidence, Finding } from "./evidence.ts";
import type { CellStore } from "./extract/cell-store.ts";
import type { FileTexts } from "./file-texts.ts";
import type { Question } from "./question.ts";
import type { Writer } from "./writer.ts";

export interface Resources {
  search: Search;
  models: Models;
  tables: Tables;
  comparer: Comparer;
  cells: CellStore;
  drawPage(request: InputOf<"documents.page">, signal: AbortSignal): Promise<OutputOf<"documents.page">>;
}

/** One answer in the making, and all that it can draw on. */
export interface Context extends Resources {
  question: Question;
  texts: FileTexts;
  evidence: Evidence;
  draft: Draft;
  /** Nothing, where the answer will be quotes. */
  writer?: Writer;
}

/** In tokens: one of the budget's sizes, as far as the prompt still has room for it. */
export function roomFor(size: Portion | "prompt", { writer, evidence }: Context): number {
  return writer ? Math.max(0, Math.min(writer.budget[size], writer.budget.prompt - evidence.tokens)) : 0;
}

export function record(finding: Finding, { evidence, draft }: Context): void {
  evidence.add(finding);
  if (finding.notice) draft.notify(finding.notice);
  draft.uncacheable ||= finding.uncacheable ?? false;
}
